"""The packs, and the pedigree of every animal that has lived. See also registry.pxd."""

from collections.abc import Iterable, Iterator, Sequence
from math import inf, isnan, nan
from random import Random
from typing import TYPE_CHECKING, Any

import cython

from ..._kinship.kernel import Kinship, Lineage
from ..parameters import Habitat
from .animal import Sex
from .copier import Copier
from .number_buffer import NumberBuffer
from .pack import Pack
from .wolf import Wolf

if not cython.compiled:
    from ..._core.stream import normal

    rint = round  # registry.pxd takes it from C.

if TYPE_CHECKING:
    import networkx as nx

PEDIGREE_COLUMNS = ("id", "mother", "father", "sex", "birth_year", "ancestry", "inbreeding", "name")


class PackRegistry:
    """Knows every pack, and how any two wolves are related."""

    def __init__(self, size_stream: Random) -> None:
        self._size_stream = size_stream
        self._packs: dict[int, Pack] = {}
        self._next_pack_id = 1
        self._kinship = Kinship()
        #: Eight numbers for each litter or lone animal of this year: see `_enter`.
        self._litters = NumberBuffer()
        #: Those of each past year. They never change, so forks share them, as they do the names.
        self._past_litters: list[Any] = []
        self._names: dict[int, str] = {}
        self._sexes = bytearray(b"?")  # by id, from 1
        self._graph: Any = None

    @property
    def packs(self) -> list[Pack]:
        """Every pack, the oldest first."""
        return list(self._packs.values())

    @property
    def pedigree(self) -> "nx.DiGraph":
        """A read-only graph of all animals, dead ones too, with edges from parent to offspring.

        Nodes are ids, with `mother`, `father`, `sex`, `birth_year`, `ancestry`, `inbreeding` and
        `name` (the id in the population file).
        """
        if self._graph is None:
            from networkx import DiGraph

            self._graph = DiGraph()
        for animal, *values in self.pedigree_rows(len(self._graph)):
            self._graph.add_node(animal, **dict(zip(PEDIGREE_COLUMNS[1:], values, strict=True)))
            self._graph.add_edges_from((parent, animal) for parent in values[:2] if parent)
        return self._graph.copy(as_view=True)

    def relatedness(self, one: Wolf, other: Wolf) -> float:
        """The additive relationship over the whole pedigree.

        Args:
            one: A wolf of this model, alive or not.
            other: Another, or the same.

        Returns:
            0.5 for outbred full siblings, and 1 plus its inbreeding for a wolf with itself.
        """
        self._check_own((one, other))
        if one is other:
            return 1.0 + one.inbreeding
        return self._kinship.relatedness(one._lineage, other._lineage)

    def mean_kinship(self, wolves: Iterable[Wolf]) -> float | None:
        """Mean kinship over all pairs of some wolves, each with itself too.

        Args:
            wolves: Wolves of this model.

        Returns:
            The mean, or None for no wolves.
        """
        wolves = list(wolves)
        self._check_own(wolves)
        lineages = [wolf._lineage for wolf in wolves]
        if not lineages:
            return None
        return self._kinship.total_relatedness(lineages) / (2 * len(lineages) ** 2)

    def common_ancestors(self, one: Wolf, other: Wolf) -> Sequence[Any]:
        """Says why two wolves are related.

        Args:
            one: A wolf of this model.
            other: Another.

        Returns:
            Their nearest common ancestors. Each has its id as `ancestor`, and its lines of descent
            as `to_one` and `to_other`.
        """
        from ..._pedigree.explain import common_ancestors

        return common_ancestors(self.pedigree, one.unique_id, other.unique_id)

    def _check_own(self, wolves: Iterable[Wolf]) -> None:
        for wolf in wolves:
            if wolf.model.registry is not self:
                raise ValueError(f"{wolf} belongs to another model")

    def _use(self, habitat: Habitat) -> None:
        self._size_mean, self._size_sd = habitat.pack_size, habitat.pack_size_sd
        self._size_min, self._size_max = habitat.pack_size_min or 0, habitat.pack_size_max or inf

    def _open_pack(self, year: int, name: str | None = None) -> Pack:
        pack = self._packs[self._next_pack_id] = Pack(self._next_pack_id, name, year)
        self._next_pack_id += 1
        self._draw_size_limit(pack)
        return pack

    def _start_year(self) -> None:
        """Draws every size limit up front, so that the draws do not depend on who asks."""
        for pack in self._packs.values():
            self._draw_size_limit(pack)
        self._past_litters.append(self._litters.written())
        self._litters.clear()

    def _draw_size_limit(self, pack: Pack) -> None:
        limit = normal(self._size_stream, self._size_mean, self._size_sd)
        pack.size_limit = int(rint(min(max(limit, self._size_min), self._size_max)))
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
        first, litters = len(self._sexes), self._litters
        for sex in sexes:
            self._sexes.append(ord("F") if sex == "F" else ord("M"))
        litters.put_four(first, first + len(sexes), mother or 0, father or 0)
        litters.put_four(nan if birth_year is None else birth_year, ancestry, lineage.inbreeding, 0)
        if name is not None:
            self._names[first] = name
        return first

    def pedigree_rows(self, after: int = 0) -> Iterator[tuple[Any, ...]]:
        """A row of `PEDIGREE_COLUMNS` for each animal with a higher id."""
        for numbers in [*self._past_litters, self._litters.written()]:
            if not numbers or numbers[-8] <= after:
                continue
            for start in range(0, len(numbers), 8):
                litter = numbers[start : start + 7]
                first, end, mother, father, year, ancestry, inbreeding = litter
                parents = (int(mother) or None, int(father) or None)
                born = None if isnan(year) else int(year)
                for animal in range(max(int(first), after + 1), int(end)):
                    sex = chr(self._sexes[animal])
                    yield (
                        animal,
                        *parents,
                        sex,
                        born,
                        ancestry,
                        inbreeding,
                        self._names.get(animal),
                    )

    def _fork(self, copier: Copier) -> "PackRegistry":
        """A copy with no packs yet, and no habitat."""
        twin = copier.twins[self] = PackRegistry.__new__(PackRegistry)
        twin._size_stream = copier.copy(self._size_stream)
        twin._packs, twin._next_pack_id = {}, self._next_pack_id
        twin._kinship = self._kinship.fork(copier.twins)
        twin._litters, twin._past_litters = self._litters.fork(), self._past_litters.copy()
        twin._names, twin._sexes, twin._graph = self._names, self._sexes.copy(), None
        return twin
