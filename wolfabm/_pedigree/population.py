"""A population file: a pedigree, with the age, pack and standing of each living animal."""

from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches

from .._errors import notice
from .._files.cells import NO, YES, quote
from .._files.columns import how_to_name
from .._files.source import InputFile
from .._files.table import Row, read_table
from .ages import read_age
from .packs import read_breeders, read_packs, settle_breeding_pairs
from .reader import ID, PARENTS, SEX, Animal, Pedigree, Sex, build_pedigree

_REQUIRED = {
    **ID,
    **SEX,
    "age": ["age years", "age in years", "age yrs"],
    "pack": ["pack id", "pack name", "group", "territory"],
    "breeder": ["is breeder", "breeding", "alpha", "is alpha", "dominant"],
}
_OPTIONAL = {
    **PARENTS,
    "ancestry": ["wolf ancestry", "wolf pureness", "pureness", "purity"],
    "has_bred": ["bred", "has reproduced"],
    "alive": ["is alive", "living"],
    "disp": ["disperser", "is disperser"],
}
_ALIVE = {True: [*YES, "alive", "living"], False: [*NO, "dead"]}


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
    ancestry: float
    has_bred: bool | None


@dataclass(frozen=True)
class StartingPopulation:
    animals: tuple[StartingAnimal, ...]  # parents before their offspring, otherwise in file order


def read_population(file: InputFile, columns: Mapping[str, str]) -> StartingPopulation:
    table = read_table(file, _REQUIRED, _OPTIONAL, columns=columns)
    for column in table.unread if not table.has("ancestry") else ():
        if "dog" in column.lower() and "ancestry" in column.lower():
            raise table.error(
                f"the column {quote(column)} gives the share that is dog. Add a column 'ancestry' "
                "with the share that is wolf: 1 minus it."
            )
    pedigree = build_pedigree(table)
    living = {each.name: each.row for each in pedigree.listed if each.row and _is_alive(each.row)}
    if not living:
        raise table.error("there are no living animals. Mark at least one as alive.")
    breeders = read_breeders(living)
    packs = read_packs(living, breeders)
    settle_breeding_pairs([a for a in pedigree.listed if a.name in breeders], packs, living)
    position: dict[str | None, int] = {name: at for at, name in enumerate(pedigree.animals)}
    animals = tuple(
        StartingAnimal(
            name=name,
            alive=name in living,
            sex=animal.sex,
            age=read_age(living[name]) if name in living else (0, 0),
            pack=packs.get(name),
            breeder=name in breeders,
            mother=position.get(animal.mother),
            father=position.get(animal.father),
            ancestry=_read_ancestry(animal.row) if animal.row else 1.0,
            has_bred=_read_has_bred(animal, is_parent=bool(pedigree.graph.succ[name])),
        )
        for name, animal in pedigree.animals.items()
    )
    _report_ancestry_gaps(list(living.values()))
    _report_newborns([living[each.name] for each in animals if each.alive and each.age[0] == 0])
    _report_doubtful_parents(pedigree)
    # A column that we do not know, such as Mutter, would otherwise drop out unseen.
    absent = [name for name in (*PARENTS, "ancestry") if not table.has(name)]
    if table.unread and absent:
        notice(
            f"{file}: not read: {', '.join(map(quote, table.unread[:10]))}. "
            f"Is one of these {' or '.join(map(quote, absent))}? {how_to_name(absent[0], 'NAME')}"
        )
    return StartingPopulation(animals)


def _is_alive(row: Row) -> bool:
    return row.choice("alive", _ALIVE, True)


def _read_ancestry(row: Row) -> float:
    ancestry = row.number("ancestry", 1.0)
    if not 0 <= ancestry <= 1:
        is_percentage = 1 < ancestry <= 100 and not row["ancestry"].endswith("%")
        fix = (
            f"If it is a percentage, write {ancestry / 100:g}."
            if is_percentage
            else "Write the share that is wolf: 1 for a pure wolf, 0 for a dog."
        )
        raise row.error(f"{quote(row['ancestry'])} is outside 0 to 1. {fix}", "ancestry")
    return ancestry


def _read_has_bred(animal: Animal, *, is_parent: bool) -> bool | None:
    stated = animal.row.yes_no("has_bred", None) if animal.row else None
    if is_parent and animal.row and stated is False:
        message = f"{quote(animal.name)} is named as a parent, so it was taken to have bred."
        notice(str(animal.row.error(message, "has_bred")))
    return True if is_parent else stated


def _report_ancestry_gaps(rows: list[Row]) -> None:
    gaps = [row for row in rows if row.text("ancestry", None) is None]
    # A column that is absent or wholly blank means that the file says nothing about hybrids.
    if gaps and any(row["ancestry"] for row in rows):
        message = (
            f"an empty ancestry was taken as 1, a pure wolf ({len(gaps)} of {len(rows)} animals)."
        )
        notice(str(gaps[0].error(message, "ancestry")))


def _report_newborns(rows: list[Row]) -> None:
    if rows:
        message = (
            "age is the year of life that a wolf is in, so a pup at the count is 1 and a yearling "
            "2. If your pups are 0, add 1 to every age."
        )
        notice(str(rows[0].error(message, "age")))


def _report_doubtful_parents(pedigree: Pedigree) -> None:
    """A parent with no row is normal, unless its name looks like a slip for one that has a row."""
    # Ids that are numbered, such as F12 and F13, are alike without being slips.
    listed = [animal.name for animal in pedigree.listed if animal.name.isalpha()][:1000]
    unlisted = [name for name, animal in pedigree.animals.items() if animal.row is None]
    for name in [name for name in unlisted if name.isalpha()][:1000]:
        near = get_close_matches(name, listed, n=1, cutoff=0.85)
        row = pedigree.animals[next(iter(pedigree.graph.succ[name]))].row
        if near and row:
            message = (
                f"the parent {quote(name)} has no row, and was taken for an unrelated founder. "
                f"Did you mean {quote(near[0])}?"
            )
            notice(str(row.error(message)))
