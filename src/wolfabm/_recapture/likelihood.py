"""The multievent likelihood and its exact gradient, for many sets of values at once.

On each occasion a live animal gives its event and then takes one of three exits: it survives and
stays in its state, it survives and switches, or its story stops (it dies, is removed, or the study
ends). The chance of an event with an exit is a product of parameters and their complements. So the
gradient needs only the expected number of successes and failures of each parameter, which the
forward and backward passes give.

The last axis of every array is the batch: bootstrap resamples, or steps of a numerical Hessian.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from .fixed_states import FixedStates
from .histories import MISSED, UNCLASSED
from .layout import Layout
from .model import Model, moves
from .patterns import Floats, Mask, Patterns
from .terms import Terms

STAY, STOP, SWITCH = range(3)
_BEFORE, _FIRST, _LATER = range(3)
_SEEN_AGAIN, _LAST_SEEN, _ENDED = range(3)
_IMPOSSIBLE = -690  # the logarithm that stands for a chance of 0
_CACHE_FRIENDLY_SIZE = 50_000
_LARGEST_SHORT_CUT = 2_000_000  # entries in its table of powers


class Evaluation(NamedTuple):
    log_likelihood: Floats  # [batch]
    successes: Floats  # [free parameter, batch]
    failures: Floats


class _Situations(NamedTuple):
    """The distinct circumstances of an animal on an occasion; each field is a column."""

    group: NDArray[np.intp]
    time: NDArray[np.intp]
    event: NDArray[np.intp]
    entry: NDArray[np.intp]  # _BEFORE, at or _LATER than the _FIRST capture
    future: NDArray[np.intp]  # _SEEN_AGAIN, _LAST_SEEN already, or _ENDED by removal or the study


class Likelihood:
    def __init__(self, model: Model, patterns: Patterns) -> None:
        self.model, self.patterns = model, patterns
        self.layout = Layout(model, patterns)
        self.moving = moves(model)
        self.terms = Terms(self.layout, patterns.intervals)
        end = int(np.flatnonzero(self.layout.searched)[-1])
        situations, self._situation = _classify(patterns, end)
        self._possible = _possible_exits(situations)[: 3 if self.moving else 2]
        self.used: Mask = np.zeros(self.layout.size, bool)
        self._powers = self._count_powers(situations, self.used)
        cells = self._situation.size
        self.free = np.flatnonzero(self.used & np.isnan(self.layout.fixed))
        self.batch_size = int(np.clip(_CACHE_FRIENDLY_SIZE // (2 * cells), 1, 100))

    def fill(self, free: Floats) -> Floats:
        """The layout's whole vector, from the values that are estimated."""
        values = np.repeat(self.layout.fixed[:, None], free.shape[1], axis=1)
        values[self.free] = free
        return values

    def exits(self, free: Floats, chosen: Mask | slice = slice(None)) -> Floats:
        """[exit, occasion, chosen pattern, state, batch]: the chance of the event and the exit."""
        logs = self._powers @ self.terms.logs(self.fill(free))
        table = np.exp(logs, where=logs > _IMPOSSIBLE, out=np.zeros_like(logs))
        table = table.reshape(*self._possible.shape, -1)
        table *= self._possible[..., None]
        return table.take(self._situation[:, chosen], axis=1)

    def passes(self, exits: Floats, combine: np.ufunc = np.add) -> tuple[Floats, Floats]:
        """The chance of all before each occasion and of all from it on, given a live state.

        Adding sums over paths; `np.maximum` follows the best one, as Viterbi does.
        """
        before, after = np.empty_like(exits[STAY]), np.empty_like(exits[STAY])
        before[0], after[-1] = 1, exits[STOP, -1]
        for t in range(len(before) - 1):
            np.multiply(before[t], exits[STAY, t], out=before[t + 1])
            if self.moving:
                combine(before[t + 1], (before[t] * exits[SWITCH, t])[:, ::-1], out=before[t + 1])
        for t in reversed(range(len(after) - 1)):
            combine(exits[STAY, t] * after[t + 1], exits[STOP, t], out=after[t])
            if self.moving:
                combine(after[t], exits[SWITCH, t] * after[t + 1, :, ::-1], out=after[t])
        return before, after

    def chances(self, free: Floats) -> Floats:
        """[pattern, batch]: the probability of each history, given its first capture."""
        return np.asarray(self.passes(self.exits(free))[1][0].sum(axis=1))

    def evaluate(self, free: Floats, counts: Floats) -> Evaluation:
        """`counts[pattern, batch]` is the number of animals with each history."""
        values = self.fill(free)
        if self._short_cut:
            fates, terms = self._short_cut
            outcomes = np.zeros((2 * self.terms.size, free.shape[1]))
            log_likelihood, outcomes[terms] = fates.evaluate(self.terms.logs(values)[terms], counts)
        else:
            log_likelihood, outcomes = self._forward_and_back(free, counts)
        by_slot = self.terms.by_slot(outcomes.reshape(2, self.terms.size, -1), values)
        return Evaluation(log_likelihood, *by_slot[:, self.free])

    @cached_property
    def _short_cut(self) -> tuple[FixedStates, NDArray[np.intp]] | None:
        terms = np.unique(self._powers.indices)
        if self.moving or 2 * self._situation.size * len(terms) > _LARGEST_SHORT_CUT:
            return None
        table = self._powers.toarray()[:, terms].astype(np.int16).reshape(*self._possible.shape, -1)
        stay, stop = table[:, self._situation.T].swapaxes(2, 3)
        return FixedStates(stay, stop, self._possible[:, self._situation.T].swapaxes(2, 3)), terms

    @cached_property
    def _gather(self) -> sparse.csr_array:
        cells = self._situation.size
        return sparse.csr_array((np.ones(cells), (self._situation.ravel(), np.arange(cells))))

    @cached_property
    def _uses(self) -> sparse.csr_array:
        return self._powers.T.tocsr()

    def _forward_and_back(self, free: Floats, counts: Floats) -> tuple[Floats, Floats]:
        taken = self.exits(free)
        before, after = self.passes(taken)
        chances = np.maximum(after[0, :, 0] + after[0, :, 1], 1e-290)
        before *= (counts / chances)[:, None]
        # From here on it holds the expected number of animals that took each exit.
        taken *= before
        taken[STAY, :-1] *= after[1:]
        if self.moving:
            taken[SWITCH, :-1] *= after[1:, :, ::-1]
        batch = free.shape[1]
        totals = np.stack([self._gather @ animals.reshape(-1, 2 * batch) for animals in taken])
        return (counts * np.log(chances)).sum(axis=0), self._uses @ totals.reshape(-1, batch)

    def _count_powers(self, situations: _Situations, used: Mask) -> sparse.csr_array:
        """Marks each exit's terms (left half) and complements (right half), and slots as `used`."""
        group, time, event, entry, future = situations
        exit_ = np.arange(len(self._possible))[:, None, None]
        state = np.arange(2)
        attempted = (entry == _FIRST) if self.patterns.assignment == "first" else (event != MISSED)
        released = (entry != _BEFORE) & (future != _ENDED)
        terms = {  # parameter: (where it applies, where it is a success)
            "initial": (entry == _FIRST, state == 0),
            "detection": (entry == _LATER, event != MISSED),
            "classing": (attempted, event != UNCLASSED),
            "survival": (released, exit_ != STOP),
            "transition": (released & (exit_ != STOP) & self.moving, exit_ == SWITCH),
        }
        rows, columns = [], []
        for parameter, (applies, success) in terms.items():
            slots = self.terms.slots[parameter][group, time, state] + self.terms.size * ~success
            present = applies & self._possible
            used[self.layout.slots[parameter][group, time, state][present.any(axis=0)]] = True
            rows.append(np.flatnonzero(present))
            columns.append(np.broadcast_to(slots, present.shape)[present])
        places = np.concatenate(rows), np.concatenate(columns)
        shape = self._possible.size, 2 * self.terms.size
        return sparse.csr_array((np.ones(len(places[0])), places), shape=shape)


def _classify(patterns: Patterns, end: int) -> tuple[_Situations, NDArray[np.intp]]:
    """The distinct situations, and which one holds at each [occasion, pattern].

    `end` is the last occasion with a search.
    """
    time = np.arange(patterns.occasions)[:, None]
    past_last = time >= patterns.last
    ended = past_last & (patterns.removed | (time >= end))
    entry = np.sign(time - patterns.first) + 1
    fields = (patterns.group, time, patterns.events.T, entry, past_last.astype(int) + ended)
    sizes = (patterns.group.max() + 1, patterns.occasions, 4, 3, 3)
    keys, which = np.unique(np.ravel_multi_index(fields, sizes), return_inverse=True)
    return _Situations(*np.unravel_index(keys[:, None], sizes)), which.reshape(entry.shape)


def _possible_exits(situations: _Situations) -> Mask:
    """[exit, situation, state]. Before its first capture an animal just waits in either state."""
    event, future = situations.event, situations.future
    fits_class = (event == MISSED) | (event == UNCLASSED) | (event == np.arange(1, 3))
    survives = future != _ENDED
    switches = survives & (situations.entry != _BEFORE)
    return np.stack([survives, future != _SEEN_AGAIN, switches]) & fits_class
