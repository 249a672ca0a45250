"""Pools of candidates that are indexed by site. See also near_mates.pxd."""

from array import array as new_array
from collections.abc import Callable, Iterable
from random import Random
from typing import Any

import cython

from ..population.mate_pools import MatePool
from ..population.pack import Pack
from ..population.wolf import Wolf
from .places import Places

if not cython.compiled:
    from ..._kinship.matrix import integers

MakePool = Callable[[list[Wolf]], MatePool]


class NearPool:
    """A `MatePool` on a map: each chooser draws from a pool of the candidates near it."""

    def __init__(self, candidates: Iterable[Wolf], places: Places, make_pool: MakePool) -> None:
        self._places, self._make_pool = places, make_pool
        # The candidates on a site are a chain of positions in `_wolves`, which ends at 0.
        self._last = new_array("i", bytes(4 * len(places.held)))
        self._wolves: list[Any] = [None]
        self._before = [0]
        for wolf in candidates:
            self.put_back(wolf)

    def take(self, chooser: Wolf | None, rng: Random, near: Pack | None = None) -> Wolf | None:
        """As `MatePool.take`."""
        wolves = self._around(_site(chooser if near is None else near))
        mate = self._make_pool(wolves).take(chooser, rng) if wolves else None
        if mate is not None:
            self._remove(mate)
        return mate

    def take_any(self, count: int, rng: Random, near: Pack | None = None) -> list[Wolf]:
        """As `MatePool.take_any`."""
        wolves = self._around(_site(near)) if count > 0 else []
        taken = self._make_pool(wolves).take_any(count, rng) if wolves else []
        for wolf in taken:
            self._remove(wolf)
        return taken

    def put_back(self, wolf: Wolf) -> None:
        """As `MatePool.put_back`."""
        if wolf._site >= len(self._last):
            raise ValueError(f"{wolf} belongs to another model")
        last = integers(self._last)
        self._before.append(last[wolf._site])
        last[wolf._site] = len(self._wolves)
        self._wolves.append(wolf)

    def _around(self, site: int) -> list[Wolf]:
        if site < 0:
            return [wolf for wolf in self._wolves if wolf is not None]
        near, found = self._places.near(site), []
        sites, last = integers(near), integers(self._last)
        for at in range(len(near)):
            position = last[sites[at]]
            while position:
                if self._wolves[position] is not None:
                    found.append(self._wolves[position])
                position = self._before[position]
        return found

    def _remove(self, wolf: Wolf) -> None:
        position = integers(self._last)[wolf._site]
        while position and self._wolves[position] is not wolf:
            position = self._before[position]
        # A step may have moved it since the pool was made.
        self._wolves[position or self._wolves.index(wolf)] = None


class RegionPools:
    """A `MatePool` for each linked region."""

    def __init__(self, candidates: Iterable[Wolf], places: Places, make_pool: MakePool) -> None:
        by_region: list[list[Wolf]] = [[] for _ in places.held]
        for wolf in candidates:
            by_region[wolf._site].append(wolf)
        self._pools = [make_pool(wolves) for wolves in by_region]

    def take(self, chooser: Wolf | None, rng: Random, near: Pack | None = None) -> Wolf | None:
        """As `MatePool.take`."""
        site = _site(chooser if near is None else near)
        if site < 0:
            taken = self.take_any(1, rng)
            return taken[0] if taken else None
        return self._pools[site].take(chooser, rng)

    def take_any(self, count: int, rng: Random, near: Pack | None = None) -> list[Wolf]:
        """As `MatePool.take_any`."""
        if near is not None:
            return self._pools[near._site].take_any(count, rng)
        taken: list[Wolf] = []
        for _ in range(count):
            sizes = [pool._size() for pool in self._pools]
            if any(sizes):
                taken += rng.choices(self._pools, sizes)[0].take_any(1, rng)
        return taken

    def put_back(self, wolf: Wolf) -> None:
        """As `MatePool.put_back`."""
        self._pools[wolf._site].put_back(wolf)


def _site(place: Any) -> int:
    return -1 if place is None else place._site
