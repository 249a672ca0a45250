"""Draws a value for each site, with a km east as long as a km north."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .sites import Sites

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PLATE = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 1}


def draw_sites(axes: "Axes", sites: Sites, values: NDArray[Any], **colours: Any) -> Any:
    """Fills each site's cell, and leaves out NaN. Returns what a colour bar is made from."""
    from matplotlib.collections import PolyCollection

    half = sites.cell_km / 2
    (west, south), (east, north) = sites.xy.min(axis=0) - half, sites.xy.max(axis=0) + half
    drawn: Any
    if sites.lattice is None:
        drawn = PolyCollection(list(cell_corners(sites)), array=values, rasterized=True)
        drawn.set(cmap=colours["cmap"], clim=(colours["vmin"], colours["vmax"]), linewidth=0)
        axes.add_collection(drawn)
    else:
        image = np.full(sites.lattice.max(axis=0)[::-1] + 1, np.nan)
        image[sites.lattice[:, 1], sites.lattice[:, 0]] = values
        extent = (west, east, south, north)
        drawn = axes.imshow(image, origin="lower", extent=extent, interpolation="none", **colours)
    axes.set(xlim=(west - half, east + half), ylim=(south - half, north + half), aspect="equal")
    axes.grid(False)
    return drawn


def draw_borders(axes: "Axes", sites: Sites, groups: Any, **style: Any) -> None:
    """Draws the edges between neighbouring cells whose groups differ, and those of the map."""
    if sites.lattice is None:
        return
    codes = {group: code for code, group in enumerate(dict.fromkeys(groups), 1)}
    grid = np.zeros(sites.lattice.max(axis=0) + 3, dtype=int)
    grid[sites.lattice[:, 0] + 1, sites.lattice[:, 1] + 1] = [codes[group] for group in groups]
    edges = []
    for axis, along in ((0, (0, 1)), (1, (1, 0))):
        ends = np.argwhere(np.diff(grid, axis=axis)).astype(float)
        edges.append(np.stack([ends - along, ends, ends * np.nan], axis=1).reshape(-1, 2))
    points = sites.xy.min(axis=0) + (np.concatenate(edges) - 0.5) * sites.cell_km
    axes.plot(*points.T, **{"color": "#555555", "linewidth": 0.5, **style})


def draw_names(axes: "Axes", sites: Sites, most: int) -> None:
    """Names each region where it is widest, unless there are too many."""
    from scipy.ndimage import distance_transform_edt

    for name in sites.region_names if len(sites.region_names) <= most else ():
        inside = np.array(sites.regions) == name
        x, y = np.median(sites.xy[inside], axis=0)
        if sites.lattice is not None:
            grid = np.zeros(sites.lattice.max(axis=0) + 3, dtype=bool)
            cells = tuple(sites.lattice[inside].T + 1)
            grid[cells] = True
            x, y = sites.xy[inside][distance_transform_edt(grid)[cells].argmax()]
        axes.text(x, y, name[:24], fontsize=7, ha="center", va="center", bbox=PLATE)


def draw_scale(axes: "Axes") -> None:
    """Replaces the axes with a bar of a round length, below the map."""
    west, east = axes.get_xlim()
    power = 10 ** np.floor(np.log10((east - west) / 3))
    length = max(n * power for n in (1, 2, 5) if n * power <= (east - west) / 3 * 1.0001)
    axes.spines[["left", "top", "right"]].set_visible(False)
    axes.spines["bottom"].set(visible=True, bounds=(west, west + length), linewidth=2)
    axes.set_xticks([west + length / 2], [f"{length:g} km"], fontsize=8)
    axes.set_yticks([])
    axes.tick_params(length=0)


def cell_corners(sites: Sites) -> NDArray[np.float64]:
    """The four corners of each site's cell, in km."""
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * sites.cell_km / 2
    return sites.xy[:, None, :] + corners
