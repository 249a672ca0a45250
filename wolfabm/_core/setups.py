"""What the framework, but no user's code, does with a set-up."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from .._errors import InputError
from .draws import Draw
from .outputs import Column
from .setup import Setup, describe_failure


def rule_names(setup: Setup) -> Mapping[str, str]:
    """Each step's name, in order, with the registered name of its rule."""
    return setup._uses


def draws_of(setup: Setup) -> Mapping[str, Draw]:
    """The parameters that are drawn once a replicate, by dotted key."""
    return setup._draws


def drawn_values(setup: Setup, replicate: int) -> dict[str, float]:
    seed = setup.settings.seed
    return {key: draw.value(seed, replicate) for key, draw in setup._draws.items()}


def for_replicate(setup: Setup, replicate: int) -> Setup:
    """The set-up with this replicate's values of its uncertain parameters."""
    if not setup._draws:
        return setup
    try:
        return setup.with_values(drawn_values(setup, replicate))
    except InputError as error:
        raise InputError(f"The draws for replicate {replicate} do not fit: {error}") from None


def columns_of(setup: Setup) -> dict[str, Column]:
    """The columns of `yearly.csv`: the model's, then those of its steps."""
    columns = dict(setup.model.columns(setup))
    for step in setup.steps.values():
        for name, column in step.census_columns.items():
            columns.setdefault(name, Column(column) if isinstance(column, str) else column)
    return columns


def reordered(setup: Setup, order: Sequence[str]) -> Setup:
    """The set-up with only these of its steps, in this order."""
    dropped = setup.steps.keys() - set(order)
    return replace(
        setup,
        steps={name: setup.steps[name] for name in order},
        _uses={name: setup._uses[name] for name in order},
        _draws={k: draw for k, draw in setup._draws.items() if k.split(".")[0] not in dropped},
    )


def check_setup(setup: Setup, places: Mapping[str, str] | None = None) -> None:
    """The checks that span tables. `places` says where each step's table was written."""
    setup.model.check(setup)
    taken = {"variant", "replicate", "year"}
    if any(step.census_columns for step in setup.steps.values()):
        taken.update(setup.model.columns(setup))
    for name, step in setup.steps.items():
        try:
            for column in taken.intersection(step.census_columns):
                raise InputError(f"yearly.csv has a column '{column}' already. Rename yours.")
            step.check(setup)
        except Exception as error:
            place = (places or {}).get(name, "")
            raise InputError(f"{place}step '{name}': {describe_failure(error)}") from None
