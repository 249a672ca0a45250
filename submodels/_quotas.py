"""Reads a table of yearly quotas."""

from functools import lru_cache

from wolfabm import InputFile, read_table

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
    table = read_table(file, optional=_SYNONYMS, columns={k: v for k, v in named.items() if v})
    for column in _SYNONYMS:
        if not table.has(column):
            raise table.error(
                f"there is no column '{column}' among {', '.join(table.header[:20])}. "
                f'Name yours in the step\'s table, with {column}_column = "NAME".'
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
