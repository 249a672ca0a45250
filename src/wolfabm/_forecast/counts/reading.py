"""Reads a table of yearly counts."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from statistics import NormalDist

import numpy as np

from ..._errors import InputError, Message, Phrase, suggest
from ..._io.account import Account, accounts_of
from ..._io.cells import quote
from ..._io.source import InputFile
from ..._io.table import Row, Table
from .cells import Count, read_animals, read_column, read_years
from .columns import KIND, open_counts
from .series import FEWEST_COUNTS, Array, Series

LISTED = ("before-count", "after-count")
_LONGEST_GAP = 30
_MOST_YEARS = 300


def read_counts(
    file: InputFile,
    columns: Mapping[str, str] | None = None,
    *,
    removals: str = "before-count",
    interval: float = 0.95,
) -> tuple[Series, Account]:
    """Reads the counts, or refuses them with the cause.

    Args:
        file: The table.
        columns: The user's own names for columns, as {our name: theirs}.
        removals: Whether a row's removals and releases came "before-count" or "after-count".
        interval: The level of the interval from `lower` to `upper`.

    Returns:
        The series, and the account of how it was read.
    """
    if removals not in LISTED:
        raise InputError(f"--removals cannot be '{removals}'. {suggest(str(removals), LISTED)}")
    table = open_counts(file, columns or {})
    account = next(a for a in accounts_of(file, (columns or {}).values()) if a.kind == KIND)
    by_year = _by_year(table)
    rows = list(by_year.values())
    wolves, packs = read_column(rows, "wolves"), read_column(rows, "packs")
    most = max(sum(count is not None for count in column) for column in (wolves, packs))
    if most < FEWEST_COUNTS:
        raise table.error(
            f"a fit needs at least {FEWEST_COUNTS} years with a count, and there are {most}. To "
            "project from one number, run a scenario with [start] wolves = N."
        )
    for role in ("wolves", "lower"):
        _check_level(table, account.columns.get(role, ""), interval)
    errors = _stated_errors(table, rows, wolves, interval)
    first = next(year for year, *pair in zip(by_year, wolves, packs, strict=True) if any(pair))
    is_after = removals == "after-count"
    years = range(first, max(by_year) + 1 + is_after)

    def yearly(values: list[float]) -> Array:
        known = dict(zip(by_year, values, strict=True))
        return np.array([known.get(year, np.nan) for year in years])

    series = Series(
        first,
        yearly([each.value if each else np.nan for each in wolves]),
        yearly([each.value if each else np.nan for each in packs]),
        _carried_on(yearly(errors)),
        _moved(by_year, "removed", years, is_after),
        _moved(by_year, "released", years, is_after),
    )
    series = replace(series, doubts=tuple(_doubts(table, series, by_year)))
    account.facts["Counts"] = f"{len(series.counted)}, from {first} to {first + series.last}"
    timing = f"after the first count; those of a row came {removals.replace('-', ' its ')}"
    for role, total in (("removed", series.removed.sum()), ("released", series.released.sum())):
        told = f"{total:,} {timing}" if table.has(role) else "none, as no column lists them"
        account.facts[f"Wolves {role}"] = told
    return series, account


def _by_year(table: Table) -> dict[int, Row]:
    rows, found = list(table), dict[int, Row]()
    for year, row in zip(read_years(rows), rows, strict=True):
        if found.setdefault(year, row) is not row:
            raise row.error(
                f"{year} is on line {found[year].line} too. Keep one row a year; if the rows are "
                "regions, add them up.",
                "year",
            )
    years = sorted(found)
    for before, year in pairwise(years):
        if year - before > _LONGEST_GAP or year - years[0] > _MOST_YEARS:
            raise found[year].error(f"{year} is too long after {before}. Check both years.", "year")
    if years and (absent := sorted(set(range(years[0], years[-1])) - set(years))):
        table.note(
            f"there is no row for {', '.join(map(str, absent[:10]))}{' ...' * (len(absent) > 10)}. "
            "Removals and releases between two rows were spread evenly over the years."
        )
    return {year: found[year] for year in years}


def _moved(by_year: dict[int, Row], column: str, years: range, is_after: bool) -> Array:
    """The animals taken out or put in during the year before each count."""
    moved = np.zeros(len(years), int)
    for before, year in pairwise([*by_year, *[max(by_year) + 1] * is_after]):
        if before >= years.start:
            total = read_animals(by_year[before if is_after else year], column)
            so_far = np.round(np.linspace(0, total, year - before + 1))
            moved[before + 1 - years.start : year + 1 - years.start] = np.diff(so_far)
    return moved


def _check_level(table: Table, heading: str, level: float) -> None:
    stated = re.search(r"(?<![\d.])([5-9]\d)(?![\d.])", heading)
    if stated and int(stated[1]) != round(100 * level):
        raise table.error(
            f"{quote(heading)} speaks of a {stated[1]}% interval, not of a {100 * level:g}% "
            "one. Fit it with "
            + Message(Phrase("option", "--interval", "Interval at"))
            + f" 0.{stated[1]}, or rename the column."
        )


def _stated_errors(
    table: Table, rows: list[Row], wolves: list[Count | None], level: float
) -> list[float]:
    if table.has("lower") != table.has("upper"):
        raise table.error(
            "an interval needs both the columns 'lower' and 'upper'. Name the other with "
            + Message(Phrase("menu", "--column", "column"), ".")
        )
    width = 2 * NormalDist().inv_cdf(0.5 + level / 2)
    errors = []
    columns = [read_column(rows, name) for name in ("se", "lower", "upper")]
    for row, count, se, lower, upper in zip(rows, wolves, *columns, strict=True):
        if bool(lower) != bool(upper):
            raise row.error("the interval lacks one end. Give both, or neither.")
        ends = (lower.value, upper.value) if lower and upper else count and count.ends
        if not count:
            if se or ends:
                raise row.error("there is an error or interval, but no count of wolves. Add it.")
            errors.append(np.nan)
        elif ends and not ends[0] <= count.value <= ends[1]:
            raise row.error(
                f"the count {count.value:g} is outside its interval, {ends[0]:g} to {ends[1]:g}."
            )
        elif se:
            errors.append(np.sqrt(np.log1p((se.value / (count.value + 1)) ** 2)))
        else:
            errors.append((np.log1p(ends[1]) - np.log1p(ends[0])) / width if ends else np.nan)
    if any(count and count.ends for count in wolves) or (
        table.has("lower") and not table.has("se")
    ):
        table.note(
            f"the lower and upper ends were taken as a {100 * level:g}% interval ("
            + Message(Phrase("option", "--interval", "see Interval"), ").")
        )
    return errors


def _carried_on(errors: Array) -> Array:
    """A count with no stated error is no surer than the one before."""
    for at in np.flatnonzero(np.isnan(errors)):
        errors[at] = errors[at - 1] if at else 0.0
    return errors


def _doubts(table: Table, series: Series, by_year: dict[int, Row]) -> list[str]:
    """Refuses what cannot be true, and returns what is merely unlikely."""
    sizes, first = series.sizes, series.first_year
    if not np.nanmax(sizes):
        raise table.error("every count is 0, so there is no population to fit.")
    doubts = []
    for at in np.flatnonzero(series.packs > series.wolves).tolist():
        raise by_year[first + at].error("there are more packs than wolves. Check the columns.")
    for before, at in pairwise(series.counted):
        low, high = sorted((sizes[before], sizes[at]))
        both = f"{sizes[before]:g} wolves in {first + before} and {sizes[at]:g} in {first + at}"
        if high > 200 and low < 10 and low % 1:
            raise table.error(f"it has {both}. Write thousands without a mark, as in 1080.")
        if high > 5 * (at - before) * (low + series.released[before + 1 : at + 1].sum() + 3):
            doubts.append(f"The table has {both}. Check both; a year with no count is left empty.")
    for at in np.flatnonzero(series.removed).tolist():
        before = series.counted[series.counted < at][-1]
        around = [before, *series.counted[series.counted >= at][:1]]
        there = sizes[around].max() + series.released[before + 1 : at + 1].sum()
        told = (
            f"{series.removed[at]:,} wolves are removed in the year to {first + at}, but "
            f"{sizes[before]:g} were counted in {first + before}"
        )
        if series.removed[at] > 2 * there + 5:
            raise table.error(f"{told}. Give each year's own removals, from this population only.")
        if series.removed[at] > there:
            doubts.append(f"{told}. Check the removals.")
    return doubts
