"""Tells the three kinds of file apart."""

import datetime
from collections.abc import Iterable, Mapping, Sequence

from ..._core.whole_numbers import taking_whole_floats
from ..._errors import InputError
from ..._io.account import Account, keep_account
from ..._io.dates import ORDERS
from ..._io.grid import read_grid
from ..._io.source import InputFile, Source
from ..histories import Histories
from . import mark, samples, tables
from .codes import Schedule
from .headed import as_plain_table


@taking_whole_floats
def read_histories(
    file: Source,
    *,
    columns: Mapping[str, str] | None = None,
    occasion_columns: str | None = None,
    groups: int | Sequence[str] | None = None,
    rule: str | float | tuple[float, float] | None = None,
    q: "Source | None" = None,
    period: str | None = None,
    start: str | datetime.date | None = None,
    date_order: str | None = None,
    assignment: str | None = None,
    intervals: Sequence[float] | str | None = None,
    not_searched: Sequence[int] | str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    ignore: Iterable[str] | None = None,
) -> Histories:
    """Reads a table of histories, a MARK .inp file, or a table of dated genetic samples.

    Args:
        file: A path, or a data frame.
        columns: The file's name for each of ours, or its position where there is no header.
        occasion_columns: In a table of histories, a range of names or positions such as "2:6".
        groups: In a MARK file, the number of groups or their names.
        rule: For samples: "A", "B" (the default), one threshold of q or a pair.
        q: For samples, a table with each animal's id and q, as `wolfabm.assign` gives it.
        period: For samples, the length of an occasion; "2 months" by default.
        start: For samples, the first day of the first occasion.
        date_order: "dmy" or "mdy", where the dates do not show it.
        assignment: "first" or "every". For samples, "every" classes each occasion by its own
            samples. Either confirms that codes which look like deaths are live captures.
        intervals: The time from each occasion to the next, or "equal". By default it is read
            from years, months or dates in the headings.
        not_searched: The occasions, counted from 1, on which nobody searched. Those marked
            for every animal, as with "." or NA, are added. It is needed if an occasion has no
            detection; "none" says that all were searched.
        sheet: The sheet of a workbook.
        encoding: The encoding of a text file.
        ignore: The columns of the table to leave out on purpose.

    Returns:
        The histories. Their `account` says how the file was read.
    """
    file, columns = (
        InputFile.read(file, sheet=sheet, encoding=encoding, ignore=ignore),
        dict(columns or {}),
    )
    schedule = Schedule(intervals, not_searched, assignment)
    if date_order not in (None, *ORDERS):
        raise InputError(f"--date-order is '{date_order}'. Choose from: {', '.join(ORDERS)}.")
    for_samples = {"rule": rule, "q": q, "period": period, "start": start}
    if mark.is_mark_file(file):
        for_tables = {"column": columns or None, "occasion-columns": occasion_columns}
        for_tables["ignore"] = ", ".join(file.ignore) or None
        _refuse_options(file, "a MARK file", for_samples | for_tables | {"date-order": date_order})
        account = Account(file.name, "capture histories")
        keep_account(file, account, "histories")
        return mark.read_mark(file, groups, account, schedule)
    grid = read_grid(file, lambda lines: max(tables.score(lines), samples.score(lines)))
    _refuse_options(file, "a table", {"groups": groups})
    sampled = any(value is not None for value in for_samples.values())
    if sampled or samples.is_sample_table(grid, columns):
        for_histories = {"occasion-columns": occasion_columns, "intervals": intervals}
        _refuse_options(file, "a table of samples", for_histories)
        grid.account.kind = "samples"
        q_file = None if q is None else InputFile.read(q)
        pooling = samples.Pooling(rule, period, start, date_order, assignment, q_file)
        return samples.read_samples(grid, columns, pooling, schedule)
    grid.account.kind = "capture histories"
    keep_account(file, grid.account, "histories")
    plain = as_plain_table(grid)
    return tables.read_history_table(plain, columns, occasion_columns, date_order, schedule)


def _refuse_options(file: InputFile, kind: str, options: Mapping[str, object]) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(f"{file} is {kind}, to which --{name} does not apply. Leave it out.")
