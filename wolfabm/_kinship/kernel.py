# cython: annotation_typing=True
"""Exact, incremental relatedness. Cython compiles this file; it also runs as plain Python.

Only an animal that has bred has a `Row` of the relationship matrix. Everyone else is a `Lineage`
that points at the parents' rows, and a row is freed with the last lineage that points at it.

Adding a parent would also add a column to every row, which is slow once the matrix outgrows the
processor's cache. Instead the kernel keeps a log of additions, and a row replays the part that it
missed only when a new row is built from it. Of any two rows, the newer holds their relatedness.
"""

from array import array
from collections.abc import Iterable

import cython

if cython.compiled:
    from cython.cimports.cpython.array import array as c_array

COMPILED = cython.compiled


@cython.final
@cython.cclass
class Row:
    """One parent's relatedness to the others, indexed by their slots."""

    values: object
    slot: cython.Py_ssize_t
    serial: cython.Py_ssize_t  # its place in the log
    replayed: cython.Py_ssize_t  # how much of the log `values` reflects
    free_slots: list

    def __del__(self) -> None:
        # The cycle collector may have cleared the attribute already.
        if self.free_slots is not None:
            self.free_slots.append(self.slot)


@cython.final
@cython.cclass
class Lineage:
    """Where an animal stands in the pedigree. Littermates share one until they breed."""

    mother: Row  # for an animal that has bred, both are its own row
    father: Row
    has_row: cython.bint
    inbreeding = cython.declare(cython.double, visibility="readonly")


@cython.final
@cython.cclass
class Kinship:
    """The additive relationship matrix of everyone whose lineage is still held."""

    _log: object  # slot, mother's slot, father's slot of every row ever added
    _additions: cython.Py_ssize_t
    _width: cython.Py_ssize_t
    _free_slots: list
    _nobody: Row  # every unknown parent: slot 0, related to no one
    founder = cython.declare(Lineage, visibility="readonly")

    def __init__(self) -> None:
        self._log = array("i")
        self._additions = 0
        self._width = 1
        self._free_slots = []
        self._nobody = _new_row(array("d", [0.0]), 0, -1, [])
        self.founder = _new_lineage(self._nobody, self._nobody, False, 0.0)

    @property
    def rows(self) -> int:
        """How many rows are in use."""
        return self._width - 1 - len(self._free_slots)

    @cython.ccall
    def as_parent(self, animal: Lineage) -> Lineage:
        """The lineage that an animal must hold in place of its old one from its first litter on."""
        if animal.has_row:
            return animal
        if not self._free_slots:
            self._free_slots.append(self._width)
            self._width += 1
        slot: cython.Py_ssize_t = self._free_slots.pop()
        width: cython.Py_ssize_t = self._width
        mother: cython.p_double = self._catch_up(animal.mother)
        father: cython.p_double = self._catch_up(animal.father)
        values = animal.mother.values[:]
        own: cython.p_double = _doubles(values)
        other: cython.Py_ssize_t
        for other in range(width):
            own[other] = 0.5 * (mother[other] + father[other])
        own[slot] = 1.0 + animal.inbreeding
        row = _new_row(values, slot, self._additions, self._free_slots)
        self._log.extend((slot, animal.mother.slot, animal.father.slot))
        self._additions += 1
        return _new_lineage(row, row, True, animal.inbreeding)

    @cython.ccall
    def offspring(self, mother: Lineage, father: Lineage) -> Lineage:
        """A litter's lineage. Each parent comes from `as_parent`, or is `founder` if unknown."""
        for parent in (mother, father):
            if parent is not self.founder and not cython.cast(Lineage, parent).has_row:
                raise ValueError("a parent needs the lineage that as_parent gives")
        inbreeding: cython.double = 0.5 * _between(mother.mother, father.mother)
        return _new_lineage(mother.mother, father.mother, False, inbreeding)

    @cython.ccall
    def relatedness(self, one: Lineage, other: Lineage) -> cython.double:
        """The additive relationship of two different animals."""
        if one.has_row and other.has_row:
            return _between(one.mother, other.mother)
        # Grouped so that swapping the animals gives the same bits.
        return 0.25 * (
            (_between(one.mother, other.mother) + _between(one.father, other.father))
            + (_between(one.mother, other.father) + _between(one.father, other.mother))
        )

    @cython.boundscheck(False)
    @cython.wraparound(False)
    def total_relatedness(self, animals: Iterable[Lineage]) -> float:
        """The sum over all ordered pairs of the animals, each paired with itself too."""
        shares: dict = {}
        total: cython.double = 0.0
        animal: Lineage
        for animal in animals:
            shares[animal.mother] = shares.get(animal.mother, 0.0) + 0.5
            shares[animal.father] = shares.get(animal.father, 0.0) + 0.5
            # The sum below takes an animal for its own littermate.
            total += 1.0 + animal.inbreeding - self.relatedness(animal, animal)
        shares.pop(self._nobody, None)
        if not shares:
            return total
        row: Row
        slots: cython.int[::1] = array("i", [cython.cast(Row, key).slot for key in shares])
        weights: cython.double[::1] = array("d", shares.values())
        count: cython.Py_ssize_t = len(shares)
        index: cython.Py_ssize_t
        for row, share in shares.items():
            values: cython.p_double = self._catch_up(row)
            across: cython.double = 0.0
            for index in range(count):
                across += weights[index] * values[slots[index]]
            total += share * across
        return total

    @cython.cfunc
    def _catch_up(self, row: Row) -> cython.p_double:
        """The row's values, with a column for every parent added since it was last used."""
        missing: cython.Py_ssize_t = self._width - len(row.values)
        if missing:
            row.values.frombytes(bytes(8 * missing))
        values: cython.p_double = _doubles(row.values)
        if row is not self._nobody:
            log: cython.p_int = _integers(self._log)
            entry: cython.Py_ssize_t
            for entry in range(3 * row.replayed, 3 * self._additions, 3):
                values[log[entry]] = 0.5 * (values[log[entry + 1]] + values[log[entry + 2]])
            row.replayed = self._additions
        return values


@cython.cfunc
def _between(one: Row, other: Row) -> cython.double:
    if one.serial > other.serial:
        return _doubles(one.values)[other.slot]
    return _doubles(other.values)[one.slot]


@cython.cfunc
def _doubles(values: object) -> cython.p_double:
    """An array's own memory, valid until it grows. A memoryview costs more than a small row."""
    if cython.compiled:
        return cython.cast(c_array, values).data.as_doubles
    else:
        return values


@cython.cfunc
def _integers(values: object) -> cython.p_int:
    if cython.compiled:
        return cython.cast(c_array, values).data.as_ints
    else:
        return values


@cython.cfunc
def _new_row(
    values: object, slot: cython.Py_ssize_t, serial: cython.Py_ssize_t, free_slots: list
) -> Row:
    row: Row = Row.__new__(Row)
    row.values = values
    row.slot = slot
    row.serial = serial
    row.replayed = serial + 1
    row.free_slots = free_slots
    return row


@cython.cfunc
def _new_lineage(
    mother: Row, father: Row, has_row: cython.bint, inbreeding: cython.double
) -> Lineage:
    lineage: Lineage = Lineage.__new__(Lineage)
    lineage.mother = mother
    lineage.father = father
    lineage.has_row = has_row
    lineage.inbreeding = inbreeding
    return lineage
