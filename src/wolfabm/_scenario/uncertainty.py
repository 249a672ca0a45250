"""Reads the inline table that makes a parameter uncertain: a distribution or a table's column."""

import hashlib
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from .._core.draws import Draw
from .._core.parameters import Parameter, accepts
from .._errors import InputError, suggest
from .._io.source import InputFile
from .._io.table import read_table


@dataclass(frozen=True)
class _ListDraw(Draw):
    values: tuple[float, ...]

    def quantile(self, share: float) -> float:
        return self.values[int(share * len(self.values))]


@dataclass(frozen=True)
class _DistributionDraw(Draw):
    """A SciPy distribution, cut to the part between two of its cumulative shares."""

    distribution: Any
    shares: tuple[float, float]
    bounds: tuple[float, float]
    is_whole: bool

    def quantile(self, share: float) -> float:
        low, high = self.shares
        value = float(self.distribution.ppf(low + max(share, 1e-16) * (high - low)))
        value = round(value) if self.is_whole else value
        value = min(max(value, self.bounds[0]), self.bounds[1])
        return int(value) if self.is_whole else value


def parse_draw(parameter: Parameter, written: Mapping[str, Any]) -> Draw:
    if not (accepts(parameter.field, float) or accepts(parameter.field, int)):
        raise InputError(f"only a number can be drawn. Give {parameter.expected}.")
    if "table" in written:
        return _table_draw(parameter, written)
    if str(written["distribution"]).lower() == "choice":
        return _choice_draw(parameter, written)
    return _distribution_draw(parameter, written)


def _choice_draw(parameter: Parameter, written: Mapping[str, Any]) -> Draw:
    values = written.get("values")
    if written.keys() != {"distribution", "values"} or not isinstance(values, list) or not values:
        raise InputError('write a choice as { distribution = "choice", values = [1, 2, 3] }.')
    low, high = _bounds(parameter)
    for value in values:
        if type(value) not in ((int,) if parameter.is_whole else (int, float)) or not (
            low <= value <= high
        ):
            raise InputError(f"the choice {value!r} must be {parameter.expected}.")
    return _ListDraw(written, parameter.key, tuple(values))


def _table_draw(parameter: Parameter, written: Mapping[str, Any]) -> Draw:
    file, column = written["table"], written.get("column")
    if written.keys() != {"table", "column"} or not (
        isinstance(file, InputFile) and isinstance(column, str)
    ):
        raise InputError('write a table of draws as { table = "FILE", column = "NAME" }.')
    values = _column(file, column, _bounds(parameter), parameter.is_whole, parameter.expected)
    # One stream for the whole file gives all of its columns the same row.
    digest = hashlib.sha256(file.content + (file.sheet or "").encode())
    return _ListDraw(written, digest.hexdigest(), values)


@lru_cache(maxsize=64)
def _column(
    file: InputFile, column: str, bounds: tuple[float, float], is_whole: bool, expected: str
) -> tuple[float, ...]:
    values = []
    table = read_table(file, [column], kind="table of draws")
    for row in table:
        value: float = row.whole_number(column) if is_whole else row.number(column)
        if not bounds[0] <= value <= bounds[1]:
            raise row.error(f"{value:g} is out of range: it must be {expected}.", column)
        values.append(value)
    if not values:
        raise table.error("there are no rows to draw from. Add some.")
    return tuple(values)


def _distribution_draw(parameter: Parameter, written: Mapping[str, Any]) -> Draw:
    name = str(written["distribution"]).lower()
    if name not in _DISTRIBUTIONS:
        known = [*_DISTRIBUTIONS, "choice"]
        raise InputError(f"there is no distribution '{name}'. {suggest(name, known)}")
    needed, make = _DISTRIBUTIONS[name]
    given = _arguments(name, needed, written)
    lowest, highest = _bounds(parameter)
    for key, value in given.items():
        if key != "sd" and not lowest <= value <= highest:
            raise InputError(f"{key} is {value:g}, but the parameter must be {parameter.expected}.")
    low, high = given.get("min", lowest), given.get("max", highest)
    if low >= high or given.get("sd", 1) <= 0:
        raise InputError("max must be above min, and sd above 0. For no spread, give one number.")

    # Half a unit more at each end gives the end values their full share after rounding.
    margin = 0.5 if parameter.is_whole else 0
    if margin and any(given.get(key, 0) % 1 for key in ("min", "max")):
        raise InputError("min and max must be whole numbers, as the parameter is.")
    ends = {"min": low - margin, "max": high + margin}
    from scipy import stats

    distribution = make(stats, *((given | ends)[key] for key in needed))
    shares = (float(distribution.cdf(ends["min"])), float(distribution.cdf(ends["max"])))
    if not shares[1] - shares[0] > 1e-6:
        raise InputError(f"this {name} distribution has next to no values in the allowed range.")
    return _DistributionDraw(
        written, parameter.key, distribution, shares, (low, high), bool(margin)
    )


def _arguments(name: str, needed: tuple[str, ...], written: Mapping[str, Any]) -> dict[str, float]:
    given = {key: value for key, value in written.items() if key != "distribution"}
    allowed = dict.fromkeys([*needed, "min", "max"])
    for key, value in given.items():
        if key not in allowed:
            raise InputError(f"a {name} distribution takes no '{key}'. {suggest(key, allowed)}")
        if type(value) not in (int, float) or not abs(value) < 1e100:
            raise InputError(f"{key} is {value!r}, but must be a number.")
    if lacking := [key for key in needed if key not in given]:
        raise InputError(f"a {name} distribution needs {' and '.join(lacking)}.")
    return given


def _bounds(parameter: Parameter) -> tuple[float, float]:
    low, high = parameter.limits
    return -math.inf if low is None else low, math.inf if high is None else high


def _triangular(stats: Any, low: float, mode: float, high: float) -> Any:
    if not low <= mode <= high:
        raise InputError("mode must lie between min and max.")
    return stats.triang((mode - low) / (high - low), low, high - low)


def _beta(stats: Any, mean: float, sd: float) -> Any:
    if sd**2 >= mean * (1 - mean):
        raise InputError("a beta distribution needs a mean between 0 and 1, and a smaller sd.")
    total = mean * (1 - mean) / sd**2 - 1
    return stats.beta(mean * total, (1 - mean) * total)


def _gamma(stats: Any, mean: float, sd: float) -> Any:
    return stats.gamma((_positive(mean) / sd) ** 2, scale=sd**2 / mean)


def _lognormal(stats: Any, mean: float, sd: float) -> Any:
    variance = math.log1p((sd / _positive(mean)) ** 2)
    return stats.lognorm(math.sqrt(variance), scale=mean * math.exp(-variance / 2))


def _positive(mean: float) -> float:
    if mean <= 0:
        raise InputError("this distribution needs a mean above 0.")
    return mean


_DISTRIBUTIONS: dict[str, tuple[tuple[str, ...], Callable[..., Any]]] = {
    "uniform": (("min", "max"), lambda stats, low, high: stats.uniform(low, high - low)),
    "triangular": (("min", "mode", "max"), _triangular),
    "normal": (("mean", "sd"), lambda stats, mean, sd: stats.norm(mean, sd)),
    "beta": (("mean", "sd"), _beta),
    "gamma": (("mean", "sd"), _gamma),
    "lognormal": (("mean", "sd"), _lognormal),
}
