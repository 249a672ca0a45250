"""What a sheet holds besides its values. Rows and columns count from 0."""

from dataclasses import dataclass, field
from typing import Any

from ..._errors import InputError

Place = tuple[int, int]
#: A sheet as calamine gives it, from A1, with None for an empty cell.
Values = list[list[Any]]

# calamine holds the whole rectangle around a sheet's values, at 32 bytes a cell.
MAX_CELLS = 25_000_000
_MAX_EMPTY_CELLS = 5_000_000
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass
class Marks:
    #: What calamine gives otherwise: formulas without a result, and text with raised digits.
    cells: dict[Place, str] = field(default_factory=dict)
    #: How many digits a format such as 00000 shows, which is how leading zeros are kept.
    widths: dict[Place, int] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    #: The first cell and the last row of each merged range.
    merged: list[tuple[Place, int]] = field(default_factory=list)


def raised(text: str) -> str:
    """Keeps a footnote's mark apart from its number: 3¹ is not 31."""
    return text.translate(_RAISED)


def zero_padding(number_format: str) -> int:
    return len(number_format) if set(number_format) == {"0"} else 0


def cell_name(row: int, column: int) -> str:
    letters = ""
    while column >= 0:
        letters = chr(ord("A") + column % 26) + letters
        column = column // 26 - 1
    return f"{letters}{row + 1}"


def check_extent(place: str, last_row: int, last_column: int, filled: int) -> None:
    """Refuses a sheet that is huge, or that a stray value far from the table makes so."""
    limit = min(MAX_CELLS, _MAX_EMPTY_CELLS + 10 * filled)
    if (last_row + 1) * (last_column + 1) > limit:
        raise InputError(
            f"{place} has values as far as {cell_name(last_row, last_column)}, past the limit of "
            f"{limit:,} cells. Delete what lies outside the table, or save the table as CSV."
        )
