"""One model fitted by maximum likelihood, with its standard errors and its faults."""

from dataclasses import dataclass

import numpy as np

from .likelihood import Likelihood
from .optimise import Summit, climb, scaled_hessian, to_angles, to_chances
from .patterns import Floats, Mask

BOUNDARY = 1e-4
# A direction with less than this share of the information that known fates would give is flat.
_FLAT = 1e-5
_TOLERANCE = 1e-6
_CONFIRMATIONS = 3


@dataclass(frozen=True, eq=False)
class Fit:
    """The arrays run over the layout's slots. `values` is NaN where the data say nothing."""

    likelihood: Likelihood
    deviance: float
    converged: bool
    parameters: int  # how many the data can tell apart
    optimum: Floats  # the free parameters as the search left them, redundant ones too
    values: Floats
    errors: Floats
    boundary: Mask
    redundant: Mask

    @property
    def aicc(self) -> float:
        patterns = self.likelihood.patterns
        return float(self.aicc_of(np.array([self.deviance]), patterns.counts[:, None])[0])

    def aicc_of(self, deviance: Floats, counts: Floats) -> Floats:
        """The sample size is the number of detections. Infinite if there are too few."""
        size = self.likelihood.patterns.seen.sum(axis=1) @ counts
        k, spare = self.parameters, size - self.parameters - 1
        return np.where(spare > 0, deviance + 2 * k * size / np.maximum(spare, 1), np.inf)


def fit_model(likelihood: Likelihood, starts: int) -> Fit:
    summit = _highest_summit(likelihood, starts)
    angles, optimum = summit.angles[:, 0], to_chances(summit.angles[:, 0])
    hessian, scale = scaled_hessian(likelihood, summit.angles)
    curvatures, directions = np.linalg.eigh(hessian)
    flat = curvatures < _FLAT
    redundant = (directions[:, flat] ** 2).sum(axis=1) > 1e-4
    boundary = (np.minimum(optimum, 1 - optimum) < BOUNDARY) & ~redundant
    variances = directions[:, ~flat] ** 2 @ (1 / curvatures[~flat])
    errors = np.sqrt(variances) / scale * np.abs(np.sin(2 * angles))
    estimates = np.where(boundary, optimum.round(), np.where(redundant, np.nan, optimum))

    def by_slot(free: np.ndarray) -> np.ndarray:
        spread = np.zeros(likelihood.layout.size, free.dtype)
        spread[likelihood.free] = free
        return spread

    return Fit(
        likelihood,
        deviance=float(summit.deviance[0]),
        # A saddle is level too, but curves the wrong way.
        converged=bool(summit.converged[0] and (curvatures > -1e-3).all()),
        parameters=int((~flat).sum()),
        optimum=optimum,
        values=likelihood.fill(estimates[:, None])[:, 0],
        errors=by_slot(np.where(boundary, 0.0, errors)),
        boundary=by_slot(boundary),
        redundant=by_slot(redundant),
    )


def _highest_summit(likelihood: Likelihood, starts: int) -> Summit:
    """Climbs from several points, and from more while few of them agree on the best."""
    rng = np.random.default_rng(0)  # a fit must not depend on the bootstrap's seed
    counts, shape = likelihood.patterns.counts[:, None], (len(likelihood.free), 1)
    summits = [climb(likelihood, to_angles(np.full(shape, 0.6)), counts, _TOLERANCE)]
    while True:
        best = min(summits, key=lambda summit: summit.deviance[0])
        agreeing = sum(summit.deviance[0] < best.deviance[0] + 1e-3 for summit in summits)
        confirmed = len(summits) >= starts and agreeing >= min(starts, _CONFIRMATIONS)
        if confirmed or len(summits) >= 4 * starts:
            # A last climb, as the scales were taken far from here.
            return climb(likelihood, best.angles, counts, _TOLERANCE)
        start = to_angles(rng.uniform(0.1, 0.9, shape))
        summits.append(climb(likelihood, start, counts, _TOLERANCE))
