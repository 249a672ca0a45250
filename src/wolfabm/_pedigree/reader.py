"""Reading a pedigree, checking it, and putting parents before their offspring."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from .._errors import InputError
from .._io.account import Account
from .._io.cells import is_missing, listing, quote
from .._io.columns import how_to_name
from .._io.source import Source
from .._io.table import Row
from .columns import AnimalTable, open_animals
from .parent_names import Names
from .roles import ID, PARENTS, SEX, SEX_OF, SEXES, Sex, stated_sex
from .unlisted_parents import check_strangers, parents_of
from .unread_columns import absent_parents, if_there_is_none, like_ids

if TYPE_CHECKING:
    import networkx as nx

_MOST_NAMED = 50


@dataclass(slots=True)
class Animal:
    name: str
    row: Row | None  # None for a parent that has no row of its own
    sex: Sex | None = None
    mother: str | None = None
    father: str | None = None


@dataclass(frozen=True)
class Pedigree:
    animals: dict[str, Animal]  # parents before their offspring, otherwise in file order
    listed: list[Animal]  # those that have a row, in file order
    names: list[str]  # all, as the file first mentions them
    births: list[tuple[str, str]]  # each parent with an offspring
    account: Account

    @cached_property
    def graph(self) -> "nx.DiGraph":
        import networkx as nx  # slow to import

        graph = nx.DiGraph()
        graph.add_nodes_from(self.names)
        graph.add_edges_from(self.births)
        return graph


def read_pedigree(file: Source, columns: Mapping[str, str]) -> Pedigree:
    source = open_animals(file, "pedigree", ID, PARENTS | SEX, columns)
    table = source.table
    if not table.has("mother") and not table.has("father"):
        raise table.error(
            f"there is no column 'mother' or 'father' among {listing(table.header, 20)}. "
            + how_to_name("mother", "NAME")
        )
    for role in absent_parents(table, set(source.wanted.given)):
        absent = f"there is no column '{role}', so no animal can show as inbred."
        if others := like_ids(table):
            raise table.error(
                f"{absent} Is it among {listing(others, 20)}? "
                + how_to_name(role, others[0])
                + " "
                + if_there_is_none(role)
            )
        table.note(absent)
    return build_pedigree(source, needs_sex=False)


def build_pedigree(source: AnimalTable, *, needs_sex: bool) -> Pedigree:
    """The pedigree in a table that was read with the columns ID, PARENTS and SEX."""
    names = Names(source.table, source.lookup_column)
    animals: dict[str, Animal] = {}
    listed = []
    odd_sexes: dict[str, Row] = {}
    for name, row in names.rows.items():
        sex = _read_sex(row, None if needs_sex else odd_sexes)
        animal = Animal(name, row, sex, names.parent(row, "mother"), names.parent(row, "father"))
        for parent in (animal.mother, animal.father):
            if parent is not None and parent not in names.rows:
                animals.setdefault(parent, Animal(parent, None))
        animals[name] = animal
        listed.append(animal)
    _report_odd_sexes(odd_sexes, source.grid.account)
    _report_strangers(listed, names.rows, source.grid.account)
    births = [
        (p, each.name) for each in listed for p in (each.mother, each.father) if p is not None
    ]
    pedigree = Pedigree(animals, listed, list(animals), births, source.grid.account)
    position = {name: index for index, name in enumerate(animals)}
    order = []
    if any(position[parent] >= position[offspring] for parent, offspring in births):
        import networkx as nx

        try:
            order = list(nx.lexicographical_topological_sort(pedigree.graph, key=position.get))
        except nx.NetworkXUnfeasible:
            raise _own_ancestor(pedigree.graph, names.rows) from None
    _settle_sexes_by_role(animals, names.rows)
    for name in order:  # In place, so that the pedigree keeps the graph that it has built.
        animals[name] = animals.pop(name)
    return pedigree


def _read_sex(row: Row, odd: dict[str, Row] | None) -> Sex | None:
    """A word that is not understood goes into `odd`, or without that is an error."""
    cell = row["sex"]
    sex = "?" if is_missing(cell) else stated_sex(cell)
    if sex is None and odd is not None:
        odd.setdefault(cell, row)
    elif sex is None:
        sex = row.choice("sex", SEXES)
    return None if sex == "?" else sex


def _report_odd_sexes(odd: Mapping[str, Row], account: Account) -> None:
    if words := [cell for cell in odd if not cell[:1].isdigit()]:
        message = f"took {listing(words)} for an unknown sex. Inbreeding does not depend on it."
        odd[words[0]].note(message, "sex")
    if len(words) < len(odd):
        account.assume("numbered sexes were not read: programs differ on which is 1.", quietly=True)


def _report_strangers(listed: list[Animal], rows: Mapping[str, Row], account: Account) -> None:
    parents = parents_of((rows[each.name], each.mother, each.father) for each in listed)
    check_strangers(parents, rows)
    strangers = sorted(
        parents.keys() - rows.keys(), key=lambda name: (-parents[name].offspring, name)
    )
    account.facts["Parents with no row"] = len(strangers)
    if strangers:
        named = [f"{name} ({parents[name].offspring:,})" for name in strangers[:_MOST_NAMED]]
        more = ", ..." if strangers[_MOST_NAMED:] else ""
        account.facts["Their names (offspring)"] = ", ".join(named) + more


def _own_ancestor(graph: "nx.DiGraph", rows: Mapping[str, Row]) -> InputError:
    import networkx as nx

    # Searching only the knot keeps find_cycle quick in a large pedigree.
    knot = [*nx.nodes_with_selfloops(graph)][:1] or max(
        nx.strongly_connected_components(graph), key=len
    )
    start = min(knot, key=lambda name: rows[name].line)
    loop = [parent for parent, _ in nx.find_cycle(graph.subgraph(knot), start)]
    steps = [f"{quote(name)} (line {rows[name].line})" for name in loop]
    if len(steps) > 8:
        steps[6:-1] = ["..."]
    return rows[loop[0]].error(
        f"{quote(loop[0])} is its own ancestor. From parent to offspring: "
        f"{' > '.join(steps)} > {quote(loop[0])}. Correct the parents of one of these."
    )


def _settle_sexes_by_role(animals: Mapping[str, Animal], rows: Mapping[str, Row]) -> None:
    first_role: dict[str, tuple[str, int]] = {}
    for name, row in rows.items():
        for role, parent in (("mother", animals[name].mother), ("father", animals[name].father)):
            if parent is None:
                continue
            earlier, line = first_role.setdefault(parent, (role, row.line))
            if earlier != role:
                raise row.error(
                    f"{quote(parent)} is both a mother and a father: the {role} here, and the "
                    f"{earlier} on line {line}. Correct one, or leave it empty if it is unknown.",
                    role,
                )
    for parent, (role, line) in first_role.items():
        animal = animals[parent]
        if animal.sex not in (None, SEX_OF[role]):
            raise rows[parent].error(
                f"{quote(parent)} is {'female' if animal.sex == 'F' else 'male'}, but is named as "
                f"a {role} on line {line}. Correct the sex, or see if the parents are swapped.",
                "sex",
            )
        animal.sex = SEX_OF[role]
