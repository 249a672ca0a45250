"""Intervals from resampling animals and refitting."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ..._run.results.summary import quantiles
from ..._run.workers.evaluator import Evaluator
from ..fit import Fit
from ..optimise import to_chances
from ..patterns import Floats, Mask
from .abundance import average, horvitz_thompson, naive_prevalence

_BLOCKS_A_TASK = 4  # each block of resamples has its own random stream
_JEFFREYS = 0.5  # animals of each state in Jeffreys' prior for a share


class Resamples(NamedTuple):
    figures: Floats  # [quantity, occasion, resample]; NaN in a failed refit
    naive: Floats  # [occasion, resample]
    naive_by_capture: Floats
    failed: Mask


def bootstrap(
    fits: Sequence[Fit],
    method: str,
    resamples: int,
    seed: Sequence[int],
    evaluate: Evaluator,
) -> Resamples:
    """Refits the averaged models to each resample, and weighs them anew."""
    size = _BLOCKS_A_TASK * fits[0].likelihood.batch_size
    sizes = [min(size, resamples - start) for start in range(0, resamples, size)]
    work = partial(_refit_resamples, fits, method, seed, resamples)
    parts = evaluate("Bootstrap", work, range(len(sizes)), sizes=sizes, quick=True)
    return Resamples(*(np.concatenate(field, axis=-1) for field in zip(*parts, strict=True)))


def percentiles(values: Floats) -> Floats:
    """The lower and upper limit over the last axis, among the resamples that give a figure."""
    return quantiles(np.sort(values), [0.025, 0.975])


def limits(estimate: Floats, draws: Floats, c_hat: float, *, share: bool) -> Floats:
    """The 95% limits of a share or a number. Overdispersion stretches them about the estimate."""
    lower, upper = percentiles(draws)
    found = np.stack([np.minimum(lower, estimate), np.maximum(upper, estimate)])
    if c_hat == 1:
        return found
    # On these scales the spread of a share, or of a count, does not depend on its size.
    centre, ends = (np.arcsin(np.sqrt(x)) if share else np.sqrt(x) for x in (estimate, found))
    ends = np.clip(centre + np.sqrt(c_hat) * (ends - centre), 0, np.pi / 2 if share else None)
    return np.asarray((np.sin(ends) if share else ends) ** 2)


def allow_absence(found: Floats, known: Floats, method: str) -> Floats:
    """Limits of prevalence reach 0 where no animal seen is known to be a hybrid, and likewise 1.

    `known` is [occasion, state]. A share of an unclassed animal does not prove a state present.
    """
    is_open = (known.T[::-1] == 0) & ~np.isnan(found) & (method != "viterbi")
    return np.where(is_open, [[0.0], [1.0]], found)


def _refit_resamples(
    fits: Sequence[Fit], method: str, seed: Sequence[int], resamples: int, task: int
) -> Resamples:
    patterns, block = fits[0].likelihood.patterns, fits[0].likelihood.batch_size
    animals = int(patterns.counts.sum())
    draws, noise, extras = [], [], []
    for start in range(0, resamples, block)[task * _BLOCKS_A_TASK :][:_BLOCKS_A_TASK]:
        rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=[start // block]))
        size = min(block, resamples - start)
        draws.append(rng.multinomial(animals, patterns.counts / animals, size))
        noise.append(rng.standard_normal(size))
        extras.append(rng.gamma(_JEFFREYS, size=(size, 2)))
    # Resampling never finds a state that was not seen, and so doubts a rare one too little.
    # The published method, with Viterbi's paths, resamples and does no more.
    extra = np.concatenate(extras).T * (method != "viterbi")
    counts = np.ascontiguousarray(np.concatenate(draws).T, dtype=float)
    recaptured = (patterns.first < patterns.last) @ counts > 0
    figures, qaicc = [], []
    for fit in fits:
        summit = fit.refit(counts)
        usable = summit.converged & recaptured
        figure = horvitz_thompson(fit, to_chances(summit.angles), counts, method, extra)
        figures.append(np.where(usable, figure, np.nan))
        qaicc.append(np.where(usable, fit.qaicc_of(summit.deviance, counts), np.inf))
    averaged = average(figures, qaicc)
    # An occasion with nobody to scale up has an abundance of 0, which is no result.
    failed = ~(averaged[-1] > 0).any(axis=0)
    averaged[..., failed] = np.nan
    averaged[1:] *= np.exp(_missing_spread(averaged[1:], animals) * np.concatenate(noise))
    return Resamples(
        averaged,
        naive_prevalence(patterns, counts, by_capture=fits[0].likelihood.moving),
        naive_prevalence(patterns, counts, by_capture=True),
        failed,
    )


def _missing_spread(abundance: Floats, animals: int) -> Floats:
    """The relative standard deviation of a count that resampling leaves out.

    If n of N animals are seen on an occasion, n has a squared relative error of 1/n - 1/N. Every
    resample holds the same number of `animals`, and so gives it only 1/n - 1/animals.
    """
    return np.sqrt(1 / animals - 1 / np.maximum(abundance, animals))
