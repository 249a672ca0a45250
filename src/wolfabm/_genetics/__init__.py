"""Genes: marker files, chromosomes, assignment, and the genes of simulated wolves."""
