"""Climbing many likelihoods at once: from several starts, or one for each resample.

The search runs over angles whose squared sines are the probabilities (MARK's sine link). Unlike
the logit it reaches 0 and 1, so an estimate at a boundary is an ordinary maximum. And a binomial
angle carries 4 units of information a trial whatever its value, which gives each axis its scale.

The method is BFGS. SciPy's takes one problem at a time, and for small models its cost for each step
is many times that of the likelihood.
"""

from typing import NamedTuple

import numpy as np

from .likelihood import Likelihood
from .patterns import Floats, Mask

_MARGIN = 1e-10  # keeps logarithms finite
_FLAT_ENOUGH = 1e-3  # the steepest scaled slope that still counts as a maximum
_MAX_ITERATIONS = 3000
_LONGEST_STEP = 0.3  # in radians
_MOST_CURVATURES = 4_000_000  # held at once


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
    tolerance: float = _FLAT_ENOUGH / 2,
    covariance: Floats | None = None,
) -> Summit:
    """Maximises each column's likelihood. `covariance` is a guess at that of the angles."""
    counts = np.broadcast_to(counts, (len(counts), angles.shape[1]))
    width = max(1, min(4 * likelihood.batch_size, _MOST_CURVATURES // max(len(angles), 1) ** 2))
    parts = [
        _search(likelihood, angles[:, part], counts[:, part], tolerance, covariance)
        for part in (slice(at, at + width) for at in range(0, angles.shape[1], width))
    ]
    return Summit(*(np.concatenate(field, axis=-1) for field in zip(*parts, strict=True)))


def _search(
    likelihood: Likelihood,
    angles: Floats,
    counts: Floats,
    tolerance: float,
    covariance: Floats | None,
) -> Summit:
    """Each round tries one step in each column. A column leaves when it has arrived or is stuck."""
    angles = angles.copy()
    loss, gradient, scale = slope(likelihood, angles, counts)
    steepest = np.abs(gradient / scale).max(axis=0, initial=0)
    going = np.flatnonzero(steepest > tolerance)
    if covariance is None:
        inverse = np.eye(len(angles)) / scale.T[going, None] ** 2
    else:
        inverse = np.repeat(covariance[None], len(going), axis=0)
    reach = np.ones(len(going))
    for _ in range(_MAX_ITERATIONS):
        if not len(going):
            break
        old = gradient[:, going]
        step = -np.einsum("bij,jb->ib", inverse, old)
        step *= reach * np.minimum(1, _LONGEST_STEP / np.abs(step).max(axis=0))
        new = slope(likelihood, angles[:, going] + step, counts[:, going])
        # Close to the summit, rounding hides a gain that the gradient still shows.
        enough = 1e-4 * (step * old).sum(axis=0) + 1e-14 * np.abs(new.loss)
        better = new.loss - loss[going] <= enough
        moved = going[better]
        angles[:, moved] += step[:, better]
        loss[moved], gradient[:, moved] = new.loss[better], new.gradient[:, better]
        steepest[moved] = np.abs(new.gradient / new.scale).max(axis=0)[better]
        _learn(inverse, step.T, (new.gradient - old).T, better)
        reach = np.where(better, 1, reach / 3)
        if not (left := (steepest[going] > tolerance) & (reach > 1e-10)).all():
            going, inverse, reach = going[left], inverse[left], reach[left]
    return Summit(angles, 2 * loss, steepest < _FLAT_ENOUGH)


def _learn(inverse: Floats, step: Floats, change: Floats, taken: Mask) -> None:
    """Updates the inverse Hessians [batch, angle, angle] with how the steps changed the slopes."""
    bend = (step * change).sum(axis=1)
    convex = taken & (bend > 1e-10 * np.sqrt((step**2).sum(axis=1) * (change**2).sum(axis=1)))
    weight = np.divide(1, bend, out=np.zeros_like(bend), where=convex)[:, None]
    turned = np.einsum("bij,bj->bi", inverse, change)
    half = weight * ((1 + weight * (change * turned).sum(axis=1)[:, None]) * step / 2 - turned)
    update = half[:, :, None] * step[:, None]
    inverse += update + update.swapaxes(1, 2)
    # Where the ground curves the wrong way, longer steps get off it sooner.
    inverse[taken & ~convex] *= 2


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
