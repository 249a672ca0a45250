"""Which sites hold packs in one replicate, and what is near what. See also places.pxd."""

from array import array as new_array
from bisect import bisect_right
from collections.abc import Iterable
from random import Random
from typing import Any

import cython
import numpy as np

from ..._landscape.distances import ground_of
from ..._landscape.land import Land
from ..population.wolf import Wolf

if not cython.compiled:
    from ..._kinship.matrix import doubles, integers


class Places:
    """Sites and regions go by number. No answer costs more than a look at the near sites.

    Attributes:
        stream: For where arrivals enter.
        held: The packs on each site.
        tallies: This year's tallies by column, each with a value a region.
        crossings: This year's moves between regions, by origin and destination.
        odds: This year's factor on the odds of death in each region, or None.
    """

    def __init__(self, land: Land, stream: Random) -> None:
        self.stream = stream
        self.held = new_array("i", bytes(4 * len(land.sites)))
        self.tallies: dict[str, Any] = {}
        self.crossings: dict[tuple[int, int], int] = {}
        self.odds: list[float] | None = None
        self.use(land)

    def use(self, land: Land) -> None:
        """Takes the same sites with another reach or other capacities."""
        self.land, self._known_near = land, land.known_near
        self._capacity, self._appeal, self._region_of = land.capacity, land.appeal, land.region_of
        self._regions = len(land.regions)

    def near(self, site: int) -> Any:
        found = self._known_near[site]
        return self.land.near(site) if found is None else found

    def vacancies_near(self, site: int) -> int:
        near = self.near(site)
        sites, capacity, held = integers(near), integers(self._capacity), integers(self.held)
        free = 0
        for at in range(len(near)):
            free += max(capacity[sites[at]] - held[sites[at]], 0)
        return free

    def territories_near(self, site: int) -> int:
        return self.sum_near(site, self._capacity)

    def sum_near(self, site: int, by_site: Any) -> int:
        near = self.near(site)
        sites, values, total = integers(near), integers(by_site), 0
        for at in range(len(near)):
            total += values[sites[at]]
        return total

    def heads(self, wolves: Any, youngest: int) -> Any:
        """How many of the wolves on each site are at least so old."""
        by_site = new_array("i", bytes(4 * len(self.held)))
        counts = integers(by_site)
        for wolf in wolves:
            counts[wolf._site] += wolf.age >= youngest
        return by_site

    def sort_into(self, holders: Iterable[Any], by_region: list[list[Any]]) -> list[list[Any]]:
        """Adds each wolf or pack to its region's list. Regions may share one."""
        for holder in holders:
            by_region[self._region_of[holder._site]].append(holder)
        return by_region

    def vacancies(self) -> int:
        """For linked regions, any of which may hold more packs than a lowered limit."""
        return sum([self.free(site) for site in range(len(self.held))])

    def free(self, site: int) -> int:
        return max(integers(self._capacity)[site] - integers(self.held)[site], 0)

    def hold(self, site: int, packs: int) -> int:
        integers(self.held)[site] += packs
        return 0  # In C, -1 stands for an exception.

    def draw_vacancy(self, site: int, rng: Random) -> int:
        """A near vacancy drawn by quality, or -1."""
        near = self.near(site)
        sites, appeal, total = integers(near), doubles(self._appeal), 0.0
        for at in range(len(near)):
            total += appeal[sites[at]] * self.free(sites[at])
        chosen = -1
        if total > 0:
            total *= rng.random()
            for at in range(len(near)):
                if self.free(sites[at]):
                    chosen = sites[at]
                    total -= appeal[chosen] * self.free(chosen)
                    if total < 0:
                        break
        return chosen

    def nearest_vacancy(self, site: int) -> int:
        """There must be one. A full region without coordinates gives way to the emptiest."""
        for other in self.near(site):
            if self.free(other):
                return other
        free = np.subtract(self._capacity, self.held)
        if self.land.map is None:
            return int(free.argmax())
        return ground_of(self.land.map).nearest(site, free > 0)

    def entry(self, regions: frozenset[int] | None) -> int:
        """A random entry site. If the regions that are named have none, any of their sites."""
        sites, totals = self.land.entries(regions)
        if sites:
            return sites[bisect_right(totals, self.stream.random() * totals[-1])]
        if regions is None:
            raise ValueError("no site is an entry. Mark some in the sites table")
        return self.stream.choice(np.flatnonzero(np.isin(self._region_of, list(regions))).tolist())

    def put(self, wolf: Wolf, site: int) -> int:
        if self._regions > 1:
            regions = integers(self._region_of)
            if regions[wolf._site] != regions[site]:
                crossing = (regions[wolf._site], regions[site])
                self.crossings[crossing] = self.crossings.get(crossing, 0) + 1
        wolf._site = site
        return 0

    def scatter(self, wolves: list[Wolf], moves: Any, rng: Random) -> None:
        """Gives each wolf a new site, as `Moves` describes."""
        grid, offsets = moves.grid, len(moves.totals)
        if grid is None:
            for wolf in wolves:
                self.put(wolf, moves.draw(wolf._site, rng.random()))
            return
        totals, east, north = doubles(moves.totals), integers(moves.east), integers(moves.north)
        columns, rows = integers(grid.columns), integers(grid.rows)
        site_at, appeal = integers(grid.site_at), doubles(grid.appeal)
        width, height = grid.width, grid.height
        for wolf in wolves:
            for _ in range(300):
                drawn = _first_above(totals, offsets, rng.random() * totals[offsets - 1])
                column, row = columns[wolf._site] + east[drawn], rows[wolf._site] + north[drawn]
                if 0 <= column < width and 0 <= row < height:
                    site = site_at[row * width + column]
                    if site >= 0 and rng.random() < appeal[site]:
                        break
            else:  # Good sites are so rare here that listing them is quicker.
                site = moves.draw(wolf._site, rng.random())
            self.put(wolf, site)

    def tally(self, column: str, site: int, amount: float) -> int:
        if self._regions:
            by_region = self.tallies.get(column)
            if by_region is None:
                by_region = self.tallies[column] = new_array("d", bytes(8 * self._regions))
            doubles(by_region)[integers(self._region_of)[site]] += amount
        return 0

    def fork(self, stream: Random) -> "Places":
        return _restore(self.land, stream, self.held, self.tallies, self.crossings, self.odds)

    def __reduce__(self) -> tuple[Any, ...]:
        state = (self.held, self.tallies, self.crossings, self.odds)
        return _restore, (self.land, self.stream, *state)


def _restore(land: Land, stream: Random, held: Any, tallies: Any, crossings: Any, odds: Any) -> Any:
    places = Places(land, stream)
    places.held, places.crossings, places.odds = held[:], dict(crossings), odds and list(odds)
    places.tallies = {column: by_region[:] for column, by_region in tallies.items()}
    return places


def _first_above(totals: Any, count: int, value: float) -> int:
    low, high = 0, count - 1
    while low < high:
        middle = (low + high) >> 1
        if totals[middle] > value:
            high = middle
        else:
            low = middle + 1
    return low
