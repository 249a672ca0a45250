"""The page's figures. Each draws on a matplotlib figure that it is given."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

import pandas as pd

from .simulation import WORDS
from .targets import Verdict

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PROGRAM_CAPTION = (
    "Lines are our means. Points are those of the authors' program, with two standard errors."
)
# A log axis writes its labels as mathematics, which the pages do not typeset.
_PLAIN = "{x:,.0f}"
_MARKS = {Verdict.AGREES: "C0o", Verdict.KNOWN: "C4D", Verdict.OWN: "C7s", Verdict.DISAGREES: "C1X"}


def variants(names: Mapping[str, str]) -> Callable[..., None]:
    def draw(figure: "Figure", *results: pd.DataFrame) -> None:
        metrics = ("wolves", "resident_share", "pair_relatedness")
        for axes, metric in zip(figure.subplots(1, 3), metrics, strict=True):
            for (name, words), runs in zip(names.items(), results, strict=True):
                style = {"color": "#bbbbbb", "linewidth": 6} if name == "M0" else {}
                axes.plot(runs[metric].mean(), label=f"{name}, {words}", **style)
            axes.set(title=WORDS[metric].capitalize(), xlabel="Year")
        _legend(figure, columns=3)

    return draw


def against_program(
    theirs: Mapping[str, pd.DataFrame], metrics: Sequence[str]
) -> Callable[..., None]:
    def draw(figure: "Figure", *results: pd.DataFrame) -> None:
        for axes, metric in zip(figure.subplots(1, 3), metrics, strict=True):
            for (name, rows), runs in zip(theirs.items(), results, strict=True):
                (line,) = axes.plot(runs[metric].mean(), label=name)
                own = rows[rows["metric"] == metric]
                errors = 2 * own["sd"] / own["n"] ** 0.5
                axes.errorbar(own["year"], own["mean"], errors, fmt="o", color=line.get_color())
            axes.set(title=WORDS[metric].capitalize(), xlabel="Year")
        _legend(figure, columns=4)

    return draw


def dolphins(figure: "Figure", years: pd.DataFrame) -> None:
    titles = {
        "striped_adult_females": "Striped adult females",
        "common_adult_females": "Common adult females",
        "prevalence": "Prevalence",
    }
    for axes, (column, title) in zip(figure.subplots(1, 3), titles.items(), strict=True):
        for variant, values in years[column].items():
            axes.plot(values, label=variant)
        axes.set(title=title, xlabel="Year")
    figure.axes[0].set_yscale("log")
    figure.axes[0].yaxis.set_major_formatter(_PLAIN)
    figure.axes[1].set(ylim=(0, 10))
    figure.axes[1].axhline(5, color="#777777", linestyle="--", linewidth=1)
    _legend(figure, columns=4)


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
        _legend(figure, len(_MARKS))


def _legend(figure: "Figure", columns: int) -> None:
    entries = figure.axes[0].get_legend_handles_labels()
    figure.legend(*entries, loc="outside lower center", ncols=columns)
