"""One model fitted by maximum likelihood, with its standard errors and its faults."""

from dataclasses import dataclass
from functools import cached_property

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
    covariance: Floats  # of the angles, roughly; it guides refits
    c_hat: float  # overdispersion, which `errors` and `qaicc` allow for

    @cached_property
    def aicc(self) -> float:
        return self.qaicc + self.deviance * (1 - 1 / self.c_hat)

    @cached_property
    def qaicc(self) -> float:
        """What models are ranked by. Without overdispersion it is AICc."""
        patterns = self.likelihood.patterns
        return float(self.qaicc_of(np.array([self.deviance]), patterns.counts[:, None])[0])

    def refit(self, counts: Floats) -> Summit:
        """Fits each column of `counts`, starting from these estimates."""
        start = np.repeat(to_angles(self.optimum)[:, None], counts.shape[1], axis=1)
        return climb(self.likelihood, start, counts, covariance=self.covariance)

    def qaicc_of(self, deviance: Floats, counts: Floats) -> Floats:
        """The sample size is the number of detections. Infinite if there are too few."""
        size = self.likelihood.patterns.seen.sum(axis=1) @ counts
        k, spare = self.parameters, size - self.parameters - 1
        penalty = np.where(spare > 0, 2 * k * size / np.maximum(spare, 1), np.inf)
        return deviance / self.c_hat + penalty


def fit_model(likelihood: Likelihood, starts: int, c_hat: float = 1) -> Fit:
    summit = _highest_summit(likelihood, starts)
    angles, optimum = summit.angles[:, 0], to_chances(summit.angles[:, 0])
    hessian, scale = scaled_hessian(likelihood, summit.angles)
    curvatures, directions = np.linalg.eigh(hessian)
    flat = curvatures < _FLAT
    redundant = (directions[:, flat] ** 2).sum(axis=1) > 1e-4
    boundary = (np.minimum(optimum, 1 - optimum) < BOUNDARY) & ~redundant
    variances = directions[:, ~flat] ** 2 @ (1 / curvatures[~flat])
    errors = np.sqrt(variances * c_hat) / scale * np.abs(np.sin(2 * angles))
    estimates = np.where(boundary, optimum.round(), np.where(redundant, np.nan, optimum))
    # From survival over its usual interval to survival over one unit of time.
    power = 1 / likelihood.terms.span[likelihood.free]
    estimates, errors = estimates**power, errors * power * optimum ** (power - 1)
    guide = directions / np.maximum(curvatures, 0.05) @ directions.T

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
        covariance=guide / np.outer(scale, scale),
        c_hat=c_hat,
    )


def _highest_summit(likelihood: Likelihood, starts: int) -> Summit:
    """Climbs from several points, and from more while few of them agree on the best."""
    rng = np.random.default_rng(0)  # a fit must not depend on the bootstrap's seed
    counts = likelihood.patterns.counts[:, None]
    others = rng.uniform(0.1, 0.9, (4 * starts - 1, len(likelihood.free)))
    points = to_angles(np.vstack([np.full(len(likelihood.free), 0.6), others]).T)
    found: list[Summit] = []
    for batch in np.split(points, 4, axis=1):
        found.append(climb(likelihood, batch, counts, _TOLERANCE))
        summits = Summit(*(np.concatenate(field, axis=-1) for field in zip(*found, strict=True)))
        agreeing = summits.deviance < summits.deviance.min() + 1e-3
        if agreeing.sum() >= min(starts, _CONFIRMATIONS):
            break
    return Summit._make(field[..., [summits.deviance.argmin()]] for field in summits)
