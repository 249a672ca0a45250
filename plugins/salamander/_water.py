"""The steps in the pond: from the breeders' arrival to metamorphosis."""

from math import exp
from types import SimpleNamespace
from typing import ClassVar

import numpy as np

from wolfabm import Column, Field, Setup, Stream

from ._equations import log_egg_density, logistic, mass_at_metamorphosis, mass_line
from ._population import SalamanderPopulation
from ._step import SalamanderStep
from ._tables import COOPER

# numpy's limit for drawing without replacement. Past it, replacement makes no visible difference.
_LARGEST_URN = 10**9


class Breeding(SalamanderStep):
    """Each mature animal may come to the pond.

    With weather, an adult's chance follows December–January rain instead; a metamorph's does not.
    """

    citation = f"{COOPER}, table 1, steps 5 and 7"

    chance: float = Field(
        0.341,
        ge=0,
        le=1,
        plausible=(0.25, 0.45),
        description="Yearly chance that a mature animal comes to the pond",
        source=f"The R program of {COOPER}",
    )

    def step(self, pop: SalamanderPopulation, rng: Stream) -> None:
        c, adult_chance = pop.coefficients, self.chance
        if pop.dec_jan_mm is not None:
            log_chance = c.breeding_rain_a + c.breeding_rain_b * (pop.dec_jan_mm - 221.09)
            adult_chance = exp(min(log_chance, 0))
        mature = np.flatnonzero(pop.is_mature)
        chance = np.where(pop.is_metamorph[mature], self.chance, adult_chance)
        pop.at_pond[mature] = rng.numpy.random(len(mature)) < chance


def _choice(default: float, plausible: tuple[float, float], description: str) -> float:
    return Field(
        default, ge=0, le=1, plausible=plausible, description=description, source="Illustrative"
    )


class Removal(SalamanderStep):
    """Managers screen a random sample of the breeders, and remove the hybrids that they detect.

    An animal is removed if its hybrid index is above the threshold and, after division by a
    uniform draw from 1 to 2, still above the assay's detection limit.
    """

    citation = f"{COOPER}, hybrid removal simulation"
    default_after = "breeding"
    census_columns: ClassVar = {
        "removed": Column("Hybrids removed", "During the year", "Management", is_effort=True)
    }

    capture: float = _choice(0.75, (0.45, 1), "Share of the breeders that are caught")
    screened: int = Field(
        100, ge=0, plausible=(0, 225), description="Most screened a year", source="Illustrative"
    )
    threshold: float = _choice(0.5, (0.1, 0.9), "Hybrid index above which an animal is removed")
    detection_limit: float = _choice(0.3, (0.05, 0.55), "Lowest hybrid index that the assay sees")

    def step(self, pop: SalamanderPopulation, rng: Stream) -> None:
        breeders = np.flatnonzero(pop.at_pond)
        count = round(min(len(breeders) * self.capture, self.screened / pop.scale))
        screened = rng.numpy.choice(breeders, count, replace=False)
        his = pop.his[screened]
        detected = his / rng.numpy.uniform(1, 2, count) > self.detection_limit
        removed = screened[detected & (his > self.threshold)]
        pop.kill(removed)
        pop.removed += len(removed) * pop.scale

    def describe_action(self, setup: Setup) -> str:
        return (
            f"screen up to {self.screened:,} breeders {self.how_often}, and remove those with a "
            f"hybrid index above {self.threshold:g}"
        )

    def describe_assumptions(self, setup: Setup) -> list[str]:
        return [
            f"Managers can catch {100 * self.capture:g}% of the breeders.",
            f"The assay misses a hybrid index below {self.detection_limit:g}, and some above it.",
        ]

    def census(self, pop: SalamanderPopulation) -> dict[str, float]:
        return {"removed": round(pop.removed)}


