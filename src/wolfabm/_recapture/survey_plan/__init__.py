"""How well a planned survey would estimate prevalence."""
