"""Draws the animals of a starting population of which only numbers are known."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf
from random import Random
from typing import NamedTuple

from ..._pedigree.roles import Sex
from .reading.pack_table import PackRow
from .reading.ranges import Range
from .reading.wolf_table import StartingAnimal, StartingPopulation

_PUP, _YEARLING, _ADULT = 1, 2, 3
#: A wolf is at least this much older than its offspring.
_AGE_AT_FIRST_LITTER = 2


class Member(NamedTuple):
    """A wolf that is no breeder. With no sex, one is drawn."""

    sex: Sex | None
    age: int


class Family(NamedTuple):
    """Those who hold one territory: the ages of the breeders that it has, and the others."""

    female: int | None
    male: int | None
    others: tuple[Member, ...] = ()

    @property
    def ages(self) -> list[int]:
        return [age for age in (self.female, self.male) if age is not None]

    @property
    def size(self) -> int:
        return len(self.ages) + len(self.others)


@dataclass(frozen=True)
class Structure:
    """A sample of a population, from which a start of any size is drawn.

    Attributes:
        paired: The families with both breeders. There is at least one.
        unpaired: The other families, lone settlers included.
        dispersers: The wolves in no pack.
    """

    paired: Sequence[Family]
    unpaired: Sequence[Family] = ()
    dispersers: Sequence[Member] = ()

    @cached_property
    def subordinates(self) -> list[Member]:
        return [member for family in self.paired for member in family.others]

    @cached_property
    def wolves_a_pair(self) -> float:
        residents = sum(family.size for family in (*self.paired, *self.unpaired))
        return (residents + len(self.dispersers)) / len(self.paired)

    @cached_property
    def pairs_from_age(self) -> list[list[Family]]:
        """By age, the pairs whose younger wolf has reached it."""
        return [
            [each for each in self.paired if min(each.ages) >= age] or [Family(age, age)]
            for age in range(_ADULT + _AGE_AT_FIRST_LITTER + 1)
        ]


#: Pairs aged 3 to 6 with some young. It seeds the simulation that finds a life cycle's own.
PLAIN = Structure(
    [
        Family(female, male, tuple(Member(None, age) for age in young))
        for female, male, young in ((3, 4, [1]), (4, 3, [1]), (5, 6, [1, 1, 2]), (6, 5, [1, 2]))
    ],
    dispersers=[Member(None, age) for age in (2, 3, 4)],
)


def draw_wolves(
    wolves: int | None,
    packs: int | None,
    territories: int,
    ancestry: Range,
    structure: Structure,
    rng: Random,
) -> StartingPopulation:
    """So many wolves, or packs with a pair, or both. The rest is in the structure's proportions."""
    unpaired = [family for family in structure.unpaired if not packs or family.size == 1]
    if not packs:
        assert wolves
        packs = max(min(round(wolves / structure.wolves_a_pair), wolves // 2, territories), 1)

    def in_proportion(sample: Collection[object]) -> int:
        return int(packs * len(sample) / len(structure.paired) + rng.random())

    families = rng.choices(structure.paired, k=packs)
    families += rng.choices(unpaired, k=min(in_proportion(unpaired), max(territories - packs, 0)))
    dispersers = rng.choices(structure.dispersers, k=in_proportion(structure.dispersers))
    if wolves:
        families, dispersers = _with_exactly(wolves, families, dispersers, structure, rng)
    animals: list[StartingAnimal] = []
    for number, family in enumerate(families, 1):
        _add_family(animals, PackRow(str(number), family.size, ancestry=ancestry), family)
    for member in dispersers:
        _add(animals, PackRow(None, 1, ancestry=ancestry), *member)
    return StartingPopulation(tuple(animals))


def draw_packs(rows: Iterable[PackRow], structure: Structure, rng: Random) -> StartingPopulation:
    """The wolves of a table of packs. What a row leaves open is drawn from the structure."""
    animals: list[StartingAnimal] = []
    subordinates, dispersers = _ByClass(structure.subordinates), _ByClass(structure.dispersers)
    for row in rows:
        stated = {_ADULT: row.adults, _YEARLING: row.yearlings, _PUP: row.pups}
        if row.name is None:
            for member in dispersers.draw(row.size, stated, rng):
                _add(animals, row, *member)
            continue
        young = (row.yearlings or 0) + (row.pups or 0)
        breeders = min(row.size - young if row.adults is None else row.adults, 2)
        if row.adults is not None:
            stated[_ADULT] = row.adults - breeders
        others = subordinates.draw(row.size - breeders, stated, rng)
        oldest = max((min(member.age, _ADULT) for member in others), default=0)
        are_adults = (row.adults, row.yearlings) != (None, None)
        youngest = max(oldest + _AGE_AT_FIRST_LITTER, _ADULT * are_adults)
        pair, living = rng.choice(structure.pairs_from_age[youngest]), rng.sample("FM", breeders)
        female, male = pair.female if "F" in living else None, pair.male if "M" in living else None
        _add_family(animals, row, Family(female, male, tuple(others)))
    return StartingPopulation(tuple(animals))


class _ByClass:
    """Draws members from a sample, by age class."""

    def __init__(self, sample: Sequence[Member]) -> None:
        self._sample = sample
        self._pools: dict[tuple[int, ...], list[Member]] = {}

    def draw(self, size: int, stated: dict[int, int | None], rng: Random) -> list[Member]:
        """The stated number of each class, and the rest from the classes that have none."""
        members = [
            member
            for age, count in stated.items()
            for member in rng.choices(self._pool(age), k=count or 0)
        ]
        unstated = [age for age, count in stated.items() if count is None]
        return members + rng.choices(self._pool(*unstated), k=size - len(members))

    def _pool(self, *ages: int) -> list[Member]:
        if ages not in self._pools:
            found = [each for each in self._sample if min(max(each.age, _PUP), _ADULT) in ages]
            self._pools[ages] = found or [Member(None, max(ages, default=_ADULT))]
        return self._pools[ages]


def _with_exactly(
    wolves: int, families: list[Family], dispersers: list[Member], structure: Structure, rng: Random
) -> tuple[list[Family], list[Member]]:
    """Adds or drops random wolves that are no breeders. The families with a pair come first."""
    while sum(len(family.ages) for family in families) > wolves:
        families = families[:-1]
    pairs = sum(len(family.ages) == 2 for family in families)
    # Each is a family's position, or None for a disperser, and the wolf.
    others: list[tuple[int | None, Member]] = [(None, member) for member in dispersers]
    others += [(at, member) for at, family in enumerate(families) for member in family.others]
    wanted = wolves - sum(len(family.ages) for family in families)
    sample = structure if structure.subordinates or structure.dispersers else PLAIN
    pool = [*sample.subordinates, *sample.dispersers]
    for _ in range(wanted - len(others)):
        at = rng.randrange(len(pool))
        others.append((rng.randrange(pairs) if at < len(sample.subordinates) else None, pool[at]))
    members: dict[int | None, list[Member]] = defaultdict(list)
    for home, member in rng.sample(others, wanted):
        members[home].append(member)
    kept = [family._replace(others=tuple(members[at])) for at, family in enumerate(families)]
    return [family for family in kept if family.size], members[None]


def _add_family(animals: list[StartingAnimal], row: PackRow, family: Family) -> None:
    """Members are the breeders' offspring, unless they are too old for that."""
    oldest = min(family.ages, default=inf) - _AGE_AT_FIRST_LITTER
    has_young, mother = any(member.age <= oldest for member in family.others), len(animals)
    breeders: dict[Sex, int | None] = {"F": family.female, "M": family.male}
    for sex, age in breeders.items():
        # A lost breeder stays in the pedigree, so that the young are full siblings.
        if age is not None or has_young:
            _add(animals, row, sex, age, breeder=True, has_bred=has_young or None)
    for sex_of_member, age in family.others:
        if age <= oldest:
            _add(animals, row, sex_of_member, age, parents=(mother, mother + 1), has_bred=False)
        else:
            _add(animals, row, sex_of_member, age)


def _add(
    animals: list[StartingAnimal],
    row: PackRow,
    sex: Sex | None,
    age: int | None,
    *,
    breeder: bool = False,
    parents: tuple[int, int] | tuple[None, None] = (None, None),
    has_bred: bool | None = None,
) -> None:
    """With no age, it is dead."""
    (low, high), is_founder, alive = row.ancestry, parents[0] is None, age is not None
    animals.append(
        StartingAnimal(
            name="",
            alive=alive,
            sex=sex,
            age=(age or 0, age or 0),
            pack=row.name if alive else None,
            breeder=breeder and alive,
            mother=parents[0],
            father=parents[1],
            ancestry=(low + high) / 2,
            has_bred=has_bred,
            ancestry_range=row.ancestry if is_founder and low < high else None,
            inherits_ancestry=not is_founder,
            row=row.row,
        )
    )
