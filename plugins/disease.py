"""An infection that reaches packs from other hosts, and spreads within them."""

from typing import ClassVar

from wolfabm import Assumption, Column, Field, Population, Stream, SubModel, Wolf

from ._sources import ILLUSTRATIVE

_SECTION = "Disease"


def _chance(default: float, high: float, description: str) -> float:
    return Field(
        default, ge=0, le=1, plausible=(0, high), description=description, source=ILLUSTRATIVE
    )


class Disease(SubModel):
    """Wolves catch an infection from other hosts and pass it on within their pack.

    Each case has one chance to infect each susceptible pack mate, and the outbreak runs its
    course within the year (a Reed–Frost chain). Cases have higher odds of death in that year's
    mortality, and survivors are immune for a time.
    """

    default_after = "aging"
    assumes = (
        Assumption("cases have recovered before they meet mortality", before="mortality"),
        Assumption("no case dies of it", needs="mortality"),
    )
    prefixes_columns = True
    census_columns: ClassVar = {
        "cases": Column("Cases", "Wolves infected during the year", _SECTION),
        "outbreaks": Column("Outbreaks", "Packs with a case during the year", _SECTION),
        "immune": Column("Immune", "Living wolves that cannot catch it next year", _SECTION),
    }

    mark: str = Field(
        "infected_in",
        min_length=1,
        description="Name of the year of a wolf's last infection, in wolf.state and wolves.csv",
    )
    spillover: float = _chance(0.02, 0.1, "Yearly chance that a wolf catches it from other hosts")
    transmission: float = _chance(0.4, 0.9, "Chance that a case infects a given pack mate")
    odds_ratio: float = Field(
        3,
        ge=0,
        le=1e6,
        plausible=(1, 10),
        description="Factor on the odds of death of a case",
        source=ILLUSTRATIVE,
    )
    immune_years: int = Field(
        3,
        ge=0,
        plausible=(0, 10),
        description="Years for which a survivor is immune",
        source=ILLUSTRATIVE,
    )

    _cases: int = 0
    _outbreaks: int = 0

    def step(self, pop: Population, rng: Stream) -> None:
        by_pack = [self._outbreak(pack.members, pop.year, rng) for pack in pop.packs]
        alone = [self._outbreak([wolf], pop.year, rng) for wolf in pop.dispersers]
        self._cases, self._outbreaks = sum(by_pack + alone), sum(map(bool, by_pack))

    def death_odds(self, pop: Population, wolf: Wolf) -> float:
        return self.odds_ratio if wolf.state.get(self.mark) == pop.year else 1

    def census(self, pop: Population) -> dict[str, float | None]:
        ran = self.is_due(pop.year)
        return {
            "cases": self._cases * ran,
            "outbreaks": self._outbreaks * ran,
            "immune": sum(self._is_immune(wolf, pop.year + 1) for wolf in pop.wolves),
        }

    def _outbreak(self, group: list[Wolf], year: int, rng: Stream) -> int:
        """Infects one generation of cases after another, and returns their number."""
        cases, chance = 0, self.spillover
        while new := rng.trials([w for w in group if not self._is_immune(w, year)], chance):
            for wolf in new:
                wolf.state[self.mark] = year
            cases += len(new)
            chance = 1 - (1 - self.transmission) ** len(new)
        return cases

    def _is_immune(self, wolf: Wolf, year: int) -> bool:
        return self.mark in wolf.state and year - wolf.state[self.mark] <= self.immune_years
