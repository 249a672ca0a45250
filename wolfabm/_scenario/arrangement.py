"""Reads from each layer where it puts steps."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from .._errors import suggest
from .layers import Layer
from .order import CircularPlacement, Order, Placement


class Arrangement(Order):
    """An order that follows `life_cycle`, `after`, `before`, default places and `without`."""

    def __init__(self, names: Iterable[str], default_after: Callable[[str], str | None]) -> None:
        super().__init__(names)
        #: The layer whose table alone added a step, at its default place.
        self.added_by: dict[str, Layer] = {}
        self.ever_placed = set(self.positions)
        self._default_after = default_after
        #: Places kept for steps that a later layer may add.
        self._reserved: dict[str, Placement] = {}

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
            self.replace(names)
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
        try:
            self.place(placements)
        except CircularPlacement as circle:
            raise layer.error(
                (circle.args[0],),
                f"the places of {', '.join(circle.args)} go round in a circle. "
                "Place one of them next to a step that does not move.",
            ) from None
        without = lists["without"]
        self.remove(without)
        self.ever_placed.update(placements, without)
        for name in (*placements, *without):
            self._reserved.pop(name, None)
            if name in without and tables.get(name, {}).keys() in ({"after"}, {"before"}):
                self._reserved[name] = placements[name]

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
