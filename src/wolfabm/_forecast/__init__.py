"""Forecasts from counts: the reader, the count models, the particle filter and the report."""
