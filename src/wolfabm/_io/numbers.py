"""Numbers as people write them: either decimal mark, thousands marks, percentages."""

import math
import re
from collections.abc import Callable, Iterable

from .cells import CellError, StoredDate, StoredNumber

_PLAIN = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?", re.ASCII)
NINES = re.compile(r"-?9{3,}(?:[.,](?:9+|0+))?|-99")
_GROUPED = re.compile(
    r"[+-]?[1-9]\d{0,2}(?P<group>[.,'’ \u2009\u202f])\d{3}(?:(?P=group)\d{3})*"
    r"(?:(?!(?P=group))[.,]\d+)?",
    re.ASCII,
)


def parse_number(cell: str, decimal_mark: Callable[[], str | None]) -> float:
    """`decimal_mark` is asked only about a number such as 1,234, which can be read two ways."""
    if isinstance(cell, StoredDate):
        raise CellError("is a date. Format the column as numbers, and type the value again.")
    text = cell.replace("−", "-").removesuffix("%").rstrip()
    plain, grouped = _PLAIN.fullmatch(text), _GROUPED.fullmatch(text)
    if not plain and not grouped:
        raise CellError("is not a number. Write digits only, such as 12 or 0.5.")
    if grouped and not isinstance(cell, StoredNumber):
        mark = decimal_mark() if plain else ""
        if mark is None:
            whole, part = text.split(grouped["group"])
            raise CellError(
                f"can be read two ways. Write {whole}{part} if the mark groups thousands, "
                f"or {text}0 if it is a decimal mark."
            )
        if mark != grouped["group"]:
            text = text.replace(grouped["group"], "")
    value = float(text.replace(",", "."))
    if not math.isfinite(value):
        raise CellError("is too large. Check the value.")
    return value / 100 if cell.endswith("%") else value


def stands_out(cell: str, column: Iterable[str]) -> bool:
    """Whether a code for no value, such as 9999, is far beyond the column's other numbers."""
    sizes = [abs(float(each.replace(",", "."))) for each in column if is_number(each)]
    own = abs(float(cell.replace(",", ".")))
    return 0 < 3 * max((size for size in sizes if size != own), default=0) < own


def is_number(cell: str) -> bool:
    return bool(_PLAIN.fullmatch(cell))


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks of those numbers that can be read only one way."""
    marks = set()
    for cell in cells:
        plain, grouped = _PLAIN.fullmatch(cell), _GROUPED.fullmatch(cell)
        if bool(plain) != bool(grouped) and not isinstance(cell, StoredNumber):
            rest = cell.replace(grouped["group"], "") if grouped else cell
            marks |= set(rest) & {".", ","}
    return marks
