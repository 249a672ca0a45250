"""Opens a table of animals, and tests the choice of its id and parent columns against the data."""

from collections.abc import Mapping
from typing import NamedTuple

from .._io.columns import Wanted
from .._io.grid import Grid, read_grid
from .._io.source import Source
from .._io.table import Table
from .id_column import find_rival
from .roles import SHORT_PARENTS
from .unread_columns import EVIDENCE, absent_parents, check_for_parents

Synonyms = Mapping[str, list[str]]


class AnimalTable(NamedTuple):
    table: Table
    grid: Grid
    wanted: Wanted
    #: The column in which parents are looked up, if that is not the id.
    lookup_column: str | None = None

    def naming(self, name: str, column: str) -> "AnimalTable":
        """The same table, with one of the file's columns in a new role."""
        wanted = self.wanted.with_given(self.wanted.given | {name: column})
        return self._replace(table=Table(self.grid, wanted), wanted=wanted)


def open_animals(
    file: Source, kind: str, required: Synonyms, optional: Synonyms, columns: Mapping[str, str]
) -> AnimalTable:
    wanted = Wanted(required, optional, columns, EVIDENCE)
    grid = read_grid(file, wanted.score, kind)
    short = Wanted(SHORT_PARENTS.values(), (), {})
    if short.score(grid.lines) == len(SHORT_PARENTS):
        more = {role: [*optional[role], word] for role, word in SHORT_PARENTS.items()}
        wanted = Wanted(required, {**optional, **more}, columns, EVIDENCE)
    found = AnimalTable(Table(grid, wanted), grid, wanted)
    if not len(found.table):
        raise found.table.error("there are no animals. Add a row for each below the header.")
    rival = find_rival(found.table, grid.account.columns["id"], is_named="id" in wanted.given)
    if rival and rival.is_better_id:
        found = found.naming("id", rival.column)
    elif rival:
        found = found._replace(lookup_column=rival.column)
        found.table.has(rival.column)
    if absent := absent_parents(found.table, set(wanted.given)):
        check_for_parents(found.table, absent)
    return found
