"""Where the wolves of year 0 are: as the population file says, or drawn by quality."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import accumulate
from random import Random
from typing import NamedTuple

import numpy as np

from ..._io.cells import quote
from ..._io.table import Row, Table
from ..._landscape.distances import ground_of
from ..._landscape.land import Land

PLACE_COLUMNS = ("site", "x", "y", "x_m", "y_m", "region")


class Place(NamedTuple):
    """What a row says: a point with its nearest site, or only a region, or nothing."""

    site: int | None = None
    region: str | None = None
    point: tuple[float, float] | None = None


_ANYWHERE = Place()


@dataclass
class StartingPlaces:
    """What is the same in all replicates.

    Attributes:
        packs: Each pack's place, in the file's order. A site is the territory that it takes.
        dispersers: The place on each line that has no pack.
        remarks: What the user should be told.
    """

    packs: dict[str, Place] = field(default_factory=dict)
    dispersers: dict[int, Place] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)


def plan_places(
    land: Land, table: Table, rows: list[tuple[str | None, Row]], names: Mapping[str, str]
) -> StartingPlaces:
    """`rows` are those of the living, each with its pack. `names` are the user's for columns."""
    reader, plan = _Reader(land, table, names), StartingPlaces()
    telling: dict[str, Row] = {}
    for pack, row in sorted(rows, key=lambda pair: pair[1].line):
        place = reader.read(row)
        if pack is None:
            plan.dispersers[row.line] = place
            continue
        known = plan.packs.setdefault(pack, place)
        if _contradict(known, place):
            raise row.error(
                f"pack {quote(pack)} is in another place on line {telling[pack].line}. Packmates "
                "share one: give the territory's centre for all, or for one of them."
            )
        if place is known or (known.site is None and place != _ANYWHERE):
            plan.packs[pack], telling[pack] = place, row
    _take_territories(land, plan, telling)
    if drawn := sum(place == _ANYWHERE for place in plan.packs.values()):
        plan.remarks.append(
            f"{drawn} of {len(plan.packs)} packs have no place, so each replicate draws one."
        )
    return plan


def draw_territories(land: Land, packs: Mapping[str, Place], rng: Random) -> dict[str, int]:
    """A site for each pack: those with a region choose before those with no place."""
    sites = {name: place.site for name, place in packs.items() if place.site is not None}
    waiting: dict[str | None, list[str]] = {}
    for name, place in packs.items():
        if place.site is None:
            waiting.setdefault(place.region, []).append(name)
    for region in sorted(waiting, key=lambda name: name is None):
        free = np.array(land.capacity) - np.bincount([*sites.values()], minlength=len(land.sites))
        among = np.array(range(len(free)) if region is None else land.sites_by_region[region])
        slots = np.repeat(among, free[among].clip(0))
        # Packs beyond a limit that changes by year, or is drawn, go anywhere.
        spare = rng.choices(among.tolist(), k=max(len(waiting[region]) - len(slots), 0))
        race = np.array([rng.expovariate(1) for _ in slots]) / np.array(land.appeal)[slots]
        sites.update(zip(waiting[region], [*slots[race.argsort()].tolist(), *spare], strict=False))
    return sites


def draw_sites(land: Land, places: list[Place], rng: Random) -> list[int]:
    """A site for each disperser."""
    choices: dict[str | None, tuple[list[int], list[float]]] = {}
    weights = land.appeal if land.map else [packs or 1e-12 for packs in land.capacity]
    for region in {place.region for place in places if place.site is None}:
        sites = list(range(len(land.sites))) if region is None else land.sites_by_region[region]
        choices[region] = sites, list(accumulate(weights[site] for site in sites))
    return [
        rng.choices(choices[place.region][0], cum_weights=choices[place.region][1])[0]
        if place.site is None
        else place.site
        for place in places
    ]


def _contradict(one: Place, other: Place) -> bool:
    pairs = ((one.site, other.site), (one.region, other.region))
    return any(None not in pair and pair[0] != pair[1] for pair in pairs)


