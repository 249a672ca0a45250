"""Readers for tables of histories, MARK .inp files and tables of genetic samples."""
