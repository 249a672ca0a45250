"""Exact, incremental relatedness. kernel.pxd gives the C types.

Only an animal that has bred has a `ParentRow`. Everyone else is a `Lineage` that points at the
parents' rows, and a row is freed with the last lineage that points at it.

Most parents leave no lasting line. In a large population a row therefore waits some years for its
values, and gets them only if it still has living descendants. That keeps the matrix narrow.
"""

from array import array as new_array
from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from typing import Any

import cython

if not cython.compiled:
    from .arrays import doubles, integers
    from .matrix import Matrix, ParentRow, between

COMPILED = cython.compiled


# Longer makes the matrix a little narrower, and each question slower.
YEARS_OF_WAITING = 6
# The most lines of descent that a question may have to follow up from one parent.
MAX_PATHS = 24


class Lineage:
    """Where an animal stands in the pedigree. Littermates share one until they breed."""

    mother: "ParentRow"  # for an animal that has bred, both are its own row
    father: "ParentRow"
    has_row: bool
    inbreeding: float


class Kinship:
    """The additive relationships of everyone whose lineage is still held."""

    def __init__(self) -> None:
        self._matrix = Matrix()
        self._parents = self._searches = 0
        self._year_starts: list[int] = []  # how many parents there had been, in the last years
        self._waits = False
        self.founder = _new_lineage(self._matrix.nobody, self._matrix.nobody, False, 0.0)

    @property
    def rows(self) -> int:
        """How many rows of the matrix are in use."""
        return self.count_rows()

    def count_rows(self) -> int:
        return self._matrix.rows()

    def as_parent(self, animal: Lineage) -> Lineage:
        """The lineage that an animal must hold in place of its old one from its first litter on."""
        if animal.has_row:
            return animal
        row = ParentRow.__new__(ParentRow)
        row.mother, row.father, row.inbreeding = animal.mother, animal.father, animal.inbreeding
        row.born, row.seen, row.values, row.matrix = self._parents, 0, None, None
        self._parents += 1
        if not self._waits:
            self._matrix.settle(row)
        elif _paths(row) > MAX_PATHS:
            self._matrix.settle(row.mother)
            self._matrix.settle(row.father)
        return _new_lineage(row, row, True, animal.inbreeding)

    def shared_ancestry(self, kinship: float) -> Lineage:
        """A stand-in for unknown parents, whose offspring have this kinship and inbreeding."""
        if not kinship:
            return self.founder
        nobody = self._matrix.nobody
        # A metafounder: its relatedness to itself is twice that kinship.
        return self.as_parent(_new_lineage(nobody, nobody, False, 2 * kinship - 1))

    def offspring(self, mother: Lineage, father: Lineage) -> Lineage:
        """A litter's lineage. Each parent comes from `as_parent`, or is `founder` if unknown."""
        if not (mother.has_row or mother is self.founder) or not (
            father.has_row or father is self.founder
        ):
            raise ValueError("a parent needs the lineage that as_parent gives")
        inbreeding = 0.5 * between(mother.mother, father.mother)
        return _new_lineage(mother.mother, father.mother, False, inbreeding)

    def relatedness(self, one: Lineage, other: Lineage) -> float:
        """The additive relationship of two different animals."""
        if one.has_row and other.has_row:
            return between(one.mother, other.mother)
        if one.has_row or other.has_row:
            if other.has_row:
                one, other = other, one
            return 0.5 * (between(one.mother, other.mother) + between(one.mother, other.father))
        # Grouped so that swapping the animals gives the same bits.
        return 0.25 * (
            (between(one.mother, other.mother) + between(one.father, other.father))
            + (between(one.mother, other.father) + between(one.father, other.mother))
        )

    def total_relatedness(self, animals: Iterable[Lineage]) -> float:
        """The sum over all ordered pairs of the animals, each paired with itself too."""
        shares: dict[ParentRow, float] = {}
        total = 0.0
        for animal in animals:
            shares[animal.mother] = shares.get(animal.mother, 0.0) + 0.5
            shares[animal.father] = shares.get(animal.father, 0.0) + 0.5
            # The sums below take an animal for its own littermate.
            total += 1.0 + animal.inbreeding - self.relatedness(animal, animal)
        total += _pass_up(shares)
        return _add_settled(total, shares)

    def start_year(self, living: list[Lineage] | None) -> None:
        """Settles the rows that have waited long enough and are ancestors of the living.

        With None, as for a small population, new rows do not wait this year.
        """
        self._waits = living is not None
        if living is None:
            return
        self._year_starts = [*self._year_starts[-YEARS_OF_WAITING:], self._parents]
        self._searches += 1
        before = self._year_starts[0]
        due: list[ParentRow] = []
        for animal in living:
            self._find_due(animal.mother, before, due)
            self._find_due(animal.father, before, due)
        due.sort(key=_birth_of, reverse=True)
        while due:  # Letting go of each in turn frees its parents' slots for the next.
            self._matrix.settle(due.pop())

    def _find_due(self, row: "ParentRow", before: int, due: "list[ParentRow]") -> None:
        if row.values is None and row.seen != self._searches:
            row.seen = self._searches
            if row.born < before:
                due.append(row)
            self._find_due(row.mother, before, due)
            self._find_due(row.father, before, due)

    def fork(self, twins: dict[Any, Any]) -> "Kinship":
        """A copy that knows nobody yet. `twins` gathers the copy of each thing copied."""
        twin = twins[self] = Kinship.__new__(Kinship)
        twin._matrix = self._matrix.fork(twins)
        twin._parents, twin._searches, twin._waits = self._parents, self._searches, self._waits
        twin._year_starts = self._year_starts.copy()
        twin.founder = twins[self.founder] = self.founder
        return twin

    def fork_lineage(self, animal: Lineage, twins: dict[Any, Any]) -> Lineage:
        """This fork's copy of a lineage of the original."""
        twin = twins.get(animal)
        if twin is None:
            mother = self._matrix.fork_row(animal.mother, twins)
            father = mother if animal.has_row else self._matrix.fork_row(animal.father, twins)
            twin = twins[animal] = _new_lineage(mother, father, animal.has_row, animal.inbreeding)
        return twin  # type: ignore[no-any-return]

    def finish_fork(self, copies: Iterable[Any]) -> None:
        """Frees the slots that only the original needs, given all that was copied."""
        self._matrix.free_all_but(copies)


