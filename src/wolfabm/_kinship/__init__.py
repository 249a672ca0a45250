"""Exact relatedness from a pedigree, in a compiled kernel."""
