"""Results in memory and on disk: the folder, its record, and summaries."""
