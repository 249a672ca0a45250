"""What every study writes: one kind of folder, and one report made of sections."""
