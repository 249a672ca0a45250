"""Tables of histories, with or without a header: one string an animal, or a column an occasion."""

import re
from collections.abc import Mapping, Sequence

from ..._errors import InputError
from ..._io.cells import CellError, Line, cell_problem, fold, is_missing, listing, quote
from ..._io.columns import Wanted, how_to_ignore
from ..._io.grid import Grid
from ..._io.numbers import parse_number
from ..._io.spelling import bare_name
from ..histories import Histories
from .codes import Schedule, make_histories
from .column import Column, as_code, as_history
from .names import ANIMAL, GROUP, is_sex, place_of, tidy_groups
from .roles import Roles
from .rows import find_table, without_totals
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
    header, lines = find_table(grid, wanted)
    if not lines:
        raise InputError(f"{grid.name} has no rows below its header. Give one for each animal.")
    lines = without_totals(grid, lines)
    names = header.cells if header else [str(at + 1) for at in range(len(lines[0].cells))]
    cells = zip(*(line.cells for line in lines), strict=True)
    columns = [Column(at, name, next(cells), bool(header)) for at, name in enumerate(names)]
    place = grid.place((header or lines[0]).number)
    ignored = grid.ignored(names, place)
    offered = ["" if at in ignored else name for at, name in enumerate(names)]
    found = wanted.locate(offered, place, rows=lines)
    named = {role: columns[at] for role, at in found.items()}
    no_count = given.get("count") == ""
    roles = Roles(place, columns, named, occasion_columns, no_count=no_count, ignored=ignored)
    ids, group, count = map(roles.named.get, ("id", "group", "count"))
    if ids and not count:
        _refuse_repeats(grid, lines, ids)
    places = [place_of(grid, line.number) for line in lines]
    intervals = _order_occasions(grid, place, roles, date_order, schedule) if header else None
    _record_roles(grid, roles, len(lines))
    grid.account.columns_left_out += [names[at] for at in sorted(ignored)]
    rows = _events(grid, lines, roles)
    if not any("2" in row for row in rows):
        unread = [column for column in roles.unread if not column.is_total_of(roles.data)]
        if group and "group" not in given and re.search("(?i)hybrid|dog", " ".join(group.cells)):
            unread.append(group)
        _refuse_unread_states(place, unread)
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
    headings = [column.name for column in roles.occasions]
    timing = read_timing(headings, date_order)
    if timing is None:
        return None
    if timing.is_ambiguous and schedule.intervals is None:
        raise InputError(
            f"{place}: the dates {listing(headings, 4)} can be read day first or month first. "
            "Pass --date-order dmy or --date-order mdy."
        )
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
        raise InputError(
            f"{place}: the headings {listing(names, 8)} do not show how far apart the occasions "
            "are. Pass --intervals equal, or the times between them, as in --intervals 1,1,3."
        )
    if not timing.is_even:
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


def _refuse_unread_states(place: str, unread: list[Column]) -> None:
    """With no hybrid in the histories, a column that sorts the animals may hold their state."""
    if names := [column.name for column in unread if _may_be_state(column)]:
        raise InputError(
            f"{place}: no animal is coded as a hybrid, and the column {listing(names)} is not read "
            "as a state. If it tells hybrids from parentals, say so in the histories: hybrids are "
            f"coded 2. If not, pass {how_to_ignore(*names)}."
        )


def _may_be_state(column: Column) -> bool:
    values = {cell for cell in column.cells if not is_missing(cell)}
    sorts = 1 < len(values) <= min(4, len(column.cells) - 1) and fold(column.name) != "age"
    shares = values and all(re.fullmatch(r"0?[.,]\d+|[01]", value) for value in values)
    return bool(sorts or shares) and not is_sex(column.name, values)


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
    if all(re.fullmatch(r"[1-3][0-3]{14}0{2,}", cell) for cell in history.cells):
        raise InputError(
            f"{grid.name}: every history is 0 after its 15th digit. If a spreadsheet stored them "
            "as numbers it has lost digits: go back to the original, and format the column as text."
        )
    return [as_history(cell) for cell in history.cells]


def _count(grid: Grid, line: Line, column: Column) -> float:
    cell = line.cells[column.position]
    try:
        # A count is whole, so 1,250 is a thousand and more. Only 1,000 can be read two ways.
        return parse_number(cell, lambda: None if cell.endswith("000") else "")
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
            raise grid.error(
                line_number,
                f"{quote(name)} and {quote(other)} look like one animal. Join their rows, or give "
                "each a clearly different name.",
            )
