"""A wolf ancestry as one share, or as a range to draw from."""

import re

from .._files.cells import CellError, quote
from .._files.table import Row

Range = tuple[float, float]
PURE: Range = (1.0, 1.0)

_SHARE = r"([0-9]*[.,]?[0-9]+) ?(%?)"
_RANGE = re.compile(rf"{_SHARE} ?(?:\.\.\.?|…|-|–|—|to) ?{_SHARE}", re.IGNORECASE)


def parse_range(text: str) -> Range | None:
    """The ends of "0.75..1" or "75-100%". None if the text is no range."""
    if not (found := _RANGE.fullmatch(text.strip())):
        return None
    scale = 100 if found[4] else 1
    low = float(found[1].replace(",", ".")) / (100 if found[2] else scale)
    high = float(found[3].replace(",", ".")) / scale
    if max(low, high) > 1:
        raise CellError("is outside 0 to 1. Write the share that is wolf, as in 0.75..1.")
    if low > high:
        raise CellError(f"runs backwards. Write {high:g}..{low:g}.")
    return low, high


def read_ancestry(row: Row) -> Range | None:
    """The lowest and highest ancestry that the row allows, or None if it states none."""
    cell = row["ancestry"]
    try:
        if ends := parse_range(cell):
            return ends
    except CellError as problem:
        raise row.error(f"{quote(cell)} {problem}", "ancestry") from None
    ancestry = row.number("ancestry", None)
    if ancestry is not None and not 0 <= ancestry <= 1:
        is_percentage = 1 < ancestry <= 100 and not cell.endswith("%")
        fix = (
            f"If it is a percentage, write {ancestry / 100:g}."
            if is_percentage
            else "Write the share that is wolf: 1 for a pure wolf, 0 for a dog."
        )
        raise row.error(f"{quote(cell)} is outside 0 to 1. {fix}", "ancestry")
    return None if ancestry is None else (ancestry, ancestry)
