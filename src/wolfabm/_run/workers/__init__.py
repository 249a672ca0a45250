"""Evaluates the cases of any study: here, on a pool or on a cluster, with a journal."""
