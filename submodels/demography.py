"""Birth, ageing and death."""

from math import exp
from typing import Literal

from wolfabm import Assumption, Field, Population, Setup, Stream, SubModel, Wolf

from ._citations import BAUDUIN
from ._idle import Yearly


class Reproduction(SubModel):
    """Each pack with both breeders has a litter.

    Litter size is Poisson. Pups have the mean ancestry of their parents.
    """

    citation = f"{BAUDUIN}, section 2.1.3.1"

    litter_size: float = Field(
        6.1,
        ge=0,
        le=100,
        plausible=(4, 8),
        description="Mean number of pups in a litter",
        source="Sidorovich et al. 2007",
    )
    female_share: float = Field(
        0.5, ge=0, le=1, plausible=(0.4, 0.6), description="Chance that a pup is female"
    )

    def step(self, pop: Population, rng: Stream) -> None:
        litter_size, female_share = self.litter_size, self.female_share
        for pack in pop.packs:
            if pack.has_pair or pack.awaits_litter:
                size = rng.poisson(litter_size * pop.litter_factor(pack.breeding_female))
                pop.bear(pack, size, rng, female_share)


class Aging(SubModel):
    """Every wolf gains a year.

    Age is the year of life a wolf is in: 1 is a pup, 2 a yearling, 3 and up an adult.
    """

    citation = f"{BAUDUIN}, section 2.1.3.2"

    def step(self, pop: Population, rng: Stream) -> None:
        pop.grow_older()


_DENSITY = (
    *("crowding", "density_intercept", "density_slope", "density_mean", "density_sd"),
    "habitat.territory_km2",
)


def _chance(default: float, who: str, source: str, plausible: tuple[float, float]) -> float:
    description = f"Yearly chance of death of {who}"
    return Field(default, ge=0, le=1, description=description, source=source, plausible=plausible)


def _spread(default: float, source: str = "") -> float:
    description = "Standard deviation of that chance between years"
    return Field(default, ge=0, le=1, description=description, source=source)


