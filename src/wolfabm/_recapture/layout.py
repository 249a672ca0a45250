"""Which number stands for each parameter in each group, occasion and state."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError, suggest
from .histories import STATES
from .model import FACTORS, PARAMETERS, Constraint, Model, constraints, factors
from .patterns import Floats, Mask, Patterns


class Layout:
    """`slots[parameter][group, occasion, state]` points into one vector of `size` probabilities.

    Survival and transition at an occasion are those from it to the next. `fixed` is that vector
    with NaN wherever a value is to be estimated. Detection is 0 where nobody `searched`, and
    survival is 1 over an interval of no length.
    """

    def __init__(self, model: Model, patterns: Patterns) -> None:
        self.levels = (
            [f"group {name}" for name in patterns.group_names] or ["all"],
            [f"occasion {number}" for number in range(1, patterns.occasions + 1)],
            list(STATES),
        )
        self.shape = tuple(map(len, self.levels))
        self.slots: dict[str, NDArray[np.intp]] = {}
        self.varies: dict[str, set[str]] = {}
        self._values: list[float] = []
        for parameter in PARAMETERS:
            form = _settled_by_data(parameter, model, patterns)
            self.varies[parameter] = set(factors(model, parameter) if isinstance(form, str) else ())
            self._add(parameter, np.nan if isinstance(form, str) else form)
        for constraint in constraints(model):
            self._hold(constraint.parameter, self._select(constraint), constraint.value)
        if patterns.not_searched:
            self._hold("detection", np.s_[:, np.array(patterns.not_searched) - 1], 0)
        if not patterns.intervals.all():
            self._hold("survival", np.s_[:, np.flatnonzero(patterns.intervals == 0)], 1)
        self.fixed: Floats = np.array(self._values)
        self.size = len(self.fixed)
        blind = (self.fixed[self.slots["detection"]] == 0).all(axis=(0, 2))
        self.searched: Mask = ~blind | patterns.seen.any(axis=0)
        self._bridge_gaps()
        #: An occasion on which a parameter that does not vary by time has its usual slot.
        self.usual = dict.fromkeys(PARAMETERS, int(self.searched.argmax()))
        self.usual["survival"] = int(np.append(patterns.intervals, 1).astype(bool).argmax())

    def label(self, parameter: str, cell: tuple[int, ...], varies: set[str]) -> str:
        """A name such as detection[hybrid, occasion 3]."""
        named = zip(FACTORS, self.levels, cell, strict=True)
        levels = [names[index] for factor, names, index in named if factor in varies]
        return f"{parameter}[{', '.join(reversed(levels))}]" if levels else parameter

    def name_slots(self, chosen: Mask) -> tuple[str, ...]:
        return tuple(
            self.label(parameter, tuple(np.argwhere(slots == slot)[0]), self.varies[parameter])
            for parameter, slots in self.slots.items()
            for slot in np.unique(slots[chosen[slots]])
        )

    def _add(self, parameter: str, value: float) -> None:
        sizes = zip(FACTORS, self.shape, strict=True)
        shape = [size if factor in self.varies[parameter] else 1 for factor, size in sizes]
        slots = len(self._values) + np.arange(np.prod(shape)).reshape(shape)
        self.slots[parameter] = np.broadcast_to(slots, self.shape).copy()
        self._values += [value] * slots.size

    def _hold(self, parameter: str, cells: Any, value: float) -> None:
        self.slots[parameter][cells] = len(self._values)
        self._values.append(value)

    def _bridge_gaps(self) -> None:
        """The data cannot tell apart the intervals on the two sides of a missed occasion."""
        for slots in (self.slots["survival"], self.slots["transition"]):
            for t in np.flatnonzero(~self.searched[1:]) + 1:
                free = np.isnan(self.fixed[slots[:, t - 1 : t + 1]]).all(axis=1)
                slots[:, t] = np.where(free, slots[:, t - 1], slots[:, t])

    def _select(self, constraint: Constraint) -> tuple[int | slice, ...]:
        known = {name: axis for axis, names in enumerate(self.levels) for name in names}
        known.pop("all", None)
        if constraint.parameter == "initial":
            known = {name: axis for name, axis in known.items() if name not in STATES}
        cell: list[int | slice] = [slice(None)] * len(FACTORS)
        for level in constraint.levels:
            if level not in known:
                raise InputError(
                    f"Cannot fix {constraint.parameter} for '{level}'. {suggest(level, known)}"
                )
            axis = known[level]
            if not isinstance(cell[axis], slice):
                raise InputError(f"Fix {constraint.parameter} for one {FACTORS[axis]} at a time.")
            cell[axis] = self.levels[axis].index(level)
            self.varies[constraint.parameter].add(FACTORS[axis])
        return tuple(cell)


def _settled_by_data(parameter: str, model: Model, patterns: Patterns) -> str | float:
    """The model's form, unless the data leave nothing to estimate."""
    form: str | float = getattr(model, parameter)
    if isinstance(form, str) and patterns.always_classed:
        if parameter == "classing":
            return 1.0
        parental, hybrid = map(any, patterns.classed.T)
        if parameter == "initial" and parental != hybrid:
            return float(parental)
    return form
