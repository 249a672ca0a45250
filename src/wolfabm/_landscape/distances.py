"""Distances between sites: straight, or least-cost where there are barriers."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .sites import Sites

CACHE_BYTES = 256 * 2**20
#: Centres that are a limit apart but for rounding are within it.
ROUNDING = 1 + 1e-9
_JOINED_WITHIN_CELLS = 1.5

Found = tuple[NDArray[np.intc], NDArray[np.float64]]


class Ground:
    """Finds an origin's distances when asked, and only as far as asked."""

    def __init__(self, sites: Sites) -> None:
        self.sites = sites
        self.has_barriers = bool((sites.resistance > 1).any())
        self._kept: OrderedDict[Hashable, tuple[Any, ...]] = OrderedDict()
        self._bytes = 0

    def within(self, origin: int, km: float) -> Found:
        """The sites at most so far from a site, itself included, in order, and their distances."""
        if self.has_barriers:
            from scipy.sparse.csgraph import dijkstra

            costs = dijkstra(self._graph, indices=origin, limit=km * ROUNDING)
            found = np.flatnonzero(costs < np.inf)
            return found.astype(np.intc), costs[found]
        centre = self.sites.xy[origin]
        near = self.tree.query_ball_point(centre, km * ROUNDING, return_sorted=True)
        return np.array(near, dtype=np.intc), np.hypot(*(self.sites.xy[near] - centre).T)

    def nearest(self, origin: int, wanted: NDArray[np.bool_]) -> int:
        """The nearest wanted site, or as the crow flies if barriers cut all of them off."""
        if self.has_barriers:
            found, km = self.within(origin, np.inf)
            if (reachable := wanted[found]).any():
                return int(found[reachable][km[reachable].argmin()])
        return self.nearest_to(self.sites.xy[origin], wanted)[0]

    def nearest_to(self, point: Any, wanted: NDArray[np.bool_]) -> tuple[int, float]:
        """The nearest wanted site as the crow flies, the first of equals, and its distance."""
        count = 16
        while True:
            count = min(count, len(self.sites))
            km, found = self.tree.query(point, k=range(1, count + 1))
            fits = wanted[found]
            if fits.any() and (count == len(self.sites) or km[fits][0] < km[-1]):
                least = km[fits][0]
                return int(found[fits & (km == least)].min()), float(least)
            if count == len(self.sites):
                raise ValueError("no site is free")
            count *= 8

    def remembered(self, key: Hashable, work_out: Callable[[], tuple[Any, ...]]) -> tuple[Any, ...]:
        """Arrays that are kept until the least lately used must make room."""
        if key in self._kept:
            self._kept.move_to_end(key)
            return self._kept[key]
        arrays = self._kept[key] = work_out()
        self._bytes += _size(arrays)
        while self._bytes > CACHE_BYTES:
            self._bytes -= _size(self._kept.popitem(last=False)[1])
        return arrays

    @cached_property
    def tree(self) -> Any:
        from scipy.spatial import KDTree

        return KDTree(self.sites.xy)

    @cached_property
    def _graph(self) -> Any:
        from scipy.sparse import csr_matrix

        sites, cell = self.sites, self.sites.cell_km
        one, other = self.tree.query_pairs(_JOINED_WITHIN_CELLS * cell, output_type="ndarray").T
        step = sites.xy[other] - sites.xy[one]
        costs = np.hypot(*step.T).clip(1e-9) * (sites.resistance[one] + sites.resistance[other]) / 2
        is_open = costs < np.inf
        # A diagonal step passes between two cells. If both are walls or gaps, they meet there.
        diagonal = np.flatnonzero((np.abs(step) > cell / 2).all(axis=1))
        passable = np.append(sites.resistance < np.inf, False)
        beside = [
            self.tree.query(
                sites.xy[one[diagonal]] + step[diagonal] * axis, distance_upper_bound=0.71 * cell
            )[1]
            for axis in ((1, 0), (0, 1))
        ]
        is_open[diagonal] &= passable[beside[0]] | passable[beside[1]]
        one, other, costs = one[is_open], other[is_open], costs[is_open]
        ends = np.concatenate([one, other]), np.concatenate([other, one])
        return csr_matrix((np.tile(costs, 2), ends), shape=(len(sites),) * 2)


@lru_cache(maxsize=2)
def ground_of(sites: Sites) -> Ground:
    return Ground(sites)


def _size(arrays: tuple[Any, ...]) -> int:
    return 400 + sum(each.nbytes for each in arrays)
