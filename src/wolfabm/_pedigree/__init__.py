"""Pedigrees that users bring: the reader, its checks and their coefficients."""
