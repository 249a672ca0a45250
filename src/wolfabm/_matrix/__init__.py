"""The matrix models, and their comparison with a simulation."""
