"""Lays out family trees."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import networkx as nx

from .._pedigree.explain import CommonAncestor
from .board import fill
from .terrain import Point
from .watched_model import Watch
from .words import SEX, shortened

_WIDTH, _ROW, _RADIUS = 340, 52, 10
_GENERATIONS, _PUPS_A_ROW, _MOST_PUPS = 3, 9, 36


class Trees:
    """A tree is wolves at points, and the lines between them as one SVG path."""

    def __init__(self, watch: Watch, pedigree: nx.DiGraph, colour: str) -> None:
        self._watch, self._pedigree, self._colour = watch, pedigree, colour

    def family(self, animal: int) -> dict[str, Any]:
        """Ancestors above, mothers to the left, and offspring below."""
        places: list[tuple[int, Point]] = []
        lines: list[str] = []

        def climb(wolf: int, x: float, generation: int) -> None:
            y = -generation * _ROW
            places.append((wolf, (x, y)))
            reach = _WIDTH / 2 ** (generation + 2)
            for role, shift in (("mother", -reach), ("father", reach)):
                parent = self._pedigree.nodes[wolf][role]
                if parent and generation < _GENERATIONS:
                    lines.append(f"M{x} {y}v{-_ROW}h{shift}")
                    climb(parent, x + shift, generation + 1)

        climb(animal, _WIDTH / 2, 0)
        # Where not all fit, the living and those with offspring of their own come first.
        pups = sorted(
            self._pedigree.succ[animal],
            key=lambda pup: (not self._watch.pop.find(pup), not self._pedigree.succ[pup], pup),
        )
        shown = pups[:_MOST_PUPS]
        for row, start in enumerate(range(0, len(shown), _PUPS_A_ROW), 1):
            litter, y = shown[start : start + _PUPS_A_ROW], row * _ROW
            gap = (_WIDTH - 12) / _PUPS_A_ROW
            # Further rows hang from the side, so that they do not look like grandchildren.
            stem = f"M{_WIDTH / 2} 26V{_ROW - 19}" + (f"H2V{y - 19}" if start else "")
            for column, pup in enumerate(litter):
                x = _WIDTH / 2 + gap * (column - (len(litter) - 1) / 2)
                places.append((pup, (x, y)))
                lines.append(f"{stem}H{x}V{y}")
        untold = len(pups) - len(shown)
        return self._tree(places, lines) | {"note": f"And {untold} more." if untold else ""}

    def descent(self, ancestors: Sequence[CommonAncestor[int]]) -> dict[str, Any]:
        """The lines from common ancestors down to two wolves, one on each side."""
        graph = nx.DiGraph()
        sides: dict[int, set[int]] = defaultdict(set)
        for found in ancestors:
            for side, line in ((-1, found.to_one), (1, found.to_other)):
                nx.add_path(graph, line)
                for wolf in line:
                    sides[wolf].add(side)
        points: dict[int, Point] = {}
        for row, generation in enumerate(nx.topological_generations(graph.reverse())):
            for side in (-1, 0, 1):
                wolves = sorted(wolf for wolf in generation if sum(sides[wolf]) == side)
                for column, wolf in enumerate(wolves, 1):
                    x = _WIDTH / 3 * (side + 1 + column / (len(wolves) + 1))
                    points[wolf] = (x, -row * _ROW)
        lines = ["M{} {}L{} {}".format(*points[old], *points[young]) for old, young in graph.edges]
        return self._tree(list(points.items()), lines)

    def _tree(self, places: list[tuple[int, Point]], lines: list[str]) -> dict[str, Any]:
        top, bottom = (extreme(y for _, (_, y) in places) for extreme in (min, max))
        return {
            "box": f"0 {top - 20} {_WIDTH} {bottom - top + 50}",
            "path": "".join(lines),
            "wolves": [self._glyph(wolf) | {"x": x, "y": y} for wolf, (x, y) in places],
        }

    def _glyph(self, animal: int) -> dict[str, Any]:
        facts, wolf = self._pedigree.nodes[animal], self._watch.pop.find(animal)
        name, sex = self._watch.chronicle.wolf_name(animal), facts["sex"]
        return {
            "id": animal,
            "sex": sex,
            "r": _RADIUS,
            "fill": fill(self._watch, self._colour, sex, facts["ancestry"], facts["inbreeding"]),
            "breeder": bool(wolf and wolf.is_breeder),
            "sterile": bool(wolf and not wolf.is_fertile),
            "past": wolf is None,
            "mark": wolf.age if wolf else "",
            "label": shortened(name, 7),
            "label_at": {"y": _RADIUS + 15.5, "text-anchor": "middle"},
            "hint": f"Wolf {name}: {SEX[sex]}" + ("" if wolf else ", gone"),
        }
