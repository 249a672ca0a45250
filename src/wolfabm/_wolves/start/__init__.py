"""The wolves of year 0: read, drawn, or taken from a fit."""
