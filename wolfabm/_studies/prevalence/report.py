"""The HTML report of an analysis."""

from functools import partial
from pathlib import PurePath
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..._output.page.figures import embed_figure
from ..._output.page.render import render_page
from .findings import cautions, describe_data, headline
from .wording import sections

if TYPE_CHECKING:
    from .analysis import Analysis

_MOST_TICKS = 12


def render_report(analysis: "Analysis") -> str:
    table = analysis.prevalence
    return render_page(
        __package__,
        "prevalence.html",
        name=PurePath(analysis.histories.source).name,
        data=describe_data(analysis),
        finding=headline(analysis),
        cautions=cautions(analysis),
        sections=sections(analysis),
        figure=embed_figure(partial(_draw, table), height=3.9),
        bootstrapped=bool(analysis.resamples),
    )


def _draw(table: pd.DataFrame, figure: Figure) -> None:
    share, numbers = figure.subplots(1, 2)
    _band(share, table, "prevalence", "model", "#D55E00")
    share.plot(table["occasion"], table["naive"], "s--", color="#555555", ms=4, label="naive")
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
        axes.set_xticks(ticks["occasion"], labels, **tilt)
        axes.set(xlabel="occasion", xlim=(0.7, len(table) + 0.3))
        axes.legend(ncols=2, loc="lower right", bbox_to_anchor=(1, 0.98), borderaxespad=0)


def _band(axes: Axes, table: pd.DataFrame, name: str, label: str, colour: str) -> None:
    time = table["occasion"]
    limits = table[f"{name}_lower"], table[f"{name}_upper"]
    axes.fill_between(time, *limits, color=colour, alpha=0.15, linewidth=0)
    axes.plot(time, table[name], "o-", color=colour, ms=5, label=label)
