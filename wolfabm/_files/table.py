"""The one reader for the tables that users bring."""

import datetime
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, TypeVar

from .._errors import InputError, suggest
from .account import keep_account
from .cells import NO, YES, CellError, Line, is_missing, parse_choice, quote
from .columns import Names, Wanted, missing_column
from .dates import ORDERS, fitting_orders, parse_date
from .grid import Grid, read_grid
from .layout import find_header, find_rows
from .numbers import decimal_marks, parse_number
from .source import InputFile, Source

T = TypeVar("T")
D = TypeVar("D")  # a default; with none given, the type checker leaves it out of the result

_REQUIRED: Any = object()
_SPREADSHEET_ERRORS = {"#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"}


def read_table(
    file: Source,
    required: Names = (),
    optional: Names = (),
    *,
    columns: Mapping[str, str] | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
) -> "Table":
    """Reads a CSV, text or .xlsx table, however it was saved.

    `required` and `optional` list the columns wanted, or map each to its synonyms. `columns`
    holds the user's own choices, as {our name: theirs}. Bad input raises `InputError`.

        for row in read_table("quotas.csv", {"year": [], "quota": ["harvest"]}):
            quotas[row.whole_number("year")] = row.whole_number("quota")
    """
    wanted = Wanted(required, optional, columns or {})
    return Table(
        read_grid(InputFile.read(file, sheet=sheet, encoding=encoding), wanted.score), wanted
    )


class Table:
    """The rows of a table. Columns go by the names asked for, or by those in the file."""

    def __init__(self, grid: Grid, wanted: Wanted) -> None:
        header_at = find_header(grid, wanted)
        self._grid = grid
        self._header = grid.lines[header_at]
        self._wanted = wanted
        self._place = grid.place(self._header.number)
        self._positions: dict[str, int | None] = dict.fromkeys(wanted.spellings)
        self._positions |= wanted.locate(self._header.cells, self._place)
        self._lines = find_rows(grid, header_at)
        self._date_orders: dict[str, set[str]] = {}
        self._decimal_marks: dict[str, set[str]] = {}
        grid.account.rows = len(self._lines)
        self._record_columns()
        if grid.file:
            keep_account(grid.file, grid.account, tuple(wanted.spellings), wanted.given.values())

    def _record_columns(self) -> None:
        found = {name: at for name, at in self._positions.items() if at is not None}
        self._grid.account.columns = {name: self._header.cells[at] for name, at in found.items()}
        self._grid.account.columns_left_out = list(self.unread)

    @property
    def header(self) -> tuple[str, ...]:
        """The names of the columns, as the file has them."""
        return tuple(self._header.filled)

    @property
    def unread(self) -> tuple[str, ...]:
        """The columns that nothing has asked for so far."""
        taken = set(self._positions.values())
        return tuple(name for at, name in enumerate(self._header.cells) if name and at not in taken)

    def has(self, column: str) -> bool:
        return self._position(column) is not None

    def error(self, message: str) -> InputError:
        """An error to raise about the whole table, with the file's name in front."""
        return InputError(f"{self._grid.name}: {message}")

    def __iter__(self) -> Iterator["Row"]:
        return (Row(self, line) for line in self._lines)

    def __len__(self) -> int:
        return len(self._lines)

    def __repr__(self) -> str:
        return f"<Table {self._grid.name}: {len(self)} rows of {', '.join(self.header)}>"

    def _position(self, column: str) -> int | None:
        if column not in self._positions and self._header.cells.count(column) == 1:
            self._positions[column] = self._header.cells.index(column)
        elif column not in self._positions:
            cells = dict(enumerate(self._header.cells))
            self._positions[column] = Wanted([column], (), {}).find(
                column, column, cells, self._place
            )
        return self._positions[column]

    def _missing(self, column: str) -> InputError:
        return missing_column(column, self._header.cells, list(self.unread), self._place)

    def _orders(self, column: str) -> set[str]:
        if column not in self._date_orders:
            self._date_orders[column] = fitting_orders(row[column] for row in self)
        return self._date_orders[column]

    def _decimal_mark(self, column: str) -> str | None:
        """The mark that the column's other numbers use, or else the table's."""
        if column not in self._decimal_marks:
            self._decimal_marks[column] = decimal_marks(row[column] for row in self)
        marks = self._decimal_marks[column] or self._all_decimal_marks
        return min(marks) if len(marks) == 1 else None

    @cached_property
    def _all_decimal_marks(self) -> set[str]:
        cells = [cell for line in self._lines for cell in line.cells]
        # Semicolons are the sign of a country where a point may group thousands.
        points_only = self._grid.separator != ";" and not any("," in cell for cell in cells)
        return {"."} if points_only else decimal_marks(cells)


