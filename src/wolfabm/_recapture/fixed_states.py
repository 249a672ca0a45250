"""A short cut to the likelihood, where no animal changes state.

A history then has few fates: a state, and the occasion on which the story stops. Each fate's chance
is a product of terms. What a history's fates have in common is linear in the logarithms. What is
left, such as "a hybrid, not seen after occasion 3", is shared by many histories and summed once.
"""

import numpy as np
from numpy.typing import NDArray

from .patterns import Floats, Mask, distinct_rows


class FixedStates:
    def __init__(self, stay: NDArray[np.int16], stop: NDArray[np.int16], possible: Mask) -> None:
        """`stay` and `stop` are the powers of each exit, as [pattern, state, occasion, term].

        `possible` is [stay or stop, pattern, state, occasion].
        """
        reached = np.ones_like(possible[0])
        reached[..., 1:] = np.logical_and.accumulate(possible[0], axis=2)[..., :-1]
        real = (reached & possible[1]).reshape(len(stay), -1)
        powers = (stay.cumsum(axis=2, dtype=np.int16) - stay + stop).reshape(*real.shape, -1)
        common = np.where(real[..., None], powers, np.iinfo(np.int16).max).min(axis=1)
        rest = (powers - common[:, None] + 1) * real[..., None]
        kinds, kind = distinct_rows(rest.reshape(len(real), -1))
        kinds = kinds.reshape(len(kinds), *rest.shape[1:])
        self._owner, fate = np.nonzero(kinds[..., 0])
        self._rest = kinds[self._owner, fate] - 1.0
        self._common = common.T.astype(float)
        self._members = (kind == np.arange(len(kinds))[:, None]).astype(float)
        self._sums = (self._owner == np.arange(len(kinds))[:, None]).astype(float)

    def evaluate(self, logs: Floats, counts: Floats) -> tuple[Floats, Floats]:
        """The log likelihood [batch], and how often each term is expected to apply."""
        certain, animals = self._common @ counts, self._members @ counts
        weights = np.exp(self._rest @ logs)
        totals = np.maximum(self._sums @ weights, 1e-290)
        weights *= (animals / totals)[self._owner]
        log_likelihood = (certain * logs).sum(axis=0) + (animals * np.log(totals)).sum(axis=0)
        return log_likelihood, certain + self._rest.T @ weights
