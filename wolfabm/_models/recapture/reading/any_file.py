"""Tells the three kinds of file apart."""

import datetime
from collections.abc import Mapping, Sequence
from os import PathLike

from ...._errors import InputError
from ...._files.grid import read_grid
from ...._files.source import InputFile
from ..histories import Histories
from . import mark, samples, tables


def read_histories(
    file: str | PathLike[str] | InputFile,
    *,
    columns: Mapping[str, str] | None = None,
    occasion_columns: str | None = None,
    groups: int | Sequence[str] | None = None,
    rule: str | float | tuple[float, float] | None = None,
    period: str | None = None,
    start: str | datetime.date | None = None,
    date_order: str | None = None,
    assignment: str | None = None,
) -> Histories:
    """Reads a table of histories, a MARK .inp file, or a table of dated genetic samples.

    Tables: `columns` maps our names to the file's, or to positions where there is no header.
    `occasion_columns` is a range of names or positions, such as "2:6".

    MARK files: `groups` is the number of groups, or their names.

    Samples: `rule` is "A", "B" (the default), one threshold of q or a pair. `period` is the length
    of an occasion ("2 months" by default) and `start` the first day. `date_order` is "dmy" or
    "mdy". An animal is classed once, unless `assignment` is "every".
    """
    file, columns = InputFile.read(file), dict(columns or {})
    for_samples = {"rule": rule, "period": period, "start": start, "date-order": date_order}
    for_tables = {"column": columns or None, "occasion-columns": occasion_columns}
    if mark.is_mark_file(file):
        _refuse_options(file, "a MARK file", for_samples | for_tables)
        return mark.read_mark(file, groups)
    grid = read_grid(file, lambda lines: max(tables.score(lines), samples.score(lines)))
    _refuse_options(file, "a table", {"groups": groups})
    sampled = any(value is not None for value in for_samples.values())
    if sampled or samples.is_sample_table(grid, columns):
        _refuse_options(file, "a table of samples", {"occasion-columns": occasion_columns})
        return samples.read_samples(grid, columns, rule, period, start, date_order, assignment)
    return tables.read_history_table(grid, columns, occasion_columns)


def _refuse_options(file: InputFile, kind: str, options: Mapping[str, object]) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(f"{file} is {kind}, to which --{name} does not apply. Leave it out.")
