"""Sizes past which a run is refused at once. docs/large-experiments.md gives the reasons."""

MAX_YEARS = 10_000
MAX_REPLICATES = 1_000_000
MAX_VARIANTS = 10_000  # variants times grid cells
MAX_PARENTS = 40_000  # rows of the kinship matrix, which grows as their square
MAX_ROWS = 100_000_000  # of yearly.csv
MAX_ROWS_IN_MEMORY = 20_000_000
