"""The general charts of a run, drawn from its summary."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, PercentFormatter

from ..._core.outputs import Chart
from ..._report.figures import COLOURS, MOST_BANDS_IN_A_PANEL, draw_trajectory, line_style
from ..._report.panels import panel_grid
from .view import SummaryView

_PANELS_ACROSS = 3
_PANEL_HEIGHT = 2.4
_BANDS = "The dark band holds the middle half of the replicates, and the light band 95% of them."


def trajectories(view: SummaryView, metrics: Sequence[str], *, as_chance: bool = False) -> Chart:
    """A panel for each metric, with a line for each variant."""
    banded = view.has_spread and len(view.labels) <= MOST_BANDS_IN_A_PANEL and not as_chance

    def draw(figure: Figure) -> None:
        for axes, metric in zip(_panels(figure, len(metrics)), metrics, strict=True):
            for position, label in enumerate(view.labels):
                draw_trajectory(axes, view.series(label, metric), line_style(position), banded)
            _label_time_panel(axes, view.columns[metric].label)
            if as_chance:
                axes.yaxis.set_major_formatter(PercentFormatter(1))
            else:
                _fit_scale(axes, view, metric)
        if len(view.labels) > 1:
            handles = [Line2D([], [], **line_style(i)) for i in range(len(view.labels))]
            _legend(figure, handles, view.names)

    caption = "Mean over the replicates, year by year. " if view.has_spread else "Year by year. "
    if as_chance:
        caption = "Share of the replicates, year by year."
    legend_height = _legend_height(view.names) if len(view.labels) > 1 else 0
    caption = (caption + _BANDS * banded).strip() + view.caution(metrics)
    return Chart(caption, draw, _height(len(metrics)) + legend_height)


def small_multiples(view: SummaryView, metric: str) -> Chart:
    """A panel for each variant, with the reference's mean behind it."""
    across = 4 if len(view.labels) > 9 else _PANELS_ACROSS

    def draw(figure: Figure) -> None:
        panels = _panels(figure, len(view.labels), across, sharey=True)
        for axes, label in zip(panels, view.labels, strict=True):
            if reference := view.reference_for(label):
                mean = view.series(reference, metric)["mean"]
                axes.plot(mean.index, mean, color="#555555", linestyle="--", linewidth=1, zorder=3)
            draw_trajectory(axes, view.series(label, metric), line_style(0), banded=True)
            _label_time_panel(axes, "\n".join(view.parts(label)), title_size=9)
        _fit_scale(panels[0], view, metric)
        figure.supylabel(view.columns[metric].label, fontsize=10)

    caption = (
        f"{view.columns[metric].label} in each variant. The line is the mean. {_BANDS} "
        f"The dashed line is the mean of the reference, {view.parts(view.reference)[0]}."
    )
    return Chart(caption + view.caution([metric]), draw, 2.3 * math.ceil(len(view.labels) / across))


def last_year_intervals(view: SummaryView, metrics: Sequence[str]) -> Chart:
    """A row for each variant, and a panel for each metric."""
    across = 2 if max(map(len, view.names)) > 30 else _PANELS_ACROSS

    def draw(figure: Figure) -> None:
        rows = np.arange(len(view.labels))
        panels = _panels(figure, len(metrics), across, sharey=True)
        for axes, metric in zip(panels, metrics, strict=True):
            last = {
                key: [view.last(label, metric)[key] for label in view.labels]
                for key in ("lower", "q25", "mean", "q75", "upper")
            }
            axes.hlines(rows, last["lower"], last["upper"], color=COLOURS[0], alpha=0.5)
            axes.hlines(rows, last["q25"], last["q75"], color=COLOURS[0], alpha=0.5, linewidth=6)
            axes.plot(last["mean"], rows, "o", color="#222222", markersize=4)
            axes.set_title(_wrapped(view.columns[metric].label, 28), fontsize=10)
            axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
            axes.tick_params(axis="y", labelsize=8.5)
        _name_rows(panels[0], view.names)

    caption = f"The variants in {view.last_year}. "
    if view.has_spread:
        caption += "Dot: mean. Thick bar: middle half of the replicates. Thin bar: 95% of them."
        caption += view.caution(metrics)
    return Chart(caption, draw, _rows_height(view.names) * math.ceil(len(metrics) / across))


