"""Dates in the usual spellings. The order of day and month is never guessed."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date

from .cells import CellError, fold, quote

ORDERS = ("dmy", "mdy", "ymd")

# English, French, German, Italian and Spanish.
_MONTHS = (
    "january janvier januar janner gennaio enero",
    "february fevrier februar febbraio febrero",
    "march mars marz mrz marzo",
    "april avril aprile abril",
    "may mai maggio mayo",
    "june juin juni giugno junio",
    "july juillet juli luglio julio",
    "august aout agosto",
    "september septembre settembre septiembre",
    "october octobre oktober ottobre octubre",
    "november novembre noviembre",
    "december decembre dezember dicembre diciembre",
)
_TIME = re.compile(r"(?:T|,? (?:at )?)\d{1,2}:\d\d.*", re.IGNORECASE)
_FILLER = re.compile(
    r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b|(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b",
    re.IGNORECASE,
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d")
_TYPED = re.compile(r"\d\d?[-./]\d\d?[-./]\d\d")
_FIRST_SHORT_YEAR = 69  # as in POSIX and R: 69 is 1969, and 68 is 2068


def parse_date(cell: str, orders: Iterable[str], *, stated: bool) -> date:
    """`orders` are those that the user stated, or else those that fit the cell's whole column."""
    readings = _readings(cell, stated=stated)
    if not readings:
        fix = "Format the column as dates" if cell.isdigit() else "Write it as year-month-day"
        raise CellError(f"is not a date. {fix}, such as 2024-03-31.")
    dates = {readings[order] for order in orders if order in readings}
    if len(dates) == 1:
        return dates.pop()
    if dates:
        raise CellError(
            f"can be read as {' or '.join(map(str, sorted(dates)))}. Write the dates as "
            "year-month-day, or state their order: dmy (day first) or mdy (month first)."
        )
    other = "the order that was stated" if stated else "one order with the column's other dates"
    raise CellError(f"does not follow {other}. Write the dates as year-month-day.")


def fitting_orders(cells: Iterable[str]) -> set[str]:
    """The orders of day, month and year in which all of a column's dates can be read."""
    orders = set(ORDERS)
    for cell in set(cells):
        orders &= set(_readings(cell, stated=False) or ORDERS)
    return orders


def half_converted(cells: Iterable[str]) -> str | None:
    """A spreadsheet that expects the other order leaves a date as text if its day is above 12.

    It stores the rest with day and month swapped, so none of those has a day above 12.
    """
    cells = dict.fromkeys(cells)
    stored = [_readings(cell, stated=False) for cell in cells if _ISO.match(cell)]
    typed = {cell: _readings(cell, stated=False) for cell in cells if _TYPED.match(cell)}
    dates = [found["ymd"] for found in stored if found]
    sure = [day for found in typed.values() for day in found.values()]
    if not sure or any(day.day <= 12 for day in sure) or any(day.day > 12 for day in dates):
        return None
    if not (moved := [day for day in dates if day.day != day.month]):
        return None
    return (
        f"the column mixes text such as {quote(next(iter(typed)))} with dates such as {moved[0]}, "
        "whose day and month a spreadsheet may have swapped. Check them, and write all the dates "
        "as year-month-day."
    )


def _readings(cell: str, *, stated: bool) -> dict[str, date]:
    """The date that each order gives. A spelling that leaves no doubt suits every order."""
    text = _FILLER.sub(" ", _TIME.sub("", cell)) if len(cell) < 80 else ""
    if compact := re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)", text):
        text = "-".join(compact.groups())
    parts = re.findall(r"[0-9]+|[^\W0-9_]+", text)
    if len(parts) != 3:
        return {}
    if len(parts[0]) == 4 and parts[0].isdigit():
        certain = "ymd"
    elif not parts[0].isdigit():
        certain = "mdy"
    elif not parts[1].isdigit():
        certain = "dmy"
    else:
        # A short year comes first only in the form 24-03-31, unless the user says so.
        orders = ORDERS if stated or "-" in text else ORDERS[:2]
        return {order: day for order in orders if (day := _build(parts, order))}
    day = _build(parts, certain)
    return dict.fromkeys(ORDERS, day) if day else {}


def _build(parts: list[str], order: str) -> date | None:
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    with suppress(ValueError, OverflowError):
        if len(year) == 2:
            year = ("19" if int(year) >= _FIRST_SHORT_YEAR else "20") + year
        if len(year) == 4:
            return date(int(year), _month_number(month), int(day))
    return None


def _month_number(month: str) -> int:
    start = fold(month)
    fits = [
        number
        for number, names in enumerate(_MONTHS, 1)
        if len(start) >= 3 and any(name.startswith(start) for name in names.split())
    ]
    return fits[0] if len(fits) == 1 else int(month)
