"""The wolf model's part of an ODD description. It holds whichever steps a scenario has."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..._core.outputs import Analysis
from ..._core.setup import Setup
from ..parameters import Habitat, Mating, ParentalCare, Start
from ..space.land import land_for
from ..start.reading.pack_table import PackTable
from ..start.reading.wolf_table import StartingAnimal
from ..start.start import founders_inbreeding, start_of

if TYPE_CHECKING:
    from ..._run.results.results import Results

_NUMBERS = {"start.wolves", "start.packs"}
_HOW_IT_IS_DRAWN = (
    "What is not given is drawn anew in each replicate: ages, sexes, ranks and, without a table, "
    "the sizes of packs and the number of dispersers. They are sampled from a short simulation of "
    "the scenario's own life cycle, in a habitat that is as full, with no management or "
    "immigration. "
    "A pack's members are offspring of its breeders, unless they are too old for that. All others "
    "are founders of the pedigree."
)
_FROM_A_FIT = (
    "Each replicate starts from one of the populations that a forecast fitted to counts, drawn at "
    "random, with its pedigree, its territories and its values of the step fit. Only their numbers "
    "were fitted: ages, ranks and relatedness are what the model made of them. With "
    "start.ancestry, ancestry is drawn anew for breeders and dispersers, and subordinates have the "
    "mean of their parents'. The counts say nothing of how the wolves answer to a new measure, "
    "and the pack model can be more hopeful than a count model: see the forecast's own report."
)


def describe_wolves(setup: Setup) -> dict[str, Sequence[str]]:
    mating = setup.table(Mating)
    return {
        "entities": [
            "A wolf has an id, sex, age, mother, father, year of birth, wolf ancestry (1 is a pure "
            "wolf), fertility and breeding history. It is a resident of a pack, as a breeder or a "
            "subordinate, or a disperser. Age is the year of life that it is in: 0 at birth, then "
            "1 for a pup, 2 for a yearling, and 3 or more for an adult.",
            "A territory is held by a pack, or by a lone settler whom the census does not count as "
            "one. It has at most one breeder of each sex, and a size limit that is drawn yearly.",
            *_departures(setup),
            _space(setup),
            *_changing(setup),
        ],
        "concepts": [
            "Emergence. The numbers of wolves and packs, the turnover of packs and the relatedness "
            "of pairs follow from what happens to individuals. In the standard steps, only the "
            "number of territories and the size limits of packs are imposed.",
            "Adaptation, objectives, learning and prediction. Wolves follow the fixed rules of the "
            "submodels. In the standard steps they optimise nothing, and neither learn nor "
            "predict.",
            "Sensing. A wolf that chooses a mate knows the candidates' sex, age, status and exact "
            "relatedness to itself, which is the additive relationship over the whole pedigree. "
            + _mate_choice(mating),
            "Interaction and collectives. Packs are explicit. Wolves compete for territories, "
            "breeding places and room in a pack.",
        ],
        "start": [*describe_start(setup), *_founders(setup)],
    }


def _departures(setup: Setup) -> list[str]:
    """Where the rules leave the paper's, whatever the scenario's other values are."""
    care = setup.table(ParentalCare)
    raises = any(getattr(step, "crowding", "") == "raises" for step in setup.steps.values())
    rules = {
        "crowding can only raise the chance of death": raises,
        "mates avoid close kin, however related the others are": setup.table(Mating).avoid,
        "a newborn can die with its mother": care.newborn_death,
        "a pup can die when its pack has no breeder left": care.pup_death,
    }
    held = "; ".join(rule for rule, holds in rules.items() if holds)
    return [f"These rules are not those of Bauduin et al. (2020): {held}."] if held else []


def _founders(setup: Setup) -> list[str]:
    kinship = founders_inbreeding(setup)
    said = (
        f"Founders are not unrelated: each has an inbreeding of {kinship:g}, and any two have that "
        "kinship. Wolves that arrive later are unrelated to them."
    )
    return [said] if kinship else []


def _changing(setup: Setup) -> list[str]:
    keys = ", ".join(setup.by_year)
    said = f"Some values change by year, and this text gives those of year 0: {keys}."
    return [said] if keys else []


def _space(setup: Setup) -> str:
    habitat, land = setup.table(Habitat), land_for(setup)
    if land is None:
        return (
            f"Space is implicit: there are {habitat.max_packs:,} territories of "
            f"{habitat.territory_km2:g} km², or {habitat.area_km2:,.0f} km² in all, and any wolf "
            "can reach any of them."
        )
    if land.map is None:
        sizes = ", ".join(f"{n} ({k})" for n, k in zip(land.regions, land.capacity, strict=True))
        space = (
            f"Every wolf is in one of these regions, each with its number of territories: {sizes}. "
            "Near means in the same region."
        )
    else:
        how = "along the least costly path" if (land.map.resistance > 1).any() else "in a line"
        space = (
            f"Every wolf is on one of {len(land.sites):,} sites, {land.territories:,} of which can "
            f"hold a pack. Near means within {habitat.reach_km:g} km, {how}."
        )
    return (
        f"{space} A territory has {habitat.territory_km2:g} km². Mates, vacancies and density are "
        "those that are near. These spatial rules are assumptions, which no paper gives."
    )


def _mate_choice(mating: Mating) -> str:
    limit = mating.max_relatedness
    if limit is None:
        among = "among all but its parents, offspring, siblings and half-siblings"
    else:
        among = "among all" if limit >= 2 else f"among those related to it by at most {limit:g}"
    how = "the one nearest in ancestry" if mating.choice == "assortative" else "one at random"
    if mating.assortment and mating.choice == "random":
        among += f", weighted by exp(−{mating.assortment:g} × the difference in ancestry)"
    return f"Unless a submodel says otherwise, it takes {how} {among}."


def describe_start(setup: Setup) -> list[str]:
    start = start_of(setup)
    if isinstance(start, Start) and start.fitted:
        return [_FROM_A_FIT]
    if isinstance(start, Start):
        wolves, packs, ranges = start.wolves, start.packs, {start.ancestry_range}
    elif isinstance(start, PackTable):
        wolves, packs = sum(row.size for row in start.rows), sum(bool(r.name) for r in start.rows)
        ranges = {row.ancestry for row in start.rows}
    else:
        return _listed([animal for animal in start.animals if animal.alive])
    (low, high), *others = ranges
    ancestry = f"is {low:g}" if low == high else f"is drawn evenly from {low:g} to {high:g}"
    about = "about " * any(key in setup.draws for key in _NUMBERS)
    given = {"wolves": wolves, "pack" if packs == 1 else "packs": packs}
    numbers = " and ".join(f"{number:,} {name}" for name, number in given.items() if number)
    return [
        f"Year 0 has {about}{numbers}. {_HOW_IT_IS_DRAWN} The wolf ancestry "
        f"of each founder {'is as its row gives it' if others else ancestry}, and "
        "offspring have the mean of their parents'."
    ]


def explain_drawn_start(results: "Results") -> list[Analysis]:
    """A section of the report, if a variant starts from [start]. A file's account has its own."""
    variants = [results.parameters(label).keys() for label in results.variants]
    fitted = [Analysis("fitted_start", "The start from a fit", [_FROM_A_FIT])]
    fitted *= any("population" not in keys and "start.fitted_number" in keys for keys in variants)
    if not any("population" not in keys and keys & _NUMBERS for keys in variants):
        return fitted
    text = (
        f"With [start], only the numbers of year 0 are data. {_HOW_IT_IS_DRAWN} A range of "
        "ancestry is drawn from evenly for each founder, and offspring have their parents' mean."
    )
    return [
        Analysis("starting_population", "How the starting population was drawn", [text]),
        *fitted,
    ]


def _listed(animals: list[StartingAnimal]) -> list[str]:
    packs = {animal.pack for animal in animals} - {None}
    breeders = sum(animal.breeder for animal in animals)
    dispersers = sum(animal.pack is None for animal in animals)
    with_parent = sum(animal.mother is not None or animal.father is not None for animal in animals)
    drawn = sum(animal.sex is None or animal.age[0] != animal.age[1] for animal in animals)
    ancestry = sum(animal.ancestry for animal in animals) / len(animals)
    text = (
        f"Year 0 has {len(animals)} wolves: {breeders} breeders and "
        f"{len(animals) - breeders - dispersers} subordinates in {len(packs)} packs, and "
        f"{dispersers} dispersers. Their mean wolf ancestry is {ancestry:.3g}. At least one parent "
        f"is known for {with_parent or 'none'} of them; an unknown parent is an unrelated founder."
    )
    if drawn:
        text += f" The sex or age of {drawn} is drawn anew in each replicate."
    if ranged := sum(animal.ancestry_range is not None for animal in animals):
        text += f" The ancestry of {ranged} is drawn evenly from its range in each replicate."
    return [text]
