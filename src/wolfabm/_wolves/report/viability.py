"""The table and section on viability, from each replicate's `Vitals`."""

from math import inf, nan
from typing import TYPE_CHECKING

import pandas as pd

from ..._core.outputs import Analysis
from .viability_measures import RUNS

if TYPE_CHECKING:
    from ..._run.results.results import Results

_LABELS = {
    "growth": "Yearly growth",
    "generation_years": "Generation, in years",
    "effective_size": "Effective size",
    "years_to_extinction": "Years to extinction",
    "diversity_kept": "Share of gene diversity kept",
    "immigrants_that_bred": "Immigrants that bred",
}
_ABOUT = (
    "Each figure is a mean, with the range of the middle 95% of replicates. Growth is the yearly "
    "factor in the number of wolves, until the end or the last census before extinction. A "
    "generation is the parents' mean age at births. Years to extinction are of the replicates "
    "that died out, and the diversity and effective size of those that did not. Effective size "
    "is empty unless the population is closed, and infinite if it lost no diversity."
)


def viability(results: "Results") -> list[Analysis]:
    """Empty unless the run saved it."""
    if RUNS not in results.table_names:
        return []
    rows, shown = [], []
    for label, runs in results.table(RUNS).groupby("variant", sort=False):
        for measure, name in _LABELS.items():
            if measure == "effective_size":
                # Averaged before it is inverted, as one replicate's loss can be near 0.
                drift = runs["drift"] if runs["is_closed"].all() else pd.Series([nan])
                mean, upper, lower = map(_effective_size, _summary(drift))
                used = drift.count()
            else:
                (mean, lower, upper), used = _summary(runs[measure]), runs[measure].count()
            rows.append((label, measure, mean, lower, upper))
            if used:
                span = f"{_short(lower)} to {_short(upper)}"
                shown.append((label, name, _short(mean), span, f"{used:,} of {len(runs):,}"))
    table = pd.DataFrame(rows, columns=["variant", "measure", "mean", "lower", "upper"])
    headings = ["Variant", "Measure", "Mean", "95% of replicates", "Replicates with a value"]
    return [
        Analysis(
            "viability", "Viability", [_ABOUT], table, (), pd.DataFrame(shown, columns=headings)
        )
    ]


def _summary(values: pd.Series) -> tuple[float, float, float]:
    numbers = values.astype(float)
    return numbers.mean(), numbers.quantile(0.025), numbers.quantile(0.975)


def _effective_size(drift: float) -> float:
    return inf if drift <= 0 else 1 / (2 * drift)


def _short(number: float) -> str:
    return "infinite" if number == inf else f"{number:,.0f}" if number >= 100 else f"{number:.3g}"
