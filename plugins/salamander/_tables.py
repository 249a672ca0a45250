"""The tables of a salamander scenario that belong to no one step."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from wolfabm import Field, InputFile, Parameters

COOPER = "Cooper et al."
#: The hydroperiods of the experiment that larval survival and mass were fitted to.
FITTED_DAYS = (80, 120)
_MOST_IN_A_CLASS = 1_000_000


class Pond(Parameters):
    """The breeding pond, and what limits its population."""

    hydroperiod: float = Field(
        100, gt=0, le=366, plausible=FITTED_DAYS, description="Days for which the pond holds water"
    )
    volume: float = Field(
        1000, ge=0.001, plausible=(500, 2000), description="Cubic metres of water", source=COOPER
    )
    density: bool = Field(True, description="Crowding lowers the survival and mass of larvae")
    weather: bool = Field(False, description="Each year's rain affects breeding and larvae")
    rainfall: InputFile | None = Field(
        None,
        description="Table with a row a year: dec_jan_mm, oct_jun_mm. "
        "Without it, rain is drawn from shipped summary figures",
    )
    max_class_size: int = Field(
        100_000,
        ge=1,
        le=_MOST_IN_A_CLASS,
        description="With density, the most metamorphs and the most adults. "
        "Without, the most young that are followed one by one",
        source=COOPER,
    )
    extinct_below: int = Field(
        3, ge=1, description="A run counts as extinct once it has fewer adults", source=COOPER
    )


class Start(Parameters):
    """The population of year 0."""

    metamorphs: int = Field(
        1000, ge=0, le=_MOST_IN_A_CLASS, description="Metamorphs, aged 1", source=COOPER
    )
    adults: int = Field(
        1000, ge=0, le=_MOST_IN_A_CLASS, description="Immature adults, aged 3", source=COOPER
    )
    hybrid_share: float = Field(
        0.5, ge=0, le=1, plausible=(0, 1), description="Share of each class that are hybrids"
    )
    hybrid_his: float | None = Field(
        None, ge=0, le=1, description="Hybrid index of all hybrids, in place of Beta(10, 10/3)"
    )
    native_his: float = Field(
        0.05, ge=0, le=1, description="Hybrid index of natives", source=COOPER
    )


class Posterior(Parameters):
    """Where a run gets the coefficients of its vital rates."""

    file: InputFile | None = Field(
        None,
        description="Table with a row a posterior draw. "
        "Without it, coefficients come from shipped summary figures",
    )
    draw: Literal["each", "mean"] | Annotated[int, Field(ge=1)] = Field(
        "each", description="A row for each replicate in turn, the mean of all rows, or one row"
    )

    @model_validator(mode="after")
    def _a_row_needs_a_file(self) -> Self:
        if self.file is None and isinstance(self.draw, int):
            raise ValueError(
                f"draw = {self.draw} names a row, but no table is given. Set posterior.file, "
                'or set draw to "each" or "mean"'
            )
        return self
