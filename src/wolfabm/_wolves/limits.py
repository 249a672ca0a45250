"""Sizes past which a run of wolves is refused. docs/large-experiments.md gives the reasons."""

MAX_PACKS = 10_000
MAX_WOLVES = 1_000_000
