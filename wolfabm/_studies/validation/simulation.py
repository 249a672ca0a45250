"""Runs of the wolf simulation, and the figures that the Alpine and Apennine rows take from them."""

from collections.abc import Callable, Mapping
from functools import partial
from math import sqrt
from typing import Any

import pandas as pd

from ..run.api import run
from .checks import Check, Options, Run, authors_figures
from .targets import Estimate, Figure, mean_of

PROGRAM = "authors' R program"
WORDS = {
    "wolves": "wolves",
    "residents": "residents",
    "dispersers": "dispersers",
    "pups": "pups",
    "packs": "packs",
    "breeding_pairs": "breeding pairs",
    "new_packs": "new packs",
    "resident_share": "share of residents",
    "pair_relatedness": "relatedness within pairs",
    "mean_ancestry": "mean ancestry",
    "prevalence": "prevalence",
}


def simulation(
    scenario: str,
    variant: str,
    replicates: int,
    options: Options,
    settings: Mapping[str, Any] | None = None,
) -> Run:
    """Its result has a row a replicate, and a column for each measure and year."""
    changed = {**(settings or {}), **options.changes}
    return Run(partial(_run, scenario, variant, replicates, changed))


def _run(scenario: str, variant: str, replicates: int, settings: dict[str, Any]) -> pd.DataFrame:
    results = run(scenario, variants=[variant], replicates=replicates, settings=settings)
    rows = results.select([*WORDS, "related_pairs"]).drop(columns="variant")
    return rows.pivot(index="replicate", columns="year").astype(float)


def mean(metric: str, year: int) -> Callable[[pd.DataFrame], Estimate]:
    return lambda runs: mean_of(runs[metric, year])


def difference(metric: str, year: int) -> Callable[[pd.DataFrame, pd.DataFrame], Estimate]:
    """One run less another, over the replicates that both have."""
    return lambda one, other: mean_of(one[metric, year] - other[metric, year])


def program_rows(case: str) -> pd.DataFrame:
    return authors_figures("wolf-model.csv").query("case == @case")


def against_program(case: str, label: str, ours: Run) -> list[Check]:
    return [
        Check(
            f"{label}: {WORDS[metric]}, year {year}",
            Figure(f"{value:.{4 if value < 1 else 2}f}", se=sd / sqrt(n)),
            mean(metric, year),
            [ours],
        )
        for _, year, metric, value, sd, n in program_rows(case).itertuples(index=False)
    ]