class Mortality(SubModel):
    """Each wolf may die, with a chance that depends on its age and on whether it has a pack.

    A chance with a standard deviation is drawn once a year for its whole class. When every
    near territory is taken, density can raise the chance of adults in packs; in the paper it
    replaces that chance. A pup whose pack has no breeder left dies first: see [parental_care].
    """

    citation = f"{BAUDUIN}, section 2.1.3.3"
    assumes = (
        Assumption(
            "pups meet pup mortality twice, at age 0 and again at age 1",
            after="aging",
            before="reproduction",
        ),
        Assumption(
            "the census counts whole litters before any pup has died, and overstates the number "
            "of wolves",
            after="reproduction",
        ),
        Assumption("pups meet pup mortality every year and never mature", needs="aging"),
    )

    max_age: int = Field(
        15,
        ge=0,
        le=100_000,
        plausible=(10, 16),
        description="Any wolf older than this dies",
        source="Marucco and McIntire 2010",
    )
    pup: float = _chance(0.602, "a pup", "Smith et al. 2010", (0.4, 0.8))
    pup_sd: float = _spread(0)
    yearling: float = _chance(0.18, "a yearling in a pack", "Marucco et al. 2009", (0.1, 0.4))
    yearling_sd: float = _spread(0.04, "Marucco et al. 2009")
    adult: float = _chance(0.18, "an adult in a pack", "Marucco et al. 2009", (0.1, 0.4))
    adult_sd: float = _spread(0.04, "Marucco et al. 2009")
    lone_yearling: float = _chance(1, "a yearling with no pack", "", (0.5, 1))
    lone_yearling_sd: float = _spread(0)
    disperser: float = _chance(0.31, "an adult with no pack", "Blanco and Cortés 2007", (0.2, 0.5))
    disperser_sd: float = _spread(0)
    density_dependent: bool = Field(
        True, description="Whether density acts on adult survival when no territory is vacant"
    )
    crowding: Literal["raises", "replaces"] = Field(
        "raises",
        published="replaces",
        description="Whether density can only raise the chance `adult`, or replaces it",
    )
    density_intercept: float = Field(
        1.196, description="Logit of adult survival at density_mean", source="Cubaynes et al. 2014"
    )
    density_slope: float = Field(
        -0.505,
        plausible=(-1, 0),
        description="Change in that logit for each density_sd of density",
        source="Cubaynes et al. 2014",
    )
    density_mean: float = Field(
        53.833,
        ge=0,
        description="Reference density, in wolves other than pups per 1000 km²",
        source="Cubaynes et al. 2014",
    )
    density_sd: float = Field(
        17.984, gt=0, description="Unit in which density is scaled", source="Cubaynes et al. 2014"
    )

    def step(self, pop: Population, rng: Stream) -> None:
        pop.kill_all(self._starving_pups(pop, rng), "orphaned")
        # A draw outside 0 to 1 acts as 0 or 1 in the trial below.
        pup = self.pup + self.pup_sd * pop.common(rng.gauss())
        yearling = self.yearling + self.yearling_sd * pop.common(rng.gauss())
        adult = self.adult + self.adult_sd * pop.common(rng.gauss())
        lone_yearling = self.lone_yearling + self.lone_yearling_sd * pop.common(rng.gauss())
        disperser = self.disperser + self.disperser_sd * pop.common(rng.gauss())
        adults = pop.aged(3, self.max_age, in_pack=True)
        by_density = pop.crowding(adults, 2) if self.density_dependent else {None: adults}
        adult_classes = [
            (wolves, adult if density is None else self._crowded_adult_mortality(density, adult))
            for density, wolves in by_density.items()
        ]

        pop.kill_all(pop.aged(self.max_age + 1), "old age")
        dying = []
        for wolves, chance in (
            (pop.aged(0, 1), pup),
            (pop.aged(2, 2, in_pack=True), yearling),
            *adult_classes,
            (pop.aged(2, 2, in_pack=False), lone_yearling),
            (pop.aged(3, in_pack=False), disperser),
        ):
            dying += pop.death_trials(wolves, chance, rng)
        pop.kill_all(dying, "mortality")

    def idle_parameters(self, setup: Setup) -> dict[str, str]:
        if not self.density_dependent:
            return dict.fromkeys(_DENSITY, "density_dependent is false")
        if self.density_slope == 0:
            return dict.fromkeys(_DENSITY[3:], "density_slope is 0")
        return {}

    def idle_in_run(self, setup: Setup, yearly: Yearly) -> dict[str, str]:
        years = [year for year in range(1, setup.settings.years + 1) if self.is_due(year)]
        is_local = setup.value("habitat.sites") or setup.model.regions(setup)
        if not years or not self.density_dependent or is_local:
            return {}
        # The step meets the packs of the census before it.
        territories = [setup.in_year(year).value("habitat.max_packs") for year in years]
        is_full = yearly("territories")[:, [year - 1 for year in years]] >= territories
        share, lately = is_full.mean(), is_full[:, -5:].mean()
        if share == 0:
            return dict.fromkeys(_DENSITY, "density acts only in a full habitat, and it never was")
        if self.crowding == "raises" or (share < 0.5 and lately < 0.75):
            return {}
        late = f" ({lately:.0%} of the last five)" if len(years) > 5 else ""
        return dict.fromkeys(
            ("adult", "adult_sd"),
            f"every territory was taken in {share:.0%} of the years{late}, and density then sets "
            'the survival of adults in packs. To keep your value, set crowding = "raises"',
        )

    def _starving_pups(self, pop: Population, rng: Stream) -> list[Wolf]:
        packs = [pack for pack in pop.packs if not (pack.breeding_female or pack.breeding_male)]
        chance = pop.parental_care.pup_death
        pups = [wolf for pack in packs for wolf in pack.members if wolf.is_pup]
        return [pup for pup in pups if rng.random() < chance] if chance else []

    def _crowded_adult_mortality(self, density: float, uncrowded: float) -> float:
        scaled = (density - self.density_mean) / self.density_sd
        survival_logit = self.density_intercept + self.density_slope * scaled
        chance = 1 / (1 + exp(min(survival_logit, 700)))  # exp overflows past 709
        return max(chance, uncrowded) if self.crowding == "raises" else chance
