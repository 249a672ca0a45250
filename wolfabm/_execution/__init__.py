"""Spreading independent tasks over processes, with a progress bar."""
