"""`wolfabm check`: how a file would be read."""
