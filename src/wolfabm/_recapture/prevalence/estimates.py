"""The table of parameter estimates, averaged over models."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from ..._core.intervals import Z_95
from ..fit import Fit
from ..histories import STATES
from ..model import FACTORS, PARAMETERS
from .selection import akaike_weights, weighted_mean


def estimate_table(fits: Sequence[Fit]) -> pd.DataFrame:
    """Standard errors include the disagreement between the models (the unconditional variance)."""
    table = pd.DataFrame([row for parameter in PARAMETERS for row in _rows(fits, parameter)])
    table["occasion"] = table["occasion"].astype("Int64")
    estimate, error = table["estimate"], table["se"]
    reach = Z_95 * error / (estimate * (1 - estimate))
    table.insert(7, "lower", expit(logit(estimate) - reach))
    table.insert(8, "upper", expit(logit(estimate) + reach))
    return table


def _rows(fits: Sequence[Fit], parameter: str) -> Iterator[dict[str, Any]]:
    def stack(arrays: list[np.ndarray]) -> np.ndarray:
        slots = (fit.likelihood.layout.slots[parameter] for fit in fits)
        return np.stack([array[where] for array, where in zip(arrays, slots, strict=True)])

    weights = akaike_weights(np.array([fit.qaicc for fit in fits]))[:, None, None, None]
    values, errors = stack([fit.values for fit in fits]), stack([fit.errors for fit in fits])
    mean = weighted_mean(values, weights)
    error = np.sqrt(weighted_mean(errors**2 + (values - mean) ** 2, weights))
    fixed = stack([~np.isnan(fit.likelihood.layout.fixed) for fit in fits])
    boundary, used = stack([f.boundary for f in fits]), stack([f.likelihood.used for f in fits])
    status = np.select(
        [np.isnan(mean), fixed.all(axis=0), (boundary | fixed).all(axis=0)],
        ["redundant", "fixed", "boundary"],
        "",
    )
    layout, groups = fits[0].likelihood.layout, fits[0].likelihood.patterns.group_names
    varies = set().union(*(fit.likelihood.layout.varies[parameter] for fit in fits))
    by_time = np.array(["time" in fit.likelihood.layout.varies[parameter] for fit in fits])
    # A constant is "used" on every occasion, also one for which the parameter has no meaning.
    shown = used[by_time if by_time.any() else slice(None)].max(axis=0)
    sizes = zip(FACTORS, layout.shape, strict=True)
    for cell in np.ndindex(*(size if factor in varies else 1 for factor, size in sizes)):
        if "time" not in varies:
            cell = (cell[0], layout.usual[parameter], cell[2])
        if shown[cell]:
            yield {
                "name": layout.label(parameter, cell, varies),
                "parameter": parameter,
                "state": STATES[cell[2]] if "state" in varies else None,
                "occasion": cell[1] + 1 if "time" in varies else None,
                "group": groups[cell[0]] if "group" in varies else None,
                "estimate": mean[cell],
                "se": np.nan if status[cell] else error[cell],
                "status": str(status[cell]),
            }
