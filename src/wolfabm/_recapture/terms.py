"""The chances that the likelihood multiplies: the parameters, and survival over each interval."""

import numpy as np

from .layout import Layout
from .patterns import Floats

_LEAST = 1e-300  # stands for 0, whose logarithm would spoil sums


class Terms:
    """A term is a slot of the layout raised to a power. The first ones are the slots themselves.

    A survival that is estimated is searched for over its `span`, the usual length of its intervals,
    so that the user's unit of time does not matter to the search.
    """

    def __init__(self, layout: Layout, intervals: Floats) -> None:
        self.slots = dict(layout.slots)
        self.span = np.ones(layout.size)
        self._source, self._power = np.empty(0, np.intp), np.empty((0, 1))
        if not np.isin(intervals, (0, 1)).all():
            self._scale_survival(layout, intervals)
        self.size = layout.size + len(self._source)

    def logs(self, values: Floats) -> Floats:
        """Of each term and then of each complement, from the layout's [slot, batch]."""
        if len(self._source):
            values = np.concatenate([values, values[self._source] ** self._power])
        return np.log(np.maximum(np.concatenate([values, 1 - values]), _LEAST))

    def by_slot(self, outcomes: Floats, values: Floats) -> Floats:
        """Turns the terms' [success or failure, term, batch] into what gives the slots' slopes."""
        if not len(self._source):
            return outcomes
        own, raised = outcomes[:, : len(values)], outcomes[:, len(values) :] * self._power
        base = np.clip(values[self._source], _LEAST, 1 - 1e-16)
        logs = self._power * np.log(base)
        raised[1] *= np.exp(logs) / -np.expm1(logs) * (1 - base) / base
        np.add.at(own.swapaxes(0, 1), self._source, raised.swapaxes(0, 1))
        return own

    def _scale_survival(self, layout: Layout, intervals: Floats) -> None:
        terms = self.slots["survival"] = layout.slots["survival"].copy()
        slots = terms[:, :-1]
        lengths = np.broadcast_to(np.where(intervals > 0, intervals, 1)[:, None], slots.shape)
        for slot in np.unique(slots[np.isnan(layout.fixed[slots])]):
            self.span[slot] = np.median(lengths[slots == slot])
        pairs = np.column_stack([slots.ravel(), (lengths / self.span[slots]).ravel()])
        distinct, which = np.unique(pairs, axis=0, return_inverse=True)
        self._source, self._power = distinct[:, 0].astype(np.intp), distinct[:, 1:]
        slots[:] = layout.size + which.reshape(slots.shape)
