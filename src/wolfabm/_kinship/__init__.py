"""Exact relatedness: a fast kernel, and a plain reference to test it against."""
