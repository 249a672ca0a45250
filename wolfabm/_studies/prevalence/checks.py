"""Checks on the arguments that both capture–recapture studies take."""

from numbers import Integral

from ..._errors import InputError, suggest
from ..._models.recapture.states import METHODS

_MAX_RESAMPLES = 100_000
_MAX_SEED = 2**63 - 1


def check_whole(name: str, value: object, low: int, high: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(f"{name} is {value!r}. Give a whole number from {low} to {high:,}.")


def check_resampling(states: str, bootstrap: int, seed: int) -> None:
    if states not in METHODS:
        raise InputError(f"states is '{states}'. {suggest(str(states), METHODS)}")
    check_whole("bootstrap", bootstrap, 0, _MAX_RESAMPLES)
    check_whole("seed", seed, 0, _MAX_SEED)
