"""The report's maps, and its panels of regions."""

from collections.abc import Mapping
from math import ceil
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core.outputs import Chart
from .drawing import draw_borders, draw_names, draw_scale, draw_sites
from .sites import Sites

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

_PAGE_INCHES = 8.6  # what a colour bar leaves


def share_maps(caption: str, sites: Sites, panels: Mapping[str, Any]) -> Chart:
    """Shares from 0 to 1, a map for each title."""
    return _maps(caption, sites, panels, "Chance of being held", cmap="YlGnBu", vmin=0, vmax=1)


def difference_maps(caption: str, sites: Sites, panels: Mapping[str, Any]) -> Chart:
    """On one scale, which is never so narrow that chance looks like an effect."""
    most = max(0.5, *(np.abs(values).max() for values in panels.values()))
    return _maps(caption, sites, panels, "Difference in chance", cmap="RdBu", vmin=-most, vmax=most)


def region_panels(caption: str, summary: "DataFrame") -> Chart:
    """`summary` has the columns region, variant, year, mean, lower and upper."""
    regions = list(summary.groupby("region", sort=False))
    across = min(len(regions), 4)
    down = ceil(len(regions) / across)
    labels = list(summary["variant"].unique())

    def draw(figure: "Figure") -> None:
        panels = figure.subplots(down, across, squeeze=False).ravel()
        lines = {}
        for axes, (region, rows) in zip(panels, regions, strict=False):
            for label, own in rows.groupby("variant", sort=False):
                colour = f"C{labels.index(label)}"
                (lines[label],) = axes.plot(own["year"], own["mean"], color=colour)
                if len(labels) <= 3:
                    band = own["year"], own["lower"], own["upper"]
                    axes.fill_between(*band, color=colour, alpha=0.15, linewidth=0)
            axes.set(title=region[:24], ylim=(0, None))
            axes.locator_params(integer=True, nbins=4)
        for axes in panels[len(regions) :]:
            axes.set_visible(False)
        figure.supylabel("Wolves", fontsize=10)
        panels[(down - 1) * across].set_xlabel("Year")
        if len(labels) > 1:
            names = [f" {label}" for label in lines]
            figure.legend(lines.values(), names, loc="outside upper center", ncols=3)

    return Chart(caption, draw, 2.1 * down + 0.9)


def _maps(caption: str, sites: Sites, panels: Mapping[str, Any], label: str, **scale: Any) -> Chart:
    width, height = np.ptp(sites.xy, axis=0) + 2 * sites.cell_km
    across = min(len(panels), 4 if height > 1.2 * width else 2)
    down = ceil(len(panels) / across)
    inches = float(np.clip(_PAGE_INCHES / max(across, 2) * height / width, 0.9, 5)) + 0.55

    def draw(figure: "Figure") -> None:
        all_axes = figure.subplots(down, across, squeeze=False).ravel()
        # Grey is land that can hold no pack, and the darker the harder to cross.
        ground = np.where(sites.territory, np.nan, 1 - 1 / np.sqrt(sites.resistance))
        for axes, (title, values) in zip(all_axes, panels.items(), strict=False):
            draw_sites(axes, sites, ground, cmap="Greys", vmin=-0.25, vmax=1.4)
            drawn = draw_sites(axes, sites, np.where(sites.territory, values, np.nan), **scale)
            draw_borders(axes, sites, sites.regions)
            draw_scale(axes)
            axes.set_title(title if len(title) <= 44 else f"{title[:41]}...", fontsize=10)
        draw_names(all_axes[0], sites, most=8)
        for axes in all_axes[len(panels) :]:
            axes.set_visible(False)
        figure.colorbar(drawn, ax=all_axes, label=label, shrink=0.7, aspect=25, panchor=False)

    return Chart(caption, draw, max(down * inches, 2.2))
