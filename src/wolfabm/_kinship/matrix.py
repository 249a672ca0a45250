# cython: nonecheck=False
"""The additive relationship matrix of parents. matrix.pxd gives the C types.

A row's values never change: of any two rows, the newer holds their relatedness. Adding a column to
every row would be slow once the matrix outgrows the processor's cache. Instead each addition is
logged, and a new row starts from its parents' rows and replays the additions that those missed.
"""

from array import array as new_array
from collections.abc import Iterable
from typing import Any

import cython

if not cython.compiled:
    from .arrays import doubles, integers


class ParentRow:
    """One parent. Until it is settled it has no values, and is known by its own parents."""

    mother: Any
    father: Any
    #: Its relatedness to itself and to every row settled before it, indexed by their slots.
    values: Any
    matrix: Any
    inbreeding: float
    born: int  # its place among all parents
    serial: int  # its place in the log
    slot: int
    width: int  # how many of the values are in use
    seen: int  # the last search that met it
    is_shared: bool  # whether a fork reads the same values

    def __del__(self) -> None:
        if self.matrix is not None:
            self.matrix._spares.append((self.slot, () if self.is_shared else self.values))


class Matrix:
    """Gives rows their values. A row's slot and memory are used again once nobody holds it."""

    def __init__(self) -> None:
        self._log = new_array("i")  # slot, mother's slot, father's slot of every row ever settled
        self._additions = 0
        self._width = 1
        self._spares: list[Any] = []  # the slot and the memory of each freed row
        #: Every unknown parent: slot 0, related to no one.
        self.nobody = ParentRow.__new__(ParentRow)
        self.nobody.mother = self.nobody.father = self.nobody.matrix = None
        self.nobody.values, self.nobody.inbreeding = new_array("d", [0.0]), 0.0
        self.nobody.born, self.nobody.serial, self.nobody.slot, self.nobody.width = -1, -1, 0, 1

    def rows(self) -> int:
        return self._width - 1 - len(self._spares)

    def settle(self, row: ParentRow) -> None:
        """Works out the values of a row, and first those of its ancestors."""
        if row.values is not None:
            return
        older, newer = row.mother, row.father
        self.settle(older)
        self.settle(newer)
        if older.serial > newer.serial:
            older, newer = newer, older
        self._make_room(row)
        values = doubles(row.values)
        # Replaying is linear, so from the newer parent's addition on it serves both at once.
        _set_to_half(values, row.width, older)
        if older is not self.nobody:
            self._replay(values, older.serial + 1, newer.serial + 1)
        if newer is not self.nobody:
            _add_half(values, newer)
            self._replay(values, newer.serial + 1, self._additions)
        values[row.slot] = 1.0 + row.inbreeding
        end = 3 * self._additions
        if end == len(self._log):
            self._log.frombytes(bytes(3 * 64 * self._log.itemsize))
        log = integers(self._log)
        log[end], log[end + 1], log[end + 2] = row.slot, older.slot, newer.slot
        self._additions += 1
        row.mother = row.father = None

    def fork(self, twins: dict[Any, Any]) -> "Matrix":
        """A matrix with no rows yet: add them with `fork_row`, then call `free_all_but`."""
        twin = twins[self] = Matrix.__new__(Matrix)
        twin._log, twin._additions, twin._width = self._log[:], self._additions, self._width
        twin._spares = []
        twin.nobody = twins[self.nobody] = self.nobody
        return twin

    def fork_row(self, row: ParentRow, twins: dict[Any, Any]) -> ParentRow:
        """This matrix's copy of a row of the original. The two read the same values."""
        twin = twins.get(row)
        if twin is None:
            twin = twins[row] = ParentRow.__new__(ParentRow)
            twin.born, twin.inbreeding, twin.values = row.born, row.inbreeding, row.values
            if row.values is None:
                twin.mother = self.fork_row(row.mother, twins)
                twin.father = self.fork_row(row.father, twins)
                twin.matrix, twin.seen = None, 0
            else:
                twin.serial, twin.slot, twin.width = row.serial, row.slot, row.width
                twin.matrix, twin.mother, twin.father = self, None, None
                twin.is_shared = row.is_shared = True
        return twin

    def free_all_but(self, copies: Iterable[Any]) -> None:
        """Frees every slot but those of the rows among a fork's copies."""
        taken = bytearray(self._width)
        for copy in copies:
            if type(copy) is ParentRow:
                row = copy
                if row.matrix is self:
                    taken[row.slot] = 1
        self._spares = [(slot, ()) for slot in range(1, self._width) if not taken[slot]]

    def _make_room(self, row: ParentRow) -> None:
        """Gives a row a slot and memory, those of a freed one where possible."""
        if self._spares:
            slot, values = self._spares.pop()
        else:
            slot, values = self._width, ()
            self._width += 1
        if len(values) < self._width:
            # A little spare room keeps the memory fit for reuse as the matrix widens. With few
            # distinct sizes, the C library also finds a free block without a long search.
            values = self.nobody.values * _rounded_up(self._width + self._width // 64 + 16)
        row.values, row.width, row.slot = values, self._width, slot
        row.serial, row.matrix, row.is_shared = self._additions, self, False

    def _replay(self, values: Any, start: int, stop: int) -> None:
        log = integers(self._log)
        for entry in range(3 * start, 3 * stop, 3):
            values[log[entry]] = 0.5 * (values[log[entry + 1]] + values[log[entry + 2]])


def between(one: ParentRow, other: ParentRow) -> float:
    """The relatedness of two parents, from the nearest ancestors of theirs that are settled."""
    if one.values is not None and other.values is not None:
        if one.serial > other.serial:
            return doubles(one.values)[other.slot]
        return doubles(other.values)[one.slot]
    if one is other:
        return 1.0 + one.inbreeding
    # Go up from the one that cannot be the other's ancestor.
    if one.values is None and (other.values is not None or one.born > other.born):
        return 0.5 * (between(one.mother, other) + between(one.father, other))
    return 0.5 * (between(other.mother, one) + between(other.father, one))


def _rounded_up(count: int) -> int:
    """To one of 32 sizes between each two powers of 2."""
    unit = 16
    while 64 * unit <= count:
        unit *= 2
    return (count + unit - 1) // unit * unit


def _set_to_half(values: Any, width: int, row: ParentRow) -> None:
    source = doubles(row.values)
    for slot in range(row.width):
        values[slot] = 0.5 * source[slot]
    for slot in range(row.width, width):
        values[slot] = 0.0


def _add_half(values: Any, row: ParentRow) -> None:
    source = doubles(row.values)
    for slot in range(row.width):
        values[slot] += 0.5 * source[slot]
