"""A starting animal's age: whole years, or a range to draw from."""

import re

from ...._errors import Message, Phrase
from ...._io.cells import StoredDate, is_missing, quote
from ...._io.columns import with_column
from ...._io.table import Row

MAX_AGE = 30

_RANGE = re.compile(r"([0-9]{1,9}) ?(?:\.\.\.?|…|-|–|—|to) ?([0-9]{1,9})", re.IGNORECASE)
# What spreadsheets make of 1-2: 01-Feb, Jan-02, 2/1/2024.
_DATE = re.compile(
    r"\d+[-./] ?[^\W\d]{3,5}\.?(?:[-./]\d+)?|[^\W\d]{3,5}[-./]\d+|\d+([-./])\d+\1\d+.*"
)
_DATE_SERIALS = range(36_000, 60_000)
_FIX = "Write whole years, such as 3, or a range to draw from, such as 1..2."


def read_age(row: Row, *, may_be_zero: bool) -> tuple[int, int]:
    cell = row["age"]
    if is_missing(cell):
        raise row.error(f"the age is missing. {_FIX}", "age")
    if isinstance(cell, StoredDate) or _DATE.fullmatch(cell):
        raise row.error(_became_date(cell), "age")
    if ends := _RANGE.fullmatch(cell):
        low, high = int(ends[1]), int(ends[2])
    elif whole := re.fullmatch(r"([0-9]{1,9})(?:[.,]0+)?", cell):
        low = high = int(whole[1])
    else:
        raise row.error(f"{quote(cell)} is not an age. {_FIX}", "age")
    if low > high:
        raise row.error(f"the range {quote(cell)} runs backwards. Write {high}..{low}.", "age")
    if low == 0 and not may_be_zero:
        raise row.error(
            "age is the year of life that a wolf is in, so a pup at the count is 1 and a yearling "
            "2. If your pups are 0, add 1 to every age. If the ages are right as they are, "
            "name the column age, and confirm it "
            + with_column("age", "age")
            + Message(Phrase("aside", ' (in a scenario, age = "age" under [columns])'), "."),
            "age",
        )
    if low in _DATE_SERIALS:
        raise row.error(_became_date(cell), "age")
    if high > MAX_AGE:
        raise row.error(
            f"{quote(cell)} is past the limit of {MAX_AGE} years. "
            "Give the age in years, not in months or as a year of birth.",
            "age",
        )
    return low, high


def _became_date(cell: str) -> str:
    return (
        f"{quote(cell)} is a date, not an age. Excel turns a range such as 1-2 into a date: "
        "write it as 1..2."
    )
