"""What the two matrix models share, as the runner sees them."""

from collections.abc import Mapping, Sequence
from types import NoneType
from typing import TYPE_CHECKING, Any, ClassVar, cast

import numpy as np

from .._core.limits import MAX_REPLICATES
from .._core.model_type import ModelType, Settings
from .._core.outputs import Analysis, Column, Outcome
from .._core.parameters import Field, Parameters
from .._core.setup import Setup
from .._core.step import Step
from .census import FIRST_BELOW, columns, first_years_below, take_census
from .equations import Equations, Rates
from .projection import FEMALES, MALES, draw, project

if TYPE_CHECKING:
    from .._run.results.results import Results

SANTOSTASI = "Santostasi et al. 2020"
_WITHOUT_CHANCE = "Counts are expected values, so they need not be whole, and the sexes stay equal."
_BY_CHANCE = (
    "Animals are whole, and the sexes are counted apart. Births are Poisson, and each animal's "
    "fate is one draw with the chances in the equations."
)


class MatrixSettings(Settings):
    replicates: int = Field(
        1,
        ge=1,
        le=MAX_REPLICATES,
        description="Runs of each variant. They differ only if stochastic, or with drawn rates",
    )
    stochastic: bool = Field(
        False, description="Whether each birth and each animal's fate is drawn by chance"
    )


class _NoStep(Step):
    """A matrix model's year is one multiplication, so no step fits into it."""


class MatrixModel(ModelType):
    citation = "Santostasi et al. (2020), Ecological Modelling"
    settings = MatrixSettings
    step_base = _NoStep
    batch = 500
    equations: ClassVar[type[Equations]]
    #: The equations in words and symbols, for the ODD description.
    schedule: ClassVar[tuple[str, ...]]

    def columns(self, setup: Setup) -> Mapping[str, Column]:
        rates = rates_of([setup])
        return columns(self.equations(rates), bool(rates["census.by_stage"][0]))

    def simulate(self, setup: Setup, replicate: int) -> Outcome:
        before = replicate % self.batch
        return self.simulate_batch([setup] * (before + 1), replicate - before)[-1]

    def simulate_batch(self, setups: Sequence[Setup], first: int) -> Sequence[Outcome]:
        settings = cast(MatrixSettings, setups[0].settings)
        equations = self.equations(rates_of(setups))
        if settings.stochastic:
            counts = draw(equations, settings.years, setups[0].stream(first, "fates"))
            females, males = counts[:, :, FEMALES], counts[:, :, MALES]
        else:
            females = males = project(equations, settings.years)
        census = take_census(equations, females, males, bool(equations.rates["census.by_stage"][0]))
        return [
            Outcome(
                {name: values[:, run] for name, values in census.items()},
                {FIRST_BELOW: {"group": equations.groups, "year": years}},
            )
            for run, years in enumerate(first_years_below(equations, census).tolist())
        ]

    def describe(self, setup: Setup) -> Mapping[str, Sequence[str]]:
        equations = self.equations(rates_of([setup]))
        start = zip(equations.states, project(equations, 0)[0, 0], strict=True)
        counts = ", ".join(f"{count:,.6g} {group} {stage}" for (group, stage), count in start)
        is_stochastic = cast(MatrixSettings, setup.settings).stochastic
        return {
            "entities": [
                "There is no space and there are no individuals, only a count for each group "
                f"({', '.join(equations.groups)}) and stage ({', '.join(equations.stages)})."
            ],
            "schedule": self.schedule,
            "concepts": [
                "Interaction. The groups meet only through mating: the matrix is rebuilt each year "
                "from their shares of the males. Nothing depends on density.",
                _BY_CHANCE if is_stochastic else _WITHOUT_CHANCE,
            ],
            "start": [f"Of each sex, year 0 has {'about ' * is_stochastic}{counts}."],
        }

    def analyse(self, results: "Results") -> Sequence[Analysis]:
        from .sections import sections  # Workers need neither it nor pandas.

        return sections(results, self.equations)


def rates_of(setups: Sequence[Setup]) -> Rates:
    values: dict[int, dict[str, float | None]] = {}
    for setup in setups:
        if id(setup) not in values:
            values[id(setup)] = _numbers(setup.tables, "", {})
    keys = list(values[id(setups[0])])
    table = np.array([list(values[id(setup)].values()) for setup in setups], float)
    return dict(zip(keys, table.T.copy(), strict=True))


def _numbers(values: Mapping[str, Any], prefix: str, found: dict[str, Any]) -> dict[str, Any]:
    """Adds the values of nested tables to `found`, under dotted keys in a fixed order."""
    for name, value in values.items():
        if type(value) in (float, int, bool, NoneType):
            if not name.endswith("_range"):
                found[prefix + name] = value
        elif isinstance(value, Parameters):
            _numbers(vars(value) | (value.model_extra or {}), f"{prefix}{name}.", found)
    return found
