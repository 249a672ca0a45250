"""A step within one replicate."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

from .._errors import StepError
from .building import given_values
from .failures import describe_failure
from .outputs import Outcome
from .pydantic_state import has_private_values, private_values, take_parameters
from .step import Step, column_names
from .stream import named_stream

if TYPE_CHECKING:
    from .setup import Setup

_SCALARS = frozenset({bool, int, float, str, type(None)})


class RunningStep:
    """A step with its state and stream. Whatever it raises is reported with its name and year."""

    def __init__(self, setup: "Setup", name: str, replicate: int) -> None:
        self.name = name
        self._declared = setup.steps[name]
        self.step = _new_instance(self._declared)
        self._is_always_due = _is_always_due(self.step)
        self.rng = named_stream(setup.settings.seed, replicate, f"step/{name}")
        self._columns = column_names(type(self.step), name)
        self._where = f"replicate {replicate} of variant '{setup.label}'"

    def adopt(self, setup: "Setup") -> None:
        """Takes the step's parameter values from another set-up, and keeps its state."""
        old, new = self._declared, setup.steps[self.name]
        if new is old:
            return
        step, fresh, self._declared = self.step, _new_instance(new), new
        for name in list(vars(step)):
            if isinstance(getattr(type(step), name, None), cached_property):
                del vars(step)[name]
        # In place, because a model may hold the step's bound methods.
        take_parameters(step, fresh)
        _renew_derived_values(step, old, fresh)
        self._is_always_due = _is_always_due(step)

    def run(self, pop: Any, year: int) -> None:
        """Applies the step if its schedule says so."""
        if (self._is_always_due and year > 0) or self.step.is_due(year):
            try:
                self.step.step(pop, self.rng)
            except StepError:
                raise  # From another step's hook, which it names.
            except (Exception, SystemExit) as error:
                raise self.failure(error, f"in year {year}") from error

    def census(self, pop: Any, year: int) -> dict[str, float | None]:
        """The step's values for its census columns."""
        try:
            values = self.step.census(pop)
            for name in values.keys() - self.step.census_columns.keys():
                raise LookupError(f"census gives '{name}', which is not in its census_columns")
            return {self._columns[name]: _number(value) for name, value in values.items()}
        except Exception as error:
            raise self.failure(error, f"at the census of year {year}") from error

    def finish(self, pop: Any, outcome: Outcome) -> None:
        """Lets the step add to the outcome, after the last year."""
        try:
            self.step.finish(pop, outcome)
        except Exception as error:
            raise self.failure(error, "after the last year") from error

    def failure(self, error: BaseException, when: str) -> StepError:
        """The error to raise for what the step's code raised."""
        cause = describe_failure(error)
        return StepError(f"Step '{self.name}' failed {when}, {self._where}: {cause}")


def _is_always_due(step: Step) -> bool:
    """Saves asking every step every year, which costs 4% of a small replicate."""
    is_ours = type(step).is_due is Step.is_due
    return is_ours and step.from_year <= 1 and step.to_year is None and step.every == 1


def _new_instance(declared: Step) -> Step:
    is_plain = not has_private_values(declared) and declared.model_extra is None
    if is_plain and _SCALARS.issuperset(map(type, vars(declared).values())):
        return declared.model_copy()  # It has nothing to share, and validating costs far more.
    return type(declared).model_validate(given_values(declared))


def _renew_derived_values(step: Step, old: Step, fresh: Step) -> None:
    """A private value that the step works out from its parameters follows them, until it moves."""
    state, before = private_values(step), private_values(old)
    for name, value in private_values(fresh).items():
        was = before.get(name)
        if not _same(was, value) and _same(was, state.get(name)):
            state[name] = value


def _same(one: Any, other: Any) -> bool:
    try:
        equal = one == other
        return bool(equal.all() if hasattr(equal, "all") else equal)
    except ValueError:  # Arrays of different shapes, or inside a list.
        return False


def _number(value: Any) -> float | None:
    return value if value is None or type(value) is int else float(value)
