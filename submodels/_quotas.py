"""Reads a table of yearly quotas."""

import re
from collections.abc import Mapping
from functools import lru_cache

from wolfabm import InputError, InputFile, read_table

_SYNONYMS = {
    "year": ["years", "calendar year", "anno", "année", "Jahr", "año"],
    "quota": ["quotas", "harvest"],
}


@lru_cache(maxsize=16)
def read_quotas(
    file: InputFile, year_column: str | None, quota_column: str | None
) -> dict[int, int]:
    """Quotas by the table's own years. A year whose quota is empty is left out."""
    named = {"year": year_column, "quota": quota_column}
    # Read as optional, because the reader's advice on a missing column is for population files.
    given = {ours: theirs for ours, theirs in named.items() if theirs}
    table = read_table(file, optional=_SYNONYMS, columns=given, kind="table of quotas")
    for column in _SYNONYMS:
        if not table.has(column):
            raise table.error(
                f"there is no column '{column}' among {', '.join(table.header[:20])}. "
                f'Name yours in the step\'s table, with {column}_column = "NAME".'
            )
    for column, cells in () if quota_column else table.unread_cells():
        if re.search("quota|harvest|cull", column.lower()) and any(map(str.isdigit, cells)):
            raise table.error(
                f"the column '{column}' may hold quotas too. Say which column to read in the "
                'step\'s table, with quota_column = "NAME". If the quotas are in both, add them up.'
            )
    quotas: dict[int, int] = {}
    lines: dict[int, int] = {}
    for row in table:
        year, quota = row.whole_number("year"), row.whole_number("quota", None)
        if lines.setdefault(year, row.line) != row.line:
            raise row.error(f"{year} is on line {lines[year]} too. Keep one row a year.", "year")
        if quota is None:
            continue
        if quota < 0:
            raise row.error("a quota cannot be negative. Write 0 for none.", "quota")
        quotas[year] = quota
    return quotas


class QuotaTable:
    """What `wolfabm check` needs to know of such a table."""

    columns = _SYNONYMS

    @staticmethod
    def read(file: InputFile, columns: Mapping[str, str]) -> None:
        for name in columns.keys() - _SYNONYMS.keys():
            raise InputError(f"a table of quotas has no column '{name}'. Name year or quota.")
        read_quotas(file, columns.get("year"), columns.get("quota"))
