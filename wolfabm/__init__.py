"""Simulate wolf populations animal by animal."""
