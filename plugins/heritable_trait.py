"""A quantitative trait that pups inherit, and that affects survival."""

from math import exp, sqrt
from statistics import fmean, pvariance
from typing import ClassVar

from wolfabm import Assumption, Column, Field, Population, Stream, SubModel, Wolf

from ._sources import ILLUSTRATIVE

_SECTION = "Heritable traits"


class HeritableTrait(SubModel):
    """Each wolf has a trait that is partly inherited, and that changes its odds of death.

    The trait is a genetic value plus chance, with mean 0 and variance 1 among founders and
    immigrants. A pup's genetic value varies around the mean of its parents', the less so the
    more inbred they are (the infinitesimal model).
    """

    default_after = "aging"
    assumes = (Assumption("the trait has no effect on survival", needs="mortality"),)
    prefixes_columns = True
    census_columns: ClassVar = {
        "mean": Column("Mean trait", "In standard deviations of the founders", _SECTION),
        "genetic_variance": Column("Genetic variance", "Among living wolves", _SECTION),
    }

    trait: str = Field("trait", min_length=1, description="Its name in wolf.state and wolves.csv")
    heritability: float = Field(
        0.4,
        ge=0,
        le=1,
        plausible=(0.1, 0.7),
        description="Share of the founders' variance that is genetic",
        source=ILLUSTRATIVE,
    )
    selection: float = Field(
        0.3,
        ge=-10,
        le=10,
        plausible=(0, 1),
        description="A wolf's odds of death are multiplied by exp(−this × its trait)",
        source=ILLUSTRATIVE,
    )

    def step(self, pop: Population, rng: Stream) -> None:
        for wolf in pop.wolves:
            self._genes(wolf, rng)

    def on_birth(self, pop: Population, pups: list[Wolf], rng: Stream) -> None:
        parents = [pop.find(pups[0].mother_id), pop.find(pups[0].father_id)]
        middle = fmean(self._genes(parent, rng) for parent in parents)
        inbreeding = fmean(parent.inbreeding if parent else 0 for parent in parents)
        spread = sqrt(self.heritability * (1 - inbreeding) / 2)
        for pup in pups:
            self._endow(pup, rng.gauss(middle, spread), rng)

    def death_odds(self, pop: Population, wolf: Wolf) -> float:
        return exp(-self.selection * wolf.state.get(self.trait, 0))

    def census(self, pop: Population) -> dict[str, float | None]:
        states = [wolf.state for wolf in pop.wolves if self._genetic in wolf.state]
        if not states:
            return dict.fromkeys(self.census_columns)
        return {
            "mean": fmean(state[self.trait] for state in states),
            "genetic_variance": pvariance([state[self._genetic] for state in states]),
        }

    @property
    def _genetic(self) -> str:
        return f"{self.trait}_genetic"

    def _genes(self, wolf: Wolf | None, rng: Stream) -> float:
        """A wolf that has no value yet is a founder, and so is a sire from outside (None)."""
        if wolf and self._genetic in wolf.state:
            return float(wolf.state[self._genetic])
        value = rng.gauss(0, sqrt(self.heritability))
        if wolf:
            self._endow(wolf, value, rng)
        return value

    def _endow(self, wolf: Wolf, genetic: float, rng: Stream) -> None:
        wolf.state[self._genetic] = genetic
        wolf.state[self.trait] = rng.gauss(genetic, sqrt(1 - self.heritability))
