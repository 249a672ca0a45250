"""The wolf model's part of an ODD description. It holds whichever steps a scenario has."""

from collections.abc import Sequence

from ..._core.setup import Setup
from ..._pedigree.population import StartingAnimal
from .start import starting_population
from .tables import Habitat, Mating


def describe_wolves(setup: Setup) -> dict[str, Sequence[str]]:
    habitat, mating = setup.table(Habitat), setup.table(Mating)
    return {
        "entities": [
            "A wolf has an id, sex, age, mother, father, year of birth, wolf ancestry (1 is a pure "
            "wolf), fertility and breeding history. It is a resident of a pack, as a breeder or a "
            "subordinate, or a disperser. Age is the year of life that it is in: 0 at birth, then "
            "1 for a pup, 2 for a yearling, and 3 or more for an adult.",
            "A pack holds a territory. It has at least one member, at most one breeder of each "
            "sex, and a size limit that is drawn anew each year.",
            f"Space is implicit: there are {habitat.max_packs:,} territories of "
            f"{habitat.territory_km2:g} km², or {habitat.area_km2:,.0f} km² in all, and any wolf "
            "can reach any of them.",
        ],
        "concepts": [
            "Emergence. The numbers of wolves and packs, the turnover of packs and the relatedness "
            "of pairs follow from what happens to individuals. Only the number of territories and "
            "the size limits of packs are imposed.",
            "Adaptation, objectives, learning and prediction. Wolves follow the fixed rules of the "
            "submodels. They optimise nothing, and neither learn nor predict.",
            "Sensing. A wolf that chooses a mate knows the candidates' sex, age, status and exact "
            "relatedness to itself, which is the additive relationship over the whole pedigree. "
            + _mate_choice(mating),
            "Interaction and collectives. Packs are explicit. Wolves compete for territories, "
            "breeding places and room in a pack.",
        ],
        "start": _start([a for a in starting_population(setup).animals if a.alive]),
    }


def _mate_choice(mating: Mating) -> str:
    limit = mating.max_relatedness
    among = "among all" if limit >= 2 else f"among those related to it by at most {limit:g}"
    how = "the one nearest in ancestry" if mating.choice == "assortative" else "one at random"
    return f"Unless a submodel says otherwise, it takes {how} {among}."


def _start(animals: list[StartingAnimal]) -> list[str]:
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
    return [text]
