"""A grid of panels, and its legend. They are apart from `figures`, which is slow to import."""

from math import ceil
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def panel_grid(figure: "Figure", count: int, across: int, **options: Any) -> list[Any]:
    """The axes of `count` panels, in rows of at most `across`."""
    grid = figure.subplots(ceil(count / across), min(count, across), squeeze=False, **options)
    for spare in grid.flat[count:]:
        spare.remove()
    return list(grid.flat[:count])


def legend_below(figure: "Figure", columns: int) -> None:
    """One legend for all panels, with the entries of the first."""
    entries = figure.axes[0].get_legend_handles_labels()
    figure.legend(*entries, loc="outside lower center", ncols=columns)
