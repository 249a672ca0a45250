"""The years and numbers of a table of counts, as people write them."""

import math
import re
from typing import NamedTuple

from ..._io.cells import CellError, StoredDate, StoredNumber, is_missing, quote
from ..._io.numbers import parse_number
from ..._io.table import Row

_WINTER = re.compile(r"(?:[^\W\d]+\.? +)?(\d{4}) *[/\-–—_] *(\d{2}|\d{4})")
_NUMBER = r"(\d+(?:[.,'’ \u2009\u202f]\d+)*)"
_ENDS = rf"{_NUMBER} *(?:[-–—;]|\.\.|to|, ) *{_NUMBER}"
_RANGE = re.compile(_ENDS)
_WITH_INTERVAL = re.compile(rf"{_NUMBER} *[(\[] *{_ENDS} *[)\]]")
_LONGEST_CELL = 60
_TWO_WAYS = re.compile(r"([1-9]\d{0,2})([.,])(\d{3})")
# More wolves than any one population has.
_MOST_CREDIBLE = 100_000
# A reading fits if it is within this factor of the nearest plain count.
_NEAR = 8


class Count(NamedTuple):
    value: float
    #: The ends of a count that was written as a range, or with its interval.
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
    texts = [_numbers_in(row[column]) for row in rows]
    plain = {
        (at, text): _plain(rows[at], column, text)
        for at, own in enumerate(texts)
        for text in own
        if not _TWO_WAYS.fullmatch(text)
    }

    def value(at: int, text: str) -> float:
        if (at, text) in plain:
            return plain[at, text]
        nearest = min(filter(plain.get, plain), key=lambda key: abs(key[0] - at), default=None)
        return _settled(rows[at], column, text, plain[nearest] if nearest else None)

    found = [_count(rows[at], column, [value(at, t) for t in own]) for at, own in enumerate(texts)]
    for row, own, count in zip(rows, texts, found, strict=True):
        if count and len(own) == 2:
            shown = f"{quote(row[column])} is {count.value:g}"
            row.note(f"a range counts as its middle: {shown}.", column)
            break
    return found


def read_animals(row: Row, column: str) -> int:
    """Wolves removed or released. An empty cell is none."""
    cell = row[column]
    if cell.lower() not in ("", "none") and is_missing(cell):
        raise row.error(
            f"{quote(cell)} leaves it unknown how many wolves were {column}, and a fit would take "
            "them for natural change. Write your best estimate, or 0 if there were none.",
            column,
        )
    if len(_numbers_in(cell)) > 1:
        raise row.error(f"{quote(cell)} is a range. Give one number.", column)
    if (two_ways := _TWO_WAYS.fullmatch(cell)) and row.number(column) < 1000:
        whole = two_ways[1] + two_ways[3]
        fix = f"Write {whole} if the mark groups thousands, or else a whole number."
        raise row.error(f"{quote(cell)} can be read two ways. {fix}", column)
    _checked(row, column, row.number(column, 0))
    return row.whole_number(column, 0)


def _numbers_in(cell: str) -> list[str]:
    """A count alone, the two ends of a range, or a count and the ends of its interval."""
    if is_missing(cell):
        return []
    found = len(cell) < _LONGEST_CELL and (_RANGE.fullmatch(cell) or _WITH_INTERVAL.fullmatch(cell))
    return list(found.groups()) if found else [cell]


def _plain(row: Row, column: str, text: str) -> float:
    try:
        is_alone = text == row[column]
        value = row.number(column) if is_alone else parse_number(text, lambda: None)
    except CellError as problem:
        raise row.error(f"{quote(text)} {problem}", column) from None
    return _checked(row, column, value)


def _count(row: Row, column: str, numbers: list[float]) -> Count | None:
    if len(numbers) < 2:
        return Count(numbers[0]) if numbers else None
    *stated, low, high = numbers
    if low > high:
        raise row.error(f"the range {quote(row[column])} runs downward. Write it in full.", column)
    return Count(stated[0] if stated else (low + high) / 2, (low, high))


def _checked(row: Row, column: str, value: float) -> float:
    cell = quote(row[column])
    if row[column].endswith("%"):
        raise row.error(f"{cell} is a percentage. Give a number of animals.", column)
    if value < 0:
        raise row.error(f"{cell} is negative. Where there is no value, leave it empty.", column)
    if value > 10 * _MOST_CREDIBLE:
        raise row.error(f"{cell} is more wolves than there are. Check the value.", column)
    return value


def _settled(row: Row, column: str, cell: str, nearest: float | None) -> float:
    thousands = float(re.sub("[.,]", "", cell))
    decimal = thousands / 1000
    if nearest is not None:
        fits = [v for v in (thousands, decimal) if abs(math.log(v / nearest)) < math.log(_NEAR)]
    elif thousands >= _MOST_CREDIBLE:
        fits = [decimal]
    else:
        fits = [thousands] if "," in cell and (decimal < 10 or row.number(column) > 1000) else []
    # A workbook has dropped the last 0 of 1.080, so such a column cannot be mended here.
    if not fits or (fits == [thousands] and isinstance(cell, StoredNumber)):
        raise row.error(
            f"{quote(cell)} can be read two ways. Write {thousands:.0f} if the mark groups "
            f"thousands, or {decimal:.1f} if it is a decimal mark.",
            column,
        )
    if fits == [thousands] and "." in cell:
        row.note(f"{quote(cell)} was read as {thousands:.0f}.", column)
    return fits[0]
