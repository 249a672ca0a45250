"""Statistics of paired replicates. Rows are replicates and columns are measures."""

import numpy as np

from ..._core.intervals import Z_95

_TAIL = 0.975  # of a 95% interval
_POWER = 0.8
# Differences this small, relative to the values, are rounding.
_ROUNDING = 1e-12


class PairedDifferences:
    """A pair counts for a measure only if both of its replicates have a value."""

    def __init__(self, ours: np.ndarray, theirs: np.ndarray, is_risk: np.ndarray) -> None:
        from scipy.special import stdtrit  # SciPy is slow to import

        self._has_value = np.isfinite(ours) & np.isfinite(theirs)
        ours, theirs = np.where(self._has_value, ours, 0), np.where(self._has_value, theirs, 0)
        gaps = ours - theirs
        self._gaps = np.where(np.abs(gaps) > _ROUNDING * np.abs(theirs), gaps, 0)
        self.pairs = self._has_value.sum(axis=0)
        self._n = np.where(self.pairs > 0, self.pairs, np.nan)
        self._freedom = np.where(self.pairs > 1, self.pairs - 1, np.nan)
        self._t = stdtrit(self._freedom, _TAIL)

        self.mean, self.reference_mean = self._mean(ours), self._mean(theirs)
        self.difference = self._mean(self._gaps)
        self.chance_lower = self._mean(self._gaps < 0)
        self.chance_higher = self._mean(self._gaps > 0)
        self._variance = self._covariance(self._gaps, self._gaps)
        margin = self._t * np.sqrt(self._variance / self._n)
        self.lower, self.upper = np.where(
            is_risk, self._risk_interval(), (self.difference - margin, self.difference + margin)
        )

    def verdicts(self) -> list[str]:
        cases = {
            "no data": self.pairs == 0,
            "one replicate": self.pairs == 1,
            "identical": ~self._gaps.any(axis=0),
            "lower": self.upper < 0,
            "higher": self.lower > 0,
        }
        return list(map(str, np.select(list(cases.values()), list(cases), "undecided")))

    def replicates_needed(self) -> np.ndarray:
        """To separate an undecided pair four times in five, if the difference is as estimated."""
        from scipy.special import ndtri

        undecided = (self.lower <= 0) & (self.upper >= 0) & (self.difference != 0)
        size = np.where(undecided, self.difference, np.nan)
        # Student's t, not the normal, keeps the answer above the present count when that is small.
        pairs = (self._t + ndtri(_POWER)) ** 2 * self._variance / size**2
        needed = np.maximum(pairs, self._n + 1) * len(self._gaps) / self._n
        step = 10 ** np.maximum(np.floor(np.log10(needed)) - 1, 0)
        return np.ceil(needed / step) * step

    def over_pairs(self, values: np.ndarray) -> np.ndarray:
        """The mean of a figure with an entry a pair, over those that count (all, if none does)."""
        counted = self._mean(np.where(self._has_value, values[:, None], 0))
        return np.where(self.pairs > 0, counted, values.mean())

    def per_unit(self, effort: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Mean difference over mean effort, with Fieller's interval.

        All three are NaN unless the effort clearly differs from 0.
        """
        efforts = np.where(self._has_value, effort[:, None], 0)
        mean_effort, scale = self._mean(efforts), self._t**2 / self._n
        # The interval's ends are the roots of a x² - 2 b x + c.
        a = mean_effort**2 - scale * self._covariance(efforts, efforts)
        b = mean_effort * self.difference - scale * self._covariance(efforts, self._gaps)
        c = self.difference**2 - scale * self._variance
        is_clear = (mean_effort != 0) & ((a > 0) | (self.pairs == 1))
        a, mean_effort = np.where(is_clear, (a, mean_effort), np.nan)
        reach = np.sqrt(np.maximum(b**2 - a * c, 0))
        return self.difference / mean_effort, (b - reach) / a, (b + reach) / a

    def _risk_interval(self) -> tuple[np.ndarray, np.ndarray]:
        """Bonett and Price's interval, which keeps a width when nothing ever happened."""
        n = self._freedom + 3
        up, down = ((side.sum(axis=0) + 1) / n for side in (self._gaps > 0, self._gaps < 0))
        margin = Z_95 * np.sqrt((up + down - (up - down) ** 2) / n)
        return np.maximum(up - down - margin, -1), np.minimum(up - down + margin, 1)

    def _mean(self, values: np.ndarray) -> np.ndarray:
        return values.sum(axis=0) / self._n

    def _covariance(self, one: np.ndarray, other: np.ndarray) -> np.ndarray:
        products = (one - self._mean(one)) * (other - self._mean(other))
        return (products * self._has_value).sum(axis=0) / self._freedom
