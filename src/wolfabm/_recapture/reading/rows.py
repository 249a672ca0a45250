"""Where the rows of a table of histories lie. It may have no header, and totals of any name."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

from ..._io.cells import Line, quote
from ..._io.columns import HEADER_DEPTH, Wanted
from ..._io.delimited import SPACES
from ..._io.grid import Grid
from ..._io.layout import find_rows
from ..histories import CODES
from .column import as_code, as_history
from .names import place_of


def without_totals(grid: Grid, lines: list[Line]) -> list[Line]:
    """Leaves out a first or last row that adds up the others, whatever it is called."""
    for total, others in ((lines[-1], lines[:-1]), (lines[0], lines[1:])):
        numbers = {at: int(c) for at, c in enumerate(total.cells) if re.fullmatch("[0-9]{1,9}", c)}
        matched = []
        for at, number in numbers.items() if len(others) > 2 else ():
            codes = [int(as_code(line.cells[at]) or 0) for line in others]
            matched += [number] * (number in (sum(codes), sum(map(bool, codes))))
        if len(matched) >= max(3, len(numbers) - 2) and sum(n > 1 for n in matched) > 1:
            grid.account.rows_left_out.append(f"{place_of(grid, total.number)}: totals")
            grid.account.assume(
                f"{grid.place(total.number)}: skipped this row, as it holds the others' totals."
            )
            return others
    return lines


def find_table(grid: Grid, wanted: Wanted) -> tuple[Line | None, list[Line]]:
    """The header, if there is one, and the rows."""
    top = grid.lines[:HEADER_DEPTH]
    usual = Counter(len(line.filled) for line in reversed(top)).most_common(1)[0][0]
    start = next((at for at, line in enumerate(top) if _is_data(line, wanted)), len(top))
    width = len(grid.lines[min(start, len(grid.lines) - 1)].cells)
    above = [at for at in range(start) if _may_be_header(top[at], usual, width, wanted)]
    if grid.separator == SPACES:
        # Spaces split a title into words too. R's header has no cell for the row names.
        above = [at for at in above if 0 <= width - len(top[at].cells) <= top[at].starts_quoted]
    if above:
        header_at = max(reversed(above), key=lambda at: wanted.count(top[at]))
        return top[header_at], find_rows(grid, header_at)
    if start == len(top):
        raise grid.error(
            top[0].number, f"found no histories. Give a row for each animal, coded {CODES}."
        )
    if start:
        grid.account.assume(
            f"{grid.place(top[0].number)}: skipped {quote(' '.join(top[0].filled))} as a title"
            + (f", and {start - 1} more line(s)." if start > 1 else ".")
        )
    return None, _headerless_rows(grid, grid.lines[start:], wanted)


def _is_data(line: Line, wanted: Wanted) -> bool:
    cells = line.filled
    numbers = [int(cell) for cell in cells if re.fullmatch("[0-9]{1,4}", cell)]
    numbered = len(numbers) > 2 and all(b == a + 1 for a, b in pairwise(numbers))
    if cells[0].startswith("# ") or cells[0] == "#" or (numbered and numbers[-1] > 3):
        return False
    codes = sum(as_code(cell) is not None for cell in cells)
    if wanted.count(line) and (
        numbered or not (codes or any(re.fullmatch("[0-3]{5,}", c) for c in cells))
    ):
        return False
    if len(cells) == 1:
        return 2 * sum(map(str.isdigit, cells[0])) > len(cells[0]) and not re.search(
            "[-/:]", cells[0]
        )
    strings = [
        cell for cell in map(as_history, cells) if re.fullmatch("[0-3]{2,}|[0-3.]{5,}", cell)
    ]
    years = all(re.fullmatch("20[0-3]{2}", string) for string in strings)
    return codes > 0 or (bool(strings) and not (years and len(cells) > 2))


def _may_be_header(line: Line, usual: int, width: int, wanted: Wanted) -> bool:
    if line.cells[0].startswith("#") and not wanted.count(line):
        return False
    if all(re.fullmatch("[-=_:+]{3,}", cell) for cell in line.filled):
        return False
    if len(line.filled) == 1:
        return bool(wanted.count(line)) and len(line.cells) >= width - 1
    return len(line.filled) >= usual - 1 and abs(len(line.cells) - width) <= max(1, width // 2)


def _headerless_rows(grid: Grid, lines: list[Line], wanted: Wanted) -> list[Line]:
    def length(line: Line) -> int:
        return len(line.cells) - [bool(cell) for cell in reversed(line.cells)].index(True)

    data = [line for line in lines[:HEADER_DEPTH] if _is_data(line, wanted)]
    usual = Counter(len(line.cells) for line in data).most_common(1)[0][0]
    for line in lines if grid.separator else ():
        if not length(line) <= usual <= len(line.cells) and _is_data(line, wanted):
            raise grid.error(
                line.number,
                f"histories are of unequal length: this row has {len(line.cells)} values, and most "
                f"have {usual}. Give every animal a code for every occasion.",
            )
    width = max(map(length, lines))
    header = Line(0, ("no header",) * (min(width, usual) if grid.separator else width))
    return find_rows(replace(grid, lines=[header, *lines]), 0)
