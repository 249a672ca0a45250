"""What the framework, but no user's code, does with a set-up."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from .._errors import InputError
from .by_year import ByYear
from .draws import Draw
from .failures import describe_failure
from .model_type import start_year_of
from .outputs import Column
from .parameters import snake_case
from .regions import confinement, own_parameters
from .setup import Setup
from .step import column_names


def rule_names(setup: Setup) -> Mapping[str, str]:
    """Each step's name, in order, with the registered name of its rule."""
    return setup._uses


def known_as(setup: Setup, name: str) -> set[str]:
    """A copy of a step, a subclass and another rule under its name all stand in for it."""
    kinds = type(setup.steps[name]).__mro__
    return {name, rule_names(setup)[name], *(snake_case(kind.__name__) for kind in kinds)}


def draws_of(setup: Setup) -> Mapping[str, Draw]:
    """The parameters that are drawn once a replicate, by dotted key."""
    return setup._draws


def by_year_of(setup: Setup) -> Mapping[str, ByYear]:
    """The parameters that change by year, by dotted key."""
    return setup._by_year


def is_inherited(setup: Setup, key: str) -> bool:
    """Whether the value comes from a shipped scenario, and so is not the user's."""
    return key in setup._shipped


def distinct_years(setup: Setup) -> dict[int, Setup]:
    """The set-up in year 1, and in each later year of the run that brings other values."""
    start = start_year_of(setup.settings)
    years = {year for series in setup._by_year.values() for year in series.run_years(start)}
    later = sorted(year for year in years if 1 < year <= setup.settings.years)
    return {year: setup.in_year(year) for year in (1, *later)}


def calendar_start(setup: Setup) -> int | None:
    """Year 0 of the column `calendar_year`. None without `start_year`, or if a step has one."""
    start = start_year_of(setup.settings)
    return None if start is None or "calendar_year" in columns_of(setup) else start


def drawn_values(setup: Setup, replicate: int) -> dict[str, float]:
    seed = setup.settings.seed
    return {key: draw.value(seed, replicate) for key, draw in setup._draws.items()}


def for_replicate(setup: Setup, replicate: int) -> Setup:
    """The set-up with this replicate's values of its uncertain parameters."""
    if not setup._draws:
        return setup
    try:
        drawn = setup.with_values(drawn_values(setup, replicate))
        distinct_years(drawn)
        return drawn
    except InputError as error:
        raise InputError(f"The draws for replicate {replicate} do not fit: {error}") from None


def columns_of(setup: Setup) -> dict[str, Column]:
    """The columns of `yearly.csv`: the model's, then those of its steps."""
    columns = dict(setup.model.columns(setup))
    for name, step in setup.steps.items():
        for own, shown in column_names(setup.steps, name).items():
            column = step.census_columns[own]
            column = Column(column) if isinstance(column, str) else column
            if shown != own:
                column = replace(column, label=f"{column.label} ({name})")
            columns.setdefault(shown, column)
    return columns


def reordered(setup: Setup, order: Sequence[str]) -> Setup:
    """The set-up with only these of its steps, in this order."""
    dropped = setup.steps.keys() - set(order)

    def kept(values: Mapping[str, Any]) -> dict[str, Any]:
        return {key: value for key, value in values.items() if setup._split(key)[0] not in dropped}

    return replace(
        setup,
        steps={name: setup.steps[name] for name in order},
        _uses={name: setup._uses[name] for name in order},
        _draws=kept(setup._draws),
        _by_year=kept(setup._by_year),
        _regional={k: v for k, v in setup._regional.items() if k.table not in dropped},
        _confined={k: v for k, v in setup._confined.items() if k not in dropped},
    )


def without_regions_or_draws(setup: Setup) -> Setup:
    """The set-up with its present values, the same everywhere and in every replicate."""
    return replace(setup, _regional={}, _confined={}, _draws={})


def left_open(setup: Setup, keys: Iterable[str]) -> Setup:
    """For storing only: these keys are draws that nobody wrote, so no file will state them."""
    return replace(setup, _draws={**setup._draws, **{key: Draw({}, key) for key in sorted(keys)}})


def check_years(setup: Setup) -> None:
    """Raises `InputError` if values by year do not fit the model, the run or their limits."""
    setup._check_years()


def check_setup(setup: Setup, places: Mapping[str, str] | None = None) -> None:
    """The checks that span tables. `places` says where each step's table was written."""
    setup.model.check(setup)
    taken = {"variant", "replicate", "year"}
    if any(step.census_columns for step in setup.steps.values()):
        taken.update(setup.model.columns(setup))
    for year, then in distinct_years(setup).items():
        for name, step in then.steps.items():
            where = ""
            try:
                for column in taken.intersection(column_names(then.steps, name).values()):
                    raise InputError(f"yearly.csv has a column '{column}' already. Rename yours.")
                own, served = own_parameters(then, name), confinement(then, name)
                if served is None or not own.keys() >= set(served):
                    step.check(then)
                for region in own:
                    where = f" in region '{region}'"
                    then.in_region(region).steps[name].check(then.in_region(region))
            except Exception as error:
                place = (places or {}).get(name, "")
                when = where + (f" with the values of year {year}" if year > 1 else "")
                raise InputError(f"{place}step '{name}'{when}: {describe_failure(error)}") from None
