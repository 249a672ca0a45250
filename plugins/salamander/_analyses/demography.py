"""Growth rate, carrying capacity and viability: by variant, and pooled over the grid."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wolfabm import Analysis, Chart, Results

from .._census import FIRST_YEAR_OF_GROWTH
from .errors import share_with_error, with_errors

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_POOLS = {
    "hybrid_share": ("start.hybrid_share",),
    "hydroperiod": ("pond.hydroperiod",),
    "both": ("start.hybrid_share", "pond.hydroperiod"),
}
_MOST_CHARTS = 6


@dataclass(frozen=True)
class _Measure:
    name: str
    title: str
    method: str
    column: str
    label: str
    digits: str
    #: What a run may come to, as a word and as a test of the runs.
    fate: str
    has_fate: Callable[[pd.DataFrame], pd.Series]


_GROWTH = _Measure(
    "growth",
    "Growth rate without density",
    f"A run's λ is exp of the slope of ln(salamanders) from year {FIRST_YEAR_OF_GROWTH} on, or 0 "
    "if it dies out. It is declining if λ is below 1.",
    *("lambda", "λ", ".2f", "declining"),
    lambda runs: runs["lambda"] < 1,
)
_CAPACITY = _Measure(
    "capacity",
    "Carrying capacity",
    "A run's K is its median number of adults over the last quarter of the years. It has "
    "collapsed if K is 0.",
    *("stable_adults", "K", ",.0f", "collapsed"),
    lambda runs: runs["stable_adults"] == 0,
)
_VIABILITY = _Measure(
    "viability",
    "Viability under changing weather",
    "A run is extinct once it has had fewer adults than pond.extinct_below. Its stable size is "
    "its median number of adults over the last quarter of the years.",
    *("stable_adults", "stable size", ",.0f", "extinct"),
    lambda runs: runs["extinct"] == 1,
)


def analyse_demography(results: Results, runs: pd.DataFrame) -> Iterator[Analysis]:
    measures = {label: _measure_of(results.parameters(label)) for label in results.variants}
    for measure in dict.fromkeys(measures.values()):
        own = runs[runs["variant"].isin([v for v in measures if measures[v] is measure])]
        if len(own := own.dropna(subset=measure.column)):
            yield _section(results, measure, own)
        else:
            needed = f"λ needs a run of {FIRST_YEAR_OF_GROWTH + 1} years or more."
            yield Analysis(measure.name, measure.title, [needed])


def _measure_of(values: dict[str, Any]) -> _Measure:
    if not values["pond.density"]:
        return _GROWTH
    return _VIABILITY if values["pond.weather"] else _CAPACITY


def _section(results: Results, measure: _Measure, runs: pd.DataFrame) -> Analysis:
    rows = [
        _row(measure, label, "none", part) for label, part in runs.groupby("variant", sort=False)
    ]
    for pool, keys in _POOLS.items():
        groups = runs.groupby(runs["variant"].map(partial(_without, results, keys)), sort=False)
        known = {row["group"] for row in rows}
        rows += [
            _row(measure, label, pool, part)
            for label, part in groups
            if label not in known and part["variant"].nunique() > 1
        ]
    table = pd.DataFrame(rows)
    pooled = table[table["pooled_over"].isin(["hybrid_share", "both"])]
    note = (
        f"{measure.name}.csv has every variant, and the grid pooled over starting shares, "
        "hydroperiods and both. Figures after ± are standard errors, from resampling replicates."
    )
    return Analysis(
        measure.name,
        measure.title,
        [measure.method, note if len(pooled) else note.partition(". ")[2]],
        table,
        _charts(results, measure, table[table["pooled_over"] == "none"]),
        _shown(measure, pooled if len(pooled) else table),
        _findings(measure, table),
    )


def _without(results: Results, keys: tuple[str, ...], label: str) -> str:
    """A variant's label without some of the grid's keys."""
    name, cell = results.cell(label)
    kept = [f"{key}={text}" for key, text in cell.items() if key not in keys]
    return " / ".join(filter(None, [name, *kept])) or "all"


def _row(measure: _Measure, label: str, pool: str, runs: pd.DataFrame) -> dict[str, Any]:
    values, fates = runs[measure.column].to_numpy(float), measure.has_fate(runs).to_numpy()
    (median, share), (median_se, share_se) = with_errors(
        lambda rows: (np.median(values[rows]), fates[rows].mean()), runs["replicate"]
    )
    shared = {
        name: runs[name].iloc[0] if runs[name].nunique() == 1 else np.nan
        for name in ("hydroperiod", "hybrid_share")
    }
    lower, upper = np.quantile(values, [0.025, 0.975])
    return {
        **{"group": label, "pooled_over": pool, **shared, "runs": len(runs)},
        **{"median": median, "median_se": median_se, "lower": lower, "upper": upper},
        **{measure.fate: share, f"{measure.fate}_se": share_se},
    }


def _shown(measure: _Measure, table: pd.DataFrame) -> pd.DataFrame:
    def number(column: str) -> pd.Series:
        return table[column].map(lambda value: format(value, measure.digits))

    return pd.DataFrame(
        {
            "Variants": table["group"],
            "Runs": table["runs"],
            f"Median {measure.label}": number("median"),
            "95% of runs": number("lower") + " to " + number("upper"),
            measure.fate.capitalize(): table[measure.fate].combine(
                table[f"{measure.fate}_se"], share_with_error
            ),
        }
    )


def _findings(measure: _Measure, table: pd.DataFrame) -> list[str]:
    """For a plain grid, the shortest hydroperiod against the longest."""
    by_days = table[table["pooled_over"] == "hybrid_share"].dropna(subset="hydroperiod")
    if len(by_days) < 2 or not by_days["hydroperiod"].is_unique:
        return []
    return [
        f"At {row['hydroperiod']:g} days, the median {measure.label} is "
        f"{row['median']:{measure.digits}} and {row[measure.fate]:.0%} of runs are {measure.fate}."
        for _, row in by_days.sort_values("hydroperiod").iloc[[0, -1]].iterrows()
    ]


def _charts(results: Results, measure: _Measure, variants: pd.DataFrame) -> list[Chart]:
    names = variants["group"].map(partial(_without, results, _POOLS["both"]))
    grids = variants.groupby(names, sort=False)
    caption = f"Median {measure.label} and the share of runs {measure.fate}, by hydroperiod"
    return [
        Chart(caption + ("." if name == "all" else f": {name}."), partial(_draw, measure, cells))
        for name, cells in grids
        if cells["hydroperiod"].nunique() > 1
    ][:_MOST_CHARTS]


def _draw(measure: _Measure, cells: pd.DataFrame, figure: "Figure") -> None:
    medians, fates = figure.subplots(1, 2)
    for share, line in cells.sort_values("hydroperiod").groupby("hybrid_share", dropna=False):
        label = "drawn" if np.isnan(share) else f"{share:g}"
        medians.plot(line["hydroperiod"], line["median"], marker="o", label=label)
        fates.plot(line["hydroperiod"], 100 * line[measure.fate], marker="o")
    if measure is _GROWTH:
        medians.axhline(1, color="#777777", linestyle="--", linewidth=1)
    medians.set(title=f"Median {measure.label}", xlabel="Hydroperiod (days)")
    fates.set(title=f"Runs {measure.fate} (%)", xlabel="Hydroperiod (days)", ylim=(-3, 103))
    figure.legend(title="Starting share\nof hybrids", loc="outside right upper")
