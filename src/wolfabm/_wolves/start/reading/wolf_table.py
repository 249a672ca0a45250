"""A population file: a pedigree, with the age, pack and standing of each living animal."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...._io.account import Account
from ...._io.cells import quote
from ...._io.source import InputFile, Source
from ...._io.table import Row, Table
from ...._pedigree.columns import AnimalTable, open_animals
from ...._pedigree.reader import Animal, build_pedigree
from ...._pedigree.roles import ID, PARENTS, SEX, Sex
from ...._pedigree.unread_columns import ALIVE, alive_column, check_for_ancestry
from .ages import read_age
from .ancestry import measured_ancestries, read_ancestries
from .packs import read_breeders, read_packs, settle_breeding_pairs
from .ranges import ANCESTRIES, Range, check_shares, read_ancestry

REQUIRED = {
    **ID,
    **SEX,
    "age": ["age years", "age in years", "age yrs"],
    "pack": ["pack id", "pack name", "group", "territory"],
    "breeder": ["is breeder", "breeding", "alpha", "is alpha", "dominant"],
}
OPTIONAL = {
    **PARENTS,
    **ANCESTRIES,
    "has_bred": ["bred", "has reproduced"],
    "alive": ["is alive", "living"],
    "disp": ["disperser", "is disperser"],
}


@dataclass(frozen=True)
class StartingAnimal:
    name: str
    alive: bool  # the dead serve only as ancestors: their age is (0, 0), and they have no pack
    sex: Sex | None  # None is drawn in each replicate
    age: tuple[int, int]  # an inclusive range
    pack: str | None
    breeder: bool
    mother: int | None  # a position in `StartingPopulation.animals`
    father: int | None
    ancestry: float  # the mean, if it is drawn
    has_bred: bool | None
    ancestry_range: Range | None = None  # drawn from in each replicate
    #: Whether it has the mean of its parents' ancestries, and so follows their draws.
    inherits_ancestry: bool = field(default=False, compare=False)
    fertile: bool = True
    is_outsider: bool = False  # a founder that `start.inbreeding` does not cover
    sire_ancestry: float | None = None  # of an outside sire whose litter she awaits
    row: Row | None = field(default=None, compare=False)  # where a map finds its place


@dataclass(frozen=True)
class StartingPopulation:
    animals: tuple[StartingAnimal, ...]  # parents before their offspring, otherwise in file order
    account: Account = field(default_factory=Account, compare=False)
    table: Table | None = field(default=None, compare=False)


def read_population(
    file: Source, columns: Mapping[str, str], *, q_values: InputFile | None = None
) -> StartingPopulation:
    source = _open(file, columns)
    table = source.table
    pedigree = build_pedigree(source, needs_sex=True)
    living = {each.name: each.row for each in pedigree.listed if each.row and _is_alive(each.row)}
    if not living:
        raise table.error("there are no living animals. Mark at least one as alive.")
    breeders = read_breeders(living)
    packs = read_packs(living, breeders)
    settle_breeding_pairs([a for a in pedigree.listed if a.name in breeders], packs, living)
    pedigree.account.facts["Living animals"] = len(living)
    pedigree.account.facts["Packs"] = len(set(packs.values()) - {None})
    shares = [ends for row in living.values() if (ends := read_ancestry(row))]
    check_shares(table, pedigree.account, source.wanted.given, shares)
    measured = measured_ancestries(q_values, pedigree, living) if q_values else {}
    ancestries, stated = read_ancestries(pedigree, living, measured)
    ranges = {name: ends for name, ends in stated.items() if ends[0] < ends[1]}
    position: dict[str | None, int] = {name: at for at, name in enumerate(pedigree.animals)}
    parents = {parent for parent, _ in pedigree.births}
    # Naming "Alter" as the age says only which column it is. Naming "age" can only confirm it.
    may_be_zero = source.wanted.given.get("age", "").lower() == "age"
    animals = tuple(
        StartingAnimal(
            name=name,
            alive=name in living,
            sex=animal.sex,
            age=read_age(living[name], may_be_zero=may_be_zero) if name in living else (0, 0),
            pack=packs.get(name),
            breeder=name in breeders,
            mother=position.get(animal.mother),
            father=position.get(animal.father),
            ancestry=ancestries[name],
            has_bred=_read_has_bred(animal, is_parent=name in parents),
            ancestry_range=ranges.get(name),
            inherits_ancestry=name not in stated,
            row=animal.row,
        )
        for name, animal in pedigree.animals.items()
    )
    return StartingPopulation(animals, pedigree.account, table)


def _open(file: Source, columns: Mapping[str, str]) -> AnimalTable:
    source = open_animals(file, "population", REQUIRED, OPTIONAL, columns)
    absent = {name for name in OPTIONAL if not source.table.has(name)} - source.wanted.given.keys()
    if "alive" in absent and (column := alive_column(source.table)):
        source = source.naming("alive", column)
    if "ancestry" in absent and not source.table.has("dog_ancestry"):
        check_for_ancestry(source.table)
    return source


def _is_alive(row: Row) -> bool:
    return row.choice("alive", ALIVE, True)


def _read_has_bred(animal: Animal, *, is_parent: bool) -> bool | None:
    stated = animal.row.yes_no("has_bred", None) if animal.row else None
    if is_parent and animal.row and stated is False:
        message = f"{quote(animal.name)} is named as a parent, so it was taken to have bred."
        animal.row.note(message, "has_bred")
    return True if is_parent else stated
