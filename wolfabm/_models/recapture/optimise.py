"""Climbing the likelihood with SciPy.

The search runs over angles whose squared sines are the probabilities (MARK's sine link). Unlike
the logit it reaches 0 and 1, so an estimate at a boundary is an ordinary maximum. And a binomial
angle carries 4 units of information a trial whatever its value, which gives each axis its scale.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from .likelihood import Likelihood
from .patterns import Floats, Mask

_MARGIN = 1e-10  # keeps logarithms finite
_FLAT_ENOUGH = 1e-3  # the steepest scaled slope that still counts as a maximum
_MAX_ITERATIONS = 3000
_SHARED_ITERATIONS = 100


class Summit(NamedTuple):
    angles: Floats  # [free parameter, batch]
    deviance: Floats  # [batch]
    converged: Mask


class Slope(NamedTuple):
    loss: Floats  # minus the log likelihood
    gradient: Floats
    scale: Floats


def to_chances(angles: Floats) -> Floats:
    return _MARGIN + (1 - 2 * _MARGIN) * np.sin(angles) ** 2


def to_angles(chances: Floats) -> Floats:
    """Starting angles. They avoid the boundaries, where the slope is always zero."""
    return np.arcsin(np.sqrt(np.clip(chances, 0.03, 0.97)))


def slope(likelihood: Likelihood, angles: Floats, counts: Floats) -> Slope:
    chances = to_chances(angles)
    log_likelihood, successes, failures = likelihood.evaluate(chances, counts)
    by_chance = failures / (1 - chances) - successes / chances
    gradient = by_chance * (1 - 2 * _MARGIN) * np.sin(2 * angles)
    return Slope(-log_likelihood, gradient, 2 * np.sqrt(successes + failures + 1))


def climb(
    likelihood: Likelihood,
    angles: Floats,
    counts: Floats,
    tolerance: float,
    iterations: int = _MAX_ITERATIONS,
) -> Summit:
    """Maximises each column's likelihood. They are independent, so one search can serve all."""
    scale = slope(likelihood, angles, counts).scale

    def objective(point: Floats) -> tuple[float, Floats]:
        loss, gradient, _ = slope(likelihood, point.reshape(scale.shape) / scale, counts)
        return float(loss.sum()), (gradient / scale).ravel()

    if angles.size:
        options = {"gtol": tolerance, "ftol": 0, "maxiter": iterations}
        start = (angles * scale).ravel()
        found = minimize(objective, start, jac=True, method="L-BFGS-B", options=options)
        angles = found.x.reshape(scale.shape) / scale
    loss, gradient, scale = slope(likelihood, angles, counts)
    steepest = np.abs(gradient / scale).max(axis=0, initial=0)
    return Summit(angles, 2 * loss, steepest < _FLAT_ENOUGH)


def refit(likelihood: Likelihood, chances: Floats, counts: Floats) -> Summit:
    """Fits each column of `counts`, starting from the estimates for the real data."""
    start = np.repeat(to_angles(chances)[:, None], counts.shape[1], axis=1)
    tolerance = _FLAT_ENOUGH / 2
    summit = climb(likelihood, start, counts, tolerance, _SHARED_ITERATIONS)
    # Stragglers go on alone, so that they do not hold up the rest.
    for column in np.flatnonzero(~summit.converged):
        alone = climb(likelihood, summit.angles[:, [column]], counts[:, [column]], tolerance)
        for whole, part in zip(summit, alone, strict=True):
            whole[..., column] = part[..., 0]
    return summit


def scaled_hessian(likelihood: Likelihood, angles: Floats) -> tuple[Floats, Floats]:
    """The curvature at one point, from differences of exact gradients, and the axes' scales."""
    counts, size, step = likelihood.patterns.counts[:, None], len(angles), 1e-5
    scale = slope(likelihood, angles, counts).scale[:, 0]
    points = angles + step * np.hstack([np.eye(size), -np.eye(size)])
    gradients = np.empty_like(points)
    for start in range(0, 2 * size, likelihood.batch_size):
        batch = slice(start, start + likelihood.batch_size)
        gradients[:, batch] = slope(likelihood, points[:, batch], counts).gradient
    hessian = (gradients[:, :size] - gradients[:, size:]) / (2 * step)
    return (hessian + hessian.T) / 2 / np.outer(scale, scale), scale
