"""Chooses the parameters to vary, and their ranges."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real

import numpy as np

from .._core.model_type import Settings
from .._core.parameters import Parameter, accepts, parameters_of
from .._core.setup import Setup
from .._core.step import SCHEDULE
from .._errors import InputError, suggest
from .runs import objection

Range = tuple[float, float]

_STEPS_TO_NARROW = 100
_QUANTILES = (np.arange(1000) + 0.5) / 1000


@dataclass(frozen=True)
class Factor:
    """A parameter with the range that it is sampled from."""

    key: str
    low: float
    high: float
    is_whole: bool
    #: Where the range comes from.
    origin: str

    def at(self, shares: np.ndarray) -> np.ndarray:
        """The values at these shares of the range. Each whole number gets an equal share."""
        if self.is_whole:
            values = np.floor(self.low + shares * (self.high - self.low + 1))
            return np.minimum(values, self.high).astype(np.int64)
        return np.clip(self.low + shares * (self.high - self.low), self.low, self.high)


class Choice:
    """The parameters that the user named, or else those that the declarations offer."""

    def __init__(self, setup: Setup, names: Sequence[str], ranges: Mapping[str, Range]) -> None:
        self.setup = setup
        self.names = names
        own = [p for p in parameters_of(setup.settings, "") if p.key not in Settings.model_fields]
        self._all = {parameter.key: parameter for parameter in (*own, *setup.parameters())}
        self._numbers = {key: p for key, p in self._all.items() if _is_numeric(p)}
        #: All that could be varied, but for the steps' schedules.
        self.usual = [key for key in self._numbers if key.partition(".")[2] not in SCHEDULE]
        self.ranges = {key: self._given_range(key, ends) for key, ends in ranges.items()}
        #: Asked for one by one, so that leaving one out would be an error.
        self.named = {name for name in names if name in self._numbers} | self.ranges.keys()
        offered = self._offered()
        keys = {key for name in names for key in self._expand(name, offered)} if names else offered
        self.parameters = [p for k, p in self._numbers.items() if k in keys or k in self.named]

    def pass_over(self, key: str, reason: str, notes: list[str]) -> None:
        if key in self.named:
            raise InputError(f"{key} {reason}. Give it a range, as in --range {key}=LOW..HIGH.")
        notes.append(f"{key} is left as it is: it {reason}.")

    def factors(self, notes: list[str]) -> list[Factor]:
        found = [self._factor(parameter, notes) for parameter in self.parameters]
        if not any(found):
            raise nothing_to_vary(notes)
        return [factor for factor in found if factor]

    def _offered(self) -> set[str]:
        """Those with a plausible range or a distribution, and all of a step that declares none."""
        ranged = {key for key, p in self._numbers.items() if p.plausible}
        silent = self.setup.steps.keys() - {key.split(".")[0] for key in ranged}
        for key in self._numbers:
            table, _, name = key.partition(".")
            if key in self.setup.draws or (table in silent and name not in SCHEDULE):
                ranged.add(key)
        # Setting one that is unset would switch a rule on, which is no small change.
        ranged = {key for key in ranged if self._numbers[key].value is not None}
        # One value in place of a value for each year is none either.
        return ranged - set(self.setup.by_year)

    def _expand(self, name: str, offered: set[str]) -> Iterable[str]:
        inside = {key for key in self._all if key.startswith(f"{name}.")}
        if inside and not inside & offered:
            raise InputError(f"{name} has no parameter with a declared range. Name one in full.")
        return inside & offered or [self._number(name).key]

    def _number(self, key: str) -> Parameter:
        if key in self._numbers:
            return self._numbers[key]
        if key in self._all:
            raise InputError(
                f"{key} takes {self._all[key].expected}, and only single numbers can be varied. "
                "Compare its values with a [grid] in the scenario and `wolfabm run`."
            )
        table = key.split(".")[0]
        near = [k for k in self._numbers if k.startswith(f"{table}.")]
        raise InputError(
            f"There is no parameter '{key}' to vary. {suggest(key, near or self.usual)}"
        )

    def _given_range(self, key: str, ends: Range) -> Range:
        parameter = self._number(key)
        pair = list(ends) if isinstance(ends, Iterable) else []
        if len(pair) != 2 or not all(_is_finite(end) for end in pair) or pair[0] >= pair[1]:
            raise InputError(f"The range of {key} is {ends}. Give two numbers, the lower first.")
        for end in pair:
            if problem := objection(self.setup, {key: end}):
                raise InputError(f"The range of {key} cannot reach {end:g}: {problem}")
        kind = int if parameter.is_whole else float
        return kind(pair[0]), kind(pair[1])

    def _factor(self, parameter: Parameter, notes: list[str]) -> Factor | None:
        key = parameter.key
        if key in self.ranges:
            return Factor(key, *self.ranges[key], parameter.is_whole, "given")
        wide, origin = self._declared_range(parameter)
        if wide is None:
            self.pass_over(key, "declares no plausible range", notes)
            return None
        low, high = self._valid_part(parameter, wide, notes)
        if low >= high:
            self.pass_over(key, f"has no room to move from {wide[0]:g} to {wide[1]:g}", notes)
            return None
        if parameter.value is not None and not low <= parameter.value <= high:
            notes.append(
                f"{key} is {parameter.value:g} in the scenario, outside the range that was "
                f"sampled, {low:g} to {high:g}. --range gives it another."
            )
        return Factor(key, low, high, parameter.is_whole, origin)

    def _declared_range(self, parameter: Parameter) -> tuple[Range | None, str]:
        if draw := self.setup.draws.get(parameter.key):
            # A table's rows come in no order, so its quantiles must be sorted out here.
            drawn = [draw.quantile(share) for share in _QUANTILES]
            low, high = np.quantile(drawn, [0.025, 0.975], method="nearest").tolist()
            return (low, high), "central 95% of its distribution"
        if parameter.plausible:
            return parameter.plausible, "declared as plausible"
        return ((0, 1) if parameter.limits == (0, 1) else None), "its limits"

    def _valid_part(self, parameter: Parameter, wide: Range, notes: list[str]) -> Range:
        """Moves each end inward until the limits and the rules across parameters allow it."""
        if parameter.is_whole:
            wide = math.ceil(wide[0]), math.floor(wide[1])
        steps = np.linspace(*wide, _STEPS_TO_NARROW + 1)
        values = (steps.round().astype(int) if parameter.is_whole else steps).tolist()
        low, high = (
            next((v for v in way if not objection(self.setup, {parameter.key: v})), wide[0])
            for way in (values, values[::-1])
        )
        if low < high and (low, high) != tuple(wide):
            problem = objection(self.setup, {parameter.key: wide[low == wide[0]]})
            notes.append(f"The range of {parameter.key} is cut to {low:g} to {high:g}: {problem}")
        return low, high


def values_at(factors: Sequence[Factor], shares: np.ndarray, times: int) -> dict[str, np.ndarray]:
    """Each factor's values at points of the unit cube, every point repeated `times` times."""
    return {f.key: f.at(shares[:, column]).repeat(times) for column, f in enumerate(factors)}


def nothing_to_vary(notes: Sequence[str]) -> InputError:
    fix = "Name a parameter with --range KEY=LOW..HIGH."
    return InputError(" ".join(["No parameter can be varied.", *notes, fix]))


def _is_numeric(parameter: Parameter) -> bool:
    if parameter.value is None:
        return accepts(parameter.field, int) or accepts(parameter.field, float)
    return type(parameter.value) in (int, float)


def _is_finite(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
