"""Searching for the best strategy that meets every aim."""
