"""The models that scenarios run."""
