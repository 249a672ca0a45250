"""Inbreeding and relatedness over a whole pedigree, from the kinship kernel."""

from collections.abc import Collection, Iterator
from itertools import combinations

import networkx as nx

from .._errors import InputError
from .._kinship.kernel import Kinship, Lineage
from .reader import Animal, Pedigree

# The kernel holds a square table of these, so this is about 2 GB.
MAX_PARENTS_AT_ONCE = 16_000


class Coefficients:
    """Every animal's inbreeding, and the relatedness of those named in `keep`."""

    def __init__(self, pedigree: Pedigree, source: str, keep: Collection[str] = ()) -> None:
        self.inbreeding: dict[str, float] = {}
        self._kinship = Kinship()
        self._lineages: dict[str, Lineage] = {}
        self._keep = set(keep)
        self._offspring_to_come = dict(pedigree.graph.out_degree)
        for animal in _oldest_first(pedigree):
            self._add(animal)
            if self._kinship.rows > MAX_PARENTS_AT_ONCE:
                raise InputError(
                    f"{source} is past the limit of {MAX_PARENTS_AT_ONCE:,} parents that breed at "
                    "one time. Keep only the animals of interest and their ancestors."
                )

    def relatedness(self, one: str, other: str) -> float:
        if one == other:
            return 1 + self.inbreeding[one]
        lineages = (self._lineages.get(name, self._kinship.founder) for name in (one, other))
        return self._kinship.relatedness(*lineages)

    def all_pairs(self, names: Collection[str]) -> Iterator[tuple[str, str, float]]:
        return ((one, other, self.relatedness(one, other)) for one, other in combinations(names, 2))

    def _add(self, animal: Animal) -> None:
        lineage = self._kinship.offspring(self._use(animal.mother), self._use(animal.father))
        self.inbreeding[animal.name] = lineage.inbreeding
        if animal.mother is None and animal.father is None:
            return  # a founder gets its row only with its first offspring
        if self._offspring_to_come[animal.name]:
            self._lineages[animal.name] = self._kinship.as_parent(lineage)
        elif animal.name in self._keep:
            self._lineages[animal.name] = lineage

    def _use(self, parent: str | None) -> Lineage:
        """A parent's lineage, which is let go with its last offspring to free its row."""
        if parent is None:
            return self._kinship.founder
        if parent not in self._lineages:
            self._lineages[parent] = self._kinship.as_parent(self._kinship.founder)
        self._offspring_to_come[parent] -= 1
        if self._offspring_to_come[parent] or parent in self._keep:
            return self._lineages[parent]
        return self._lineages.pop(parent)


def known_generations(pedigree: Pedigree) -> dict[str, float]:
    """Equivalent complete generations: each known ancestor counts a half for each step back."""
    depth: dict[str, float] = {}
    for name in pedigree.animals:
        depth[name] = sum(1 + depth[parent] for parent in pedigree.graph.pred[name]) / 2
    return depth


def _oldest_first(pedigree: Pedigree) -> list[Animal]:
    """Family by family and generation by generation, so that few parents are needed at once."""
    graph = pedigree.graph
    family = {
        name: at for at, names in enumerate(nx.weakly_connected_components(graph)) for name in names
    }
    generation = {
        name: at for at, names in enumerate(nx.topological_generations(graph)) for name in names
    }
    return sorted(
        pedigree.animals.values(),
        key=lambda each: (family[each.name], generation[each.name], each.mother or ""),
    )
