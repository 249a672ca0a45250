"""The sections of a comparison's report."""

from functools import partial
from typing import TYPE_CHECKING

import pandas as pd

from ..._core.outputs import Chart
from ..._report.page import Report, Section
from ..._report.panels import legend_below
from .findings import rate_in_words
from .transitions import STAGES

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from .comparison import MatrixComparison

#: A projection that runs away leaves the chart at this multiple of the simulation's highest count.
_HEADROOM = 1.7
_TRAJECTORIES = (
    "The matrix keeps its rates for ever and knows nothing of packs or territories. Where the "
    "lines part, the simulated wolves' rates have changed."
)
_TOTALS = "Wolves at the yearly census, and the mean share of territories that hold a pack."
_STAGES = (
    "The same, stage by stage. Pups are the young of the year; the other stages are older wolves, "
    "by their role."
)
_RATES = (
    "Each rate runs from one census to the next, for both sexes together; that of newborns runs "
    "from birth to the first census. Survival includes wolves that emigrate. The last column is "
    "the same rate in the later, held-out years."
)
_MATRIX = (
    "A cell says how many wolves of its row's stage come from one of its column's stage a year "
    "earlier. The immigrants are added each year."
)


def comparison_report(found: "MatrixComparison", fit_years: int) -> Report:
    by_stage = dict(list(found.trajectories.groupby("stage")))
    charts = [
        Chart(_TOTALS, partial(_draw_totals, by_stage["all"], fit_years), 5.2),
        Chart(_STAGES, partial(_draw_stages, by_stage), 4.8),
    ]
    rates = pd.DataFrame(
        [(rate_in_words(*row[:2]).capitalize(), *row[2:]) for row in found.rates.to_numpy()],
        columns=["Rate", "Estimate", "Standard error", "Wolf-years", "Later years"],
    )
    matrix = found.matrix.rename(columns=str.capitalize)
    sections = [
        Section("", "", findings=found.findings[1:]),
        Section("", "The two trajectories", [_TRAJECTORIES], charts=charts),
        Section("vital_rates", "Vital rates", [_RATES], found.rates, shown=rates),
        Section("matrix", "The matrix", [_MATRIX], found.matrix, shown=matrix),
    ]
    whose = f", for the variant {found.variant}" * (found.variant != "base")
    lead = f"A matrix model built from the simulation's own births, deaths and moves{whose}."
    return Report(f"{found.name}: simulation against matrix", sections, lead, found.findings[:1])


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
    legend_below(figure, 3)


def _draw_pair(axes: "Axes", rows: pd.DataFrame, title: str) -> None:
    years = rows["year"]
    top = _HEADROOM * max(rows["upper"].max(), 1)
    axes.plot(years, rows["simulation"], label="Simulation, mean")
    if (rows["upper"] > rows["lower"]).any():
        axes.fill_between(years, rows["lower"], rows["upper"], alpha=0.2, label="95% of replicates")
    axes.plot(years, rows["matrix"].clip(upper=100 * top), "--", label="Matrix")
    axes.set(title=title, ylim=(0, top), xlim=(years.min(), years.max()))
    axes.locator_params(axis="x", integer=True)
