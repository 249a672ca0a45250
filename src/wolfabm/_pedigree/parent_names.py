"""Matching the names in a pedigree's parent columns to its rows."""

import re
from collections import defaultdict
from functools import cached_property

from .._io.cells import is_missing, quote
from .._io.spelling import (
    LOST_DIGITS,
    bare_name,
    loose_name,
    lost_digits,
    means_unknown,
    plain_number,
)
from .._io.table import Row, Table

# Any other mark beside a name, such as ? or *, may say that the parent is in doubt.
_BEYOND_SPELLING = re.compile(r"[^\w\s./–—-]")


class Names:
    """The row of each id, and the id that each parent cell means."""

    def __init__(self, table: Table, lookup_column: str | None = None) -> None:
        """Parents are looked up in `lookup_column` first, if one is given."""
        self.rows: dict[str, Row] = {}
        self._spellings: dict[str, list[str]] = defaultdict(list)
        self._noticed: set[str] = set()
        self._meant: dict[str, str | None] = {}
        self._aliases: dict[str, list[str]] = defaultdict(list)
        for row in table:
            name: str = row.text("id")
            if name in self.rows:
                raise row.error(
                    f"the id {quote(name)} is repeated from line {self.rows[name].line}. "
                    "Give each animal one row and an id of its own."
                )
            self.rows[name] = row
            self._spellings[loose_name(name)].append(name)
            if lookup_column and not means_unknown(alias := row[lookup_column]):
                self._aliases[loose_name(alias)].append(name)

    def parent(self, row: Row, role: str) -> str | None:
        cell = row[role]
        if cell not in self._meant:
            self._meant[cell] = None if is_missing(cell) else self._find(str(cell), row, role)
        return self._meant[cell]

    def _find(self, cell: str, row: Row, role: str) -> str | None:
        if means_unknown(cell):
            return self._unknown_or_animal(row, role)
        if lost_digits(cell):
            raise row.error(f"{quote(cell)} {LOST_DIGITS}", role)
        loose = loose_name(cell)
        if loose in self._aliases:
            return self._only(self._aliases[loose], row, role)
        if self._aliases and loose.isdigit() and loose in self._spellings:
            return f"{cell} (no row)"  # another animal has this number in the id column
        if cell in self.rows:
            return cell
        known = self._spellings.get(loose) or self._bare_spellings[bare_name(cell)]
        if not known:
            known.append(cell)
        name = self._only(known, row, role)
        marks = [_BEYOND_SPELLING.findall(each.replace("'", "")) for each in (cell, name)]
        if loose != loose_name(name) and marks[0] != marks[1]:
            raise row.error(
                f"is {quote(cell)} the same animal as {quote(name)}? If so, write both alike. "
                "If the parent is in doubt, empty the cell. If it is another, give it a row.",
                role,
            )
        if plain_number(cell) != plain_number(name):
            self._notice_once(
                "spelling",
                row,
                role,
                f"took {quote(cell)} for {quote(name)}, and likewise any other name that differs "
                "only in capitals, accents, punctuation or leading zeros.",
            )
        return name

    @cached_property
    def _bare_spellings(self) -> dict[str, list[str]]:
        spellings = defaultdict(list)
        for name in self.rows:
            spellings[bare_name(name)].append(name)
        return spellings

    def _only(self, known: list[str], row: Row, role: str) -> str:
        if len(known) > 1:
            raise row.error(
                f"{quote(row[role])} could be {' or '.join(map(quote, known[:5]))}. "
                "Write it exactly as in the id column.",
                role,
            )
        return known[0]

    def _unknown_or_animal(self, row: Row, role: str) -> str | None:
        """0 is an unknown parent, unless an animal has that id, as in the R programs."""
        loose = loose_name(row[role])
        if loose not in self._spellings or self._aliases:
            return None
        name = self._spellings[loose][0]
        own_row = self.rows[name]
        if loose in (loose_name(own_row["mother"]), loose_name(own_row["father"])):
            raise own_row.error(
                f"{quote(name)} is used both as an id and for an unknown parent. "
                "Give the animal another id, or leave unknown parents empty."
            )
        self._notice_once(
            name,
            row,
            role,
            f"took {quote(name)} for the animal on line {own_row.line}, not for an unknown parent.",
        )
        return name

    def _notice_once(self, topic: str, row: Row, role: str, message: str) -> None:
        if topic not in self._noticed:
            self._noticed.add(topic)
            row.note(message, role)
