"""Aims, costs, the ranking of strategies, the search and the brief, for any model."""
