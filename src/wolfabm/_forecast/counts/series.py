"""A population's yearly counts and removals, and how far a count may lie from the truth."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

FEWEST_COUNTS = 4
#: For a series that counts only packs.
WOLVES_A_PACK = 5


@dataclass(frozen=True, eq=False)
class Series:
    """A value for every year from the first count on. A year with no count has NaN.

    Attributes:
        first_year: The year of the first count.
        wolves: The counts of wolves.
        packs: The counts of packs.
        stated_error: The sd of log(wolves + 1) that the table states, or last stated; else 0.
        removed: The wolves removed since the year before.
        released: The wolves released since the year before.
        doubts: What looks like a slip in the table, but may be true.
    """

    first_year: int
    wolves: Array
    packs: Array
    stated_error: Array
    removed: Array
    released: Array
    doubts: tuple[str, ...] = ()

    @property
    def counted(self) -> Array:
        """The positions of the years with a count of either kind."""
        return np.flatnonzero(~(np.isnan(self.wolves) & np.isnan(self.packs)))

    @property
    def last(self) -> int:
        """The position of the last count. Later years are the known future."""
        return int(self.counted[-1])

    @property
    def unit(self) -> str:
        """What forecasts are scored on: "wolves", or "packs" if wolves were seldom counted."""
        return "wolves" if np.isfinite(self.wolves).sum() >= FEWEST_COUNTS else "packs"

    @property
    def counts(self) -> Array:
        """The counts in that unit."""
        return self.wolves if self.unit == "wolves" else self.packs

    @property
    def wolves_a_unit(self) -> int:
        """How many wolves one of that unit stands for."""
        return 1 if self.unit == "wolves" else WOLVES_A_PACK

    @property
    def sizes(self) -> Array:
        """The counts of wolves, with those of packs standing in where there is none."""
        return np.where(np.isnan(self.wolves), WOLVES_A_PACK * self.packs, self.wolves)

    def after(self, at: int, years: int) -> tuple[Array, Array]:
        """The removals and releases of the years that follow one; 0 beyond the table.

        Args:
            at: That year's position.
            years: How many years follow.

        Returns:
            The removals and the releases.
        """
        removed, released = (np.pad(each, (0, years)) for each in (self.removed, self.released))
        return removed[at + 1 : at + 1 + years], released[at + 1 : at + 1 + years]


def count_spread(count_error: Any, true: Any, stated: Any = 0.0) -> Any:
    """The scale of log(count + 1) around log(true + 1). Small numbers err by whole animals."""
    return np.sqrt(count_error**2 + stated**2 + 0.25 / (true + 1))
