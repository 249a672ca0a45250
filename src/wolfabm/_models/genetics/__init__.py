"""Chromosomes, marker panels, and what a laboratory makes of them."""
