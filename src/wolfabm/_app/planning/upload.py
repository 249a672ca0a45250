"""A visitor's table, and how it is read. It is held as bytes, and is never opened by its name."""

import re
from base64 import b64decode
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from io import BytesIO
from threading import Lock
from typing import Any, Self
from zipfile import ZipFile

from ..._check.api import check
from ..._check.kinds import Request, kinds
from ..._core.wording import joined
from ..._errors import InputError, message_of
from ..._forecast.counts import columns as counts
from ..._io.account import account_lines
from ..._io.columns import Wanted
from ..._io.grid import read_grid
from ..._io.layout import find_header
from ..._io.source import InputFile
from ..._io.workbooks.sheets import is_workbook, read_sheets
from ..._wolves.start.reading import pack_table
from ..._wolves.start.reading import wolf_table as population
from ..._wolves.start.reading.ranges import ANCESTRIES
from ..words import shortened
from .wording import for_the_page

MAX_BYTES = 2 * 2**20
_MAX_UNPACKED_BYTES = 20 * MAX_BYTES
SUFFIXES = ("xlsx", "xlsm", "xls", "ods", "csv", "tsv", "txt")
#: The kinds of `check` that a plan can start from, in the order in which it tries them.
KINDS = {"population": "a row a wolf", "packs": "a row a pack", "counts": "yearly counts"}
_ROLES = {
    "population": population.REQUIRED | population.OPTIONAL,
    "packs": pack_table.PACK | pack_table.COUNTS | ANCESTRIES,
    "counts": counts.ROLES,
}
_ENCODINGS = ("utf-8", *(f"cp125{n}" for n in "201347"), "gbk", "big5", "shift_jis", "euc_kr")
_SAID_BY_MENUS = ("Read as", "Sheet", "Columns read")
_ROWS_SHOWN, _COLUMNS_SHOWN = 5, 60
#: Python gathers warnings for all threads together, and one visitor's must not reach another.
ONE_READER = Lock()


def received(name: str, encoded: str | None) -> InputFile:
    """The file under a harmless name. A page sends no content if there is too much of it."""
    stem, _, suffix = re.split(r"[/\\]", name)[-1].rpartition(".")
    name = shortened(name, 80)
    if suffix.lower() not in SUFFIXES:
        allowed = joined([f".{each}" for each in SUFFIXES])
        raise InputError(f"{name} is not a spreadsheet. The page takes {allowed} files.")
    content = b64decode(encoded or "")
    if encoded is None or len(content) > MAX_BYTES or _unpacked(content) > _MAX_UNPACKED_BYTES:
        raise InputError(
            f"{name} is too large: the limit is {MAX_BYTES // 2**20} MB, and "
            f"{_MAX_UNPACKED_BYTES // 2**20} MB unpacked. Save only the sheet that is needed."
        )
    stem = re.sub(r"\W+", "-", stem)[:50].strip("-") or "table"
    return InputFile(f"{stem}.{suffix.lower()}", content)


def _unpacked(content: bytes) -> int:
    with suppress(Exception), ZipFile(BytesIO(content)) as archive:  # The reader reports damage.
        return sum(part.file_size for part in archive.infolist())
    return 0


@dataclass
class Reading:
    """What could be made of a file, as far as it went."""

    kind: str | None = None
    sheets: list[str] = field(default_factory=list)
    #: The header, and the first rows.
    lines: list[list[str]] = field(default_factory=lambda: [[]])
    found: dict[str, str] = field(default_factory=dict)
    account: dict[str, Any] | None = None
    problem: str = ""


