"""What a user asks of a forecast."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from .._core.whole_numbers import check_whole
from .._errors import InputError, option, suggest
from .counts.series import Array, Series

ISLANDS = 4
USUAL_PARTICLES = 400
#: Each timing's shares of the removals: before births, after the year's deaths, at its end.
TIMINGS = {
    "before-births": (1.0, 0.0, 0.0),
    "after-births": (0.0, 1.0, 0.0),
    "year-end": (0.0, 0.0, 1.0),
    "spread": (1 / 3, 1 / 3, 1 / 3),
}
TIMING_IN_WORDS = {
    "before-births": "straight after the count, before the pups are born",
    "after-births": "after the pups are born and the year's other deaths",
    "year-end": "just before the next count",
    "spread": "in equal parts before births, after the year's other deaths and before the count",
}


@dataclass(frozen=True)
class Question:
    """The options that fix a forecast's results, beside the counts and the scenario.

    Attributes:
        years: How far ahead it looks.
        quotas: The yearly removals to try. With none, the table's own future is taken.
        risk: The highest acceptable chance of decline.
        timing: When in the year removals fall.
        particles: Populations on each island.
        hindcast: Whether to test the models on the past.
    """

    years: int
    quotas: tuple[int, ...]
    risk: float
    timing: str
    particles: int
    hindcast: bool

    def plans(self, series: Series) -> list[Array]:
        """The removals of each coming year, for each future that was asked for."""
        asked = [np.full(self.years, quota) for quota in self.quotas]
        return asked or [series.after(series.last, self.years)[0]]

    @property
    def paths(self) -> int:
        """Futures of each quota on an island. A short horizon leaves time for more."""
        share = min(max(1.25 / self.years, 0.25), 1)
        return max(round(share * self.particles), min(self.particles, 25))


def make_question(
    years: int,
    remove: int | Iterable[int],
    risk: float,
    timing: str,
    particles: int,
    hindcast: bool,
) -> Question:
    """Checks each option."""
    if timing not in TIMINGS:
        raise InputError(f"--timing cannot be '{timing}'. {suggest(str(timing), TIMINGS)}")
    asked = remove if isinstance(remove, Iterable) and not isinstance(remove, str) else [remove]
    return Question(
        check_whole(option("years"), years, 1, 50),
        tuple(dict.fromkeys(check_whole(option("remove"), quota, 0, 1_000_000) for quota in asked)),
        share("risk", risk, "0.1 for 10%"),
        timing,
        check_whole(option("particles"), particles, 10, 1_000_000),
        bool(hindcast),
    )


def share(name: str, value: Any, example: str) -> float:
    """An option that lies strictly between 0 and 1."""
    if not isinstance(value, Real) or not 0 < float(value) < 1:
        raise InputError(f"--{name} is {value!r}. Give a number between 0 and 1, as {example}.")
    return float(value)