def _take_territories(land: Land, plan: StartingPlaces, rows: Mapping[str, Row]) -> None:
    free, longest = np.array(land.capacity), (0.0, "")
    if len(plan.packs) > free.sum():
        return  # `check_start` has the words for that.
    for name, place in plan.packs.items():
        if place.point is not None and land.map is not None:
            site, km = ground_of(land.map).nearest_to(place.point, free > 0)
            plan.packs[name], longest = place._replace(site=site), max(longest, (km, name))
            free[site] -= 1
    if land.map is not None and longest[0] > land.map.cell_km * 0.71:
        plan.remarks.append(
            "each pack took the nearest free territory. The longest move was "
            f"{longest[0]:,.1f} km, by pack {quote(longest[1])}."
        )
    room = {region: free[sites].sum() for region, sites in land.sites_by_region.items()}
    for name, place in plan.packs.items():
        if place.site is None and place.region is not None:
            room[place.region] -= 1
            if room[place.region] < 0:
                territories = sum(land.capacity[at] for at in land.sites_by_region[place.region])
                raise rows[name].error(
                    f"there are too many packs in {quote(place.region)}, which has "
                    f"{territories} territories. Give it more, or move pack {quote(name)}."
                )


class _Reader:
    def __init__(self, land: Land, table: Table, names: Mapping[str, str]) -> None:
        self._land, self._columns = land, {}
        for ours in PLACE_COLUMNS if land.map else ("region",):
            theirs = names.get(ours, ours)
            if theirs and table.has(theirs):
                self._columns[ours] = theirs
            elif theirs and ours in names:
                raise table.error(f"there is no column {quote(theirs)}, named for '{ours}'.")
        if not land.regions:
            self._columns.pop("region", None)
        for one, other in (("x", "y"), ("y", "x"), ("x_m", "y_m"), ("y_m", "x_m")):
            if one in self._columns and other not in self._columns:
                raise table.error(f"it has a column '{one}', but no '{other}'. Add it.")
        in_degrees = {"lat", "latitude"} & {name.lower() for name in table.header}
        if land.map and in_degrees and not self._columns:
            raise table.error(
                "places cannot be read from longitude and latitude. Add x and y in km, in the "
                f"projection of the sites table{f' ({land.map.crs})' if land.map.crs else ''}."
            )

    def read(self, row: Row) -> Place:
        land, columns = self._land, self._columns
        for ours, find in (("site", land.site_number), ("region", land.region_number)):
            if ours == "region" and (point := self._point(row)):
                return point
            if ours in columns and (name := row.text(columns[ours], None)) is not None:
                try:
                    number = find(name)
                except ValueError as error:
                    raise row.error(str(error), columns[ours]) from None
                return self._at(number) if ours == "site" else Place(region=name)
        return _ANYWHERE

    def _at(self, number: int, point: tuple[float, float] | None = None) -> Place:
        assert self._land.map is not None
        centre = self._land.map.xy[number]
        return Place(number, self._land.sites[number].region, point or (centre[0], centre[1]))

    def _point(self, row: Row) -> Place | None:
        for x_name, y_name, unit in (("x", "y", 1), ("x_m", "y_m", 1000)):
            names = [self._columns[name] for name in (x_name, y_name) if name in self._columns]
            if any(row.number(name, None) is not None for name in names):
                x: float = row.number(names[0]) / unit
                y: float = row.number(names[1]) / unit
                site = self._near(x, y)
                if site is None:
                    raise row.error(self._why_not_near(x, y))
                return self._at(site, (x, y))
        return None

    def _near(self, x: float, y: float) -> int | None:
        sites = self._land.map
        assert sites is not None
        km, site = ground_of(sites).tree.query((x, y))
        return int(site) if km <= max(min(self._land.reach_km, 1000), sites.cell_km) else None

    def _why_not_near(self, x: float, y: float) -> str:
        sites = self._land.map
        assert sites is not None
        guesses = {
            (x / 1000, y / 1000): "The numbers look like metres: name the columns x_m and y_m.",
            (x * 1000, y * 1000): "The numbers look like km: name the columns x and y.",
            (y, x): "The axes look swapped: x runs east and y north.",
            (y / 1000, x / 1000): "The numbers look like metres, and the axes swapped.",
        }
        fits = [hint for point, hint in guesses.items() if self._near(*point) is not None]
        (west, south), (east, north) = sites.xy.min(axis=0), sites.xy.max(axis=0)
        return (
            f"no site is near x = {x:,.1f} km, y = {y:,.1f} km. The map runs from {west:,.0f} to "
            f"{east:,.0f} in x, and from {south:,.0f} to {north:,.0f} in y. "
            + (fits[0] if fits else "Give places in the map's projection, not in degrees.")
        )