def breakdown(view: SummaryView, metrics: Sequence[str]) -> Chart:
    """Parts of a whole: by year for one variant, by variant for several."""
    by_year = len(view.labels) == 1

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        base: Any = 0
        bars: list[Any] = []
        for metric, colour in zip(metrics, COLOURS * len(metrics), strict=False):
            means = [view.series(label, metric)["mean"].fillna(0) for label in view.labels]
            if by_year:
                sizes = means[0].to_numpy()
                bars.append(_bars(axes, means[0].index.to_numpy(), base, base + sizes, colour))
            else:
                sizes = np.array([mean.iloc[1:].mean() for mean in means])
                bars.append(axes.barh(range(len(sizes)), sizes, left=base, color=colour))
            base = base + sizes
        if by_year:
            _label_time_panel(axes, "")
            axes.set_ylabel("Mean number")
        else:
            _name_rows(axes, view.names)
            axes.set_xlabel("Mean number a year")
        axes.use_sticky_edges = False
        (axes.set_ylim if by_year else axes.set_xlim)(0, None)
        _legend(figure, bars, [view.columns[metric].label for metric in metrics])

    if by_year:
        return Chart("Mean number in each year, by kind.", draw, 2.9)
    caption = "Mean number a year over the whole run, by kind."
    return Chart(caption, draw, _rows_height(view.names) + 0.5)


def _bars(axes: Axes, places: Any, bottoms: Any, tops: Any, colour: str) -> PolyCollection:
    """Looks like `axes.bar`, which is slow because each bar is an artist of its own."""
    bars = PolyCollection(
        [
            [(x - 0.4, bottom), (x + 0.4, bottom), (x + 0.4, top), (x - 0.4, top)]
            for x, bottom, top in np.broadcast(places, bottoms, tops)
        ],
        facecolors=colour,
        linewidths=0,
    )
    axes.add_collection(bars)
    axes.autoscale_view()
    return bars


def _fit_scale(axes: Axes, view: SummaryView, metric: str) -> None:
    """Starts at zero, unless growth is so steep that only a log scale shows it."""
    means = np.concatenate([view.series(label, metric)["mean"].dropna() for label in view.labels])
    if means.size and means.min() > 0 and means.max() > 1e4 * max(means.min(), 1):
        axes.set_yscale("log")
        # The default labels are typeset as mathematics, which is switched off for users' text.
        axes.yaxis.set_major_formatter("{x:.0e}")
    elif means.size and means.min() >= 0:
        axes.set_ylim(0, axes.get_ylim()[1] * 1.03)


def _panels(figure: Figure, count: int, across: int = _PANELS_ACROSS, **options: Any) -> list[Axes]:
    across = 2 if count == 4 and across == _PANELS_ACROSS else across
    return panel_grid(figure, count, across, **options)


def _height(panels: int) -> float:
    return 0.3 + _PANEL_HEIGHT * math.ceil(panels / _PANELS_ACROSS)


def _rows_height(labels: Sequence[str]) -> float:
    lines = max(_wrapped(label, 64).count("\n") + 1 for label in labels)
    return 0.9 + len(labels) * (0.09 + 0.14 * lines)


def _label_time_panel(axes: Axes, title: str, title_size: int = 10) -> None:
    lines = [_wrapped(line, 26 if title_size < 10 else 32) for line in title.split("\n")[:4]]
    axes.set_title("\n".join(lines), fontsize=title_size)
    axes.set_xlabel("Year")
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter("{x:.0f}")
    axes.margins(x=0.01)


def _name_rows(axes: Axes, labels: Sequence[str]) -> None:
    axes.set_yticks(range(len(labels)), [_wrapped(label, 64) for label in labels])
    axes.set_ylim(len(labels) - 0.4, -0.6)


def _legend(figure: Figure, handles: Sequence[Any], labels: Sequence[str]) -> None:
    # The space keeps a label that starts with an underscore in the legend.
    texts = [" " + _wrapped(label, 110, lines=1) for label in labels]
    across = _legend_columns(labels)
    figure.legend(handles, texts, loc="outside lower center", ncols=across, fontsize=8.5)


def _legend_columns(labels: Sequence[str]) -> int:
    return max(1, min(len(labels), 140 // (max(map(len, labels)) + 9)))


def _legend_height(labels: Sequence[str]) -> float:
    return 0.1 + 0.2 * math.ceil(len(labels) / _legend_columns(labels))


def _wrapped(text: str, width: int, lines: int = 3) -> str:
    return textwrap.fill(text, width, max_lines=lines, placeholder="…")
