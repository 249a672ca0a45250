"""What a model must offer to be served by the scenario format, the runner and the report."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from .limits import MAX_REPLICATES, MAX_YEARS
from .outputs import Analysis, Column, Outcome, Premise
from .parameters import Field, Parameters
from .step import Step

if TYPE_CHECKING:
    from .setup import Setup


class Settings(Parameters):
    """The top-level keys of a scenario. A model adds its own in a subclass.

    Attributes:
        years: Years to simulate after year 0.
        replicates: Runs of each variant.
        seed: Fixes every random draw.
        start_year: The calendar year that is year 0, if the scenario gives one.
    """

    years: int = Field(25, ge=0, le=MAX_YEARS, description="Years to simulate after year 0")
    replicates: int = Field(100, ge=1, le=MAX_REPLICATES, description="Runs of each variant")
    seed: int = Field(1, ge=0, lt=2**63, description="Fixes every random draw")
    start_year: int | None = Field(
        None, ge=0, le=9999, description="The calendar year that is year 0"
    )


class ModelType:
    """A kind of model. The docstring's first paragraph tells a report's reader what it is."""

    #: The value of `model` in a scenario.
    name: ClassVar[str]
    citation: ClassVar[str] = ""
    settings: ClassVar[type[Settings]] = Settings
    shared_tables: ClassVar[tuple[type[Parameters], ...]] = ()
    #: Shared tables that a set-up has only if its scenario writes them. One that has
    #: `in_place_of = "KEY"` and that top-level key clear each other, but for its keys `beside_it`.
    optional_tables: ClassVar[tuple[type[Parameters], ...]] = ()
    #: The class that its steps derive from.
    step_base: ClassVar[type[Step]]
    #: Steps that it brings itself. Others come from entry points named MODEL.STEP.
    steps: ClassVar[tuple[type[Step], ...]] = ()
    #: The default order, by step name.
    life_cycle: ClassVar[tuple[str, ...]] = ()
    #: The columns that summaries and sensitivity analyses lead with.
    headline: ClassVar[tuple[str, ...]] = ()
    #: The tables that `analyse` adds to every run, so that a folder can be checked for them first.
    analysis_tables: ClassVar[tuple[str, ...]] = ()
    #: How many replicates `simulate_batch` takes at once.
    batch: ClassVar[int] = 1
    #: Whether it follows `setup.in_year(year)`. If not, values by year are refused.
    changes_by_year: ClassVar[bool] = False
    #: The keys of its own tables that a region may set. A model with none has no regions.
    regional_keys: ClassVar[tuple[str, ...]] = ()
    #: Dotted keys that bring a step with them, which then takes its default place.
    brings: ClassVar[Mapping[str, str]] = {}
    #: What to set in place of each parameter of the R program that the model comes from.
    foreign_names: ClassVar[Mapping[str, str]] = {}

    def columns(self, setup: "Setup") -> Mapping[str, Column]:
        """The model's own columns of `yearly.csv`. Those of its steps are added to them.

        Args:
            setup: The variant that is run.

        Returns:
            Each column by its name, in the table's order.
        """
        raise NotImplementedError

    def complete(self, setup: "Setup") -> "Setup":
        """Fills in the values that a scenario left open and that follow from its inputs.

        Args:
            setup: A variant, as its scenario states it.

        Returns:
            The set-up to check, store and run.
        """
        return setup

    def check(self, setup: "Setup") -> None:
        """Raises `InputError`, before any replicate runs, if the set-up cannot work.

        Args:
            setup: The variant to check.
        """

    def regions(self, setup: "Setup") -> Sequence[str]:
        """Says which regions there are.

        Args:
            setup: A variant.

        Returns:
            Their names, if it has any.
        """
        return ()

    def sites(self, setup: "Setup") -> Sequence[Any]:
        """Says which sites there are.

        Args:
            setup: A variant.

        Returns:
            Each `Site` of its map or linked regions, if it has any.
        """
        return ()

    def simulate(self, setup: "Setup", replicate: int) -> Outcome:
        """Runs one replicate, drawing only from `setup.stream` and `setup.start_steps`.

        Args:
            setup: The variant, with this replicate's values of its uncertain parameters.
            replicate: The replicate's number, from 0.

        Returns:
            The census of each year from 0, and any further tables.
        """
        raise NotImplementedError

    def simulate_batch(self, setups: Sequence["Setup"], first: int) -> Sequence[Outcome]:
        """Runs the replicates from `first` on, one for each set-up. Override it to vectorise.

        Args:
            setups: They differ in parameter values alone. The last batch may be short: a
                replicate's results must not depend on how many follow it.
            first: The number of the first replicate, a multiple of `batch`.

        Returns:
            An outcome for each set-up, in their order.
        """
        return [self.simulate(setup, first + index) for index, setup in enumerate(setups)]

    def describe(self, setup: "Setup") -> Mapping[str, Sequence[str]]:
        """Text for the ODD description.

        Args:
            setup: The variant to describe.

        Returns:
            Paragraphs under any of "entities", "schedule", "concepts" and "start".
        """
        return {}

    def describe_assumptions(self, setup: "Setup") -> Sequence[str | Premise]:
        """Says what a brief's reader should know of the model, as steps do of themselves.

        Args:
            setup: The variant to describe.

        Returns:
            Sentences. With none, a brief quotes the docstring.
        """
        return ()

    def analyse(self, results: Any) -> Sequence[Analysis]:
        """Sections for the report.

        Args:
            results: The whole run, with all of its variants.

        Returns:
            The sections, in their order.
        """
        return ()
