"""Runs of the wolf simulation, and the figures that the Alpine and Apennine rows take from them."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import sqrt
from typing import Any

import pandas as pd

from .._simulation.api import run
from . import plots
from .checks import Check, Options, Plot, Run, Section, authors_figures
from .plots import WORDS
from .targets import Estimate, Figure, mean_of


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
    rows = authors_figures("wolf-model.csv").query("case == @case")
    return rows.replace({"metric": {"packs": "territories"}})  # It counts lone settlers too.


def against_program(
    title: str, method: str, cases: Mapping[str, str], runs: Mapping[str, Run], drawn: Sequence[str]
) -> Section:
    """`cases` gives the program's case for each label of `runs` that is to be compared with it."""
    theirs = {label: program_rows(case) for label, case in cases.items()}
    checks = [
        Check(
            f"{label}: {WORDS[metric]}, year {year}",
            Figure(f"{value:.{4 if value < 1 else 2}f}", se=sd / sqrt(n)),
            mean(metric, year),
            [runs[label]],
        )
        for label, rows in theirs.items()
        for _, year, metric, value, sd, n in rows.itertuples(index=False)
    ]
    plot = Plot(
        "Lines are our means. Points are those of the authors' program, with two standard errors.",
        partial(plots.against_program, theirs, drawn),
        [runs[label] for label in cases],
    )
    return Section(title, "authors' R program", method, checks, plot)
