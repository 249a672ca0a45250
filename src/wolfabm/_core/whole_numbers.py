"""R and pandas hand whole numbers over as floats: 10.0 for 10."""

import inspect
from collections.abc import Callable
from functools import wraps
from numbers import Real
from typing import Any, ParamSpec, TypeVar

from .._errors import InputError

P = ParamSpec("P")
R = TypeVar("R")

#: The arguments of public functions that take whole numbers, but no fractions.
WHOLE_ARGUMENTS = frozenset(
    {
        "accept",
        "alleles",
        "amplifications",
        "animals",
        "band",
        "bootstrap",
        "crs",
        "datasets",
        "dogs",
        "fit_years",
        "groups",
        "header_rows",
        "jobs",
        "leading_columns",
        "loci",
        "missing",
        "not_searched",
        "number",
        "occasions",
        "particles",
        "remove",
        "replicates",
        "rows",
        "samples",
        "seed",
        "sheet",
        "starts",
        "wolves",
        "years",
    }
)


def as_whole(value: Any) -> Any:
    """10.0 as 10, in a list too. Anything else stays as it is, for the usual checks."""
    if isinstance(value, list):
        return [as_whole(each) for each in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def check_whole(name: str, value: Any, low: int, high: int) -> int:
    """The value as an int, if it is a whole number from `low` to `high`."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not is_number or not low <= value <= high or value % 1:
        raise InputError(name + f" is {value!r}. Give a whole number from {low} to {high:,}.")
    return int(value)


def taking_whole_floats(function: Callable[P, R]) -> Callable[P, R]:
    """Passes the function's `WHOLE_ARGUMENTS` through `as_whole`."""
    names = inspect.signature(function).parameters
    by_position = {position for position, name in enumerate(names) if name in WHOLE_ARGUMENTS}

    @wraps(function)
    def call(*args: Any, **kwargs: Any) -> R:
        given: Any = [as_whole(v) if i in by_position else v for i, v in enumerate(args)]
        named: Any = {
            key: as_whole(v) if key in WHOLE_ARGUMENTS else v for key, v in kwargs.items()
        }
        return function(*given, **named)

    return call
