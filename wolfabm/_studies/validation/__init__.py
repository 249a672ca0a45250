"""The published results of every model, recomputed and judged."""
