"""Columns that the user names by number, as in a file with no header."""

from dataclasses import replace

from .cells import Line, is_missing
from .columns import HEADER_DEPTH, Wanted
from .grid import Grid
from .numbers import is_number


def name_positions(grid: Grid, wanted: Wanted) -> tuple[Grid, Wanted]:
    """Turns each number into the name of that column, adding a header if there is none."""
    top = grid.lines[:HEADER_DEPTH]
    width = max(len(line.cells) for line in top)
    possible = {str(number): number - 1 for number in range(1, width + 1)}
    numbered = {name: possible[at] for name, at in wanted.given.items() if at in possible}
    if not numbered:
        return grid, wanted
    by_name = wanted.with_given({k: v for k, v in wanted.given.items() if k not in numbered})
    header = max(top, key=by_name.count)
    if by_name.count(header):
        # A column may really be called 2.
        numbered = {k: at for k, at in numbered.items() if wanted.given[k] not in header.cells}
    else:
        header = next(line for line in top if len(line.cells) == width or len(line.filled) > 1)
        if is_data(header, top):
            header = Line(0, tuple(f"column {number}" for number in possible))
            grid = replace(grid, lines=[header, *grid.lines])
            grid.account.assume(f"{grid.name} has no header, so its first line was read as data.")
    names = {name: header.cells[at] for name, at in numbered.items() if any(header.cells[at:][:1])}
    return grid, wanted.with_given(wanted.given | names)


def is_data(line: Line, others: list[Line]) -> bool:
    """Whether a line that stands where the header should is a row like those below it."""
    below = {cell for other in others if other.cells != line.cells for cell in other.cells}
    signs = [is_number(cell) or is_missing(cell) or cell in below for cell in line.filled]
    return 2 * sum(signs) >= len(signs)