class Row:
    """One row. An empty cell, NA or an absent column gives `default`, or without one an error."""

    __slots__ = ("_cells", "_table", "line")

    def __init__(self, table: Table, line: Line) -> None:
        self._table = table
        self._cells = line.cells
        self.line = line.number

    def __getitem__(self, column: str) -> str:
        """The cell as written, NA included. An optional column that is absent gives ""."""
        position = self._table._position(column)
        if position is None:
            if column not in self._table._wanted.spellings:
                raise self._table._missing(column)
            return ""
        cell = self._cells[position]
        if cell in _SPREADSHEET_ERRORS:
            raise self.error(f"{cell} is a spreadsheet's error. Mend the formula.", column)
        return cell

    def __repr__(self) -> str:
        return f"<Row {self.line}: {', '.join(self._cells)}>"

    def error(self, message: str, column: str | None = None) -> InputError:
        """An error to raise, with the file, the line and the column in front of the message."""
        place = self._table._grid.place(self.line)
        if column is not None and (position := self._table._position(column)) is not None:
            place += f", column {quote(self._table._header.cells[position])}"
        return InputError(f"{place}: {message}")

    def text(self, column: str, default: D = _REQUIRED) -> str | D:
        return self._read(column, default, str)

    def number(self, column: str, default: D = _REQUIRED) -> float | D:
        """A number with either decimal mark. 20% is 0.2."""
        return self._read(
            column,
            default,
            lambda cell: parse_number(cell, lambda: self._table._decimal_mark(column)),
        )

    def whole_number(self, column: str, default: D = _REQUIRED) -> int | D:
        def parse(cell: str) -> int:
            value: float = self.number(column)
            if not value.is_integer():
                raise CellError("is not a whole number. Round it.")
            return int(value)

        return self._read(column, default, parse)

    def yes_no(self, column: str, default: D = _REQUIRED) -> bool | D:
        return self.choice(column, {True: YES, False: NO}, default)

    def choice(
        self, column: str, choices: Mapping[T, Iterable[str]], default: D = _REQUIRED
    ) -> T | D:
        """The key of `choices` that the cell names, itself or by one of its synonyms."""
        return self._read(column, default, lambda cell: parse_choice(cell, choices))

    def date(
        self, column: str, default: D = _REQUIRED, *, order: str | None = None
    ) -> datetime.date | D:
        """`order` ("dmy", "mdy" or "ymd") is needed only where the column does not show it."""
        if order is not None and order not in ORDERS:
            raise InputError(f"{quote(order)} is not an order of dates. {suggest(order, ORDERS)}")
        orders = [order] if order else self._table._orders(column)
        return self._read(
            column, default, lambda cell: parse_date(cell, orders, stated=bool(order))
        )

    def _read(self, column: str, default: D, parse: Callable[[str], T]) -> T | D:
        cell = self[column]
        if not is_missing(cell):
            try:
                return parse(cell)
            except CellError as problem:
                raise self.error(f"{quote(cell)} {problem}", column) from None
        if default is not _REQUIRED:
            return default
        if not self._table.has(column):
            raise self._table._missing(column)
        found = f"{quote(cell)} gives no value" if cell else "the cell is empty"
        raise self.error(f"{found}. Fill it in, or remove the row.", column)
