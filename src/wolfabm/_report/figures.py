"""Matplotlib figures in one style, embedded in the page itself."""

import base64
import io
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import matplotlib
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pandas import DataFrame

from .._core.outputs import Column

# Okabe and Ito's colours, which stay distinct with colour blindness, and two darker ones.
COLOURS = (
    *("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00"),
    *("#56B4E9", "#222222", "#7A5195", "#8C6D31", "#999999"),
)
PAGE_WIDTH_INCHES = 9.6
MOST_BANDS_IN_A_PANEL = 3
_DASHES = ("-", "--", ":", "-.")

_STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#777777",
    "axes.grid": True,
    "figure.constrained_layout.use": False,
    "axes.axisbelow": True,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # Placing titles automatically is slow.
    "axes.titlesize": 11,
    "axes.titleweight": "bold",
    "grid.color": "#e8e8e8",
    "font.size": 10,
    "legend.frameon": False,
    # Users' labels are text, even with dollar signs in them.
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "wolfabm",
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
}


def render_figure(
    draw: Callable[[Figure], object], height: float = 3.6, kind: str = "svg"
) -> bytes:
    """Calls `draw` on an empty page-wide figure. The same drawing gives the same bytes."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        # The browser, not matplotlib, supplies the glyphs of an SVG.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(PAGE_WIDTH_INCHES, height), layout="constrained")
        draw(figure)
        if engine := figure.get_layout_engine():
            engine.execute(figure)
            figure.set_layout_engine(None)  # Or saving would draw everything twice.
        image = io.BytesIO()
        figure.savefig(image, format=kind, dpi=150, metadata={"Date": None})
    return image.getvalue()


def embed_figure(draw: Callable[[Figure], object], height: float = 3.6) -> str:
    """The figure as a data URI, for the `src` of an image."""
    return "data:image/svg+xml;base64," + base64.b64encode(render_figure(draw, height)).decode()


def line_style(position: int) -> dict[str, Any]:
    dashes = _DASHES[position // len(COLOURS) % len(_DASHES)]
    return {"color": COLOURS[position % len(COLOURS)], "linestyle": dashes, "linewidth": 1.6}


def draw_trajectory(axes: Axes, series: DataFrame, style: dict[str, Any], banded: bool) -> None:
    """`series` has a row a year, with the mean and the quantiles of a summary."""
    series = series.dropna(subset="mean")  # Some columns are measured only now and then.
    for low, high, alpha in (("lower", "upper", 0.15), ("q25", "q75", 0.25)) if banded else ():
        axes.fill_between(
            series.index, series[low], series[high], color=style["color"], alpha=alpha, linewidth=0
        )
    axes.plot(series.index, series["mean"], marker="o" if len(series) == 1 else "", **style)


def draw_trajectories(series: Mapping[str, DataFrame], column: Column, axes: Axes | None) -> Axes:
    """One column of each variant, on the user's own axes or on a new pyplot figure."""
    if axes is None:
        from matplotlib import pyplot

        axes = pyplot.subplots(layout="constrained")[1]
    banded = len(series) <= MOST_BANDS_IN_A_PANEL and column.style != "risk"
    for position, (label, rows) in enumerate(series.items()):
        draw_trajectory(axes, rows, line_style(position) | {"label": label}, banded)
    axes.set(xlabel="Year", ylabel=column.label)
    if len(series) > 1:
        legend = axes.legend(axes.lines[-len(series) :], [f" {label}" for label in series])
        for text in legend.texts:
            text.set_parse_math(False)
    return axes
