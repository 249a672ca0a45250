"""Finds the ages, roles and dispersers that a life cycle gives, by running it for some years."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from math import ceil
from typing import Any

from ..._core.setup import Setup
from ..._errors import StepError
from ..limits import MAX_PACKS
from ..parameters import Habitat, Start
from ..population.pack import Pack
from ..population.wolf import Wolf
from .drawn import PLAIN, Family, Member, Structure

#: Makes a model of a set-up, whose start it draws from `PLAIN`.
PlainModel = Callable[[Setup], Any]

_FIRST_WOLVES, _MOST_WOLVES, _YEARS = 200, 1000, 20
# Starts that round alike share a simulation, which spares a fit one for each particle.
_STEP_IN_FULLNESS = {"wolves": 0.25, "packs": 0.05}
_STEP_IN_PACK_SIZE = 0.2


@dataclass(frozen=True)
class _WarmUp:
    """Equal ones give the same structure. `fullness` is in `unit`s a territory."""

    rules: tuple[Any, ...]
    unit: str
    fullness: float
    setup: Setup = field(compare=False)
    new_model: PlainModel = field(compare=False)


def structure_of(
    setup: Setup, unit: str, number: int, territories: int, new_model: PlainModel
) -> Structure:
    """The structure of so many "wolves" or "packs" on these territories.

    Only the steps that stand for those of the default life cycle run, so strategies share a start.
    """
    first = setup.in_year(1)
    first = first.reordered([name for name in first.steps if _is_in_warm_up(first, name)])
    tables = {name: table for name, table in first.tables.items() if not isinstance(table, Start)}
    habitat = first.table(Habitat)
    pack_size = _rounded(habitat.pack_size, _STEP_IN_PACK_SIZE)
    tables["habitat"] = habitat.model_copy(
        update={"max_packs": 1, "sites": None, "pack_size": pack_size}
    )
    described = [(name, type(each), repr(each)) for name, each in {**tables, **first.steps}.items()]
    rules = (setup.settings.seed, *described)
    fullness = _rounded(number / territories, _STEP_IN_FULLNESS[unit])
    return _simulate(_WarmUp(rules, unit, fullness, replace(first, tables=tables), new_model))


@lru_cache(maxsize=256)
def _simulate(warm_up: _WarmUp) -> Structure:
    """The habitat grows with the population, so that it stays equally full."""
    per_wolf = 1 if warm_up.unit == "wolves" else 1 / PLAIN.wolves_a_pair
    territories = ceil(per_wolf * _FIRST_WOLVES / warm_up.fullness)
    censuses: list[tuple[list[Family], list[Member]]] = []
    try:
        model = warm_up.new_model(_first_setup(warm_up.setup, territories))
        pop = model.population
        while model.year < _YEARS and pop.size < _MOST_WOLVES:
            model.step()
            if not model.history[-1]["breeding_pairs"]:
                break
            censuses.append((list(map(_family, pop.packs)), list(map(_member, pop.dispersers))))
            territories = max(
                territories, round(model.history[-1][warm_up.unit] / warm_up.fullness)
            )
            model.setup = model.setup.with_values(
                {"habitat.max_packs": min(territories, MAX_PACKS)}
            )
    except StepError:
        return PLAIN  # A user's step needs one that was left out. The run itself reports any fault.
    del censuses[: len(censuses) // 2]  # Those still show the plain start.
    families = [family for held, _ in censuses for family in held]
    if not families:
        return PLAIN
    return Structure(
        [family for family in families if len(family.ages) == 2],
        [family for family in families if len(family.ages) < 2],
        [member for _, dispersers in censuses for member in dispersers],
    )


def _is_in_warm_up(setup: Setup, name: str) -> bool:
    """Fixed numbers of arrivals or leavers would not scale with the population."""
    rules = setup.known_as(name)
    moves_numbers = "immigration" in rules or getattr(setup.steps[name], "counts", None)
    return not moves_numbers and not rules.isdisjoint(setup.model.life_cycle)


def _rounded(value: float, step: float) -> float:
    return max(round(value / step), 1) * step


def _first_setup(setup: Setup, territories: int) -> Setup:
    settings = setup.settings.model_copy(update={"population": None, "q_values": None})
    tables = {**setup.tables, "start": Start.model_validate({"wolves": _FIRST_WOLVES})}
    always = {f"{name}.from_year": 1 for name in setup.steps}
    ever = {f"{name}.to_year": None for name in setup.steps}
    bare = replace(setup, settings=settings, tables=tables).without_regions_or_draws()
    return bare.with_values({**always, **ever, "habitat.max_packs": territories})


def _family(pack: Pack) -> Family:
    female, male = pack.breeding_female, pack.breeding_male
    return Family(female and female.age, male and male.age, tuple(map(_member, pack.subordinates)))


def _member(wolf: Wolf) -> Member:
    return Member(wolf.sex, wolf.age)
