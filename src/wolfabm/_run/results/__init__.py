"""Results in memory or read from a folder, their summaries and paired comparisons."""
