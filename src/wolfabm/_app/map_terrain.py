"""Puts packs and dispersers where they are, in a scenario that has a map."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np

from .._landscape.sites import Sites
from .._wolves.population.events import Event
from .._wolves.population.population import Population
from .terrain import CORRIDOR, HEIGHT, WIDTH, Point

#: A site's side on the board. Its pack takes the top, and dispersers stand below.
SIDE = WIDTH + CORRIDOR
_SPOTS = tuple((x, HEIGHT + y) for y in (12, 32) for x in (59, 35, 83, 11, 107))


class MapTerrain:
    """Offers what `Terrain` does. A cell is a site's number, and north is up."""

    def __init__(self, sites: Sites) -> None:
        self.cells, self._corners, self.land = len(sites), _corners(sites), _land(sites)
        self.extent: Point = tuple((self._corners.max(axis=0) + SIDE).tolist())
        self.pack_in: dict[int, int] = {}
        #: A disperser's spot is remembered after it has gone, to mark the place.
        self._spot_of: dict[int, tuple[int, int]] = {}

    def corner(self, cell: int) -> Point:
        left, top = self._corners[cell].tolist()
        return left + CORRIDOR / 2, top + 4

    def spot(self, wolf: int) -> Point | None:
        cell, spot = self._spot_of.get(wolf, (0, len(_SPOTS)))
        if spot >= len(_SPOTS):
            return None
        (left, top), (x, y) = self.corner(cell), _SPOTS[spot]
        return left + x, top + y

    def vacant(self, number: int) -> list[int]:
        """None is drawn by itself, as the land shows where packs can live."""
        return []

    def follow(self, events: Iterable[Event], pop: Population) -> None:
        def number(holder: Any) -> int:
            site = pop.site_of(holder)
            assert site is not None
            return site.number

        self.pack_in = {number(pack): pack.id for pack in pop.packs}
        taken: dict[int, int] = defaultdict(int)
        for wolf in pop.dispersers:
            cell = number(wolf)
            self._spot_of[wolf.unique_id] = cell, taken[cell]
            taken[cell] += 1


def _corners(sites: Sites) -> np.ndarray:
    east, south = sites.xy[:, 0], -sites.xy[:, 1]
    places = np.column_stack([east - east.min(), south - south.min()])
    return np.rint(places / sites.cell_km * SIDE).astype(int)


@lru_cache(maxsize=4)
def _land(sites: Sites) -> dict[str, Any]:
    """The ground, the borders between regions, and their names."""
    corners, is_barrier = _corners(sites), sites.resistance > 1
    region_at = dict(zip(map(tuple, corners.tolist()), sites.regions, strict=True))
    borders = [
        f"M{x + right} {y + down}{line}{SIDE}"
        for (x, y), region in region_at.items()
        for right, down, line in ((SIDE, 0, "v"), (0, SIDE, "h"))
        if region_at.get((x + right, y + down), region) != region
    ]
    names = []
    for name in sites.region_names:
        own = corners[[region == name for region in sites.regions]]
        x = np.median(own[:, 0])
        top = own[np.abs(own[:, 0] - x) <= SIDE][:, 1].min(initial=own[:, 1].max())
        names.append({"name": name, "x": float(x) + SIDE / 2, "y": int(top) + SIDE * 0.7})
    grounds = {
        "poor": ~sites.territory & ~is_barrier,
        "habitat": sites.territory,
        "barrier": ~sites.territory & is_barrier,
    }
    return {
        "grounds": {name: _squares(corners[which]) for name, which in grounds.items()},
        "borders": "".join(borders),
        "names": names,
        "cell": f"{sites.cell_km:.3g} km",
        "side": SIDE,
    }


def _squares(corners: np.ndarray) -> str:
    """An SVG path, in which neighbours in a row are one rectangle."""
    runs: list[list[int]] = []
    for y, x in sorted((y, x) for x, y in corners.tolist()):
        if runs and runs[-1][1] == y and runs[-1][0] + runs[-1][2] == x:
            runs[-1][2] += SIDE
        else:
            runs.append([x, y, SIDE])
    return "".join(f"M{x} {y}h{width}v{SIDE}h-{width}z" for x, y, width in runs)
