"""The packs, and the pedigree of every animal that has lived. See also registry.pxd."""

from collections.abc import Iterable, Iterator, Sequence
from random import Random
from typing import Any

import networkx as nx

from ..._kinship.kernel import Kinship, Lineage
from .animal import Sex
from .pack import Pack
from .tables import Habitat
from .wolf import Wolf

PEDIGREE_COLUMNS = ("id", "mother", "father", "sex", "birth_year", "ancestry", "inbreeding", "name")


class PackRegistry:
    """Knows every pack, and how any two wolves are related."""

    def __init__(self, habitat: Habitat, size_stream: Random) -> None:
        self._habitat = habitat
        self._size_stream = size_stream
        self._packs: dict[int, Pack] = {}
        self._next_pack_id = 1
        self._kinship = Kinship()
        #: One entry a litter or lone animal: its first id, sexes, and the other pedigree columns.
        self._litters: list[tuple[Any, ...]] = []
        self._next_id = 1
        self._graph = nx.DiGraph()
        self._litters_in_graph = 0

    @property
    def packs(self) -> list[Pack]:
        return list(self._packs.values())

    @property
    def pedigree(self) -> nx.DiGraph:
        """A read-only graph of all animals, dead ones too, with edges from parent to offspring.

        Nodes are ids, with `mother`, `father`, `sex`, `birth_year`, `ancestry`, `inbreeding` and
        `name` (the id in the population file).
        """
        for animal, *values in self._animals(self._litters_in_graph):
            self._graph.add_node(animal, **dict(zip(PEDIGREE_COLUMNS[1:], values, strict=True)))
            self._graph.add_edges_from((parent, animal) for parent in values[:2] if parent)
        self._litters_in_graph = len(self._litters)
        return self._graph.copy(as_view=True)

    def relatedness(self, one: Wolf, other: Wolf) -> float:
        """The additive relationship over the whole pedigree: 0.5 for outbred full siblings."""
        self._check_own((one, other))
        if one is other:
            return 1.0 + one.inbreeding
        return self._kinship.relatedness(one._lineage, other._lineage)

    def mean_kinship(self, wolves: Iterable[Wolf]) -> float | None:
        """Mean kinship over all pairs of the wolves, each with itself too. None for no wolves."""
        wolves = list(wolves)
        self._check_own(wolves)
        lineages = [wolf._lineage for wolf in wolves]
        if not lineages:
            return None
        return self._kinship.total_relatedness(lineages) / (2 * len(lineages) ** 2)

    def common_ancestors(self, one: Wolf, other: Wolf) -> Sequence[Any]:
        """Why two wolves are related: their nearest common ancestors, with the lines of descent."""
        from ..._pedigree.explain import common_ancestors

        return common_ancestors(self.pedigree, one.unique_id, other.unique_id)

    def _check_own(self, wolves: Iterable[Wolf]) -> None:
        for wolf in wolves:
            if wolf.model.registry is not self:
                raise ValueError(f"{wolf} belongs to another model")

    def _open_pack(self, year: int, name: str | None = None) -> Pack:
        pack = self._packs[self._next_pack_id] = Pack(self._next_pack_id, name, year)
        self._next_pack_id += 1
        self._start_year([pack])
        return pack

    def _start_year(self, packs: Iterable[Pack]) -> None:
        """Draws every size limit up front, so that the draws do not depend on who asks."""
        habitat, gauss = self._habitat, self._size_stream.gauss
        mean, sd = habitat.pack_size, habitat.pack_size_sd
        lowest, highest = habitat.pack_size_min or 0, habitat.pack_size_max
        for pack in packs:
            limit = max(round(gauss(mean, sd)), lowest)
            pack.size_limit = limit if highest is None else min(limit, highest)
            pack._deposed = ()

    def _enter(
        self,
        sexes: list[Sex],
        mother: int | None,
        father: int | None,
        birth_year: int | None,
        ancestry: float,
        lineage: Lineage,
        name: str | None = None,
    ) -> int:
        """Writes littermates into the pedigree, and returns the first of their consecutive ids."""
        first = self._next_id
        self._next_id += len(sexes)
        self._litters.append(
            (first, "".join(sexes), mother, father, birth_year, ancestry, lineage.inbreeding, name)
        )
        return first

    def _animals(self, from_litter: int = 0) -> Iterator[tuple[Any, ...]]:
        """A row of `PEDIGREE_COLUMNS` for each animal."""
        for first, sexes, mother, father, *rest in self._litters[from_litter:]:
            for animal, sex in enumerate(sexes, first):
                yield (animal, mother, father, sex, *rest)