def _new_lineage(
    mother: "ParentRow", father: "ParentRow", has_row: bool, inbreeding: float
) -> Lineage:
    lineage = Lineage.__new__(Lineage)
    lineage.mother, lineage.father = mother, father
    lineage.has_row, lineage.inbreeding = has_row, inbreeding
    return lineage


def _paths(row: "ParentRow") -> int:
    return 1 if row.values is not None else _paths(row.mother) + _paths(row.father)


def _pass_up(shares: "dict[ParentRow, float]") -> float:
    """Hands each waiting row's share to its parents. Returns what that takes from the total."""
    waiting = [(-row.born, row) for row in shares if row.values is None]
    heapify(waiting)
    total = 0.0
    while waiting:
        row = heappop(waiting)[1]
        share = shares.pop(row)
        for parent in (row.mother, row.father):
            if parent.values is None and parent not in shares:
                heappush(waiting, (-parent.born, parent))
            shares[parent] = shares.get(parent, 0.0) + share / 2
        # Its relatedness to itself, less that to a littermate.
        own = 1.0 - 0.25 * (between(row.mother, row.mother) + between(row.father, row.father))
        total += share * share * own
    return total


def _add_settled(total: float, shares: "dict[ParentRow, float]") -> float:
    rows = sorted(shares, key=_serial_of)
    slot_array = new_array("i", [row.slot for row in rows])
    weight_array = new_array("d", [shares[row] for row in rows])
    slots, weights = integers(slot_array), doubles(weight_array)
    for newer in range(len(rows)):
        row = rows[newer]
        values = doubles(row.values)
        across = 0.0
        for older in range(newer):
            across += weights[older] * values[slots[older]]
        total += weights[newer] * (2 * across + weights[newer] * values[slots[newer]])
    return total


def _serial_of(row: "ParentRow") -> int:
    return row.serial


def _birth_of(row: "ParentRow") -> int:
    return row.born