class Mating(SalamanderStep):
    """Each female at the pond mates with a random male there, and lays a clutch.

    Males may mate often. Eggs rise in a straight line with the mother's log mass, and have the
    mean hybrid index of their parents.
    """

    citation = f"{COOPER}, table 1, steps 4, 8 and 12"

    def step(self, pop: SalamanderPopulation, rng: Stream) -> None:
        c = pop.coefficients
        males = np.flatnonzero(pop.at_pond & ~pop.is_female)
        if not len(males):
            return
        mothers = np.flatnonzero(pop.at_pond & pop.is_female)
        fathers = males[(rng.numpy.random(len(mothers)) * len(males)).astype(int)]
        eggs = mass_line(pop.log_mass[mothers], c.eggs_a, c.eggs_b, 3.48)
        pop.clutch_his = (pop.his[mothers] + pop.his[fathers]) / 2
        pop.clutch_eggs = np.maximum(eggs, 0)
        pop.clutch_survival = np.ones(len(mothers))


class Larvae(SalamanderStep):
    """A share of each clutch survives, logistic in the hydroperiod and its hybrid index.

    With density, the share follows the pond's eggs a cubic metre. With weather, it falls to
    nothing in years with little October–June rain.
    """

    citation = f"{COOPER}, table 1, step 9"

    def step(self, pop: SalamanderPopulation, rng: Stream) -> None:
        c = pop.coefficients
        pond_effect = c.larval_days * (pop.pond.hydroperiod - 98.60286)
        survival = logistic(c.larval_a + pond_effect + c.larval_his * (pop.clutch_his - 0.6956714))
        if pop.pond.density:
            crowding = c.larval_density_a + c.larval_density_b * (log_egg_density(pop) - 3.38)
            # The bound only keeps exp from overflowing.
            survival = np.minimum(survival * exp(min(crowding + 3.00538, 700)), 1)
        if pop.oct_jun_mm is not None:
            survival *= _rain_ramp(c, pop.oct_jun_mm)
        pop.clutch_survival = pop.clutch_survival * survival


def _rain_ramp(c: SimpleNamespace, rain: float) -> float:
    # In this order, a draw with the two limits reversed is a step at rain_fail_mm.
    if rain < c.rain_fail_mm:
        return 0.0
    if rain >= c.rain_full_mm:
        return 1.0
    return (rain - c.rain_fail_mm) / (c.rain_full_mm - c.rain_fail_mm)


class Metamorphosis(SalamanderStep):
    """The surviving larvae leave the pond, with a mass set by hydroperiod and hybrid index.

    With density, crowding lowers their mass, and those past pond.max_class_size are thinned at
    random. Without it, all animals are thinned alike, and each that is left stands for more.
    """

    citation = f"{COOPER}, table 1, steps 10, 11 and 13"

    def step(self, pop: SalamanderPopulation, rng: Stream) -> None:
        c = pop.coefficients
        log_mass = mass_at_metamorphosis(c, pop.pond.hydroperiod, pop.clutch_his)
        if pop.pond.density:
            log_mass += c.mass_density * (log_egg_density(pop) - 1.23)
        young = np.rint(pop.clutch_eggs * pop.clutch_survival).astype(np.int64)
        if young.sum() > pop.pond.max_class_size:
            young = _thin(pop, young, rng.numpy)
        his = pop.clutch_his.repeat(young)
        # Aged 0 until the aging step, so that they are 1 at the census.
        pop.add(len(his), rng, age=0, log_mass=log_mass.repeat(young), his=his)


def _thin(pop: SalamanderPopulation, young: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """How many of each clutch are kept. Thinning counts spares making millions of animals."""
    total, kept = young.sum(), pop.pond.max_class_size
    if not pop.pond.density:
        pop.kill(rng.random(len(pop)) >= kept / total)
        pop.scale *= float(total / kept)
    if total >= _LARGEST_URN:
        return rng.multinomial(kept, young / total)
    return rng.multivariate_hypergeometric(young, kept)
