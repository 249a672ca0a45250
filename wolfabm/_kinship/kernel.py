# cython: annotation_typing=True
"""Exact, incremental relatedness. Cython compiles this file; it also runs as plain Python.

Only an animal that has bred has a `Row` of the relationship matrix. Everyone else is a `Lineage`
that points at the parents' rows, and a row is freed with the last lineage that points at it.

A row never changes: of any two, the newer holds their relatedness. Adding a column to every row
would be slow once the matrix outgrows the processor's cache. Instead the kernel logs each addition,
and a new row starts from its parents' rows and replays the additions that those have missed.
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
    """One parent's relatedness to itself and to every parent before it, indexed by their slots."""

    values: object
    width: cython.Py_ssize_t  # how many of the values are in use
    slot: cython.Py_ssize_t
    serial: cython.Py_ssize_t  # its place in the log
    spares: list

    def __del__(self) -> None:
        # The cycle collector may have cleared the attributes already.
        if self.spares is not None and self.values is not None:
            self.spares.append((self.slot, self.values))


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
    _spares: list  # the slot and the memory of each freed row
    _nobody: Row  # every unknown parent: slot 0, related to no one
    founder = cython.declare(Lineage, visibility="readonly")

    def __init__(self) -> None:
        self._log = array("i")
        self._additions = 0
        self._width = 1
        self._spares = []
        self._nobody = _new_row(array("d", [0.0]), 1, 0, -1, [])
        self.founder = _new_lineage(self._nobody, self._nobody, False, 0.0)

    @property
    def rows(self) -> int:
        """How many rows are in use."""
        return self._width - 1 - len(self._spares)

    @cython.ccall
    def as_parent(self, animal: Lineage) -> Lineage:
        """The lineage that an animal must hold in place of its old one from its first litter on."""
        if animal.has_row:
            return animal
        row: Row = self._blank_row()
        values: cython.p_double = _doubles(row.values)
        older: Row = animal.mother
        newer: Row = animal.father
        if older.serial > newer.serial:
            older, newer = newer, older
        # Replaying is linear, so from the newer parent's addition on it serves both at once.
        _set_to_half(values, row.width, older)
        if older is not self._nobody:
            self._replay(values, older.serial + 1, newer.serial + 1)
        if newer is not self._nobody:
            _add_half(values, newer)
            self._replay(values, newer.serial + 1, self._additions)
        values[row.slot] = 1.0 + animal.inbreeding
        self._log.extend((row.slot, older.slot, newer.slot))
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
        rows: list = sorted(shares, key=_serial_of)
        slot_array = array("i", [cython.cast(Row, each).slot for each in rows])
        weight_array = array("d", [shares[each] for each in rows])
        slots: cython.p_int = _integers(slot_array)
        weights: cython.p_double = _doubles(weight_array)
        newer: cython.Py_ssize_t
        older: cython.Py_ssize_t
        for newer in range(len(rows)):
            values: cython.p_double = _doubles(cython.cast(Row, rows[newer]).values)
            across: cython.double = 0.0
            for older in range(newer):
                across += weights[older] * values[slots[older]]
            total += weights[newer] * (2 * across + weights[newer] * values[slots[newer]])
        return total

    @cython.cfunc
    def _blank_row(self) -> Row:
        """A row with a slot and memory, those of a freed one where possible."""
        if self._spares:
            slot, values = self._spares.pop()
        else:
            slot, values = self._width, ()
            self._width += 1
        if len(values) < self._width:
            # A little spare room keeps the memory fit for reuse as the matrix widens.
            values = array("d", [0.0]) * (self._width + self._width // 32 + 16)
        return _new_row(values, self._width, slot, self._additions, self._spares)

    @cython.cfunc
    def _replay(
        self, values: cython.p_double, start: cython.Py_ssize_t, stop: cython.Py_ssize_t
    ) -> cython.void:
        log: cython.p_int = _integers(self._log)
        entry: cython.Py_ssize_t
        for entry in range(3 * start, 3 * stop, 3):
            values[log[entry]] = 0.5 * (values[log[entry + 1]] + values[log[entry + 2]])


@cython.cfunc
def _set_to_half(values: cython.p_double, width: cython.Py_ssize_t, row: Row) -> cython.void:
    source: cython.p_double = _doubles(row.values)
    slot: cython.Py_ssize_t
    for slot in range(row.width):
        values[slot] = 0.5 * source[slot]
    for slot in range(row.width, width):
        values[slot] = 0.0


@cython.cfunc
def _add_half(values: cython.p_double, row: Row) -> cython.void:
    source: cython.p_double = _doubles(row.values)
    slot: cython.Py_ssize_t
    for slot in range(row.width):
        values[slot] += 0.5 * source[slot]


@cython.cfunc
def _between(one: Row, other: Row) -> cython.double:
    if one.serial > other.serial:
        return _doubles(one.values)[other.slot]
    return _doubles(other.values)[one.slot]


def _serial_of(row: Row) -> int:
    return row.serial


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
    values: object,
    width: cython.Py_ssize_t,
    slot: cython.Py_ssize_t,
    serial: cython.Py_ssize_t,
    spares: list,
) -> Row:
    row: Row = Row.__new__(Row)
    row.values, row.width, row.slot, row.serial, row.spares = values, width, slot, serial, spares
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
