"""Pedigrees and starting populations that users bring."""
