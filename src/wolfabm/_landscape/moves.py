"""Where a disperser may go: each other site within a limit, with weight quality × f(d) / d."""

from array import array
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .distances import ROUNDING, Ground, ground_of
from .sites import Sites

#: f: the relative chance of each of some distances in km. Equal ones must hash alike.
Kernel = Callable[[NDArray[np.float64]], NDArray[np.float64]]

_SHORTEST_KM = 0.1  # for sites that lie on one another
_MOST_OFFSETS = 1_000_000


class Moves:
    """The choices from any origin, and on an open grid a way to draw without listing them.

    There every origin has the same offsets with the same f(d) / d. An offset is drawn from
    `totals`, and accepted with the chance in `appeal` if it leads to a site. That is exact, and
    its cost does not grow with the map. Elsewhere `totals` is empty.
    """

    def __init__(self, sites: Sites, kernel: Kernel, max_km: float) -> None:
        self._sites, self._kernel, self._max_km = sites, kernel, max_km
        self.totals, self.east, self.north = array("d"), array("i"), array("i")
        if sites.lattice is not None and (sites.resistance == 1).all() and sites.quality.any():
            self._list_offsets(sites.lattice.max(axis=0))
        self.grid = _grid_of(sites) if self.totals else None

    def choices(self, origin: int) -> tuple[NDArray[np.intc], NDArray[np.float64]]:
        """The sites that can be reached, and the running total of their weights."""
        ground = ground_of(self._sites)
        key = (self._kernel, self._max_km, origin)
        return ground.remembered(key, partial(self._choices, ground, origin))

    def draw(self, origin: int, share: float) -> int:
        """The destination that a uniform draw stands for. With no choice it is the origin."""
        sites, totals = self.choices(origin)
        if not len(sites):
            return origin
        return int(sites[min(totals.searchsorted(share * totals[-1], "right"), len(sites) - 1)])

    def _choices(self, ground: Ground, origin: int) -> tuple[Any, Any]:
        sites, km = ground.within(origin, self._max_km)
        weights = self._sites.quality[sites] * self._weights(km)
        is_choice = (weights > 0) & (sites != origin)
        return sites[is_choice], weights[is_choice].cumsum()

    def _weights(self, km: NDArray[np.float64]) -> NDArray[np.float64]:
        km = np.where(km < 1e-6, _SHORTEST_KM, km)
        weights = self._kernel(km) / km
        if not (np.isfinite(weights) & (weights >= 0)).all():
            raise ValueError("a kernel must give a finite weight of 0 or more to every distance")
        return weights

    def _list_offsets(self, extent: NDArray[np.int64]) -> None:
        cell = self._sites.cell_km
        across, up = np.minimum(extent, self._max_km * ROUNDING / cell).astype(int)
        if 4 * across * up > _MOST_OFFSETS:
            return
        east, north = np.mgrid[-across : across + 1, -up : up + 1].reshape(2, -1)
        km = np.hypot(east, north) * cell
        weights = self._weights(km)
        kept = (km > 0) & (km <= self._max_km * ROUNDING) & (weights > 0)
        self.totals = array("d", weights[kept].cumsum().tobytes())
        self.east, self.north = whole_numbers(east[kept]), whole_numbers(north[kept])


class Grid:
    """Each site's cell, and each cell's site: -1 for none. Cells are counted along the rows."""

    def __init__(self, sites: Sites) -> None:
        assert sites.lattice is not None
        self.width, self.height = map(int, sites.lattice.max(axis=0) + 1)
        self.columns, self.rows = map(whole_numbers, sites.lattice.T)
        site_at = np.full((self.height, self.width), -1)
        site_at[sites.lattice[:, 1], sites.lattice[:, 0]] = np.arange(len(sites))
        self.site_at = whole_numbers(site_at)
        self.appeal = array("d", (sites.quality / sites.quality.max()).tobytes())


def whole_numbers(values: Any) -> "array[int]":
    """An array that compiled code reads directly, and plain Python quickly."""
    return array("i", np.asarray(values, dtype=np.intc).tobytes())


moves_of = lru_cache(maxsize=16)(Moves)
_grid_of = lru_cache(maxsize=2)(Grid)
