"""One figure for every method: a panel an output, and a row for each parameter or change."""

from math import ceil
from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from .._core.intervals import Z_95
from .._core.outputs import Chart
from .._report.figures import COLOURS
from .._report.panels import panel_grid
from .noise import by_output
from .plan import CHANCE

_PANELS_ACROSS = 5
_MOST_PANELS = 15
_MOST_ROWS = 60
_INCHES_A_ROW = 0.2
_GREY = "#8a939b"
# A larger change is drawn at this many per cent, with its number, or it would flatten the rest.
_WIDEST_PERCENT = 150


def chart_of(table: pd.DataFrame, labels: dict[str, str], caption: str) -> list[Chart]:
    """One chart, or none if no output varied."""
    panels = {name: _marks(rows) for name, rows in by_output(table)}
    varied = [name for name, marks in panels.items() if marks["x"].fillna(0).any()]
    panels = {name: panels[name] for name in varied[:_MOST_PANELS]}
    if not panels:
        return []
    names = _row_names(list(panels.values()))
    down = ceil(len(panels) / _PANELS_ACROSS)
    across = ceil(len(panels) / down)

    def draw(figure: Figure) -> None:
        grid = panel_grid(figure, len(panels), across)
        for axes, (name, marks) in zip(grid, panels.items(), strict=True):
            _panel(axes, marks[marks["row"].isin(names)], names)
            axes.set_title(fill(labels[name], 80 // across), fontsize=9.5)
        for axes in grid[::across]:
            axes.set_yticks(range(len(names)), names, fontsize=8.5)
        figure.legend(handles=_legend("direction" in table), loc="outside upper right", ncols=4)

    return [Chart(caption, draw, down * (len(names) * _INCHES_A_ROW + 1.1) + 0.4)]


def _marks(rows: pd.DataFrame) -> pd.DataFrame:
    """What is drawn for one output: x with its interval, and the grey band's reach."""
    row = rows["parameter"].fillna(CHANCE) if "parameter" in rows else rows["change"]
    marks = pd.DataFrame({"row": row, "clear": rows["clear"], "way": rows.get("direction", "")})
    if "z" in rows:
        return marks.assign(x=rows["z"], low=np.nan, high=np.nan, unit="z", band=Z_95)
    if "difference" in rows:
        is_relative = rows["base_mean"].dropna().ne(0).all()
        scale = 100 / rows["base_mean"].abs() if is_relative else 1
        marks = marks.assign(unit="change, %" if is_relative else "change", band=np.nan)
        x, low, high = (rows[name] * scale for name in ("difference", "lower", "upper"))
        return marks.assign(x=x, low=low, high=high)
    size, unit = ("total", "total index") if "total" in rows else ("mu_star", "mu_star")
    band = rows["upper"][row == CHANCE].item()
    return marks.assign(x=rows[size], low=rows["lower"], high=rows["upper"], unit=unit, band=band)


def _row_names(panels: list[pd.DataFrame]) -> list[str]:
    """In the first output's order, keeping rows that lead in any output if some must go."""
    orders = [list(marks["row"][marks["x"].notna()].unique()) for marks in panels]
    names = list(dict.fromkeys(name for order in orders for name in order if name != CHANCE))
    best = {name: min(order.index(name) for order in orders if name in order) for name in names}
    kept = sorted(names, key=best.__getitem__)[:_MOST_ROWS]
    return [name for name in names if name in kept] + [CHANCE] * (CHANCE in orders[0])


def _panel(axes: Any, marks: pd.DataFrame, names: list[str]) -> None:
    unit, band = marks["unit"].iloc[0], marks["band"].iloc[0]
    reach = _WIDEST_PERCENT if unit == "change, %" else np.inf
    for way, own in marks.groupby(marks["way"].fillna("")):
        shift, colour = {"down": (-0.18, COLOURS[1]), "up": (0.18, COLOURS[0])}.get(
            str(way), (0, COLOURS[0])
        )
        y = own["row"].map(names.index) + shift
        edges = np.where(own["row"] == CHANCE, _GREY, colour)
        x, low, high = (own[name].clip(-reach, reach) for name in ("x", "low", "high"))
        axes.hlines(y, low, high, colors=edges, linewidth=1)
        faces = np.where(own["clear"], edges, "white")
        axes.scatter(x, y, s=18, facecolors=faces, edgecolors=edges, zorder=3)
        for at in own.index[own["x"].abs() > reach]:
            side = "right" if x[at] > 0 else "left"
            axes.text(0.88 * x[at], y[at], f"{own['x'][at]:+,.0f}", ha=side, va="center", size=7.5)

    if band > 0:
        axes.axvspan(-band if unit == "z" else 0, band, color=_GREY, alpha=0.25, linewidth=0)
    axes.axvline(0, color="#555555", linewidth=0.8)
    axes.xaxis.set_major_locator(MaxNLocator(4))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:,.6g}"))
    axes.set(ylim=(len(names) - 0.5, -0.5), yticks=[])
    axes.hlines(range(len(names)), 0, 1, "#eeeeee", transform=axes.get_yaxis_transform(), zorder=0)
    axes.grid(axis="y", visible=False)
    axes.tick_params(labelsize=8.5)
    axes.set_xlabel(unit, fontsize=9)


def _legend(has_directions: bool) -> list[Line2D]:
    entries = [("beyond noise", "#444444", "#444444"), ("within noise", "#444444", "white")]
    if has_directions:
        entries += [
            ("lower value", COLOURS[1], COLOURS[1]),
            ("higher value", COLOURS[0], COLOURS[0]),
        ]
    return [
        Line2D([], [], linestyle="", marker="o", color=edge, markerfacecolor=face, label=label)
        for label, edge, face in entries
    ]
