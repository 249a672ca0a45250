"""The model of species and their hybrids: its parameters and its equations."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Annotated, Any, Self

import numpy as np
from pydantic import ConfigDict, model_validator

from .._core.parameters import Field, Parameters
from .census import TOTAL, by_stage_field
from .equations import ADMIXED, Equations, Flow, share
from .model_type import SANTOSTASI, MatrixModel

Total = Annotated[float, Field(ge=0, le=1e12)]

_VITAL_RATES = (
    "fertility",
    "first_breeding",
    "calf_survival",
    "juvenile_survival",
    "adult_survival",
)
_SHARES = ("calf_share", "juvenile_share", "adult_share")
# The published shares add up to 0.501.
_SHARE_ROUNDING = 0.0051


def _survival(what: str) -> float:
    return Field(ge=0, le=1, plausible=(0.2, 1), description=f"Yearly survival of {what}")


def _share(stage: str) -> float:
    return Field(ge=0, le=1, description=f"{stage} of one sex, as a share of the total")


def _weight(males: str) -> float:
    description = f"Weight of {males} as a mate, where a male of the female's own species has 1"
    return Field(1, ge=0, le=1e6, description=description)


class Taxon(Parameters):
    total: Total = Field(description="Animals of both sexes and all stages in year 0")
    total_sd: Total = Field(0, description="Standard deviation of that total in stochastic runs")
    total_range: tuple[Total, Total] | None = Field(
        None, description="Lowest and highest total that a sensitivity analysis tries"
    )
    calf_share: float = _share("Calves")
    juvenile_share: float = _share("Juveniles")
    adult_share: float = _share("Adults")
    fertility: float = Field(
        ge=0, le=100, plausible=(0.19, 0.33), description="Young a year for each adult female (f)"
    )
    first_breeding: float = Field(
        ge=1, le=200, plausible=(9, 11), description="Age at first breeding, in years"
    )
    calf_survival: float = _survival("calves (sc)")
    juvenile_survival: float = _survival("juveniles (sj)")
    adult_survival: float = _survival("adults (sa)")

    @model_validator(mode="after")
    def _adds_up(self) -> Self:
        whole = self.calf_share + self.juvenile_share + self.adult_share
        if abs(whole - 0.5) > _SHARE_ROUNDING:
            fix = "Halve them" if abs(whole - 1) <= 2 * _SHARE_ROUNDING else "Correct them"
            raise ValueError(
                f"calf_share, juvenile_share and adult_share add up to {whole:.4g}. They are one "
                f"sex's shares of the total, so they must add up to 0.5. {fix}"
            )
        if self.total_range and self.total_range[0] >= self.total_range[1]:
            raise ValueError("total_range must run from a lower total to a higher one")
        return self

    def _plausible(self) -> dict[str, tuple[float, float]]:
        return {"total": self.total_range} if self.total_range else {}


class ParentalTaxon(Taxon):
    other_species_weight: float = _weight("a male of another species")
    admixed_weight: float = _weight("an admixed male")
    own_mate_share: float | None = Field(
        None,
        ge=0,
        le=1,
        description="A fixed share of matings within the species (m), in place of the weights",
    )


class Species(Parameters):
    """The parental species, each in a table of its own name, such as [species.striped]."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, ParentalTaxon]

    @model_validator(mode="before")
    @classmethod
    def _names_make_columns(cls, tables: Any) -> Any:
        if not tables:
            raise ValueError("there is none. Give each one a table, such as [species.striped]")
        for name, table in tables.items():
            if not isinstance(table, dict | ParentalTaxon):
                raise ValueError(f"{name} stands by itself. Put it in a table [species.NAME]")
            if not re.fullmatch(r"[^\W\d_][\w-]*", name):
                raise ValueError(
                    f"'{name}' cannot name a column. Start with a letter, and write _ for a space"
                )
        endings = (*SpeciesEquations.stages, SpeciesEquations.mature_name, "extinct")
        groups = [*tables, ADMIXED]
        taken = Counter(["variant", "replicate", "year", "prevalence", TOTAL, *groups])
        taken.update(f"{group}_{ending}" for group in groups for ending in endings)
        for name in tables:
            if taken[name] > 1 or taken[f"{name}_{SpeciesEquations.mature_name}"] > 1:
                raise ValueError(f"'{name}' is taken by another column of the results. Rename it")
        return tables


