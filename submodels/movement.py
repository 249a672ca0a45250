"""Dispersers travel over a map, or between linked regions."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from math import log
from typing import Annotated, Any, Literal

import numpy as np

from wolfabm import (
    Assumption,
    Field,
    InputError,
    InputFile,
    Population,
    Setup,
    Stream,
    SubModel,
    read_table,
)

Chance = Annotated[float, Field(ge=0, le=1)]
Matrix = Mapping[str, Mapping[str, float]]

_WASHINGTON = "Petracca et al. 2024"
_LOGNORMAL, _GAMMA = ("median_km", "log_sd"), ("shape", "rate")


class Movement(SubModel):
    """Each disperser moves to another site, or between linked regions as `matrix` says.

    On a map it draws among the sites within `max_km`, with weight quality × f(d) / d, where f is
    the distribution of distances. Dividing by d offsets the greater number of far sites. With no
    such site it stays, and nobody is lost over the map's edge.
    """

    citation = "An assumption of wolfabm: no paper gives this rule"
    default_after = "emigration"
    assumes = (
        Assumption(
            "leavers look for a territory beside the pack that they have just left",
            after="dispersal",
            before=("pairing", "budding", "lone_settlement"),
        ),
    )

    kernel: Literal["lognormal", "gamma"] = Field(
        "lognormal", description="The distribution f of distances"
    )
    median_km: float = Field(
        100,
        ge=0.001,
        plausible=(50, 200),
        description="Median of the lognormal",
        source="Near the 98.5 km of Kojola et al. 2006",
    )
    log_sd: float = Field(
        0.8, ge=0.01, plausible=(0.5, 1.2), description="Standard deviation of its logarithm"
    )
    shape: float = Field(0.814, gt=0, le=100, description="Shape of the gamma", source=_WASHINGTON)
    rate: float = Field(0.005, gt=0, description="Rate of the gamma, per km", source=_WASHINGTON)
    max_km: float = Field(600, gt=0, description="Longest move in one year")
    matrix: dict[str, dict[str, Chance]] | list[list[Chance]] | InputFile | None = Field(
        None,
        description="For linked regions: a disperser's yearly chance of going from each to each, "
        "by name, as rows in the regions' order, or in a table",
    )

    def describe_assumptions(self, setup: Setup) -> list[str]:
        on_a_map = (
            "How wolves move on the map is assumed. In past tests it barely beat, or lost to, "
            "plain distance from known packs."
        )
        return [on_a_map] if setup.value("habitat.sites") else []

    def step(self, pop: Population, rng: Stream) -> None:
        if self.matrix is not None:
            self._move_between_regions(pop, rng)
        elif self.kernel == "lognormal":
            pop.scatter(pop.dispersers, _Lognormal(self.median_km, self.log_sd), self.max_km, rng)
        else:
            pop.scatter(pop.dispersers, _Gamma(self.shape, self.rate), self.max_km, rng)

    def _move_between_regions(self, pop: Population, rng: Stream) -> None:
        chances = self._chances(pop.whole.regions)
        for wolf in pop.dispersers:
            here, left = pop.site_of(wolf), rng.random()
            for region, chance in chances.get(here.id, {}).items() if here else ():
                left -= chance
                if left < 0:
                    pop.move(wolf, region)
                    break

    def check(self, setup: Setup) -> None:
        if self.matrix is None:
            return
        if not (regions := _linked_regions(setup)):
            raise InputError(
                "matrix is for linked regions, each with its max_packs, as in [regions.north] "
                "max_packs = 20. On a map, distance and barriers decide the moves."
            )
        for origin, row in self._chances(regions).items():
            for name in (name for name in (origin, *row) if name not in regions):
                raise InputError(f"matrix names no region '{name}'. Use {', '.join(regions)}.")
            if (total := sum(row.values())) > 1 + 1e-9:
                raise InputError(
                    f"in matrix, the chances from '{origin}' add up to {total:g}. A row is the "
                    "origin, and its sum can be at most 1: the rest stay."
                )

    def idle_parameters(self, setup: Setup) -> dict[str, str]:
        if _linked_regions(setup):
            if self.matrix is None:
                return {"*": "linked regions need a matrix"}
            names = ("kernel", *_LOGNORMAL, *_GAMMA, "max_km")
            return dict.fromkeys(names, "linked regions have no distances")
        if setup.value("habitat.sites") is None:
            return {"*": "there is no map"}
        unused = _GAMMA if self.kernel == "lognormal" else _LOGNORMAL
        return dict.fromkeys(unused, f'kernel is "{self.kernel}"')

    def _chances(self, regions: tuple[str, ...]) -> Matrix:
        if isinstance(self.matrix, InputFile):
            return _read_matrix(self.matrix)
        if not isinstance(self.matrix, list):
            return self.matrix or {}
        if {len(self.matrix), *map(len, self.matrix)} != {len(regions)}:
            raise InputError(f"matrix needs a row and a column for each of {', '.join(regions)}.")
        rows = (dict(zip(regions, row, strict=True)) for row in self.matrix)
        return dict(zip(regions, rows, strict=True))


@dataclass(frozen=True)
class _Lognormal:
    median_km: float
    log_sd: float

    def __call__(self, km: Any) -> Any:
        return np.exp(-0.5 * ((np.log(km) - log(self.median_km)) / self.log_sd) ** 2) / km


@dataclass(frozen=True)
class _Gamma:
    shape: float
    rate: float

    def __call__(self, km: Any) -> Any:
        return np.exp((self.shape - 1) * np.log(self.rate * km) - self.rate * km)


def _linked_regions(setup: Setup) -> tuple[str, ...]:
    return () if setup.value("habitat.sites") else tuple(setup.model.regions(setup))


@lru_cache(maxsize=16)
def _read_matrix(file: InputFile) -> Matrix:
    """A table with the origins in its column `from`, and a column for each destination."""
    table = read_table(file, {"from": ["origin", "region"]}, kind="movement matrix")
    destinations, matrix = table.unread, {}
    for row in table:
        origin: str = row.text("from")
        if origin in matrix:
            raise row.error(f"'{origin}' has two rows. Keep one.", "from")
        matrix[origin] = {name: row.number(name, 0.0) for name in destinations}
        for name, chance in matrix[origin].items():
            if not 0 <= chance <= 1:
                raise row.error(f"{chance:g} is no chance from 0 to 1.", name)
    return matrix
