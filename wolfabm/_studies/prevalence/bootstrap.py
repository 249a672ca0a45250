"""Intervals from resampling animals and refitting."""

import warnings
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ..._models.recapture.fit import Fit
from ..._models.recapture.optimise import refit, to_chances
from ..._models.recapture.patterns import Floats, Mask
from .abundance import average, horvitz_thompson, naive_prevalence
from .estimates import LEVEL
from .tasks import run_numbered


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
    jobs: int | None = 1,
    progress: bool = False,
) -> Resamples:
    """Refits the averaged models to each resample, and weighs them anew."""
    batch = fits[0].likelihood.batch_size
    sizes = [min(batch, resamples - start) for start in range(0, resamples, batch)]
    work = partial(_refit_batch, fits, method, seed, sizes)
    batches = run_numbered(work, sizes, "Bootstrap", jobs, progress)
    return Resamples(*(np.concatenate(parts, axis=-1) for parts in zip(*batches, strict=True)))


def percentiles(values: Floats) -> Floats:
    """The lower and upper limit over the last axis, among the resamples that give a figure."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "All-NaN slice")
        return np.asarray(np.nanquantile(values, [(1 - LEVEL) / 2, (1 + LEVEL) / 2], axis=-1))


def _refit_batch(
    fits: Sequence[Fit], method: str, seed: Sequence[int], sizes: Sequence[int], number: int
) -> Resamples:
    patterns = fits[0].likelihood.patterns
    animals = int(patterns.counts.sum())
    rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=[number]))
    draws = rng.multinomial(animals, patterns.counts / animals, sizes[number])
    counts = np.ascontiguousarray(draws.T, dtype=float)
    recaptured = (patterns.first < patterns.last) @ counts > 0
    figures, aicc = [], []
    for fit in fits:
        summit = refit(fit.likelihood, fit.optimum, counts)
        usable = summit.converged & recaptured
        figure = horvitz_thompson(fit, to_chances(summit.angles), counts, method)
        figures.append(np.where(usable, figure, np.nan))
        aicc.append(np.where(usable, fit.aicc_of(summit.deviance, counts), np.inf))
    averaged = average(figures, aicc)
    # An occasion with nobody to scale up has an abundance of 0, which is no result.
    failed = ~(averaged[-1] > 0).any(axis=0)
    averaged[..., failed] = np.nan
    return Resamples(
        averaged,
        naive_prevalence(patterns, counts, by_capture=fits[0].likelihood.moving),
        naive_prevalence(patterns, counts, by_capture=True),
        failed,
    )
