"""Rare events, such as outbreaks of disease, that kill many wolves at once."""

from collections.abc import Callable
from typing import Any, ClassVar, Literal

from wolfabm import Assumption, Column, Field, InputError, Population, Setup, Stream, SubModel, Wolf

from ._sources import ILLUSTRATIVE

_SECTION = "Catastrophes"


def _severity(default: float, who: str) -> float:
    description = f"Chance that {who} dies when struck"
    return Field(
        default, ge=0, le=1, plausible=(0, 0.9), description=description, source=ILLUSTRATIVE
    )


class Catastrophe(SubModel):
    """Each year a catastrophe may strike, and kill each wolf with a chance set by its age class.

    It strikes the whole population at once, or each region, or each pack and each disperser
    independently. Its deaths come on top of the usual mortality.
    """

    default_after = "mortality"
    assumes = (
        Assumption(
            "it strikes last year's young as if they were still pups",
            after="aging",
            before="reproduction",
        ),
    )
    census_columns: ClassVar = {
        "catastrophes": Column(
            "Catastrophes",
            "Strikes on the whole population, or else on packs or regions, during the year",
            _SECTION,
        ),
        "catastrophe_deaths": Column(
            "Killed by catastrophes", "Wolves that they killed during the year", _SECTION
        ),
    }

    probability: float = Field(
        0.05,
        ge=0,
        le=1,
        plausible=(0, 0.2),
        description="Yearly chance of being struck",
        source=ILLUSTRATIVE,
    )
    strikes: Literal["population", "packs", "regions"] = Field(
        "population",
        description="One trial a year for everyone, one a pack and a disperser, or one a region",
    )
    pup: float = _severity(0.6, "a pup")
    yearling: float = _severity(0.3, "a yearling")
    adult: float = _severity(0.2, "an adult")

    _last_strike: int = -1

    def step(self, pop: Population, rng: Stream) -> None:
        # `rng` gives two draws a year however many wolves there are, so that the variants of a
        # replicate share their bad years.
        year, luck = pop.common(rng.random()), Stream(rng.getrandbits(64))
        if self.strikes == "packs":
            self._strike_some(pop, luck)
        elif self.strikes == "regions":
            for region in luck.trials(pop.regions, self.probability):
                there = pop.in_region(region)
                there.tally("catastrophes")
                self._strike(there.wolves, pop, luck)
        elif year < self.probability:
            if self._last_strike != pop.year:  # Regions with values of their own share one strike.
                pop.whole.tally("catastrophes")
            self._last_strike = pop.year
            self._strike(pop.wolves, pop, luck)

    def check(self, setup: Setup) -> None:
        if self.strikes == "regions" and not setup.model.regions(setup):
            raise InputError('strikes = "regions", but the scenario has no regions.')

    def idle_in_run(self, setup: Setup, yearly: Callable[[str], Any]) -> dict[str, str]:
        if self.probability and not yearly("catastrophe_deaths").any():
            return {"*": "it killed no wolf in any replicate"}
        return {}

    def _strike_some(self, pop: Population, rng: Stream) -> None:
        for pack in pop.packs:
            if rng.random() < self.probability:
                pop.tally("catastrophes", at=pack)
                self._strike(pack.members, pop, rng)
        self._strike([wolf for wolf in pop.dispersers if rng.random() < self.probability], pop, rng)

    def _strike(self, wolves: list[Wolf], pop: Population, rng: Stream) -> None:
        for wolf in wolves:
            chance = self.pup if wolf.is_pup else self.yearling if wolf.is_yearling else self.adult
            if rng.random() < chance:
                pop.kill(wolf)
                pop.tally("catastrophe_deaths", at=wolf)
