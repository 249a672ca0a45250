"""Draws the animals of a starting population of which only numbers are known."""

from collections.abc import Iterable
from random import Random

from .pack_table import PackRow
from .population import StartingAnimal, StartingPopulation
from .ranges import Range
from .roles import Sex

WOLVES_A_PACK = 5
_PUP_SHARE, _YEARLING_SHARE = 0.55, 0.20  # of the wolves that are not breeders
_PUP, _YEARLING, _YOUNG_ADULT = (1, 1), (2, 2), (3, 3)
_BREEDER, _OLDER_BREEDER, _DISPERSER, _ADULT_DISPERSER = (3, 6), (5, 6), (2, 4), (3, 4)

HOW_WOLVES_ARE_DRAWN = (
    "Each pack is an unrelated pair aged 3 to 6. Each other wolf is a pup (chance 0.55) or a "
    "yearling (0.20) of a random pair, or else an unrelated disperser aged 2 to 4, of either sex."
)


def usual_packs(wolves: int) -> int:
    """The packs that so many wolves are taken to live in."""
    return max(round(wolves / WOLVES_A_PACK), 1)


def draw_wolves(wolves: int, packs: int, ancestry: Range, rng: Random) -> StartingPopulation:
    """So many wolves, at least two a pack, by `HOW_WOLVES_ARE_DRAWN`."""
    pups, yearlings, dispersers = [0] * packs, [0] * packs, 0
    for _ in range(wolves - 2 * packs):
        share = rng.random()
        if share < _PUP_SHARE + _YEARLING_SHARE:
            (pups if share < _PUP_SHARE else yearlings)[rng.randrange(packs)] += 1
        else:
            dispersers += 1
    rows = [
        PackRow(str(at + 1), 2 + yearlings[at] + pups[at], 2, yearlings[at], pups[at], ancestry)
        for at in range(packs)
    ]
    return draw_packs([*rows, PackRow(None, dispersers, ancestry=ancestry)], rng)


def draw_packs(rows: Iterable[PackRow], rng: Random) -> StartingPopulation:
    """The members of each pack, by `HOW_PACKS_ARE_DRAWN`."""
    animals: list[StartingAnimal] = []
    for row in rows:
        if row.name is None:
            _add_dispersers(animals, row)
        else:
            _add_pack(animals, row, rng)
    return StartingPopulation(tuple(animals))


def _add_dispersers(animals: list[StartingAnimal], row: PackRow) -> None:
    ages = [_ADULT_DISPERSER] * (row.adults or 0)
    ages += [_YEARLING] * (row.yearlings or 0) + [_PUP] * (row.pups or 0)
    if row.adults is None:
        rest = _DISPERSER if row.yearlings is None else _ADULT_DISPERSER
    else:
        rest = _YEARLING if row.yearlings is None else _PUP
    for age in ages + [rest] * (row.size - len(ages)):
        _add(animals, row, None, age)


def _add_pack(animals: list[StartingAnimal], row: PackRow, rng: Random) -> None:
    adults, yearlings, pups = _classes(row, rng)
    young = [_YOUNG_ADULT] * (adults - 2) + [_YEARLING] * yearlings + [_PUP] * pups
    sexes: list[Sex] = ["F", "M"]
    living = sexes if adults >= 2 else rng.sample(sexes, adults)
    age, mother = _OLDER_BREEDER if adults > 2 else _BREEDER, len(animals)
    # A lost breeder stays in the pedigree, so that the young are full siblings.
    for sex in sexes if young else living:
        _add(
            animals, row, sex, age, breeder=True, alive=sex in living, has_bred=bool(young) or None
        )
    for age in young:
        _add(animals, row, None, age, parents=(mother, mother + 1), has_bred=False)


def _classes(row: PackRow, rng: Random) -> tuple[int, int, int]:
    adults, yearlings, pups = row.adults or 0, row.yearlings or 0, row.pups or 0
    rest = row.size - adults - yearlings - pups
    if row.adults is None:
        adults = rest if None not in (row.yearlings, row.pups) else min(rest, 2)
        rest -= adults
    if row.yearlings is None and row.pups is None:
        share = _PUP_SHARE / (_PUP_SHARE + _YEARLING_SHARE)
        pups = sum(rng.random() < share for _ in range(rest))
        return adults, rest - pups, pups
    if row.pups is None:
        return adults, yearlings, rest
    return adults, yearlings + rest, pups


def _add(
    animals: list[StartingAnimal],
    row: PackRow,
    sex: Sex | None,
    age: tuple[int, int],
    *,
    breeder: bool = False,
    alive: bool = True,
    parents: tuple[int, int] | tuple[None, None] = (None, None),
    has_bred: bool | None = None,
) -> None:
    (low, high), is_founder = row.ancestry, parents[0] is None
    animals.append(
        StartingAnimal(
            name="",
            alive=alive,
            sex=sex,
            age=age if alive else (0, 0),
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
