"""Simulated series of counts, whose true values are known."""

from collections.abc import Mapping
from importlib.resources import files
from pathlib import Path
from random import Random

import numpy as np
import pandas as pd

from ..._files.source import InputFile, Source
from ..._models.counts.series import count_spread
from ..._models.wolves.model import WolfModel
from .particles import FREEDOM
from .priors import COUNT_ERROR, LEVEL, MAX_PACKS, YEAR_SD
from .year import live_a_year

EXAMPLE, EXAMPLE_FILE = "example", "simulated-counts.csv"
NOT_REAL = (
    "These counts were simulated with the pack model, which gives it an unfair start in the "
    "hindcast. They are of no real wolves."
)
#: The values of the test of recovery.
TRUTH = {LEVEL: 0.2, YEAR_SD: 0.3, COUNT_ERROR: 0.12, MAX_PACKS: 60}


def example_or_file(counts: Source) -> Source:
    """The shipped series for "example", unless the user has a file of that name."""
    if isinstance(counts, str) and counts == EXAMPLE and not Path(counts).is_file():
        return InputFile(EXAMPLE_FILE, _example())
    return counts


def is_example(file: InputFile) -> bool:
    """Whether it is the shipped series, under any name."""
    return file.content == _example()


def simulated_counts(
    seed: int, years: int = 20, wolves: int = 30, truth: Mapping[str, float] = TRUTH
) -> pd.DataFrame:
    """Counts to 2024 beside the `true` numbers. From year 10 a tenth of the last is removed."""
    settings = {"start.wolves": wolves, MAX_PACKS: truth[MAX_PACKS]}
    model = WolfModel(rng=seed, settings=settings, keep_events=False)
    rng, picks = np.random.default_rng(seed), Random(seed)
    rows: list[tuple[int, int, int, int]] = []
    for year in range(years):
        removed = round(0.1 * rows[-1][1]) if year >= 10 else 0
        if year:
            shift = rng.normal(truth[LEVEL], truth[YEAR_SD])
            removed -= live_a_year(model, shift, removed, 0, "after-births", picks)
        true = model.population.size
        error = count_spread(truth[COUNT_ERROR], true) * rng.standard_t(FREEDOM)
        count = max(round(np.expm1(np.log1p(true) + error)), 0)
        rows.append((2025 - years + year, count, removed, true))
    return pd.DataFrame(rows, columns=["year", "wolves", "removed", "true"])


def _example() -> bytes:
    return (files("wolfabm.scenarios") / EXAMPLE_FILE).read_bytes()
