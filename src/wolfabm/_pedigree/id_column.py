"""Which column the parents refer to. Studbooks often have two that identify an animal."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from .._errors import Message, Phrase
from .._io.cells import is_missing, quote
from .._io.spelling import is_unsampled, loose_name, means_unknown
from .._io.table import Table
from .roles import ROLE_OF_SEX, stated_sex

_NEARLY_ALL = 0.9


class Rival(NamedTuple):
    """The column in which the parents are to be looked up, in place of the id column."""

    column: str
    is_better_id: bool


class _Fit(NamedTuple):
    """How well the parents fit when they are looked up in one column."""

    column: str
    rows: dict[str, int]  # the row of each parent that is found
    contradictions: int
    faults: int  # contradictions, and parents that are not found
    is_counter: bool
    filled: float
    is_complete: bool


def find_rival(table: Table, id_header: str, *, is_named: bool) -> Rival | None:
    """A column that fits the parents clearly better. One that may do so stops the reading.

    `is_named` says that the user chose the id column, which settles every doubtful case.
    """
    if not table.unread:
        return None
    parents = _Parents(table)
    fits = [fit for column in table.unread if (fit := parents.fit(column))]
    if not fits or not (ours := parents.fit("id", always=True)):
        return None
    for fit in sorted(fits, key=lambda fit: (fit.faults, fit.is_counter)):
        if fit.contradictions > max(ours.contradictions, 0.05 * len(fit.rows)):
            continue
        if fit.rows.items() <= ours.rows.items():
            continue
        # A count of rows holds every small number, so finding the parents there proves little.
        is_chance = fit.is_counter and (is_named or (ours.rows and not ours.contradictions))
        found = f"{len(fit.rows):,} of the {len(parents.roles):,} parents"
        if ours.faults and 2 * fit.faults <= ours.faults and not is_chance:
            is_better_id = (
                fit.is_complete and not is_named and (ours.is_counter or not ours.is_complete)
            )
            use = "as the id" if is_better_id else "to find them"
            flaw = (
                f"makes {ours.contradictions:,} the wrong sex or their own ancestors"
                if ours.contradictions
                else f"holds {len(ours.rows):,}"
            )
            table.note(
                f"the column {quote(fit.column)} holds {found}, and {quote(id_header)} {flaw}. "
                f"So {quote(fit.column)} was used {use}."
            )
            return Rival(fit.column, is_better_id)
        if not is_named and not is_chance and _is_doubtful(ours, fit):
            either = (
                f'with --column id="{fit.column}" or --column id="{id_header}" '
                f'(in a scenario, id = "{fit.column}" under [columns])'
            )
            raise table.error(
                f"the parents may refer to {quote(id_header)} or to {quote(fit.column)}, which "
                f"holds {found}, and the pedigree depends on it. Name every parent in one way, and "
                "say which " + Message(Phrase("column", either, "id"), ".")
            )
    return None


def _is_doubtful(ours: _Fit, rival: _Fit) -> bool:
    only_there = rival.rows.keys() - ours.rows.keys()
    if any(not name.isdigit() for name in only_there) and not rival.contradictions:
        return True
    share = 0.75 if ours.is_counter else 1
    holds_as_many = len(rival.rows) >= share * len(ours.rows)
    return holds_as_many and rival.filled >= _NEARLY_ALL


class _Parents:
    """The parents as the file writes them, before any is matched to a row."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self.roles: dict[str, str] = {}
        self._births: list[tuple[str, int]] = []
        for role in ("mother", "father"):
            cells = table.cells_of(role)
            names = {
                cell: loose_name(cell)
                for cell in set(cells)
                if not means_unknown(cell) and not is_unsampled(cell)
            }
            self.roles |= dict.fromkeys(names.values(), role)
            self._births += [(names[cell], at) for at, cell in enumerate(cells) if cell in names]

    def fit(self, column: str, *, always: bool = False) -> _Fit | None:
        """None for a column that cannot identify the parents."""
        cells = self._table.cells_of(column)
        counts = Counter(cell for cell in cells if not is_missing(cell))
        if not always and len(counts) < _NEARLY_ALL * counts.total():
            return None
        names = [loose_name(cell) if counts[cell] == 1 else "" for cell in cells]
        rows = {name: at for at, name in enumerate(names) if name in self.roles}
        if not always and (not rows or self._points_to_others(cells)):
            return None
        contradictions = self._contradictions(rows)
        is_counter = any(
            all(name == str(at) for at, name in enumerate(names, first)) for first in (0, 1)
        )
        faults = contradictions + len(self.roles) - len(rows)
        filled, is_complete = counts.total() / len(cells), len(counts) == len(cells)
        return _Fit(column, rows, contradictions, faults, is_counter, filled, is_complete)

    def _points_to_others(self, cells: list[str]) -> bool:
        """Whether it names other rows' animals, as a column of mates does."""
        ids = self._table.cells_of("id")
        row_of = {name: at for at, name in enumerate(ids)}
        links = {at: row_of[cell] for at, cell in enumerate(cells) if row_of.get(cell, at) != at}
        # Two numberings in opposite orders pair up as mates do, but leave nobody single.
        has_gaps = any(map(is_missing, cells))
        telling = [
            at
            for at, to in links.items()
            if not cells[at].isdigit() or (has_gaps and links.get(to) == at)
        ]
        return 2 * len(telling) > sum(map(bool, cells))

    def _contradictions(self, rows: Mapping[str, int]) -> int:
        """How many of the parents would have the wrong sex, or descend from themselves."""
        import networkx as nx  # slow to import

        sexes = self._table.cells_of("sex")
        wrong = {
            at
            for name, at in rows.items()
            if ROLE_OF_SEX.get(stated_sex(sexes[at]), self.roles[name]) != self.roles[name]
        }
        parent_rows = set(rows.values())
        graph = nx.DiGraph(
            (rows[name], at) for name, at in self._births if name in rows and at in parent_rows
        )
        wrong.update(nx.nodes_with_selfloops(graph))
        wrong.update(*(knot for knot in nx.strongly_connected_components(graph) if len(knot) > 1))
        return len(wrong)
