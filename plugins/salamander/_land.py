"""The steps of life on land: survival, growth, maturity and ageing."""

import numpy as np

from wolfabm import Field, Stream

from ._equations import grown_adults, grown_metamorphs, logistic, mass_line
from ._population import SalamanderPopulation
from ._step import SalamanderStep
from ._tables import COOPER


class Survival(SalamanderStep):
    """Each animal may die. Heavier animals survive better, and none lives past the greatest age.

    The chance is logistic in log mass, with its own intercept and divisor for each class.
    """

    citation = f"{COOPER}, table 1, steps 1 and 6"

    max_age: int = Field(15, ge=1, description="Older animals die", source=COOPER)

    def step(self, pop: SalamanderPopulation, rng: Stream) -> None:
        c, young = pop.coefficients, pop.is_metamorph
        lives = pop.age <= self.max_age
        for group, intercept, centre, divisor in (
            (young, c.meta_survival_a, 2.28, c.meta_survival_divisor),
            (~young, c.adult_survival_a, 2.49, c.adult_survival_divisor),
        ):
            chance = logistic(mass_line(pop.log_mass[group], intercept, c.survival_b, centre))
            chance /= divisor
            lives[group] &= rng.numpy.random(len(chance)) < chance
        pop.kill(~lives)


class Growth(SalamanderStep):
    """Each animal gets a new log mass, drawn about a straight line in its old one.

    Metamorphs and adults each have their own line and spread.
    """

    citation = f"{COOPER}, table 1, step 2"

    def step(self, pop: SalamanderPopulation, rng: Stream) -> None:
        c, x, young = pop.coefficients, pop.log_mass, pop.is_metamorph
        x[young] = grown_metamorphs(c, x[young], rng.numpy)
        x[~young] = grown_adults(c, x[~young], rng.numpy)


class Maturity(SalamanderStep):
    """An immature animal may mature, for good, with a chance that is logistic in its log mass."""

    citation = f"{COOPER}, table 1, step 3"

    def step(self, pop: SalamanderPopulation, rng: Stream) -> None:
        c, immature = pop.coefficients, np.flatnonzero(~pop.is_mature)
        chance = logistic(mass_line(pop.log_mass[immature], c.maturity_a, c.maturity_b, 2.45))
        pop.is_mature[immature] = rng.numpy.random(len(chance)) < chance


class Aging(SalamanderStep):
    """Every animal gains a year, so that last year's metamorphs become adults.

    With density, adults past pond.max_class_size are thinned at random.
    """

    citation = COOPER

    def step(self, pop: SalamanderPopulation, rng: Stream) -> None:
        pop.age += 1
        is_adult = ~pop.is_metamorph
        excess = np.count_nonzero(is_adult) - pop.pond.max_class_size
        if pop.pond.density and excess > 0:
            adults = np.flatnonzero(is_adult)
            pop.kill(rng.numpy.choice(adults, excess, replace=False, shuffle=False))
