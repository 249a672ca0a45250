"""A comparison's folder: its three tables and its page."""

from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from ..._files.writing import check_writable, write_text
from ..._output.page.render import render_page
from ..._output.results.tables import table_text
from .findings import rate_in_words
from .ledger import STAGES

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from .comparison import MatrixComparison

PAGE = "comparison.html"
_FILES = ("vital_rates.csv", "matrix.csv", "trajectories.csv", PAGE)
#: A projection that runs away leaves the chart at this multiple of the simulation's highest count.
_HEADROOM = 1.7


def check_folder(out: str | PathLike[str], *, overwrite: bool) -> None:
    for name in _FILES:
        check_writable(Path(out) / name, overwrite=overwrite)


def write_comparison(
    comparison: "MatrixComparison", fit_years: int, out: str | PathLike[str], *, overwrite: bool
) -> None:
    check_folder(out, overwrite=overwrite)
    tables = (comparison.rates, comparison.matrix, comparison.trajectories)
    texts = [*map(table_text, tables), _page(comparison, fit_years)]
    for name, text in zip(_FILES, texts, strict=True):
        write_text(Path(out) / name, text, overwrite=overwrite)


def _page(comparison: "MatrixComparison", fit_years: int) -> str:
    from ..._output.page.figures import embed_figure  # matplotlib is slow to import

    by_stage = dict(list(comparison.trajectories.groupby("stage")))
    rates = [
        (rate_in_words(stage, rate).capitalize(), *numbers)
        for stage, rate, *numbers in comparison.rates.itertuples(index=False)
    ]
    return render_page(
        __package__,
        PAGE,
        comparison=comparison,
        totals=embed_figure(partial(_draw_totals, by_stage["all"], fit_years), 5.2),
        stages=embed_figure(partial(_draw_stages, by_stage), 4.8),
        rates=rates,
        matrix=list(comparison.matrix.itertuples(index=False)),
    )


def _draw_totals(totals: pd.DataFrame, fit_years: int, figure: "Figure") -> None:
    wolves, territories = figure.subplots(2, sharex=True, height_ratios=(3, 1))
    _draw_pair(wolves, totals, "All wolves")
    if totals["year"].min() < fit_years:
        wolves.axvspan(0, fit_years, color="#f0f0f0", zorder=0, label="Years of the fit")
    territories.plot(totals["year"], 100 * totals["occupied"])
    territories.set(title="Territories taken (%)", ylim=(0, 105), xlabel="Year")
    figure.legend(loc="outside lower center", ncols=4)


def _draw_stages(by_stage: dict[str, pd.DataFrame], figure: "Figure") -> None:
    panels = figure.subplots(2, 2, sharex=True)
    for axes, stage in zip(panels.flat, STAGES, strict=True):
        _draw_pair(axes, by_stage[stage], stage.capitalize())
    for axes in panels[-1]:
        axes.set_xlabel("Year")
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3)


def _draw_pair(axes: "Axes", rows: pd.DataFrame, title: str) -> None:
    years = rows["year"]
    top = _HEADROOM * max(rows["upper"].max(), 1)
    axes.plot(years, rows["simulation"], label="Simulation, mean")
    if (rows["upper"] > rows["lower"]).any():
        axes.fill_between(years, rows["lower"], rows["upper"], alpha=0.2, label="95% of replicates")
    axes.plot(years, rows["matrix"].clip(upper=100 * top), "--", label="Matrix")
    axes.set(title=title, ylim=(0, top), xlim=(years.min(), years.max()))
    axes.locator_params(axis="x", integer=True)
