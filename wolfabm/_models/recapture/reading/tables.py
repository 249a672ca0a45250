"""Tables of histories, with or without a header: one string an animal, or a column an occasion."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

from ...._errors import InputError, notice
from ...._files.cells import CellError, Line, is_missing, quote
from ...._files.columns import HEADER_DEPTH, Wanted
from ...._files.delimited import SPACES
from ...._files.grid import Grid
from ...._files.layout import find_rows
from ...._files.numbers import parse_number
from ..histories import CODES, Histories
from .names import ANIMAL, GROUP, place_of, tidy_groups
from .roles import Column, Roles, as_code, as_history

_COLUMNS = {
    "id": ANIMAL,
    "history": ("ch", "histories", "capture history", "encounter history", "detection history"),
    "count": ("freq", "frequency", "counts", "effectif"),
    "group": GROUP,
}


def score(lines: Sequence[Line]) -> int:
    return Wanted((), _COLUMNS, {}).score(lines)


def read_history_table(
    grid: Grid, given: Mapping[str, str], occasion_columns: str | None
) -> Histories:
    wanted = Wanted((), _COLUMNS, given)
    header, lines = _find_table(grid, wanted)
    if not lines:
        raise InputError(f"{grid.name} has no rows below its header. Give one for each animal.")
    names = header.cells if header else [str(at + 1) for at in range(len(lines[0].cells))]
    cells = zip(*(line.cells for line in lines), strict=True)
    columns = [Column(at, name, next(cells), bool(header)) for at, name in enumerate(names)]
    place = grid.place((header or lines[0]).number)
    named = {role: columns[at] for role, at in wanted.locate(names, place).items()}
    roles = Roles(place, columns, named, occasion_columns, no_count=given.get("count") == "")
    ids, group, count = map(roles.named.get, ("id", "group", "count"))
    if ids and not count:
        _refuse_repeats(grid, lines, ids)
    places = [place_of(grid, line.number) for line in lines]
    labelled = header and roles.occasions
    return Histories(
        _events(grid, lines, roles),
        ids=[cell or at for cell, at in zip(ids.cells, places, strict=True)] if ids else None,
        groups=tidy_groups(group.cells) if group else None,
        counts=[_count(grid, line, count) for line in lines] if count else None,
        occasions=[column.name for column in roles.occasions] if labelled else None,
        source=grid.name,
        places=places,
    )


def _find_table(grid: Grid, wanted: Wanted) -> tuple[Line | None, list[Line]]:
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
        notice(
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
    strings = [cell for cell in map(as_history, cells) if re.fullmatch("[0-3]{2,}", cell)]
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
    return find_rows(Grid(grid.name, [header, *lines], grid.separator), 0)


def _events(grid: Grid, lines: list[Line], roles: Roles) -> list[Sequence[str]]:
    if not roles.occasions:
        history = roles.named["history"]
        for line, cell in zip(lines, history.cells, strict=True):
            if is_missing(cell):
                raise grid.error(line.number, "the history is missing. Add it, or remove the row.")
        return [as_history(cell) for cell in history.cells]
    rows = [[as_code(cell) or cell for cell in column.cells] for column in roles.occasions]
    if any("" in row for row in rows) and not any("0" in row for row in rows):
        notice(f"{grid.name}: there is no code 0, so empty cells are read as not seen.")
        rows = [[cell or "0" for cell in row] for row in rows]
    histories: list[Sequence[str]] = list(zip(*rows, strict=True))
    for line, codes in zip(lines, histories, strict=True):
        if "" in codes:
            raise grid.error(
                line.number,
                f"{roles.occasions[codes.index('')]} is empty, which leaves histories of unequal "
                "length. Write 0 where an animal was not seen.",
            )
    return histories


def _count(grid: Grid, line: Line, column: Column) -> float:
    cell = line.cells[column.position]
    try:
        return parse_number(cell, lambda: None)
    except CellError as problem:
        raise grid.error(line.number, f"the count {quote(cell)} {problem}") from None


def _refuse_repeats(grid: Grid, lines: list[Line], ids: Column) -> None:
    first: dict[str, int] = {}
    for line, name in zip(lines, ids.cells, strict=True):
        if not is_missing(name) and first.setdefault(name, line.number) != line.number:
            raise grid.error(
                line.number,
                f"{quote(name)} is also on line {first[name]}. Give each animal one row. If "
                f'{ids} does not name animals, pass --column id="".',
            )
