"""A subordinate female of a large pack breeds too."""

from typing import ClassVar

from wolfabm import Assumption, Column, Field, Pack, Population, Stream, SubModel, Wolf

from ._sources import ILLUSTRATIVE

_SECTION = "Second litters"


class SecondLitters(SubModel):
    """In a large pack, one mature subordinate female may have a litter too.

    Its father is a mature male of her pack who is not too related to her. Both keep their rank.
    """

    default_after = "reproduction"
    assumes = (
        Assumption(
            "its pups miss this year's aging, and meet pup mortality twice",
            after="mortality",
            before="aging",
        ),
    )
    prefixes_columns = True
    census_columns: ClassVar = {
        "born": Column("Litters", "Litters of subordinates during the year", _SECTION),
        "pups": Column("Pups", "Pups in those litters; they count in births too", _SECTION),
    }

    min_size: int = Field(
        5,
        ge=2,
        plausible=(4, 10),
        description="Fewest members, newborns aside, with which a pack can have a second litter",
        source=ILLUSTRATIVE,
    )
    probability: float = Field(
        0.3,
        ge=0,
        le=1,
        plausible=(0, 0.6),
        description="Yearly chance of one, in such a pack with two wolves who may mate",
        source=ILLUSTRATIVE,
    )
    litter_size: float = Field(
        4, ge=0, le=100, plausible=(2, 6), description="Its mean size", source=ILLUSTRATIVE
    )

    _sizes: list[int] = []

    def step(self, pop: Population, rng: Stream) -> None:
        self._sizes = []
        large = [p for p in pop.packs if sum(wolf.age > 0 for wolf in p.members) >= self.min_size]
        for pack in rng.trials(large, self.probability):
            if parents := _parents(pack, pop, rng):
                size = rng.poisson(self.litter_size * pop.litter_factor(parents[0]))
                if pups := pop.bear(pack, size, rng, mother=parents[0], father=parents[1]):
                    self._sizes.append(len(pups))

    def census(self, pop: Population) -> dict[str, float | None]:
        sizes = self._sizes if self.is_due(pop.year) else []
        return {"born": len(sizes), "pups": sum(sizes)}


def _parents(pack: Pack, pop: Population, rng: Stream) -> tuple[Wolf, Wolf] | None:
    females = pop.mature(pack.subordinates, "F")
    males = pop.mate_pool(pop.mature(pack.members, "M"))
    rng.shuffle(females)
    for female in females:
        if male := males.take(female, rng):
            return female, male
    return None
