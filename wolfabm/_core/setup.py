"""One variant of a scenario, fully resolved: all that a model needs to run it."""

import traceback
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar, cast

from pydantic import PydanticUserError, ValidationError

from .._errors import InputError, StepError, suggest
from .draws import Draw
from .labels import BASE
from .model_type import ModelType, Settings
from .outputs import Column, Outcome
from .parameters import Parameter, Parameters, parameters_of, snake_case
from .step import Step
from .stream import Stream, named_stream
from .validation import build, given_values

Table = TypeVar("Table", bound=Parameters)


@dataclass(frozen=True)
class Setup:
    """The settings, shared tables and ordered steps of one variant."""

    label: str
    model: ModelType
    settings: Settings
    tables: Mapping[str, Parameters]
    steps: Mapping[str, Step]
    #: The registered name of each step's rule. It differs from the step's name after `use`.
    _uses: Mapping[str, str]
    #: Parameters that are drawn once a replicate. Until then they hold a typical value.
    _draws: Mapping[str, Draw] = field(default_factory=dict)
    #: The variant's name without its grid cell. Empty if the scenario has a grid alone.
    name: str = BASE
    #: Its grid cell: each of the grid's dotted keys, in order, with its value as text.
    cell: Mapping[str, str] = field(default_factory=dict)

    def table(self, kind: type[Table]) -> Table:
        """A shared table, by its class."""
        name = snake_case(kind.__name__)
        if name not in self.tables:
            raise LookupError(f"add {kind.__name__} to the step's shared_tables")
        return cast(Table, self.tables[name])

    def stream(self, replicate: int, name: str) -> Stream:
        """A random stream that no step and no other name shares."""
        return named_stream(self.settings.seed, replicate, f"model/{name}")

    def start_steps(self, replicate: int) -> "list[RunningStep]":
        """New instances of the steps for one replicate, each with its own stream."""
        return [RunningStep(self, name, replicate) for name in self.steps]

    def parameters(self) -> Iterator[Parameter]:
        """Every parameter of the shared tables and the steps, under its dotted key."""
        for name, table in (*self.tables.items(), *self.steps.items()):
            yield from parameters_of(table, name)

    def with_values(self, values: Mapping[str, Any]) -> "Setup":
        """A copy with other values, given by dotted key and checked against their limits."""
        groups: dict[str, Any] = {"": self.settings, **self.tables, **self.steps}
        changes: dict[str, dict[tuple[str, ...], Any]] = {}
        for key, value in values.items():
            name, *path = key.split(".") if "." in key else ("", key)
            if name not in groups:
                raise InputError(f"{key}: no table '{name}'. {suggest(name, filter(None, groups))}")
            changes.setdefault(name, {})[tuple(path)] = value
        for name, new in changes.items():
            groups[name] = build(type(groups[name]), name, new, base=groups[name])
        return replace(
            self,
            settings=groups[""],
            tables={name: groups[name] for name in self.tables},
            steps={name: groups[name] for name in self.steps},
            _draws={key: draw for key, draw in self._draws.items() if key not in values},
        )

    # Until their callers use the functions of setups.py:

    def _check(self) -> None:
        from .setups import check_setup

        check_setup(self)

    def _drawn_values(self, replicate: int) -> dict[str, float]:
        from .setups import drawn_values

        return drawn_values(self, replicate)

    def _for_replicate(self, replicate: int) -> "Setup":
        from .setups import for_replicate

        return for_replicate(self, replicate)

    def _columns(self) -> dict[str, Column]:
        from .setups import columns_of

        return columns_of(self)


class RunningStep:
    """A step within one replicate. Whatever it raises is reported with its name and year."""

    def __init__(self, setup: Setup, name: str, replicate: int) -> None:
        declared = setup.steps[name]
        self.name = name
        self.step = type(declared).model_validate(given_values(declared))
        self.rng = named_stream(setup.settings.seed, replicate, f"step/{name}")
        self._where = f"replicate {replicate} of variant '{setup.label}'"

    def run(self, pop: Any, year: int) -> None:
        """Applies the step if its schedule says so."""
        if self.step.is_due(year):
            try:
                self.step.step(pop, self.rng)
            except (Exception, SystemExit) as error:
                raise self._failure(error, f"in year {year}") from error

    def census(self, pop: Any, year: int) -> dict[str, float | None]:
        """The step's values for its census columns."""
        try:
            values = self.step.census(pop)
            for name in values.keys() - self.step.census_columns.keys():
                raise LookupError(f"census gives '{name}', which is not in its census_columns")
            return {name: _number(value) for name, value in values.items()}
        except Exception as error:
            raise self._failure(error, f"at the census of year {year}") from error

    def finish(self, pop: Any, outcome: Outcome) -> None:
        try:
            self.step.finish(pop, outcome)
        except Exception as error:
            raise self._failure(error, "after the last year") from error

    def _failure(self, error: BaseException, when: str) -> StepError:
        cause = describe_failure(error)
        return StepError(f"Step '{self.name}' failed {when}, {self._where}: {cause}")


def describe_failure(error: BaseException) -> str:
    """An exception on one line, with the first place in the code that the framework called."""
    if isinstance(error, InputError):
        return str(error)
    ours = ("<frozen", str(Path(__file__).parent))
    frames = [
        f for f in traceback.extract_tb(error.__traceback__)[1:] if not f.filename.startswith(ours)
    ]
    same_file = [frame for frame in frames if frame.filename == frames[0].filename]
    place = f" ({same_file[-1].filename}, line {same_file[-1].lineno})" if same_file else ""
    said = f"{type(error).__name__}: {' '.join(str(error).split())}"
    return f"{_advice(error) or said}{place}"


def _advice(error: BaseException) -> str | None:
    """pydantic's complaints about the two commonest slips in a step, in the author's terms."""
    if isinstance(error, PydanticUserError) and error.code == "model-field-missing-annotation":
        return "a parameter lacks its type. Write it as in `risk: float = Field(0.2)`"
    if isinstance(error, ValidationError) and error.errors()[0]["type"] == "frozen_instance":
        name = error.errors()[0]["loc"][0]
        return f"a step cannot set self.{name}. Keep state under a name like `_{name}: int = 0`"
    return None


def _number(value: Any) -> float | None:
    return value if value is None or type(value) is int else float(value)
