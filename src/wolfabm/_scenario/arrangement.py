"""The order of the steps, as layers place, move and remove them."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Literal

from .._errors import suggest
from .layers import Layer

Placement = tuple[Literal["after", "before"], str]


class Arrangement:
    """An order that follows `life_cycle`, `after`, `before`, default places and `without`."""

    def __init__(self, names: Iterable[str], default_after: Callable[[str], str | None]) -> None:
        #: Removed steps keep their position, so that they still serve as anchors.
        self.positions = list(names)
        self._removed: set[str] = set()
        #: The layer whose table alone added a step, at its default place.
        self.added_by: dict[str, Layer] = {}
        self.ever_placed = set(self.positions)
        self._default_after = default_after
        #: Places kept for steps that a later layer may add.
        self._reserved: dict[str, Placement] = {}

    def names(self) -> list[str]:
        return [name for name in self.positions if name not in self._removed]

    def take_back(self, name: str) -> None:
        """Removes a step that a table alone has added."""
        self.positions.remove(name)
        del self.added_by[name]

    def apply(
        self, layer: Layer, tables: dict[str, dict[str, Any]], lists: Mapping[str, list[str]]
    ) -> None:
        """`tables` are the layer's tables of steps, and `lists` its `life_cycle` and `without`."""
        if "life_cycle" in layer.values:
            names = lists["life_cycle"]
            for name in {name for name in names if names.count(name) > 1}:
                raise layer.error(
                    ("life_cycle",),
                    f"life_cycle names '{name}' twice. For a second copy, add a table under "
                    f'another name with use = "{name}".',
                )
            self.positions = list(names)
            self._removed -= set(names)
            self.ever_placed.update(names)
            self._reserved.clear()
        placements = {
            name: placement
            for name, table in tables.items()
            if (placement := self._placement(layer, name, table))
        }
        for name, (side, anchor) in placements.items():
            if anchor not in self.positions and anchor not in placements:
                raise layer.error(
                    (name, side),
                    f"'{name}' goes {side} '{anchor}', which is not in the life cycle. "
                    f"Give it another place. {suggest(anchor, self.positions)}",
                )
        self._place(layer, placements)
        without = lists["without"]
        self._removed.update(without)
        self.ever_placed.update(placements, without)
        for name in (*placements, *without):
            self._reserved.pop(name, None)
            if name in without and tables.get(name, {}).keys() in ({"after"}, {"before"}):
                self._reserved[name] = placements[name]

    def _place(self, layer: Layer, placements: Mapping[str, Placement]) -> None:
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
            raise layer.error(
                (unreached[0],),
                f"the places of {', '.join(unreached)} go round in a circle. "
                "Place one of them next to a step that does not move.",
            )
        self.positions = positions
        self._removed -= placements.keys()

    def _placement(self, layer: Layer, name: str, table: dict[str, Any]) -> Placement | None:
        if "after" in table and "before" in table:
            raise layer.error((name, "before"), f"'{name}' has both after and before. Keep one.")
        if "after" in table:
            return "after", str(table["after"])
        if "before" in table:
            return "before", str(table["before"])
        if name in self._reserved:
            self.added_by[name] = layer
            return self._reserved[name]
        anchor = self._default_after(name)
        if anchor is None or name in self.ever_placed:
            return None
        self.added_by[name] = layer
        return "after", anchor
