"""The French agency's form of model: what removals leave grows by a constant rate, with noise.

With y = log(wolves + 1), y' = log(max(1, exp(y) - removed + released)) + r + Normal(0, p).
"""

from dataclasses import dataclass

import numpy as np

from .series import Array, Series, count_spread

RATE_PRIOR = (0.15, 0.15)  # the mean and sd of r
NOISE_PRIOR = (0.03, 0.5)  # p is log-uniform
COUNT_ERROR_PRIOR = (0.03, 0.4)
DRAWS = 20_000
_GRID = 128


@dataclass(frozen=True, eq=False)
class Belief:
    """Equally likely draws of the state at one count, and of the parameters.

    Attributes:
        y: log(wolves + 1).
        rate: r, the log of yearly growth without removals.
        noise: p.
        count_error: The sd of a count's log.
        seed: Fixes the draws of later years, which every quota then shares.
    """

    y: Array
    rate: Array
    noise: Array
    count_error: Array
    seed: tuple[int, ...]

    @property
    def wolves(self) -> Array:
        """The true number at the count."""
        return np.maximum(np.expm1(self.y), 0)

    def paths(self, removed: Array, released: Array) -> Array:
        """Projects the true number.

        Args:
            removed: The removals of each coming year.
            released: Its releases.

        Returns:
            A row for each year from that of the count, and a column for each draw.
        """
        rng, ys = np.random.default_rng([*self.seed, 1]), [self.y]
        for change in released - removed:
            left = np.maximum(np.exp(ys[-1]) + change, 1)
            grown = np.log(left) + self.rate + self.noise * rng.standard_normal(DRAWS)
            ys.append(np.where(left > 1, grown, 0))  # Nothing grows from no wolves.
        return np.maximum(np.expm1(ys), 0)

    def counted(self, true: Array, stated: float) -> Array:
        """Adds count error.

        Args:
            true: Rows of `paths`.
            stated: The error that the table last stated.

        Returns:
            log(count + 1), in the same shape.
        """
        error = np.random.default_rng([*self.seed, 2]).standard_normal(true.shape)
        return np.maximum(np.log1p(true) + count_spread(self.count_error, true, stated) * error, 0)


def log_uniform(ends: tuple[float, float], share: Array | float) -> Array:
    """The quantiles of a log-uniform distribution."""
    return np.asarray(ends[0] * (ends[1] / ends[0]) ** share)


def fit_state_space(series: Series, seed: int, wanted: list[int]) -> dict[int, Belief]:
    """An extended Kalman filter on (y, r) for a grid of (p, count error), weighted by likelihood.

    Args:
        series: The counts. Packs are scaled to wolves if they are its unit.
        seed: Fixes the draws.
        wanted: The positions of the years for which to keep a belief.

    Returns:
        For each of them, what the counts up to then say.
    """
    shares = (np.arange(_GRID) + 0.5) / _GRID
    noise = np.repeat(log_uniform(NOISE_PRIOR, shares), _GRID)
    error = np.tile(log_uniform(COUNT_ERROR_PRIOR, shares), _GRID)
    counts = series.counts * series.wolves_a_unit
    start = int(np.flatnonzero(np.isfinite(counts))[0])
    y, r = np.full(noise.size, np.log1p(counts[start])), np.full(noise.size, RATE_PRIOR[0])
    yy = count_spread(error, counts[start], series.stated_error[start]) ** 2
    yr, rr = np.zeros(noise.size), np.full(noise.size, RATE_PRIOR[1] ** 2)
    likelihood, beliefs = np.zeros(noise.size), {}
    for at in range(start, series.last + 1):
        if at > start:
            left = np.exp(y) - series.removed[at] + series.released[at]
            slope = np.where(left > 1, np.exp(y) / np.maximum(left, 1), 0)
            y = np.log(np.maximum(left, 1)) + r
            yy, yr = slope**2 * yy + 2 * slope * yr + rr + noise**2, slope * yr + rr
        if at > start and np.isfinite(counts[at]):
            expected = np.maximum(np.expm1(y), 0)
            variance = yy + count_spread(error, expected, series.stated_error[at]) ** 2
            surprise = np.log1p(counts[at]) - y
            likelihood -= (np.log(variance) + surprise**2 / variance) / 2
            y, r = y + yy / variance * surprise, r + yr / variance * surprise
            yy, yr, rr = yy - yy**2 / variance, yr - yy * yr / variance, rr - yr**2 / variance
        if at in wanted:
            rng = np.random.default_rng([seed, at, 0])
            weights = np.exp(likelihood - likelihood.max())
            k = rng.choice(noise.size, DRAWS, p=weights / weights.sum())
            one, other = rng.standard_normal((2, DRAWS))
            along = yr[k] / np.sqrt(yy[k])
            rate = r[k] + along * one + np.sqrt(np.maximum(rr[k] - along**2, 0)) * other
            beliefs[at] = Belief(y[k] + np.sqrt(yy[k]) * one, rate, noise[k], error[k], (seed, at))
    return beliefs