@dataclass(frozen=True)
class Upload:
    """A file, and its owner's corrections. Each must be one that the page offered."""

    file: InputFile
    kind: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)

    def corrected(self, what: str, choice: str) -> Self:
        """Naming a column for "ignore" leaves it out, or takes it back."""
        offered = {
            "kind": KINDS,
            "sheet": self.reading.sheets,
            "encoding": ("", *_ENCODINGS),
            "ignore": list(filter(None, self.reading.lines[0])),
        }
        if choice not in offered.get(what, ()):
            raise InputError("Choose from the menu.")
        if what == "kind":
            return replace(self, kind=choice, columns={})
        if what == "ignore":
            file = replace(self.file, ignore=tuple(sorted({*self.file.ignore} ^ {choice})))
            columns = {role: name for role, name in self.columns.items() if name != choice}
            return replace(self, file=file, kind=self.reading.kind, columns=columns)
        option: dict[str, Any] = {what: choice or None}
        return replace(self, file=replace(self.file, ignore=(), **option), columns={})

    def with_column(self, role: str, theirs: str | None) -> Self:
        """None leaves it to the reader, and "" says that there is no such column."""
        roles = _ROLES.get(self.reading.kind or "", {})
        if role not in roles or theirs not in (None, "", *self.reading.lines[0]):
            raise InputError("Choose from the menu.")
        columns = {k: v for k, v in self.columns.items() if k != role and (not v or v != theirs)}
        columns |= {} if theirs is None else {role: theirs}
        file = replace(self.file, ignore=tuple(name for name in self.file.ignore if name != theirs))
        return replace(self, file=file, kind=self.reading.kind, columns=columns)

    @cached_property
    def reading(self) -> Reading:
        reading = Reading(self.kind)
        with ONE_READER:
            try:
                self._read(reading)
            except InputError as error:
                reading.problem = for_the_page(message_of(error))
        return reading

    def _read(self, reading: Reading) -> None:
        if is_workbook(self.file):
            sheets = read_sheets(replace(self.file, sheet=None))
            reading.sheets = [sheet.title for sheet in sheets if sheet.lines]
        request, known = Request(self.file, self.columns, {}), kinds()
        reading.kind = self.kind or next((k for k in KINDS if known[k].fits(request)), None)
        wanted = Wanted((), _ROLES.get(reading.kind or "", {}), self.columns)
        grid, at = read_grid(self.file, wanted.score) if reading.kind else request.grid, 0
        with suppress(InputError):
            at = find_header(grid, wanted)
        lines = grid.lines[at : at + 1 + _ROWS_SHOWN]
        reading.lines = [list(line.cells[:_COLUMNS_SHOWN]) for line in lines]
        if reading.kind is None:
            raise InputError(
                f"The columns of {self.file} do not tell what it holds. Say so in the menu "
                "'It has', and then choose its columns."
            )
        header = {at: n for at, n in enumerate(reading.lines[0]) if n not in self.file.ignore}
        for role in wanted.spellings:
            with suppress(InputError):
                if (position := wanted.find(role, role, header, "")) is not None:
                    reading.found[role] = header[position]
        (reading.account,) = check(self.file, kind=reading.kind, columns=self.columns)
        reading.found = reading.account["columns"]

    def view(self) -> dict[str, Any]:
        reading = self.reading
        header, *rows = reading.lines
        read = {*reading.found.values(), *self.columns.values()}
        told = account_lines(reading.account) if reading.account else []
        return {
            "name": self.file.name,
            "problem": reading.problem,
            "kind": reading.kind or "",
            "kinds": KINDS,
            "sheet": self.file.sheet or (reading.account or {}).get("sheet") or "",
            "sheets": reading.sheets,
            "encoding": self.file.encoding or "",
            "encodings": [] if is_workbook(self.file) else _ENCODINGS,
            "header": header,
            "unused": [
                n for n in dict.fromkeys(header) if n and (n not in read or reading.problem)
            ],
            "ignored": list(self.file.ignore),
            "rows": [[shortened(cell, 30) for cell in row] for row in rows],
            "roles": [
                {"name": role, "column": self.columns.get(role, reading.found.get(role))}
                for role in _ROLES.get(reading.kind or "", {})
            ],
            "account": [
                [label, for_the_page(text) if len(text) > 40 else text]
                for label, text in told
                if label not in _SAID_BY_MENUS
            ],
        }
