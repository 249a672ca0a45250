"""Mating with dogs."""

from collections import Counter
from collections.abc import Iterable
from typing import Self

from pydantic import model_validator

from wolfabm import Assumption, Field, Parameters, Population, Setup, Stream, SubModel, Wolf

from ._idle import Yearly

_SOURCE = "Santostasi 2020"
_CITATION = f"{_SOURCE}, chapter 4, section 2.3.1"
_DOG_ANCESTRY = 0.0


class Dogs(Parameters):
    """A young female who has never had a pup may mate with a dog while wolves are few."""

    threshold: int = Field(
        100,
        ge=0,
        plausible=(50, 200),
        description="Number of near wolves, pups included, above which none mates with a dog",
        source=_SOURCE,
    )
    p_max: float = Field(
        0.9,
        ge=0,
        le=1,
        plausible=(0.6, 1),
        description="A pure female's chance of mating with a dog as the number of wolves nears 0",
        source=_SOURCE,
    )
    p_min: float = Field(
        0.5,
        ge=0,
        le=1,
        plausible=(0.1, 0.6),
        description="Her chance when the number of wolves is at the threshold",
        source=_SOURCE,
    )
    min_age: int = Field(2, ge=0, description="Youngest age at which a female mates with a dog")
    max_age: int = Field(4, ge=0, description="Oldest age at which a female mates with a dog")

    @model_validator(mode="after")
    def _ranges_run_upward(self) -> Self:
        if self.p_min > self.p_max:
            raise ValueError(f"p_min ({self.p_min:g}) is above p_max ({self.p_max:g}). Lower it")
        if self.min_age > self.max_age:
            raise ValueError(f"min_age ({self.min_age}) is above max_age ({self.max_age})")
        return self

    def chance(self, wolves: int, ancestry: float) -> float:
        """The chance that a female of this ancestry, one of so many wolves, mates with a dog."""
        if wolves > self.threshold:
            return 0.0
        crowding = wolves / self.threshold if wolves else 0.0
        # The published curves, rearranged so that p_max may be 0 or 1.
        as_wolf = self.p_max ** (1 - crowding) * self.p_min**crowding
        as_dog = (1 - self.p_max) ** (1 - crowding) * (1 - self.p_min) ** crowding
        return as_wolf + (1 - ancestry) * (as_dog - as_wolf)


class _DogMating(SubModel):
    citation = _CITATION
    shared_tables = (Dogs,)

    def describe_assumptions(self, setup: Setup) -> list[str]:
        most = setup.table(Dogs).threshold
        mating = f"Lone young females may mate with dogs while there are at most {most:,} wolves."
        return [mating] if most else []

    def idle_in_run(self, setup: Setup, yearly: Yearly) -> dict[str, str]:
        years = range(setup.settings.years + 1)
        thresholds = [setup.in_year(year).table(Dogs).threshold for year in years]
        is_local = setup.value("habitat.sites") or setup.model.regions(setup)
        if not is_local and any(thresholds) and (yearly("wolves") > thresholds).all():
            return {"*": "there were more wolves than dogs.threshold at every census"}
        return {}


def _follows(step: str, nobody: str) -> tuple[Assumption, ...]:
    """The step reads this year's events, which the census clears."""
    otherwise = f"it finds no female {nobody} this year to mate with a dog"
    return Assumption(otherwise, after=step), Assumption(otherwise, needs=step)


class DogMatingAfterDissolution(_DogMating):
    """A young female whose pack broke up this year may mate with a dog, and settle alone.

    She needs a vacancy near. She takes no wolf mate and adopts nobody until her litter is born.
    """

    default_after = "dissolution"
    assumes = _follows("dissolution", "whose pack broke up")

    def step(self, pop: Population, rng: Stream) -> None:
        if _nowhere_few(pop):
            return
        # The members of a pack that breaks up disperse for the cause that ended it.
        endings = {(event.pack, event.cause) for event in pop.whole.events("pack_ended")}
        ids = [e.wolf for e in pop.whole.events("dispersed") if (e.pack, e.cause) in endings]
        homeless = [wolf for wolf in _living(pop, ids) if wolf.pack is None]
        females = _taking_a_dog(pop, homeless, rng)
        rng.shuffle(females)
        for female, site in pop.reserve(females, rng).items():
            pop.found(female, cause="dog mating", site=site)
            pop.conceive(female, _DOG_ANCESTRY, "dog mating")


class DogMatingAfterSettlement(_DogMating):
    """A young female who settled alone this year may mate with a dog.

    She takes no wolf mate and adopts nobody until her litter is born.
    """

    default_after = "lone_settlement"
    assumes = _follows("lone_settlement", "who settled by that step")

    def step(self, pop: Population, rng: Stream) -> None:
        if _nowhere_few(pop):
            return
        settlings = pop.whole.events("settled")
        founders = Counter(event.pack for event in settlings)
        ids = [event.wolf for event in settlings if founders[event.pack] == 1]
        for female in _taking_a_dog(pop, filter(_awaits_a_mate, _living(pop, ids)), rng):
            pop.conceive(female, _DOG_ANCESTRY, "dog mating")


def _nowhere_few(pop: Population) -> bool:
    return not pop.sites and pop.size > pop.table(Dogs).threshold


def _living(pop: Population, ids: Iterable[int | None]) -> list[Wolf]:
    return [wolf for wolf_id in dict.fromkeys(ids) if (wolf := pop.find(wolf_id))]


def _awaits_a_mate(wolf: Wolf) -> bool:
    pack = wolf.pack
    return pack is not None and pack.breeders == [wolf] and not pack.awaits_litter


def _taking_a_dog(pop: Population, wolves: Iterable[Wolf], rng: Stream) -> list[Wolf]:
    dogs = pop.table(Dogs)
    females = [
        wolf
        for wolf in wolves
        if wolf.sex == "F"
        and wolf.is_fertile
        and wolf.has_bred is False  # None is an unknown history
        and dogs.min_age <= wolf.age <= dogs.max_age
    ]
    near = zip(females, pop.count_near(females), strict=True)
    return [female for female, count in near if rng.random() < dogs.chance(count, female.ancestry)]
