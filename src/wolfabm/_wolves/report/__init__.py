"""What reports and briefs say of wolves."""
