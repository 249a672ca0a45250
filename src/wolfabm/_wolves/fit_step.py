"""The values that a forecast fits, as a step that any scenario can run."""

from math import exp

from .._core.assumption import Assumption
from .._core.parameters import Field
from .._core.stream import Stream
from .population.population import Population
from .submodel import SubModel

_LARGEST_SHIFT = 50


class Fit(SubModel):
    """The odds of every death in mortality are multiplied by exp(x), where x is a level, plus a
    random walk, plus the year's own luck.

    `wolfabm forecast` fits the values that are not set, and a start from its folder sets them.
    Counts cannot tell births from deaths, so x stands for both, and for poaching. Otherwise a
    value that is not set is 0.
    """

    default_after = "aging"
    assumes = (Assumption("it shifts no chance of death", before="mortality"),)

    level: float | None = Field(
        None, ge=-20, le=20, description="Lasting part of x; 0 keeps the chances of mortality"
    )
    year_sd: float | None = Field(
        None, ge=0, le=10, description="Standard deviation of x between good and bad years"
    )
    drift_sd: float | None = Field(
        None, ge=0, le=10, description="Standard deviation of the walk's yearly step"
    )
    walk: float = Field(0, description="Where the walk stands in year 0")
    count_error: float | None = Field(
        None, ge=0, le=10, description="In a forecast: scale of the error in a count's logarithm"
    )
    headroom: float | None = Field(
        None,
        gt=0,
        le=1000,
        description="In a forecast: territories for each pack that the highest count needs",
    )

    _walked: float = 0.0

    @property
    def shifts_odds(self) -> bool:
        """Whether x can be anything but 0."""
        return any((self.level, self.walk, self.year_sd, self.drift_sd))

    def step(self, pop: Population, rng: Stream) -> None:
        self._walked += (self.drift_sd or 0) * pop.common(rng.gauss())
        luck = (self.year_sd or 0) * pop.common(rng.gauss())
        pop.scale_death_odds(odds_factor((self.level or 0) + self.walk + self._walked + luck))


def odds_factor(shift: float) -> float:
    """exp(shift), short of where it would overflow."""
    return exp(min(max(shift, -_LARGEST_SHIFT), _LARGEST_SHIFT))
