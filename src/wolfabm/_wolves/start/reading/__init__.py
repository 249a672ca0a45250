"""Reads a table with a row a wolf, or with a row a pack."""
