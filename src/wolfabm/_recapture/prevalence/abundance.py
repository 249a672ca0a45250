"""From fitted models to abundance and prevalence on each occasion."""

from collections.abc import Sequence

import numpy as np

from ..fit import BOUNDARY, Fit
from ..patterns import Floats, Patterns
from ..states import hybrid_share, in_doubt
from .selection import akaike_weights, weighted_mean

QUANTITIES = ("prevalence", "parentals", "hybrids", "abundance")


def horvitz_thompson(
    fit: Fit, free: Floats, counts: Floats, method: str, extra: Floats | float = 0
) -> Floats:
    """[quantity, occasion, batch], NaN where the model gives no figure.

    `extra` [state, batch] are further animals seen on every occasion. The total leaves them out.
    """
    likelihood = fit.likelihood
    slots = likelihood.layout.slots["detection"]
    seen = _seen_by_state(fit, free, counts, method)
    values = likelihood.fill(free)
    values[fit.redundant] = np.nan
    detection = np.where(values < BOUNDARY, np.nan, values)[slots.swapaxes(0, 1)]
    by_state = np.where(seen == 0, 0, seen / detection).sum(axis=1)
    unknown = np.isnan(detection).min(axis=(1, 2))
    by_state = np.where(unknown[:, None], np.nan, by_state)
    total = by_state.sum(axis=1)
    by_state += extra * np.nan_to_num(weighted_mean(1 / detection.swapaxes(0, 1), np.ones(1)))

    # Where all animals share one chance of detection it cancels, even if it is unknown.
    shared = np.ptp(slots, axis=(0, 2))[:, None, None] == 0
    weights = np.where(shared, seen.sum(axis=1) + extra, by_state)
    prevalence = _hybrid_fraction(weights)
    return np.stack([prevalence, by_state[:, 0], by_state[:, 1], total])


def _seen_by_state(fit: Fit, free: Floats, counts: Floats, method: str) -> Floats:
    """[occasion, group, state, batch]: the animals seen, the unclassed ones given a state."""
    likelihood = fit.likelihood
    patterns, moving = likelihood.patterns, likelihood.moving
    doubt = patterns.unclassed(moving)
    # [occasion, group, pattern]
    present = patterns.seen.T[:, None] & (patterns.group == np.unique(patterns.group)[:, None])
    classed = patterns.classed_now if moving else patterns.classed[:, None]
    known = present[:, :, None] & classed.transpose(1, 2, 0)[:, None] & ~doubt
    seen = known.astype(float) @ counts
    if in_doubt(fit):
        seen[present[..., doubt].any(axis=2)] = np.nan
    elif doubt.any():
        share = hybrid_share(likelihood, free, method, doubt)
        for state, part in enumerate((1 - share, share)):
            seen[:, :, state] += present[..., doubt].astype(float) @ (part * counts[doubt])
    return np.asarray(seen)


def average(figures: Sequence[Floats], qaicc: Sequence[Floats]) -> Floats:
    """Each model's `horvitz_thompson`, weighted by its QAICc in the same column."""
    return weighted_mean(np.stack(figures), akaike_weights(np.stack(qaicc))[:, None, None])


def point_estimate(fits: Sequence[Fit], method: str) -> Floats:
    """[quantity, occasion] for the real data."""
    counts = fits[0].likelihood.patterns.counts[:, None]
    figures = [horvitz_thompson(fit, fit.optimum[:, None], counts, method) for fit in fits]
    return average(figures, [np.array([fit.qaicc]) for fit in fits])[..., 0]


def naive_prevalence(patterns: Patterns, counts: Floats, *, by_capture: bool) -> Floats:
    """[occasion, batch]: hybrids among those seen then, and classed then or at any time."""
    return _hybrid_fraction(classed_seen(patterns, counts, by_capture=by_capture))


def classed_seen(patterns: Patterns, counts: Floats, *, by_capture: bool) -> Floats:
    """[occasion, state, batch]: the animals seen whose state is known."""
    ever = patterns.seen[..., None] & patterns.classed[:, None]
    return np.tensordot(patterns.classed_now if by_capture else ever, counts, axes=(0, 0))


def _hybrid_fraction(by_state: Floats) -> Floats:
    with np.errstate(invalid="ignore"):
        return np.asarray(by_state[:, 1] / by_state.sum(axis=1))
