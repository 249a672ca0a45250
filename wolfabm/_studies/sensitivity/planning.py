"""Checks what the user asked for, and fills in the defaults, before anything runs."""

import math
from collections.abc import Mapping, Sequence
from numbers import Integral, Real

import numpy as np

from ..._core.setup import Setup
from ..._core.setups import columns_of
from ..._errors import InputError, notice, suggest
from ..._execution.job import simulate
from ..._scenario.scenario import Scenario
from .factors import Choice, Range
from .methods import METHODS
from .plan import Plan
from .runs import reseeded

FEWEST_SAMPLES = 4
_PUBLISHED_PERCENT = 5


def make_plan(
    scenario: Scenario,
    label: str,
    method: str,
    *,
    parameters: Sequence[str],
    ranges: Mapping[str, Range],
    outputs: Sequence[str],
    samples: int | None,
    percent: float | None,
    keep_replicates: bool,
) -> Plan:
    if method not in METHODS:
        raise InputError(f"There is no method '{method}'. {suggest(method, METHODS)}")
    if method == "structure" and (parameters or ranges):
        raise InputError("--method structure varies steps. Leave out --parameter and --range.")
    setup = scenario.setup(label)
    replicates = setup.settings.replicates
    return Plan(
        scenario,
        method,
        setup,
        Choice(setup, parameters, ranges),
        _outputs(setup, outputs, risks_only=method == "logistic"),
        _samples(setup, method, samples),
        replicates if keep_replicates else min(replicates, METHODS[method].replicates),
        _percent(method, percent),
        _is_random(setup),
    )


def _outputs(setup: Setup, names: Sequence[str], *, risks_only: bool) -> dict[str, str]:
    columns = columns_of(setup)
    fitting = [name for name in columns if not risks_only or columns[name].style == "risk"]
    if not fitting:
        raise InputError(
            f"The {setup.model.name} model has no yes-or-no output, such as extinction, for "
            "--method logistic to explain. Use --method morris or sobol."
        )
    for name in names:
        if name not in fitting:
            fault = "is not a yes-or-no output" if name in columns else "is not an output"
            raise InputError(f"'{name}' {fault}. {suggest(name, fitting)}")
    chosen = names or [name for name in setup.model.headline if name in fitting] or fitting
    return {name: columns[name].label for name in chosen}


def _samples(setup: Setup, method: str, given: int | None) -> int:
    defaults = METHODS[method].samples
    if given is None:
        return defaults[setup.model.batch > 1] if defaults else 1
    if defaults is None:
        raise InputError(f"--method {method} takes no --samples. Raise --replicates instead.")
    if not isinstance(given, Integral) or given < FEWEST_SAMPLES:
        raise InputError(f"samples is {given!r}. Give a whole number of {FEWEST_SAMPLES} or more.")
    # Sobol's sequence is balanced only at powers of two.
    samples = 2 ** math.ceil(math.log2(given)) if method == "sobol" else int(given)
    if samples != given:
        notice(f"Sobol's method needs a power of two, so it takes {samples} samples.")
    return samples


def _percent(method: str, given: float | None) -> float:
    if given is None:
        return _PUBLISHED_PERCENT
    if method != "oat":
        raise InputError(f"--percent is for --method oat. Leave it out for --method {method}.")
    if not isinstance(given, Real) or not 0 < float(given) <= 100:
        raise InputError(f"percent is {given!r}. Give a number above 0 and up to 100, such as 5.")
    return float(given)


def _is_random(setup: Setup) -> bool:
    """Whether the seed matters. A scenario that cannot run at all fails here, at once."""
    one, other = (simulate([version], 0)[0].yearly for version in (setup, reseeded(setup)))
    return not all(
        np.array_equal(np.array(one[name], float), np.array(other[name], float), equal_nan=True)
        for name in one
    )
