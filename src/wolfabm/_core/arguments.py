"""R and pandas hand whole numbers over as floats: 10.0 for 10."""

import inspect
import re
from collections.abc import Callable
from functools import wraps
from numbers import Real
from typing import Any, ParamSpec, TypeVar

from .._errors import InputError

P = ParamSpec("P")
R = TypeVar("R")


def as_whole(value: Any) -> Any:
    """10.0 as 10, in a list too. Anything else stays as it is, for the usual checks."""
    if isinstance(value, list):
        return [as_whole(each) for each in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def check_whole(name: str, value: Any, low: int, high: int) -> int:
    """The value as an int, if it is a whole number from `low` to `high`."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not is_number or not low <= value <= high or value % 1:
        raise InputError(f"{name} is {value!r}. Give a whole number from {low} to {high:,}.")
    return int(value)


def taking_whole_floats(function: Callable[P, R]) -> Callable[P, R]:
    """Passes the arguments that are declared as `int`, and not `float`, through `as_whole`."""
    parameters = inspect.signature(function).parameters
    whole = {
        name
        for name, parameter in parameters.items()
        if set(re.findall(r"\b(int|float)\b", str(parameter.annotation))) == {"int"}
    }
    by_position = {position for position, name in enumerate(parameters) if name in whole}

    @wraps(function)
    def call(*args: Any, **kwargs: Any) -> R:
        given: Any = [as_whole(v) if i in by_position else v for i, v in enumerate(args)]
        named: Any = {key: as_whole(v) if key in whole else v for key, v in kwargs.items()}
        return function(*given, **named)

    return call
