"""What a manager wants of a run: aims, prices, and the choices to search. None changes a census."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, model_validator

from .._core.outputs import Column
from .._core.parameters import Field, Parameters
from .._core.regions import REGIONS

PLAN_TABLES = ("aims", "costs", "search")


class Aim(Parameters):
    """A limit on a census column, and how sure one wants to be of keeping it."""

    column: str = Field(description="The census column that is judged, in the last year")
    at_least: float | None = Field(None, description="The lowest acceptable value")
    at_most: float | None = Field(None, description="The highest acceptable value")
    chance: float = Field(0.9, gt=0, le=1, description="How sure you want to be; 0.9 is 9 in 10")
    every_year: bool = Field(False, description="Whether it must hold in all years from 1")
    total: bool = Field(False, description="Whether the sum over the years from 1 is judged")
    region: str | None = Field(None, description="The region whose census is judged")

    @model_validator(mode="after")
    def _can_hold(self) -> Self:
        low, high = self.at_least, self.at_most
        if low is None and high is None:
            raise ValueError("it has no limit. Give at_least or at_most")
        if low is not None and high is not None and low > high:
            raise ValueError(f"at_least ({low:g}) contradicts at_most ({high:g}). Change one")
        if self.every_year and self.total:
            raise ValueError("both every_year and total are set. Keep only one")
        return self

    @property
    def measure(self) -> str:
        """Names the numbers that it is judged on."""
        return self.column if self.region is None else f"{self.column} in {self.region}"


class Costs(Parameters):
    currency: str = Field("", max_length=20, description="Such as EUR")
    discount: float = Field(0, ge=0, le=1, description="Yearly discount rate; 0.03 is 3%")
    #: For each unit of a census column.
    prices: dict[str, float] = Field({})
    #: For each year in which a step acts.
    fixed: dict[str, float] = Field({})


class Axis(BaseModel):
    """The values that a search tries for one parameter."""

    model_config = ConfigDict(frozen=True)

    values: list[Any]
    #: As the scenario has it: a list, or a range.
    written: Any

    @property
    def is_ordered(self) -> bool:
        return all(type(value) in (int, float) for value in self.values)


class Search(BaseModel):
    model_config = ConfigDict(frozen=True)

    objective: str
    maximise: bool = False
    axes: dict[str, Axis] = {}


class Plan(BaseModel):
    """One variant's [aims], [costs] and [search]."""

    model_config = ConfigDict(frozen=True)

    aims: dict[str, Aim] = {}
    costs: Costs | None = None
    #: The column of yearly.csv that holds the cost.
    cost_column: str | None = None
    #: The steps that have a price, or whose own columns have.
    priced_steps: list[str] = []
    search: Search | None = Field(None, exclude=True)

    def columns(self) -> dict[str, Column]:
        """What it adds to yearly.csv."""
        if self.costs is None or self.cost_column is None:
            return {}
        unit = f" ({self.costs.currency})" if self.costs.currency else ""
        about = "The year's cost at the scenario's prices, discounted to year 0"
        return {self.cost_column: Column(f"Cost{unit}", about, "Costs")}

    def written(self) -> dict[str, Any]:
        """As a scenario file has it, under dotted keys."""
        values = {
            f"aims.{name}.{key}": value
            for name, aim in self.aims.items()
            for key, value in aim
            if value is not None
        }
        if costs := self.costs:
            values |= {"costs.currency": costs.currency, "costs.discount": costs.discount}
            values |= {f"costs.{name}": price for name, price in costs.prices.items()}
            values |= {f"costs.fixed.{name}": price for name, price in costs.fixed.items()}
        if search := self.search:
            values[f"search.{'maximise' if search.maximise else 'minimise'}"] = search.objective
            values |= {f"search.{key}": axis.written for key, axis in search.axes.items()}
        return values


def split_key(key: str) -> tuple[str, str, str]:
    """A dotted key's region, if it has one, its table or step, and its parameter."""
    parts = key.split(".")
    region, parts = (parts[1], parts[2:]) if parts[0] == REGIONS and parts[3:] else ("", parts)
    return region, parts[0], ".".join(parts[1:])


def is_share(name: str, columns: Mapping[str, Column]) -> bool:
    """Whether the column lies between 0 and 1, and so reads best as a percentage."""
    return columns[name].is_share or columns[name].style == "risk"
