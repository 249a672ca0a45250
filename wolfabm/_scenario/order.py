"""The order of the steps, as layers place, move and remove them."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Literal

Placement = tuple[Literal["after", "before"], str]


class CircularPlacement(Exception):
    """Carries the names of steps that are placed only relative to each other."""


class Order:
    def __init__(self, names: Iterable[str]) -> None:
        #: Removed steps keep their position, so that they still serve as anchors.
        self.positions = list(names)
        self._removed: set[str] = set()

    def replace(self, names: list[str]) -> None:
        self.positions = list(names)
        self._removed -= set(names)

    def place(self, placements: Mapping[str, Placement]) -> None:
        """Adds or moves the steps of one layer. Those on one anchor keep the mapping's order."""

        def with_neighbours(name: str) -> Iterator[str]:
            for other, placement in placements.items():
                if placement == ("before", name):
                    yield from with_neighbours(other)
            yield name
            for other, placement in placements.items():
                if placement == ("after", name):
                    yield from with_neighbours(other)

        fixed = [name for name in self.positions if name not in placements]
        positions = [name for anchor in fixed for name in with_neighbours(anchor)]
        if unreached := [name for name in placements if name not in positions]:
            raise CircularPlacement(*unreached)
        self.positions = positions
        self._removed -= placements.keys()

    def remove(self, names: Iterable[str]) -> None:
        self._removed.update(names)

    def names(self) -> list[str]:
        return [name for name in self.positions if name not in self._removed]
