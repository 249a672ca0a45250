"""The posterior of an animal's wolf share x, from its log-likelihood at a few shares.

In t = logit(x) the log-likelihood is smooth however many loci there are, so its values at Chebyshev
nodes give it everywhere. The posterior is then summed on a grid that is as fine as the loci need.
Beyond the nodes the likelihood is flat, and the prior's mass there is known exactly.
"""

from functools import lru_cache

import numpy as np
from numpy.polynomial import chebyshev

PRIOR, PRIOR_LIMITS = 0.02, (0.001, 10.0)
_REACH, _NODES, _COARSEST_STEP = 22.0, 128, 0.04
_INTERVAL = (0.05, 0.95)
_POINTS = chebyshev.chebpts1(_NODES)
_WOLF_SHARES = 1 / (1 + np.exp(-_REACH * _POINTS))


def log_likelihoods(wolf: np.ndarray, dog: np.ndarray) -> np.ndarray:
    """A row for each allele with these frequencies, and a column a node. An animal's rows add."""
    # The nodes are symmetric, and the mirror image keeps the digits that 1 - x would lose.
    return np.log(np.outer(wolf, _WOLF_SHARES) + np.outer(dog, _WOLF_SHARES[::-1]))


def means(totals: np.ndarray, copies: int, prior: float) -> np.ndarray:
    """The posterior mean for each row of summed log-likelihoods, of at most `copies` alleles."""
    masses, logits = _masses(totals, copies, prior, 1)
    return masses @ _share(logits) / masses.sum(axis=1)


def intervals(totals: np.ndarray, copies: int, prior: float) -> np.ndarray:
    """The 5th and 95th percentiles, for each row."""
    masses, logits = _masses(totals, copies, prior, 4)  # They converge more slowly than the mean.
    below = (np.cumsum(masses, axis=1) - masses / 2) / masses.sum(axis=1, keepdims=True)
    return _share(np.array([np.interp(_INTERVAL, row, logits) for row in below]))


def _share(logits: np.ndarray) -> np.ndarray:
    return 1 / (1 + np.exp(-logits))


def _masses(
    totals: np.ndarray, copies: int, prior: float, fineness: int
) -> tuple[np.ndarray, np.ndarray]:
    logits, interpolation, log_prior = _grid(copies, prior, fineness)
    logs = (totals - totals.max(axis=1, keepdims=True)) @ interpolation + log_prior
    # The floor avoids subnormal numbers, which are slow.
    return np.exp(np.maximum(logs - logs.max(axis=1, keepdims=True), -100)), logits


@lru_cache(maxsize=8)
def _grid(copies: int, prior: float, fineness: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Even steps in u, where t = 2 sinh(u): none is over a posterior's standard deviation."""
    end = np.arcsinh(_REACH / 2)
    step = min(_COARSEST_STEP, (copies + 2 * prior) ** -0.5) / 2 / fineness
    even, step = np.linspace(-end, end, 2 * int(end / step) + 3, retstep=True)
    logits = 2 * np.sinh(even)
    widths = 2 * np.cosh(even) * step
    widths[[0, -1]] = widths[[0, -1]] / 2 + 1 / prior
    log_prior = np.log(widths) - prior * (np.logaddexp(0, logits) + np.logaddexp(0, -logits))
    at_nodes = chebyshev.chebvander(_POINTS, _NODES - 1)
    at_grid = chebyshev.chebvander(logits / _REACH, _NODES - 1)
    scale = np.r_[1, np.full(_NODES - 1, 2)] / _NODES
    return logits, (at_nodes * scale) @ at_grid.T, log_prior
