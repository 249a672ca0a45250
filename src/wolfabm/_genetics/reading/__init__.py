"""Readers of genotype files and of tables of allele frequencies."""
