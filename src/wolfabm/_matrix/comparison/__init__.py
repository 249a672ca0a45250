"""Sets the individual-based simulation against a matrix model built from its event log."""
