"""Gives packs and dispersers places on the page, in a scenario that has no map."""

from collections.abc import Iterable
from functools import cache
from math import ceil, dist, sqrt
from random import Random

from .._wolves.population.events import Event
from .._wolves.population.population import Population

MOST_TERRITORIES = 120
#: A territory, and the corridor to its right and below it in which dispersers stand.
WIDTH, HEIGHT, CORRIDOR = 118, 94, 24
_RIGHT, _BELOW = WIDTH + CORRIDOR / 2, HEIGHT + CORRIDOR / 2
_SPOTS = (*((x, _BELOW) for x in (14, 37, 60, 83, 106)), *((_RIGHT, y) for y in (16, 40, 64, 88)))

Point = tuple[float, float]


class Terrain:
    """Follows the event log, so that everyone stays put until something happens to them.

    A wolf that leaves a pack stands near it, and settlers take the nearest vacant territory.
    Whoever finds no room is not drawn.
    """

    land = None

    def __init__(self, territories: int) -> None:
        self.cells = min(territories, MOST_TERRITORIES)
        self.columns = min(ceil(sqrt(self.cells * 1.2)), self.cells)
        rows = ceil(self.cells / self.columns)
        self.extent: Point = (self.columns * (WIDTH + CORRIDOR), rows * (HEIGHT + CORRIDOR))
        self.pack_in: dict[int, int] = {}
        self._cell_of_pack: dict[int, int] = {}
        self._cell_of_wolf: dict[int, int] = {}
        #: A disperser's spot is remembered after it has gone, to mark the place.
        self._spot_of: dict[int, tuple[int, int]] = {}
        self._wolf_at: dict[tuple[int, int], int] = {}
        self._scattered = Random(0).sample(range(self.cells), self.cells)

    def corner(self, cell: int) -> Point:
        return _corner(cell, self.columns)

    def spot(self, wolf: int) -> Point | None:
        if wolf not in self._spot_of:
            return None
        cell, spot = self._spot_of[wolf]
        (left, top), (x, y) = self.corner(cell), _SPOTS[spot]
        return left + x, top + y

    def vacant(self, number: int) -> list[int]:
        """There is a cell for the most territories that any year has."""
        return [cell for cell in range(self.cells) if cell not in self.pack_in][:number]

    def follow(self, events: Iterable[Event], pop: Population) -> None:
        for event in events:
            kind, wolf, pack = event.kind, event.wolf, event.pack
            if kind == "pack_ended" and pack in self._cell_of_pack:
                del self.pack_in[self._cell_of_pack.pop(pack)]
            if wolf is None:
                continue
            if kind == "dispersed" or (kind in ("present", "arrived") and pack is None):
                self._stand(wolf)
            elif kind in ("died", "emigrated"):
                self._free_spot(wolf)
            elif kind in ("present", "born", "joined", "settled") and pack is not None:
                self._free_spot(wolf)
                self._enter(wolf, pack, kind)

    def _enter(self, wolf: int, pack: int, kind: str) -> None:
        if pack not in self._cell_of_pack and len(self.pack_in) < self.cells:
            cells = self._scattered if kind == "present" else self._cells_near(wolf)
            cell = next(cell for cell in cells if cell not in self.pack_in)
            self.pack_in[cell], self._cell_of_pack[pack] = pack, cell
        if pack in self._cell_of_pack:
            self._cell_of_wolf[wolf] = self._cell_of_pack[pack]

    def _stand(self, wolf: int) -> None:
        self._spot_of.pop(wolf, None)
        if len(self._wolf_at) == self.cells * len(_SPOTS):
            return
        spots = [(wolf * 4 + turn) % len(_SPOTS) for turn in range(len(_SPOTS))]
        places = ((cell, spot) for cell in self._cells_near(wolf) for spot in spots)
        place = next(place for place in places if place not in self._wolf_at)
        self._wolf_at[place], self._spot_of[wolf], self._cell_of_wolf[wolf] = wolf, place, place[0]

    def _free_spot(self, wolf: int) -> None:
        place = self._spot_of.get(wolf)
        if place is not None and self._wolf_at.get(place) == wolf:
            del self._wolf_at[place]

    def _cells_near(self, wolf: int) -> list[int]:
        start = self._cell_of_wolf.get(wolf, self._scattered[-1 - wolf % self.cells])
        return _by_distance(start, self.cells, self.columns)


def _corner(cell: int, columns: int) -> Point:
    row, column = divmod(cell, columns)
    return column * (WIDTH + CORRIDOR), row * (HEIGHT + CORRIDOR)


@cache
def _by_distance(start: int, cells: int, columns: int) -> list[int]:
    origin = _corner(start, columns)
    return sorted(range(cells), key=lambda cell: dist(origin, _corner(cell, columns)))
