"""The futures of an island's particles, and the search for the largest quota."""

from collections.abc import Callable, Iterable
from random import Random

import numpy as np

from .._wolves.forking import discard
from .counts.series import Array, count_spread
from .particle_year import counted_packs, live_a_year
from .particles import FREEDOM, Particles
from .priors import COUNT_ERROR

#: Quotas that are always tried, as shares of the last count.
_LADDER = (0, 0.1, 0.2, 0.3)
_MOST_COUNTS_IN_A_QUOTA = 3


class Futures:
    """Forks of evenly spaced particles. Every set of removals meets the same ones and luck."""

    def __init__(self, particles: Particles, paths: int, years: int) -> None:
        self._particles, rng = particles, particles.rng("paths")
        self._chosen = spaced(particles.size, paths)
        self._seeds = rng.integers(2**63, size=paths).tolist()
        self._shifts = particles.shifts(self._chosen, years, rng)[0].T.tolist()
        self._released = particles.series.after(particles.at, years)[1].tolist()
        self._known: dict[tuple[int, ...], Array] = {}

    def under(self, removed: Array, unit: str = "wolves") -> Array:
        """True numbers and shortfalls: [0 or 1, year from that of the count, path]."""
        if (plan := tuple(removed.tolist())) not in self._known:
            paths = [self._path(at, plan, unit) for at in range(len(self._chosen))]
            self._known[plan] = np.array(paths).transpose(2, 1, 0)
        return self._known[plan]

    def counts(self, removed: Array) -> Array:
        """log(count + 1) in the series' unit, with a row for each coming year."""
        particles, series = self._particles, self._particles.series
        true = self.under(removed, series.unit)[0, 1:]
        stated = series.stated_error[particles.at] * (series.unit == "wolves")
        spread = count_spread(particles.values[COUNT_ERROR][self._chosen], true, stated)
        error = particles.rng("count error").standard_t(FREEDOM, true.shape)
        return np.maximum(np.log1p(true) + spread * error, 0)

    def _path(self, at: int, plan: tuple[int, ...], unit: str) -> list[tuple[int, int]]:
        model = self._particles.fork(self._chosen[at], self._seeds[at])
        pop, picks, timing = model.population, Random(self._seeds[at]), self._particles.timing
        found = [(pop.size, 0)]
        for shift, removed, released in zip(self._shifts[at], plan, self._released, strict=True):
            shortfall = live_a_year(model, shift, removed, released, timing, picks)
            found.append((pop.size if unit == "wolves" else counted_packs(pop), shortfall))
        discard(model)
        return found


def spaced(size: int, count: int) -> Array:
    """Positions spread evenly over the particles, whose copies stand side by side."""
    return ((np.arange(count) + 0.5) * size / count).astype(int)


def chances_of_decline(paths: Array) -> Array:
    """For each coming year, the share of paths below their own start, or with no wolf left."""
    return np.asarray(((paths[1:] < paths[0]) | (paths[1:] == 0)).mean(axis=1))


def ladder(count: float) -> list[int]:
    """Round quotas from none to nearly a third of the count."""
    return sorted({round(float(f"{share * max(count, 4):.2g}")) for share in _LADDER})


def search(
    chance: Callable[[int], float], first: Iterable[int], risk: float, count: float, within: int
) -> dict[int, float]:
    """The chance of decline at the `first` quotas, and by bisection `within` reach of the risk."""
    curve: dict[int, float] = {}
    for quota in sorted(first):
        curve[quota] = 1.0 if 1 in curve.values() else chance(quota)
    while max(curve.values()) <= risk and max(curve) < _MOST_COUNTS_IN_A_QUOTA * count:
        twice = 2 * max(curve)
        curve[twice] = chance(twice)
    high = min((quota for quota in curve if curve[quota] > risk), default=0)
    low = max((quota for quota in curve if quota < high), default=high)
    while high - low > within:
        middle = (low + high) // 2
        curve[middle] = chance(middle)
        low, high = (low, middle) if curve[middle] > risk else (middle, high)
    return dict(sorted(curve.items()))
