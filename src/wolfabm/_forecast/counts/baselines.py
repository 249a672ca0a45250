"""Two forecasts that know nothing of wolves or removals. Both work on y = log(count + 1)."""

import numpy as np

from .series import Array

#: Each forecast is this many evenly spaced quantiles.
_SHARES = (np.arange(10_000) + 0.5) / 10_000
_COUNTS_IN_A_TREND = 10


def last_value(counts: Array, years: int) -> Array:
    """The last count, with a variance that grows by the mean squared yearly change.

    Args:
        counts: A count a year up to the origin, with NaN for none.
        years: How many years to predict.

    Returns:
        Values of y: a row for each year ahead.
    """
    from scipy.special import ndtri

    at, y, ahead = _known(counts, years)
    yearly_variance = np.mean(np.diff(y) ** 2 / np.diff(at))
    return np.maximum(
        y[-1] + np.outer(np.sqrt((ahead - at[-1]) * yearly_variance), ndtri(_SHARES)), 0
    )


def trend(counts: Array, years: int) -> Array:
    """A straight line through the last ten counts, with its t prediction interval.

    Args:
        counts: A count a year up to the origin, with NaN for none. It needs three.
        years: How many years to predict.

    Returns:
        Values of y: a row for each year ahead.
    """
    from scipy.special import stdtrit

    at, y, ahead = _known(counts, years)
    at, y = at[-_COUNTS_IN_A_TREND:], y[-_COUNTS_IN_A_TREND:]
    past, future, freedom = at - at.mean(), ahead - at.mean(), len(y) - 2
    slope = (past * y).sum() / (past**2).sum()
    variance = ((y - y.mean() - slope * past) ** 2).sum() / freedom
    spread = np.sqrt(variance * (1 + 1 / len(y) + future**2 / (past**2).sum()))
    middle = y.mean() + slope * future
    return np.maximum(middle[:, None] + np.outer(spread, stdtrit(freedom, _SHARES)), 0)


def _known(counts: Array, years: int) -> tuple[Array, Array, Array]:
    at = np.flatnonzero(np.isfinite(counts))
    return at, np.log1p(counts[at]), len(counts) + np.arange(years)
