"""Standard errors over replicates."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

_RESAMPLES = 200


def with_errors(
    statistics: Callable[[np.ndarray], Any], replicates: pd.Series
) -> tuple[np.ndarray, np.ndarray]:
    """The statistics of all rows, and their bootstrap errors. `statistics` takes row positions.

    Whole replicates are resampled, as the variants of one share their posterior draw and rain.
    """
    codes, distinct = pd.factorize(replicates)
    rows, count = np.arange(len(codes)), len(distinct)
    rng = np.random.default_rng(0)

    def resample() -> np.ndarray:
        return rows.repeat(np.bincount(rng.integers(count, size=count), minlength=count)[codes])

    # A statistic of no runs is left empty.
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        found = np.asarray(statistics(rows), float)
        if count < 2:
            return found, np.full_like(found, np.nan)
        return found, np.nanstd([statistics(resample()) for _ in range(_RESAMPLES)], axis=0, ddof=1)


def share_with_error(share: float, error: float) -> str:
    return f"{share:.1%}" + ("" if np.isnan(error) else f" ± {100 * error:.1f}")
