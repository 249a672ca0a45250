"""Where wolves are in one replicate, and steps that run by region."""
