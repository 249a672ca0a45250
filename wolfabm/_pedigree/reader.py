"""Reading a pedigree, checking it, and putting parents before their offspring."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import networkx as nx

from .._errors import InputError, notice
from .._files.cells import quote
from .._files.columns import how_to_name
from .._files.source import InputFile
from .._files.table import Row, Table, read_table
from .names import Names

Sex = Literal["F", "M"]


def _id_synonyms(*words: str) -> list[str]:
    return [form for word in words for form in (word, f"{word} id", f"id {word}", f"{word} name")]


ID = {"id": ["name", *_id_synonyms("animal", "individual", "indiv", "ind", "wolf", "offspring")]}
PARENTS = {
    "mother": _id_synonyms("mother", "dam", "mom", "mum", "female parent", "maternal"),
    "father": _id_synonyms("father", "sire", "dad", "male parent", "paternal"),
}
SEX = {"sex": ["gender", "sexe", "sexo"]}

_SEXES: dict[Sex | Literal["?"], list[str]] = {
    "F": ["female", "fem", "♀", "w", "weiblich", "femelle", "femmina", "hembra"],
    "M": ["male", "♂", "männlich", "maschio", "macho"],
    "?": ["u", "undetermined", "nd"],
}
_SEX_OF: dict[str, Sex] = {"mother": "F", "father": "M"}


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
    graph: nx.DiGraph  # names, with edges from parent to offspring


def read_pedigree(file: InputFile, columns: Mapping[str, str]) -> Pedigree:
    table = read_table(file, ID, PARENTS | SEX, columns=columns)
    if not table.has("mother") and not table.has("father"):
        raise table.error(
            f"there is no column 'mother' or 'father' among {', '.join(map(quote, table.header))}. "
            + how_to_name("mother", "NAME")
        )
    for role in PARENTS:
        if not table.has(role):
            notice(
                f"{file} has no column '{role}', so every {role} is unknown and no animal can "
                f"show as inbred. Is it there? {how_to_name(role, 'NAME')}"
            )
    # Programs differ on which sex is 1, and inbreeding does not depend on it.
    return build_pedigree(table, skip_sex_numbers=True)


def build_pedigree(table: Table, *, skip_sex_numbers: bool = False) -> Pedigree:
    """The pedigree in a table that was read with the columns ID, PARENTS and SEX."""
    if not len(table):
        raise table.error("there are no animals. Add a row for each below the header.")
    names = Names(table)
    animals: dict[str, Animal] = {}
    listed = []
    for name, row in names.rows.items():
        sex = None if skip_sex_numbers and row["sex"][:1].isdigit() else _read_sex(row)
        animal = Animal(name, row, sex, names.parent(row, "mother"), names.parent(row, "father"))
        for parent in (animal.mother, animal.father):
            if parent is not None and parent not in names.rows:
                animals.setdefault(parent, Animal(parent, None))
        animals[name] = animal
        listed.append(animal)
    graph = nx.DiGraph()
    graph.add_nodes_from(animals)
    graph.add_edges_from(
        (parent, animal.name)
        for animal in listed
        for parent in (animal.mother, animal.father)
        if parent is not None
    )
    position = {name: index for index, name in enumerate(animals)}
    try:
        order = list(nx.lexicographical_topological_sort(graph, key=position.get))
    except nx.NetworkXUnfeasible:
        raise _own_ancestor(graph, names.rows) from None
    _settle_sexes_by_role(animals, names.rows)
    return Pedigree({name: animals[name] for name in order}, listed, graph)


def _read_sex(row: Row) -> Sex | None:
    sex = row.choice("sex", _SEXES, None)
    return None if sex == "?" else sex


def _own_ancestor(graph: nx.DiGraph, rows: Mapping[str, Row]) -> InputError:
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
        if animal.sex not in (None, _SEX_OF[role]):
            raise rows[parent].error(
                f"{quote(parent)} is {'female' if animal.sex == 'F' else 'male'}, but is named as "
                f"a {role} on line {line}. Correct the sex, or see if the parents are swapped.",
                "sex",
            )
        animal.sex = _SEX_OF[role]
