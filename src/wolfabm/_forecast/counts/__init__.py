"""Yearly counts of a population, and the simple models that work on counts alone."""
