"""Frequency-dependent matrix models of hybridisation."""
