"""A step of the yearly cycle, in any model."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Self

from pydantic import model_validator

from .._errors import InputError
from .assumption import Assumption
from .outputs import Analysis, Column, Outcome, Premise
from .parameters import Field, Parameters

if TYPE_CHECKING:
    from .setup import Setup


class Step(Parameters):
    """One rule with its parameters. The docstring's first paragraph states the rule for users.

    Each replicate gets a new instance, so an attribute declared with a leading underscore can
    hold state from year to year.
    """

    from_year: int = Field(1, ge=0, description="First year in which the step runs")
    to_year: int | None = Field(None, ge=0, description="Last year in which the step runs")
    every: int = Field(1, ge=1, description="Years between runs, counted from from_year")

    #: Where the rule comes from.
    citation: ClassVar[str] = ""
    #: The step that this one follows when a scenario has its table but gives it no place.
    default_after: ClassVar[str | None] = None
    #: Tables that it shares with other steps.
    shared_tables: ClassVar[tuple[type[Parameters], ...]] = ()
    #: Columns that it adds to `yearly.csv`. Plain text is taken as the column's label.
    census_columns: ClassVar[Mapping[str, Column | str]] = {}
    #: Whether their names start with the step's name and "_", so that each copy has its own.
    prefixes_columns: ClassVar[bool] = False
    #: Whether regions may have values of their own, so that it runs more than once in a year.
    varies_by_region: ClassVar[bool] = True
    #: What it takes for granted about the other steps. A life cycle that differs gets a warning.
    assumes: ClassVar[tuple[Assumption, ...]] = ()

    def __init_subclass__(cls, **options: Any) -> None:
        """Refuses a parameter that would hide a method or a class attribute of ours."""
        super().__init_subclass__(**options)
        members = {
            name: base
            for base in cls.__mro__[1:]
            if issubclass(base, Parameters) and is_ours(base)
            for name in vars(base)
            if not name.startswith(("_", "model_"))
        }
        for base in cls.__mro__:
            for name, annotation in inspect.get_annotations(base).items():
                if name in members and "ClassVar" not in str(annotation):
                    is_method = callable(getattr(members[name], name))
                    raise InputError(
                        f"{cls.__name__} has a parameter '{name}', but every "
                        f"{members[name].__name__} uses that name already. Rename the parameter."
                        + ("" if is_method else f" To set {name} itself, write it without a type.")
                    )

    #: Its parameters that a manager does not choose, so that a grid over one tests an assumption.
    circumstances: ClassVar[tuple[str, ...]] = ()

    @model_validator(mode="after")
    def _schedule_runs_forward(self) -> Self:
        if self.to_year is not None and self.to_year < self.from_year:
            raise ValueError(
                f"to_year ({self.to_year}) is before from_year ({self.from_year}). "
                "To switch the step off, name it in `without`"
            )
        return self

    def step(self, pop: Any, rng: Any) -> None:
        """Applies the rule for one year.

        Args:
            pop: The model's population, which the step changes.
            rng: The step's own random stream, and its only source of chance.
        """
        raise NotImplementedError

    def is_due(self, year: int) -> bool:
        """Whether the schedule has the step run in a year.

        Args:
            year: The year of the run, from 0.

        Returns:
            True if `from_year`, `to_year` and `every` all allow it.
        """
        if year < self.from_year or (self.to_year is not None and year > self.to_year):
            return False
        return (year - self.from_year) % self.every == 0

    @property
    def how_often(self) -> str:
        """Its schedule's "a year" or "every 3 years", to follow a number in a description."""
        return "a year" if self.every == 1 else f"every {self.every} years"

    def is_management(self) -> bool:
        """Whether it is a manager's doing, and so part of a strategy. A step with a price is too.

        Returns:
            By default, whether it has `describe_action`, or a column of animals handled.
        """
        has_effort = any(getattr(each, "is_effort", False) for each in self.census_columns.values())
        return has_effort or type(self).describe_action is not Step.describe_action

    def describe_action(self, setup: "Setup") -> str:
        """Says what a manager does in this step. A brief adds the years and the regions.

        Args:
            setup: The set-up that the step is in.

        Returns:
            An order, such as "trap 5 animals a year". If it is empty, a brief quotes the docstring.
        """
        return ""

    def describe_assumptions(self, setup: "Setup") -> Sequence[str | Premise]:
        """Says what the step takes for granted that the reader of a brief should know.

        Args:
            setup: The set-up that the step is in.

        Returns:
            Sentences. One that differs between years, regions, draws or settings is not told.
        """
        return ()

    def check(self, setup: "Setup") -> None:
        """Raises `InputError`, before any replicate runs, if it cannot work in this set-up.

        Args:
            setup: The set-up that the step is in. If parameters change by year, it is called
                with each year's values.
        """

    def idle_parameters(self, setup: "Setup") -> Mapping[str, str]:
        """Says which parameters can have no effect. A user who has set one is warned.

        Args:
            setup: The set-up that the step is in.

        Returns:
            The reason, by the parameter's name. A shared table's parameter goes by its dotted
            key, and "*" stands for the whole step.
        """
        return {}

    def idle_in_run(self, setup: "Setup", yearly: Callable[[str], Any]) -> Mapping[str, str]:
        """Says which parameters turned out to have little or no effect.

        Args:
            setup: The variant that was run.
            yearly: Gives a census column by name, as an array with a row a replicate and a
                column a year from 0.

        Returns:
            Reasons, as from `idle_parameters`.
        """
        return {}

    def census(self, pop: Any) -> Mapping[str, float | None]:
        """Values for its `census_columns`, at every census from year 0.

        Args:
            pop: The model's population, which must stay as it is.

        Returns:
            A number, or None for an empty cell, by the column's name.
        """
        return {}

    def finish(self, pop: Any, outcome: Outcome) -> None:
        """Adds tables or files to the outcome, after a replicate's last year.

        Args:
            pop: The model's population at the end.
            outcome: The replicate's results so far.
        """

    @classmethod
    def analyse(cls, results: Any) -> Sequence[Analysis]:
        """Sections for the report of a run that has this step.

        Args:
            results: The whole run, with all of its variants.

        Returns:
            The sections, in their order.
        """
        return ()


SCHEDULE = tuple(Step.model_fields)


def rule_of(declared: type) -> tuple[str, str]:
    """A class's docstring as its first paragraph and the rest, each on one line."""
    first, _, rest = inspect.cleandoc(declared.__doc__ or "").partition("\n\n")
    return " ".join(first.split()), " ".join(rest.split())


def citation_of(declared: type) -> str:
    """A user's class that derives from a shipped step may do anything, so it inherits no source."""
    giver = defining_class(declared, "citation")
    if giver is None or (is_ours(giver) and not is_ours(declared)):
        return ""
    return vars(giver)["citation"]


def defining_class(kind: type, name: str) -> type | None:
    return next((base for base in kind.__mro__ if name in vars(base)), None)


def is_ours(kind: type | None) -> bool:
    return kind is not None and kind.__module__.startswith("wolfabm.")


def is_shipped(step: Step) -> bool:
    return is_ours(type(step))


def column_names(kind: type[Step], name: str) -> dict[str, str]:
    """The census columns of a step with this name, each with its name in `yearly.csv`."""
    prefix = f"{name}_" if kind.prefixes_columns else ""
    return {column: prefix + column for column in kind.census_columns}
