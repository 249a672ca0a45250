"""One row of a table, and the values in its cells."""

import datetime
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from .._errors import InputError, message_of, suggest
from .cells import (
    NO,
    YES,
    CellError,
    Line,
    cell_problem,
    is_missing,
    is_not_available,
    parse_choice,
    quote,
)
from .dates import ORDERS, parse_date
from .numbers import NINES, parse_number, stands_out
from .spelling import LOST_DIGITS, lost_digits

if TYPE_CHECKING:
    from .table import Table

T = TypeVar("T")
D = TypeVar("D")  # a default; with none given, the type checker leaves it out of the result

_REQUIRED: Any = object()


class Row:
    """One row. An empty cell, NA or an absent column gives `default`, or without one an error.

    Attributes:
        line: The number that an editor or a spreadsheet shows beside the row.
    """

    __slots__ = ("_cells", "_table", "line")

    def __init__(self, table: "Table", line: Line) -> None:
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
        if cell.startswith(("#", "=", "Err:")):
            if problem := cell_problem(cell):
                raise self.error(problem, column)
            if is_not_available(cell) and cell != "#N/A" and self._table._is_new(column, cell):
                self.note(f"took {quote(cell)} for a spreadsheet's mark of no value.", column)
        return cell

    def __repr__(self) -> str:
        return f"<Row {self.line}: {', '.join(self._cells)}>"

    def error(self, message: str, column: str | None = None) -> InputError:
        """An error about this row.

        Args:
            message: What is wrong, and how to mend it.
            column: The column at fault, if there is one.

        Returns:
            The error to raise, with the file, the line and the column in front of the message.
        """
        place = self._table._grid.place(self.line)
        if column is not None and (position := self._table._position(column)) is not None:
            place += f", column {quote(self._table._header.cells[position])}"
        return InputError(f"{place}: " + message)

    def note(self, message: str, column: str | None = None) -> None:
        """Tells the user what was assumed here, and keeps it for `wolfabm check` and reports.

        Args:
            message: What was assumed.
            column: The column that it concerns, if there is one.
        """
        self._table._grid.account.assume(message_of(self.error(message, column)))

    def text(self, column: str, default: D = _REQUIRED) -> str | D:
        """Reads a name or other text.

        Args:
            column: The column's name.
            default: What a cell with no value gives.

        Returns:
            The text, without spaces around it.
        """

        def parse(cell: str) -> str:
            if "+" in cell and lost_digits(cell):
                raise CellError(LOST_DIGITS)
            return str(cell)

        return self._read(column, default, parse)

    def number(self, column: str, default: D = _REQUIRED) -> float | D:
        """Reads a number with either decimal mark.

        Args:
            column: The column's name.
            default: What a cell with no value gives.

        Returns:
            The number. 20% is 0.2.
        """
        table = self._table

        def parse(cell: str) -> float:
            value = parse_number(cell, lambda: table._decimal_mark(column))
            if NINES.fullmatch(cell) and (column, cell) not in table._seen:
                if stands_out(cell, table.cells_of(column)):
                    raise CellError(
                        "is far from the other numbers, and may be a code for no value. If it is, "
                        f"empty the cell. If it is a real value, write {round(value, -1):.0f}."
                    )
                table._seen.add((column, cell))
            return value

        return self._read(column, default, parse)

    def whole_number(self, column: str, default: D = _REQUIRED) -> int | D:
        """Reads a number that has no fraction.

        Args:
            column: The column's name.
            default: What a cell with no value gives.

        Returns:
            The number.
        """

        def parse(cell: str) -> int:
            value: float = self.number(column)
            if not value.is_integer():
                raise CellError("is not a whole number. Round it.")
            return int(value)

        return self._read(column, default, parse)

    def yes_no(self, column: str, default: D = _REQUIRED) -> bool | D:
        """Reads yes or no in any usual spelling, such as TRUE, 1 or ja.

        Args:
            column: The column's name.
            default: What a cell with no value gives.

        Returns:
            True for yes.
        """
        return self.choice(column, {True: YES, False: NO}, default)

    def choice(
        self, column: str, choices: Mapping[T, Iterable[str]], default: D = _REQUIRED
    ) -> T | D:
        """Reads one of a few words.

        Args:
            column: The column's name.
            choices: Each possible value, with its synonyms.
            default: What a cell with no value gives.

        Returns:
            The key of `choices` that the cell names, itself or by a synonym.
        """
        return self._read(column, default, lambda cell: parse_choice(cell, choices))

    def date(
        self, column: str, default: D = _REQUIRED, *, order: str | None = None
    ) -> datetime.date | D:
        """Reads a date.

        Args:
            column: The column's name.
            default: What a cell with no value gives.
            order: "dmy", "mdy" or "ymd". It is needed only where the column does not show it.

        Returns:
            The date, without any time of day.
        """
        if order is not None and order not in ORDERS:
            raise InputError(f"{quote(order)} is not an order of dates. {suggest(order, ORDERS)}")
        fitting = self._table._orders(column)
        orders = [order] if order else fitting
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
