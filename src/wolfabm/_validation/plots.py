"""The page's figures. Each draws on a matplotlib figure that it is given."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from .._report.panels import legend_below
from .targets import Verdict

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: The wolf simulation's measures, as the figures and the rows name them.
WORDS = {
    "wolves": "wolves",
    "residents": "residents",
    "dispersers": "dispersers",
    "pups": "pups",
    "territories": "territories",
    "breeding_pairs": "breeding pairs",
    "new_packs": "new packs",
    "resident_share": "share of residents",
    "pair_relatedness": "relatedness within pairs",
    "mean_ancestry": "mean ancestry",
    "prevalence": "prevalence",
}
# A log axis writes its labels as mathematics, which the pages do not typeset.
_PLAIN = "{x:,.0f}"
_MARKS = {Verdict.AGREES: "C0o", Verdict.KNOWN: "C4D", Verdict.OWN: "C7s", Verdict.DISAGREES: "C1X"}


def variants(names: Mapping[str, str], figure: "Figure", *results: pd.DataFrame) -> None:
    for metric, axes in _by_year(figure, ("wolves", "resident_share", "pair_relatedness")):
        for (name, words), runs in zip(names.items(), results, strict=True):
            style = {"color": "#bbbbbb", "linewidth": 6} if name == "M0" else {}
            axes.plot(runs[metric].mean(), label=f"{name}, {words}", **style)
    legend_below(figure, 3)


def against_program(
    theirs: Mapping[str, pd.DataFrame], metrics: Sequence[str], figure: "Figure", *results: Any
) -> None:
    for metric, axes in _by_year(figure, metrics):
        for (name, rows), runs in zip(theirs.items(), results, strict=True):
            (line,) = axes.plot(runs[metric].mean(), label=name)
            own = rows[rows["metric"] == metric]
            errors = 2 * own["sd"] / own["n"] ** 0.5
            axes.errorbar(own["year"], own["mean"], errors, fmt="o", color=line.get_color())
    legend_below(figure, 4)


def dolphins(figure: "Figure", years: pd.DataFrame) -> None:
    metrics = ("striped_adult_females", "common_adult_females", "prevalence")
    for metric, axes in _by_year(figure, metrics):
        for variant, values in years[metric].items():
            axes.plot(values, label=variant)
    figure.axes[0].set_yscale("log")
    figure.axes[0].yaxis.set_major_formatter(_PLAIN)
    figure.axes[1].set(ylim=(0, 10))
    figure.axes[1].axhline(5, color="#777777", linestyle="--", linewidth=1)
    legend_below(figure, 4)


def capacity(figure: "Figure", both: pd.DataFrame) -> None:
    adults, index = figure.subplots(1, 2)
    adults.loglog(both["adults_median_years_75_100"], both["stable_adults"], "o", alpha=0.6)
    for axis in (adults.xaxis, adults.yaxis):
        axis.set_major_formatter(_PLAIN)
    index.plot(both["adult_his_year_100"], both["adult_his"], "o", alpha=0.6)
    for axes, title in ((adults, "Adults, years 75 to 100"), (index, "Hybrid index, year 100")):
        ends = axes.get_xlim()
        axes.plot(ends, ends, color="#777777", linewidth=1)
        axes.set(title=title, xlabel="The authors' program", ylabel="wolfabm")


def gaps(by_model: Mapping[str, Sequence[tuple[float, Verdict]]], figure: "Figure") -> None:
    """Each figure's distance from the published one, in tolerances, marked by its verdict."""
    axes, edge = figure.subplots(), 3
    axes.axvspan(-1, 1, color="#e6f4ee", zorder=0)
    for verdict, style in _MARKS.items():
        points = [
            (max(-edge, min(edge, gap)), position + 0.6 * (at / len(rows) - 0.5))
            for position, rows in enumerate(by_model.values())
            for at, (gap, judged) in enumerate(rows)
            if judged is verdict
        ]
        if points:
            axes.plot(*zip(*points, strict=True), style, markersize=4, label=verdict.lower())
    axes.set_yticks(range(len(by_model)), list(by_model))
    axes.set(xlim=(-edge - 0.1, edge + 0.1), ylim=(len(by_model) - 0.5, -0.5))
    axes.set_xlabel("Ours less the published number, in tolerances")
    if any(by_model.values()):
        legend_below(figure, len(_MARKS))


def _by_year(figure: "Figure", metrics: Sequence[str]) -> Iterator[tuple[str, Any]]:
    """A titled panel for each metric."""
    for metric, axes in zip(metrics, figure.subplots(1, len(metrics)), strict=True):
        axes.set(title=WORDS.get(metric, metric.replace("_", " ")).capitalize(), xlabel="Year")
        yield metric, axes
