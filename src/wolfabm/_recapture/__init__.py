"""Capture–recapture: the reader, the model, prevalence and the planning of surveys."""