class Admixed(Taxon):
    """The hybrids and all their descendants."""


class Mating(Parameters):
    """Whether the groups interbreed."""

    hybridisation: bool = Field(
        True,
        description="If false, every calf belongs to its mother's group (m = 1)",
        source=SANTOSTASI,
    )


class Census(Parameters):
    """What the yearly count holds."""

    extinct_below: float = Field(
        5,
        ge=0,
        description="A group is quasi-extinct once it has had fewer adult females than this",
        source=SANTOSTASI,
    )
    by_stage: bool = by_stage_field()


class SpeciesEquations(Equations):
    stages = ("calves", "juveniles", "adults")
    mature_stages = ("adults",)
    mature_name = "adult_females"
    can_recover = False

    def parental_groups(self) -> Sequence[str]:
        keys = (key.split(".") for key in self.rates)
        return list(dict.fromkeys(key[1] for key in keys if key[0] == "species"))

    def vital_rates(self) -> Sequence[str]:
        return [_key(group, name) for group in self.groups for name in _VITAL_RATES]

    def start(self, deviates: np.ndarray) -> np.ndarray:
        counts = []
        for group, deviate in zip(self.groups, deviates.T, strict=True):
            total = self._rate(group, "total") + deviate * self._rate(group, "total_sd")
            counts += [np.maximum(total, 0) * self._rate(group, name) for name in _SHARES]
        return np.stack(counts, axis=-1)

    def flows(self, males: np.ndarray) -> Sequence[Flow]:
        sires = {group: males[:, self.index[group, "adults"]] for group in self.groups}
        flows = []
        for group in self.groups:
            calves, juveniles, adults = ((group, stage) for stage in self.stages)
            f, age, sc, sj, sa = (self._rate(group, name) for name in _VITAL_RATES)
            births, maturing = f * sa / 2, sj ** (age - 1)
            within, outside = self._matings(group, sires)
            flows += [
                Flow(adults, calves, births * within, is_birth=True),
                Flow(adults, (ADMIXED, "calves"), births * outside, is_birth=True),
                Flow(calves, juveniles, sc),
                # As published: those that mature run no further risk, so more than sj survive.
                Flow(juveniles, adults, maturing),
                Flow(juveniles, juveniles, sj * (1 - maturing)),
                Flow(adults, adults, sa),
            ]
        return flows

    def _matings(self, group: str, sires: dict[str, np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
        """The shares of a group's females that mate within it, and outside it."""
        own, fixed = sires[group], np.full(self.runs, np.nan)
        others = [males for name, males in sires.items() if name not in (group, ADMIXED)]
        outsiders = sum(others, np.zeros(self.runs))
        if group != ADMIXED:
            outsiders = outsiders * self._rate(group, "other_species_weight")
            outsiders = outsiders + sires[ADMIXED] * self._rate(group, "admixed_weight")
            fixed = self.rates.get(_key(group, "own_mate_share"), fixed)
        fixed = np.where(self.rates["mating.hybridisation"], fixed, 1)
        by_numbers = np.isnan(fixed)
        return (
            np.where(by_numbers, share(own, own + outsiders), fixed),
            np.where(by_numbers, share(outsiders, own + outsiders), 1 - fixed),
        )

    def _rate(self, group: str, name: str) -> np.ndarray:
        return self.rates[_key(group, name)]


def _key(group: str, name: str) -> str:
    return f"{group}.{name}" if group == ADMIXED else f"species.{group}.{name}"


class TwoSpeciesMatrix(MatrixModel):
    """Each species and their hybrids are counted as calves, juveniles and adults. Each year a
    matrix moves them on. A female mates within her species as often as its males are common, and
    otherwise bears an admixed calf."""

    name = "two_species_matrix"
    shared_tables = (Species, Admixed, Mating, Census)
    headline = ("prevalence", TOTAL, ADMIXED)
    equations = SpeciesEquations
    schedule = (
        "A group's adults bear A · f · sa / 2 calves of each sex. A share m of them belong to the "
        "mother's species, where m is its weighted share of the adult males. The rest are admixed.",
        "With T = sj ^ (age at first breeding − 1), next year's juveniles are "
        "C · sc + J · sj · (1 − T), and its adults J · T + A · sa.",
    )
