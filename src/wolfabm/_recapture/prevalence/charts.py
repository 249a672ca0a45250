"""Prevalence and abundance, drawn over time."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..._core.outputs import Chart

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_TICKS = 12


def over_time(table: pd.DataFrame, intervals: Sequence[float]) -> Chart:
    steps = np.array(intervals) / (np.mean(intervals) or 1)
    timed = table.assign(time=np.cumsum([1, *np.maximum(steps, 0.2)]))
    bands = " Bands are 95% bootstrap intervals." * bool(table["abundance_lower"].notna().any())
    return Chart(f"Prevalence and abundance on each occasion.{bands}", partial(_draw, timed), 3.9)


def _draw(table: pd.DataFrame, figure: "Figure") -> None:
    share, numbers = figure.subplots(1, 2)
    _band(share, table, "prevalence", "model", "#D55E00")
    share.plot(table["time"], table["naive"], "s--", color="#555555", ms=4, label="naive")
    share.set(title="Prevalence of hybrids", ylim=(-0.02, 1.02))
    _band(numbers, table, "parentals", "parental", "#0072B2")
    _band(numbers, table, "hybrids", "hybrid", "#D55E00")
    numbers.set(title="Abundance", ylabel="animals")
    # A resample with almost no recaptures can put a limit far above everything else.
    ceiling = 4 * np.nan_to_num(table["abundance"].max(), nan=1)
    numbers.set_ylim(0, max(1, min(numbers.get_ylim()[1], ceiling)))
    ticks = table[:: -(-len(table) // _MOST_TICKS)]
    labels = [label[:16] for label in ticks["label"]]
    tilt = {"rotation": 35, "ha": "right"} if len("".join(labels)) > 36 else {}
    for axes in (share, numbers):
        axes.set_xticks(ticks["time"], labels, **tilt)
        axes.set(xlabel="occasion", xlim=(0.7, table["time"].max() + 0.3))
        axes.legend(ncols=2, loc="lower right", bbox_to_anchor=(1, 0.98), borderaxespad=0)


def _band(axes: "Axes", table: pd.DataFrame, name: str, label: str, colour: str) -> None:
    time = table["time"]
    limits = table[f"{name}_lower"], table[f"{name}_upper"]
    axes.fill_between(time, *limits, color=colour, alpha=0.15, linewidth=0)
    axes.plot(time, table[name], "o-", color=colour, ms=5, label=label)
