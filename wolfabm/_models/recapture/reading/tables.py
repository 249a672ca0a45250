"""Tables of histories, with or without a header: one string an animal, or a column an occasion."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from ...._errors import InputError
from ...._files.cells import CellError, Line, cell_problem, fold, is_missing, listing, quote
from ...._files.columns import HEADER_DEPTH, Wanted
from ...._files.delimited import SPACES
from ...._files.grid import Grid
from ...._files.layout import find_rows
from ...._files.numbers import parse_number
from ...._files.spelling import bare_name
from ..histories import CODES, Histories
from .codes import Schedule, make_histories
from .column import Column, as_code, as_history
from .names import ANIMAL, GROUP, is_sex, place_of, tidy_groups
from .roles import Roles
from .timing import read_timing

_COLUMNS = {
    "id": ANIMAL,
    "history": ("ch", "histories", "capture history", "encounter history", "detection history"),
    "count": ("freq", "frequency", "counts", "effectif"),
    "group": GROUP,
}


def score(lines: Sequence[Line]) -> int:
    return Wanted((), _COLUMNS, {}).score(lines)


def read_history_table(
    grid: Grid,
    given: Mapping[str, str],
    occasion_columns: str | None,
    date_order: str | None,
    schedule: Schedule,
) -> Histories:
    wanted = Wanted((), _COLUMNS, given)
    header, lines = _find_table(grid, wanted)
    if not lines:
        raise InputError(f"{grid.name} has no rows below its header. Give one for each animal.")
    lines = _without_totals(grid, lines)
    names = header.cells if header else [str(at + 1) for at in range(len(lines[0].cells))]
    cells = zip(*(line.cells for line in lines), strict=True)
    columns = [Column(at, name, next(cells), bool(header)) for at, name in enumerate(names)]
    place = grid.place((header or lines[0]).number)
    named = {role: columns[at] for role, at in wanted.locate(names, place).items()}
    roles = Roles(
        place, columns, named, occasion_columns, grid.account, no_count=given.get("count") == ""
    )
    ids, group, count = map(roles.named.get, ("id", "group", "count"))
    if ids and not count:
        _refuse_repeats(grid, lines, ids)
    places = [place_of(grid, line.number) for line in lines]
    intervals = _order_occasions(grid, place, roles, date_order, schedule) if header else None
    _record_roles(grid, roles, len(lines))
    rows = _events(grid, lines, roles)
    if not any("2" in row for row in rows):
        _mention_states(grid, place, [c for c in roles.unread if not c.is_total_of(roles.data)])
    return make_histories(
        rows,
        places,
        grid.name,
        grid.account,
        schedule,
        ids=[cell or at for cell, at in zip(ids.cells, places, strict=True)] if ids else None,
        groups=tidy_groups(group.cells) if group else None,
        counts=[_count(grid, line, count) for line in lines] if count else None,
        occasions=[column.name for column in roles.occasions] or None if header else None,
        intervals=intervals,
    )


def _record_roles(grid: Grid, roles: Roles, rows: int) -> None:
    account = grid.account
    account.rows, account.columns_left_out = rows, [column.name for column in roles.unread]
    account.columns = {role: column.name for role, column in roles.named.items()}
    if roles.occasions:
        account.columns["occasions"] = f"{roles.occasions[0].name} to {roles.occasions[-1].name}"


def _order_occasions(
    grid: Grid, place: str, roles: Roles, date_order: str | None, schedule: Schedule
) -> list[float] | None:
    """Puts the occasions in the order of their headings. Returns the intervals, if unequal."""
    timing = read_timing([column.name for column in roles.occasions], date_order)
    if timing is None:
        return None
    roles.occasions = [roles.occasions[at] for at in timing.order]
    names = [column.name for column in roles.occasions]
    if timing.order != sorted(timing.order):
        grid.account.assume(
            f"{place}: the occasions' columns are not in the order of their headings, and are "
            f"read as {', '.join(names)}. If wrong, rename them."
        )
    if timing.unit == "stated unit" or schedule.intervals is not None:
        return timing.intervals
    if not timing.unit:
        grid.account.assume(
            f"{place}: the occasions are read as {listing(names, 8)}, equally far apart. If they "
            "are not, give the times between them with --intervals."
        )
    elif not timing.is_even:
        longest = timing.intervals.index(max(timing.intervals))
        grid.account.assume(
            f"{place}: the occasions are unequally far apart, with a gap from {names[longest]} to "
            f"{names[longest + 1]}. The intervals are read as "
            f"{', '.join(f'{length:.3g}' for length in timing.intervals)}, and survival is per "
            f"{timing.unit}. A time with no search needs no column, or one filled with dots. To "
            "overrule this, pass --intervals equal, or your own."
        )
        grid.account.facts["Unit of time"] = timing.unit
        return timing.intervals
    return None


def _mention_states(grid: Grid, place: str, unread: list[Column]) -> None:
    """With no hybrid in the histories, a column that sorts the animals may hold their state."""
    for column in unread:
        values = {cell for cell in column.cells if not is_missing(cell)}
        sorts = 1 < len(values) <= min(4, len(column.cells) - 1) and fold(column.name) != "age"
        shares = values and all(re.fullmatch(r"0?[.,]\d+|[01]", value) for value in values)
        if (sorts or shares) and not is_sex(column.name, values):
            grid.account.assume(
                f"{place}: no animal is coded as a hybrid, and {column} is not read. If it tells "
                "hybrids from parentals, put that in the histories: hybrids are coded 2."
            )


def _without_totals(grid: Grid, lines: list[Line]) -> list[Line]:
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


def _events(grid: Grid, lines: list[Line], roles: Roles) -> list[Sequence[str]]:
    for column in (*roles.occasions, *roles.named.values()):
        for line, cell in zip(lines, column.cells, strict=True):
            if len(cell) > 1 and (problem := cell_problem(cell)):
                raise InputError(f"{grid.place(line.number)}, {column}: {problem}")
    if roles.occasions:
        rows = [[as_code(cell) or cell for cell in column.cells] for column in roles.occasions]
        return list(zip(*rows, strict=True))
    history = roles.named["history"]
    for line, cell in zip(lines, history.cells, strict=True):
        if is_missing(cell):
            raise grid.error(line.number, "the history is missing. Add it, or remove the row.")
        if re.fullmatch(r"\d(?:[.,]\d+)?[eE]\+\d+", cell):
            raise grid.error(
                line.number,
                f"the spreadsheet stored a long history as a number, {cell}, and so has lost "
                "digits. Go back to the original, and format the column as text.",
            )
    return [as_history(cell) for cell in history.cells]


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
    spellings: dict[str, str] = {}
    for name, line_number in first.items():
        if (other := spellings.setdefault(bare_name(name), name)) != name:
            grid.account.assume(
                f"{grid.place(line_number)}: {quote(name)} and {quote(other)} are read as two "
                "animals. If they are one, join their rows."
            )
            break
