"""The land of one set-up: a map with its reach, or regions that have no coordinates."""

from array import array
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from .._errors import suggest
from .._io.source import InputFile
from .distances import ground_of
from .moves import whole_numbers
from .sites import Sites, sites_in

#: What results call the sites that have no region, on a map where others have one.
NO_REGION = "(no region)"
MOST_NEAR_KEPT = 16_000_000
_LAST_RESORT = 1e-12  # the weight of a territory of quality 0


class Site(NamedTuple):
    """A place on the map. Without coordinates, each region is one site.

    Attributes:
        id: Its name in the sites table.
        x: Its centre in km east, or None.
        y: Its centre in km north, or None.
        quality: From 0 to 1.
        region: The name of its region, or None.
        number: Its place in `pop.sites`.
    """

    id: str
    x: float | None
    y: float | None
    quality: float
    region: str | None
    number: int


class Land:
    """What all replicates share. Sites and regions go by number, and nothing in it changes.

    Attributes:
        map: The sites table, or None for linked regions.
        sites: Every site.
        regions: The names of the regions; none if no site has one.
        region_of: Each site's region.
        capacity: How many packs each site can hold.
        appeal: Each site's weight when a vacancy is drawn.
        known_near: What `near` has found, by site, with None for the rest.
    """

    def __init__(self, source: InputFile | tuple[tuple[str, int], ...], reach_km: float) -> None:
        self._source, self.reach_km = source, reach_km
        self.map: Sites | None = None
        if isinstance(source, InputFile):
            self.map = sites_in(source)
            self.sites, capacity = _sites_of(self.map), self.map.territory
        else:
            self.sites = tuple(Site(n, None, None, 1.0, n, at) for at, (n, _) in enumerate(source))
            capacity = np.array([packs for _, packs in source])
        names = dict.fromkeys(site.region for site in self.sites)
        numbers = {name: at for at, name in enumerate(names)}
        self.regions = tuple(name or NO_REGION for name in names) if any(names) else ()
        self.region_of = whole_numbers([numbers[site.region] for site in self.sites])
        self.capacity, self.territories = whole_numbers(capacity), int(capacity.sum())
        self.appeal = array("d", [site.quality or _LAST_RESORT for site in self.sites])
        self.known_near: list[Any] = [None] * len(self.sites)
        self._near_kept = 0
        self._entries: dict[Any, tuple[list[int], list[int]]] = {}

    def near(self, site: int) -> "array[int]":
        """The sites within reach, the nearest first. Without coordinates, the region itself."""
        found = whole_numbers([site])
        if self.map is not None:
            sites, km = ground_of(self.map).within(site, self.reach_km)
            found = whole_numbers(sites[np.argsort(km.round(6), kind="stable")])
        self._near_kept += len(found)
        if self._near_kept > MOST_NEAR_KEPT:
            self.known_near[:], self._near_kept = [None] * len(self.sites), len(found)
        self.known_near[site] = found
        return found

    def entries(self, regions: frozenset[int] | None = None) -> tuple[list[int], list[int]]:
        """Where immigrants arrive, with the running total of the sites' weights."""
        if regions not in self._entries:
            weights = np.array(self.capacity if self.map is None else self.map.entry, dtype=int)
            if regions is not None:
                weights *= np.isin(self.region_of, list(regions))
            sites = np.flatnonzero(weights)
            self._entries[regions] = sites.tolist(), weights[sites].cumsum().tolist()
        return self._entries[regions]

    @cached_property
    def sites_by_region(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {name: [] for name in self.regions}
        for site in self.sites if self.regions else ():
            found[site.region or NO_REGION].append(site.number)
        return found

    def region_number(self, name: str) -> int:
        if name not in self.regions:
            raise ValueError(unknown_name("region", name, self.regions))
        return self.regions.index(name)

    def site_number(self, name: str) -> int:
        if self.map is None:
            return self.region_number(name)
        if name not in self.map.positions:
            raise ValueError(unknown_name("site", name, self.map.ids))
        return self.map.positions[name]

    def __reduce__(self) -> tuple[Any, ...]:
        return land_of, (self._source, self.reach_km)


@lru_cache(maxsize=4)
def land_of(source: InputFile | tuple[tuple[str, int], ...], reach_km: float) -> Land:
    """From a sites table, or from each linked region's name and number of territories."""
    return Land(source, reach_km)


def unknown_name(kind: str, name: str, names: Sequence[str]) -> str:
    twins = [each for each in names if each.lstrip("0") == name.lstrip("0")]
    if twins:
        hint = f"Did you mean '{twins[0]}'? A leading zero counts: write the name as text."
    elif len(names) > 100:
        hint = f"Write it as the sites table does, such as '{names[0]}'."
    else:
        hint = suggest(name, names)
    return f"there is no {kind} '{name}'. {hint}"


@lru_cache(maxsize=4)
def _sites_of(table: Sites) -> tuple[Site, ...]:
    columns = (table.ids, *table.xy.T.tolist(), table.quality.tolist(), table.regions)
    return tuple(map(Site, *columns, range(len(table))))
