"""A parameter that changes by year: a list from year 1, or a table with a row a year."""

from bisect import bisect_right
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from .._errors import InputError, notice
from .._io.source import InputFile
from .._io.table import Row, read_table
from .parameters import Parameter, Parameters, accepts, field_at, table_at
from .step import SCHEDULE, Step

_AS_LIST = "{ by_year = [1, 2, 3] }"
_AS_TABLE = '{ table = "FILE", column = "NAME", by = "year" }'


@dataclass(frozen=True)
class ByYear:
    """Each value holds from its year until the next. The first holds before its year too."""

    #: The inline table that asked for it.
    written: Mapping[str, Any]
    years: tuple[int, ...]
    values: tuple[Any, ...]

    def position(self, year: int, start_year: int | None) -> int:
        """Which of `values` holds in a year of the run."""
        return max(bisect_right(self.years, year + self._offset(start_year)) - 1, 0)

    def value(self, year: int, start_year: int | None) -> Any:
        return self.values[self.position(year, start_year)]

    def run_years(self, start_year: int | None) -> list[int]:
        """The years of the run in which each value starts to hold."""
        return [year - self._offset(start_year) for year in self.years]

    def check_years(self, key: str, first: int, last: int, start_year: int | None) -> None:
        """Refuses a table that is not about the years `first` to `last` of the run."""
        file, offset = self.written.get("table"), self._offset(start_year)
        if file is None:
            return
        first, last = first + offset, last + offset
        span = f"{file} has the years {self.years[0]} to {self.years[-1]}"
        if self.years[0] > first:
            fix = "Add a row for it."
            if start_year is None and self.years[0] > 1000:
                fix = f"Say which calendar year is year 0, as in start_year = {self.years[0] - 1}."
            raise InputError(f"{key}: {span}, but a value is needed from year {first}. {fix}")
        if self.years[-1] < offset:
            raise InputError(
                f"{key}: {span}, all before start_year ({start_year}). With start_year, a table "
                "holds calendar years."
            )
        inside = range(first, min(last, self.years[-1]) + 1)
        if gap := next((year for year in inside if year not in self.years), None):
            notice(f"{key}: {file} skips years, such as {gap}. Each takes the value before it.")

    def _offset(self, start_year: int | None) -> int:
        return (start_year or 0) if "table" in self.written else 0


def is_by_year(kind: type[Parameters], path: tuple[str, ...], value: Any) -> bool:
    """Whether the value asks for change by year, and is not a user's table with such keys."""
    if not isinstance(value, Mapping) or field_at(kind, path) is None:
        return False
    if table_at(kind, (*path, ""))[1] == ("",):
        return False
    return "by_year" in value or ("table" in value and "by" in value)


def parse_by_year(
    kind: type[Parameters],
    path: tuple[str, ...],
    written: Mapping[str, Any],
    read: Callable[[Any], Any],
) -> ByYear:
    """`read` turns a file's name into the file. Values are checked when their year is built."""
    field = field_at(kind, path)
    assert field is not None
    if issubclass(kind, Step) and path[0] in SCHEDULE:
        raise InputError("a step's schedule cannot change by year. Give one whole number.")
    if "by_year" in written:
        values = written["by_year"]
        values = values.tolist() if hasattr(values, "tolist") else values
        if len(written) > 1 or not isinstance(values, list | tuple | range) or not values:
            raise InputError(f"write values by year, from year 1, as {_AS_LIST}.")
        values = [read(value) if accepts(field, InputFile) else value for value in values]
        if any(value is None for value in values):
            raise InputError("by_year has an empty value. Give one for each year.")
        return ByYear({"by_year": values}, tuple(range(1, len(values) + 1)), tuple(values))
    file, column, by = read(written["table"]), written.get("column"), written["by"]
    names_are_text = isinstance(column, str) and isinstance(by, str) and column != by
    if len(written) > 3 or not (isinstance(file, InputFile) and names_are_text):
        raise InputError(f"write a table by year as {_AS_TABLE}.")
    rows = _rows(file, column, by, _cell_reader(Parameter("", None, field)))
    return ByYear({**written, "table": file}, tuple(rows), tuple(rows.values()))


def _cell_reader(parameter: Parameter) -> Callable[..., Any]:
    if parameter.is_whole:
        return Row.whole_number
    if accepts(parameter.field, float):
        return Row.number
    if accepts(parameter.field, bool):
        return Row.yes_no
    if parameter.expected.startswith(('"', "text")):
        return Row.text
    raise InputError(f"a table's cell cannot hold {parameter.expected}. Use by_year = [...].")


@lru_cache(maxsize=64)
def _rows(file: InputFile, column: str, by: str, read: Callable[..., Any]) -> dict[int, Any]:
    table = read_table(file, [by, column], kind="table by year")
    values: dict[int, Any] = {}
    lines: dict[int, int] = {}
    for row in table:
        year, value = row.whole_number(by), read(row, column, None)
        if lines.setdefault(year, row.line) != row.line:
            raise row.error(f"{year} is on line {lines[year]} too. Keep one row a year.", by)
        if value is not None:
            values[year] = value
    if not values:
        raise table.error(f"the column '{column}' has no values. Add some.")
    return dict(sorted(values.items()))
