"""The years and numbers of a table of counts, as people write them."""

import math
import re
from typing import NamedTuple

from ..._files.cells import StoredDate, StoredNumber, is_missing, quote
from ..._files.table import Row

_WINTER = re.compile(r"(?:[^\W\d]+\.? +)?(\d{4}) *[/\-–—_] *(\d{2}|\d{4})")
_RANGE = re.compile(r"(\d+) *(?:[-–—]|\.\.|to) *(\d+)")
_TWO_WAYS = re.compile(r"([1-9]\d{0,2})([.,])(\d{3})")
# More wolves than any one population has.
_MOST_CREDIBLE = 100_000
# A reading fits if it is within this factor of the nearest plain count.
_NEAR = 8


class Count(NamedTuple):
    value: float
    #: The ends of a count that was written as a range.
    ends: tuple[float, float] | None = None


def read_years(rows: list[Row]) -> list[int]:
    """A winter such as 2019/20 is the year in which it ends."""
    winters = [_WINTER.fullmatch(row["year"]) for row in rows]
    years = []
    for row, winter in zip(rows, winters, strict=True):
        cell = row["year"]
        if isinstance(cell, StoredDate):
            raise row.error(f"{quote(cell)} is a date. Write the year alone, as in 2020.", "year")
        year = int(winter[1]) + 1 if winter else row.whole_number("year")
        if winter and int(winter[2]) != year % 10 ** len(winter[2]):
            raise row.error(f"{quote(cell)} is not one winter. Give each year a row.", "year")
        if bool(winter) != bool(winters[0]):
            raise row.error(
                f"{quote(cell)} and {quote(rows[0]['year'])} are written in two ways, which leaves "
                "open which winter the plain year means. Write all years in one way.",
                "year",
            )
        if not 0 <= year <= 9999:
            raise row.error(f"{quote(cell)} is not a year. Write it as in 2020.", "year")
        years.append(year)
    if any(winters):
        rows[0].note(f"winters go by their end: {quote(rows[0]['year'])} is {years[0]}.", "year")
    return years


def read_column(rows: list[Row], column: str) -> list[Count | None]:
    """Numbers of animals. Whether 1.081 is a thousand is settled by the counts around it."""
    doubtful = {at for at, row in enumerate(rows) if _TWO_WAYS.fullmatch(row[column])}
    found = [None if at in doubtful else _count(row, column) for at, row in enumerate(rows)]
    plain = {at: count.value for at, count in enumerate(found) if count and count.value}
    for at in sorted(doubtful):
        nearest = min(plain, key=lambda other: abs(other - at), default=None)
        found[at] = Count(_settled(rows[at], column, None if nearest is None else plain[nearest]))
    ranges = [(row, each) for row, each in zip(rows, found, strict=True) if each and each.ends]
    for row, count in ranges[:1]:
        row.note(f"a range counts as its middle: {quote(row[column])} is {count.value:g}.", column)
    return found


def read_animals(row: Row, column: str) -> int:
    """Wolves removed or released. An empty cell is none."""
    cell = row[column]
    if _RANGE.fullmatch(cell):
        raise row.error(f"{quote(cell)} is a range. Give one number.", column)
    if (two_ways := _TWO_WAYS.fullmatch(cell)) and row.number(column) < 1000:
        whole = two_ways[1] + two_ways[3]
        fix = f"Write {whole} if the mark groups thousands, or else a whole number."
        raise row.error(f"{quote(cell)} can be read two ways. {fix}", column)
    _checked(row, column, row.number(column, 0))
    return row.whole_number(column, 0)


def _count(row: Row, column: str) -> Count | None:
    cell = row[column]
    if is_missing(cell):
        return None
    if ends := _RANGE.fullmatch(cell):
        low, high = (_checked(row, column, float(end)) for end in ends.groups())
        if low > high:
            raise row.error(f"the range {quote(cell)} runs downward. Write it in full.", column)
        return Count((low + high) / 2, (low, high))
    return Count(_checked(row, column, row.number(column)))


def _checked(row: Row, column: str, value: float) -> float:
    cell = quote(row[column])
    if row[column].endswith("%"):
        raise row.error(f"{cell} is a percentage. Give a number of animals.", column)
    if value < 0:
        raise row.error(f"{cell} is negative. Where there is no value, leave it empty.", column)
    if value > 10 * _MOST_CREDIBLE:
        raise row.error(f"{cell} is more wolves than there are. Check the value.", column)
    return value


def _settled(row: Row, column: str, nearest: float | None) -> float:
    cell = row[column]
    thousands = float(re.sub("[.,]", "", cell))
    decimal = thousands / 1000
    if nearest is not None:
        fits = [v for v in (thousands, decimal) if abs(math.log(v / nearest)) < math.log(_NEAR)]
    elif thousands >= _MOST_CREDIBLE:
        fits = [decimal]
    else:
        fits = [thousands] if "," in cell and row.number(column) == thousands else []
    # A workbook has dropped the last 0 of 1.080, so such a column cannot be mended here.
    if not fits or (fits == [thousands] and isinstance(cell, StoredNumber)):
        raise row.error(
            f"{quote(cell)} can be read two ways. Write {thousands:.0f} if the mark groups "
            f"thousands, or {decimal:.1f} if it is a decimal mark.",
            column,
        )
    if fits == [thousands]:
        row.note(f"{quote(cell)} was read as {thousands:.0f}.", column)
    return fits[0]
