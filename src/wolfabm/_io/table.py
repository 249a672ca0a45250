"""The one reader for the tables that users bring."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from .._errors import InputError, message_of
from .account import keep_account
from .cells import quote
from .columns import Names, Wanted, missing_column
from .dates import fitting_orders, half_converted
from .grid import Grid, read_grid
from .layout import find_header, find_rows
from .numbers import decimal_marks
from .positions import name_positions
from .row import Row as Row
from .source import InputFile, Source


def read_table(
    file: Source,
    required: Names = (),
    optional: Names = (),
    *,
    columns: Mapping[str, str] | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    ignore: Iterable[str] | None = None,
    kind: str = "table",
) -> "Table":
    """Reads a CSV, text, .xlsx, .xls or .ods table, however it was saved.

        for row in read_table("quotas.csv", {"year": [], "quota": ["harvest"]}):
            quotas[row.whole_number("year")] = row.whole_number("quota")

    Args:
        file: A path, an `InputFile` or a pandas data frame.
        required: The columns that must be there: a list, or a mapping from each to its synonyms.
        optional: The columns that may be there, in the same form.
        columns: The user's own choices, as {our name: their name or the column's number}.
        sheet: The sheet of a workbook. By default, the one that has the wanted columns.
        encoding: The encoding of a text file. By default it is worked out.
        ignore: The columns of the table to leave out on purpose.
        kind: What `wolfabm check` and reports call the table.

    Returns:
        The table. Bad input raises `InputError`.
    """
    if isinstance(sheet, float) and sheet.is_integer():  # As R gives it.
        sheet = int(sheet)
    wanted = Wanted(required, optional, columns or {})
    grid = read_grid(
        InputFile.read(file, sheet=sheet, encoding=encoding, ignore=ignore), wanted.score, kind
    )
    return Table(grid, wanted)


class Table:
    """The rows of a table. Columns go by the names asked for, or by those in the file."""

    def __init__(self, grid: Grid, wanted: Wanted) -> None:
        named = wanted.given.values()
        grid, wanted = name_positions(grid, wanted)
        header_at = find_header(grid, wanted)
        self._grid = grid
        self._header = grid.lines[header_at]
        self._wanted = wanted
        self._place = grid.place(self._header.number)
        self._positions: dict[str, int | None] = dict.fromkeys(wanted.spellings)
        self._ignored = grid.ignored(self._header.cells, self._place)
        offered = [
            "" if at in self._ignored else cell for at, cell in enumerate(self._header.cells)
        ]
        self._lines = find_rows(grid, header_at)
        self._positions |= wanted.locate(offered, self._place, rows=self._lines)
        self._date_orders: dict[str, set[str]] = {}
        self._decimal_marks: dict[str, set[str]] = {}
        self._seen: set[tuple[str, str]] = set()
        grid.account.rows = len(self._lines)
        self._record_columns()
        if grid.file:
            keep_account(grid.file, grid.account, tuple(wanted.spellings), named)

    @property
    def header(self) -> tuple[str, ...]:
        """The names of the columns, as the file has them."""
        return tuple(self._header.filled)

    @property
    def unread(self) -> tuple[str, ...]:
        """The columns that nothing has asked for so far, and that the user has not left out."""
        return tuple(name for name, _ in self.unread_cells() if name)

    def unread_cells(self) -> Iterator[tuple[str, list[str]]]:
        """Looks at the columns that are neither read nor left out, even those with no name.

        Returns:
            The name of each, with its cell in each row.
        """
        taken = {*self._positions.values(), *self._ignored}
        for at, name in enumerate(self._header.cells):
            if at not in taken:
                yield name, [line.cells[at] for line in self._lines]

    def has(self, column: str) -> bool:
        """Looks for a column.

        Args:
            column: A name that was asked for, or one in the file.

        Returns:
            Whether the column is there.
        """
        return self._position(column) is not None

    def cells_of(self, column: str) -> list[str]:
        """Looks at a whole column, which does not count as reading it.

        Args:
            column: A name that was asked for, or one in the file.

        Returns:
            Its cell in each row, as written. They are empty if there is no such column.
        """
        at = self._positions.get(column)
        if at is None and column in self._header.cells:
            at = self._header.cells.index(column)
        return ["" if at is None else line.cells[at] for line in self._lines]

    def error(self, message: str) -> InputError:
        """An error about the whole table.

        Args:
            message: What is wrong, and how to mend it.

        Returns:
            The error to raise, with the file's name in front of the message.
        """
        return InputError(f"{self._grid.name}: " + message)

    def note(self, message: str) -> None:
        """Tells the user what was assumed, and keeps it for `wolfabm check` and reports.

        Args:
            message: What was assumed.
        """
        self._grid.account.assume(message_of(self.error(message)))

    def __iter__(self) -> Iterator[Row]:
        return (Row(self, line) for line in self._lines)

    def __len__(self) -> int:
        return len(self._lines)

    def __repr__(self) -> str:
        return f"<Table {self._grid.name}: {len(self)} rows of {', '.join(self.header)}>"

    def _record_columns(self) -> None:
        found = {name: at for name, at in self._positions.items() if at is not None}
        self._grid.account.columns = {name: self._header.cells[at] for name, at in found.items()}
        self._grid.account.columns_left_out = [
            name for at, name in enumerate(self._header.cells) if name and at not in found.values()
        ]

    def _position(self, column: str) -> int | None:
        if column not in self._positions:
            cells = self._header.cells
            self._positions[column] = (
                cells.index(column)
                if cells.count(column) == 1
                else Wanted([column], (), {}).find(
                    column, column, dict(enumerate(cells)), self._place
                )
            )
            self._record_columns()
        return self._positions[column]

    def _missing(self, column: str) -> InputError:
        return missing_column(column, self._header.cells, list(self.unread), self._place)

    def _is_new(self, column: str, cell: str) -> bool:
        """True the first time, so that a value is remarked on once."""
        is_new = (column, cell) not in self._seen
        self._seen.add((column, cell))
        return is_new

    def _orders(self, column: str) -> set[str]:
        if column not in self._date_orders:
            if problem := half_converted(self.cells_of(column)):
                name = quote(self._grid.account.columns[column])
                raise InputError(f"{self._grid.name}, column {name}: {problem}")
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
