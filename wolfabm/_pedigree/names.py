"""Matching the names in a pedigree's parent columns to its rows."""

import re
from collections import defaultdict

from .._errors import notice
from .._files.cells import is_missing, quote
from .._files.table import Row, Table

# How studbooks and genetics programs write an unknown parent, besides NA and nothing.
_UNKNOWN = {"0", "-1", "-9", "-99", "-999", "*", "u", "wild", "founder", "immigrant", "missing"}
_UNKNOWN |= {"nd", "n.d", "n.d.", "n.a.", "unk", "not sampled", "unsampled", "not known"}


class Names:
    """The row of each id, and the id that each parent cell means."""

    def __init__(self, table: Table) -> None:
        self.rows: dict[str, Row] = {}
        self._spellings: dict[str, list[str]] = defaultdict(list)
        self._noticed: set[str] = set()
        for row in table:
            name: str = row.text("id")
            if name in self.rows:
                raise row.error(
                    f"the id {quote(name)} is repeated from line {self.rows[name].line}. "
                    "Give each animal one row and an id of its own."
                )
            self.rows[name] = row
            self._spellings[loose_name(name)].append(name)

    def parent(self, row: Row, role: str) -> str | None:
        cell = row[role]
        if is_missing(cell):
            return None
        loose = loose_name(cell)
        if loose in _UNKNOWN:
            return self._unknown_or_animal(row, role)
        if cell in self.rows:
            return cell
        known = self._spellings[loose]
        if not known:
            known.append(cell)
        if len(known) > 1:
            raise row.error(
                f"{quote(cell)} could be {' or '.join(map(quote, known[:5]))}. "
                "Write it exactly as in the id column.",
                role,
            )
        if _plain_number(cell) != _plain_number(known[0]):
            self._notice_once(
                "spelling",
                row,
                role,
                f"took {quote(cell)} for {quote(known[0])}, and likewise any other name that "
                "differs only in capitals or leading zeros.",
            )
        return known[0]

    def _unknown_or_animal(self, row: Row, role: str) -> str | None:
        """0 is an unknown parent, unless an animal has that id, as in the R programs."""
        loose = loose_name(row[role])
        if loose not in self._spellings:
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
            notice(str(row.error(message, role)))


def _plain_number(name: str) -> str:
    # pandas writes 7 as 7.0 in any column that has a gap, and R writes 100000 as 1e+05.
    if re.fullmatch(r"\d(?:\.\d{1,15})?[eE]\+\d\d", name) and float(name).is_integer():
        return str(int(float(name)))
    number = re.fullmatch(r"(-?\d+)[.,]0{1,2}", name)
    return number[1] if number else name


def loose_name(name: str) -> str:
    """The name without what spreadsheets and typists change: capitals and leading zeros."""
    name = " ".join(_plain_number(name).casefold().split())
    return name.lstrip("0") or "0" if name.isdigit() else name
