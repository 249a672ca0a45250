"""The kinds of file that `check` knows. A new kind is one entry in `kinds`.

A step or plugin adds its table under the entry point `wolfabm.tables`: a class with `columns`
(names and their synonyms) and `read(file, columns)`.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from importlib.metadata import entry_points
from typing import Any

from .._errors import InputError
from .._forecast.counts import columns as counts
from .._forecast.counts.reading import read_counts
from .._genetics.reading import frequencies
from .._genetics.reading.any_file import read_markers
from .._io.account import Account, accounts_of
from .._io.columns import Names, Wanted
from .._io.grid import Grid, read_grid
from .._io.source import InputFile
from .._io.table import read_table
from .._landscape import sites
from .._pedigree.reader import read_pedigree
from .._pedigree.roles import ID, PARENTS, SHORT_PARENTS
from .._recapture.reading import mark, samples, tables
from .._recapture.reading.any_file import read_histories
from .._wolves.start.reading import q_values
from .._wolves.start.reading.pack_table import COUNTS, PACK, read_pack_table
from .._wolves.start.reading.wolf_table import REQUIRED, read_population
from . import markers

_CODES = re.compile(r"(?<!\S)(?:[0-3]{3,}|[0-3](?: (?:[0-3.]|NA)){2,})(?!\S)")


@dataclass
class Request:
    """A file, and what the user has said about it."""

    file: InputFile
    columns: Mapping[str, str]
    options: Mapping[str, Any]

    @cached_property
    def grid(self) -> Grid:
        wanted = [Wanted(kind.columns, (), {}) for kind in kinds().values()]
        scores = [samples.score, tables.score, *(each.score for each in wanted)]
        return read_grid(self.file, lambda lines: max(score(lines) for score in scores))

    def count(self, names: Names) -> int:
        """How many of these columns the file has, or the user has named."""
        asked = Wanted(names, (), {}).required
        rest = {name: words for name, words in asked.items() if name not in self.columns}
        return len(asked) - len(rest) + Wanted(rest, (), {}).score(self.grid.lines)


@dataclass(frozen=True)
class Kind:
    read: Callable[[Request], Account]
    fits: Callable[[Request], bool]
    #: The columns that tell on which sheet, and with which separator, such a table stands.
    columns: Names = ()
    takes_options: bool = False


def kinds() -> dict[str, Kind]:
    """In the order in which they are tried."""
    return {
        "genotypes": Kind(
            lambda it: markers.read_genotypes(it.file, it.columns, it.options),
            lambda it: _is_table(it) and markers.is_surely_genotypes(it.file, it.options),
            takes_options=True,
        ),
        "frequencies": Kind(
            lambda it: read_markers(it.file, "frequencies", columns=it.columns).account,
            lambda it: _is_table(it) and it.count(frequencies.REQUIRED) > 2,
            frequencies.REQUIRED,
        ),
        "population": Kind(
            lambda it: read_population(it.file, it.columns).account,
            lambda it: _is_table(it) and it.count(REQUIRED) > 3,
            REQUIRED | PARENTS,
        ),
        "packs": Kind(
            lambda it: read_pack_table(it.file, it.columns).account,
            lambda it: _is_table(it) and _has_a_row_a_pack(it),
            PACK | COUNTS,
        ),
        "pedigree": Kind(
            lambda it: read_pedigree(it.file, it.columns).account,
            lambda it: _is_table(it) and _has_parents(it),
            ID | PARENTS,
        ),
        "counts": Kind(
            lambda it: read_counts(it.file, it.columns)[1],
            lambda it: _is_table(it) and it.count(counts.YEAR) > 0 < it.count(counts.COUNTED),
            counts.YEAR | counts.COUNTED,
        ),
        **{entry.name: _registered(entry.load()) for entry in entry_points(group="wolfabm.tables")},
        "q": Kind(
            lambda it: q_values.QValues(it.file).account,
            lambda it: _is_table(it) and it.count(["id", "q", "lower", "upper"]) == 4,
        ),
        "sites": Kind(
            lambda it: sites.check_sites(it.file, it.columns),
            lambda it: _is_table(it) and _has_sites(it),
            sites.COLUMNS,
        ),
        "samples": Kind(
            lambda it: _read_captures(it, rule="B"),
            lambda it: _is_table(it) and samples.is_sample_table(it.grid, it.columns),
            takes_options=True,
        ),
        "histories": Kind(
            _read_captures, lambda it: not _is_table(it) or _has_codes(it), takes_options=True
        ),
        "table": Kind(_read_any_table, lambda it: False),
    }


def _is_table(request: Request) -> bool:
    return not mark.is_mark_file(request.file)


def _has_a_row_a_pack(request: Request) -> bool:
    of_animals = {name: REQUIRED[name] for name in ("sex", "age")}
    return bool(request.count(PACK) and request.count(COUNTS)) and not request.count(of_animals)


def _has_parents(request: Request) -> bool:
    if request.file.name.lower().endswith((".fam", ".ped")):
        return True
    return bool(request.count(PARENTS)) or request.count(SHORT_PARENTS.values()) > 1


def _has_sites(request: Request) -> bool:
    """Samples and counts may have coordinates too, but have a date or a year."""
    has_place = max(request.count(["x", "y"]), request.count(["x_m", "y_m"])) == 2
    is_dated = request.count(["date", "year"]) or samples.is_sample_table(request.grid, {})
    return has_place and not is_dated


def _has_codes(request: Request) -> bool:
    rows = [" ".join(line.cells) for line in request.grid.lines[-20:]]
    coded = sum(bool(_CODES.search(row)) for row in rows)
    return 2 * coded >= len(rows) or bool(request.count({"history": ["ch"]}))


def _registered(table: Any) -> Kind:
    def read(request: Request) -> Account:
        table.read(request.file, request.columns)
        found = accounts_of(request.file, request.columns.values())
        return max(found, key=lambda account: len(account.columns.keys() & set(table.columns)))

    return Kind(
        read,
        lambda it: _is_table(it) and 2 * it.count(table.columns) > len(table.columns),
        table.columns,
    )


def _read_captures(request: Request, **defaults: Any) -> Account:
    options = defaults | dict(request.options)
    for name in options.keys() & markers.OPTIONS:
        raise InputError(f"--{name.replace('_', '-')} is for genotypes. Leave it out.")
    histories = read_histories(request.file, columns=request.columns, **options)
    return Account(**histories.account or {})


def _read_any_table(request: Request) -> Account:
    kind = "a table of no known kind, such as one of draws"
    read_table(request.file, optional=list(request.columns), columns=request.columns, kind=kind)
    return next(each for each in accounts_of(request.file) if each.kind == kind)
