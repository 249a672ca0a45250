"""Scenario files: reading them, layering them, and resolving each variant to a set-up."""
