"""Checks on the arguments that both capture–recapture studies take."""

from ..._core.whole_numbers import check_whole
from ..._errors import InputError, suggest
from ..states import METHODS

_MAX_RESAMPLES = 100_000
_MAX_SEED = 2**63 - 1


def check_resampling(states: str, bootstrap: int, seed: int) -> None:
    if states not in METHODS:
        raise InputError(f"states is '{states}'. {suggest(str(states), METHODS)}")
    check_whole("bootstrap", bootstrap, 0, _MAX_RESAMPLES)
    check_whole("seed", seed, 0, _MAX_SEED)
