"""Which number stands for each parameter in each group, occasion and state."""

import numpy as np
from numpy.typing import NDArray

from ..._errors import InputError, suggest
from .histories import STATES
from .model import FACTORS, PARAMETERS, Constraint, Model, constraints, factors
from .patterns import Floats, Mask, Patterns


class Layout:
    """`slots[parameter][group, occasion, state]` points into one vector of `size` probabilities.

    Survival and transition at an occasion are those from it to the next. `fixed` is that vector
    with NaN wherever a value is to be estimated.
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
            self.slots[constraint.parameter][self._select(constraint)] = len(self._values)
            self._values.append(constraint.value)
        self.fixed: Floats = np.array(self._values)
        self.size = len(self.fixed)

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
