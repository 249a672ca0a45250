"""A last row that sums up the rows above it, whatever its label."""

from math import fsum

from .cells import Formula, Line, is_missing
from .numbers import is_number

_LARGEST_CODE = 3  # rows of small codes can add up by chance


def sums_up(last: Line, above: list[Line], first_column: int) -> bool:
    """Whether every number in the row is its column's sum, or every one its mean."""
    label = "".join(last.cells[first_column:][:1])
    rest = [cell for cell in last.cells[first_column + 1 :] if not is_missing(cell)]
    if not label and rest and all(isinstance(cell, Formula) for cell in rest):
        return True
    if len(above) < 2 or not all(map(is_number, rest)):
        return False
    columns = {at: cell for at, cell in enumerate(last.cells) if is_number(cell)}
    is_apart = not label or (
        not is_number(label) and len(_numbers(above, first_column)) == len(above)
    )
    is_telling = len(columns) > 1 and len(above) > 2
    if not columns or not (is_apart or is_telling):
        return False
    sums = means = True
    for at, cell in columns.items():
        value, numbers = _value(cell), _numbers(above, at)
        rounding = 0.51 * 10.0 ** -len(cell.replace(",", ".").partition(".")[2][:9])
        sums &= bool(numbers) and abs(fsum(numbers) - value) <= rounding
        means &= bool(numbers) and abs(fsum(numbers) / len(numbers) - value) <= rounding
        means &= len(set(numbers)) > 1
        is_telling &= sum(map(bool, numbers)) > 1 or not value
        if not (sums or means):
            return False
    if is_apart:
        return any(map(_value, columns.values()))
    return sums and is_telling and max(map(_value, columns.values())) > _LARGEST_CODE


def _numbers(rows: list[Line], at: int) -> list[float]:
    cells = (row.cells[at] for row in rows if at < len(row.cells))
    return [_value(cell) for cell in cells if is_number(cell)]


def _value(cell: str) -> float:
    return max(-1e100, min(float(cell.replace(",", ".")), 1e100))
