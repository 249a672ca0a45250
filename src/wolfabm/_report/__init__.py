"""Sections, figures and pages, for any study."""
