"""The wolves of year 0: from a population file or a fit, or drawn from numbers."""

from functools import lru_cache
from random import Random
from typing import cast

from ..._core.setup import Setup
from ..._core.setups import by_year_of, draws_of
from ..._errors import InputError, notice
from ..._files.source import InputFile
from ..._pedigree.drawn import draw_packs, draw_wolves, usual_packs
from ..._pedigree.pack_table import PackTable, read_start
from ..._pedigree.population import StartingPopulation
from ..landscape.land import Land
from .fitted import fitted_population
from .lands import land_for
from .placing import PLACE_COLUMNS, Place, Plan, draw_sites, draw_territories, plan_places
from .population import Population
from .tables import Habitat, Start, WolfSettings

_HIGH_DRAW = 0.99  # The rare replicate beyond it starts with packs above the limit.


def start_of(setup: Setup) -> StartingPopulation | PackTable | Start:
    """What the scenario says of year 0."""
    settings, start = cast(WolfSettings, setup.settings), setup.tables.get("start")
    if settings.population is not None:
        return _read_once(settings.population, tuple(settings.columns.items()), settings.q_values)
    if settings.q_values is not None:
        raise InputError('q_values needs wolves with ids. Give them as population = "FILE".')
    if not isinstance(start, Start):
        raise InputError(
            'population is missing. Give a table of wolves or packs, as in population = "FILE", '
            "or a number, as in start.wolves = 80."
        )
    return start


def starting_population(setup: Setup, replicate: int = 0) -> StartingPopulation:
    """The animals of one replicate. `populate` draws what is still a range or unknown."""
    start = start_of(setup)
    if isinstance(start, StartingPopulation):
        return start
    if isinstance(start, Start) and start.fitted:
        return fitted_population(start)
    rng = setup.stream(replicate, "starting packs")
    if isinstance(start, PackTable):
        return draw_packs(start.rows, rng)
    return draw_wolves(*start.numbers, start.ancestry_range, rng)


def check_start(setup: Setup) -> None:
    """Raises `InputError` if year 0 is not given, or its packs do not fit the habitat."""
    start = start_of(setup)
    if isinstance(start, Start) and start.fitted:
        packs = len({animal.pack for animal in fitted_population(start).animals} - {None})
        source = f"a fitted population has {packs} packs"
        if "habitat.max_packs" in draws_of(setup):
            return
    elif isinstance(start, Start):
        packs, source = _packs_asked_for(setup, start)
    else:
        placed = [a for a in starting_population(setup).animals if a.alive]
        packs = len({animal.pack for animal in placed} - {None})
        source = f"{cast(WolfSettings, setup.settings).population} has {packs} packs"
    if land := land_for(setup):
        if packs > land.territories and (land.map or not by_year_of(setup)):
            raise InputError(
                f"{source}, but there are only {land.territories} territories. Start with fewer "
                + ("packs, or mark more sites as territories." if land.map else "packs.")
            )
        for remark in _plan(setup, land).remarks:
            notice(f"{cast(WolfSettings, setup.settings).population}: {remark}")
        return
    territories = setup.table(Habitat).max_packs
    if packs > territories and "habitat.max_packs" not in by_year_of(setup):
        raise InputError(
            f"{source}, but habitat.max_packs is {territories}. Raise it to the number of "
            f"territories that the land can hold, as with --set habitat.max_packs={packs}."
        )


def _packs_asked_for(setup: Setup, start: Start) -> tuple[int, str]:
    for key in by_year_of(setup):
        if key.startswith("start."):
            raise InputError(f"{key} is about year 0 alone. Give one value.")
    if not (start.wolves or start.packs):
        raise InputError(
            "[start] takes the place of the population file, and needs wolves or packs, as in "
            'start.wolves = 80, or start.fitted = "FOLDER". '
            "For a file's ancestry, give it a column 'ancestry'."
        )
    key = "packs" if start.packs else "wolves"
    draw = draws_of(setup).get(f"start.{key}")
    number = int(draw.quantile(_HIGH_DRAW)) if draw else getattr(start, key)
    said = f"start.{key} {'reaches' if draw else 'is'} {number}"
    if start.packs:
        return number, said
    return usual_packs(number), f"{said}, or {usual_packs(number)} packs without start.packs"


def place_wolves(pop: Population, start: StartingPopulation, setup: Setup, rng: Random) -> None:
    """Gives the packs and dispersers that `populate` has made their sites."""
    land = pop._places.land
    plan = _plan(setup, land)
    wanted = {pack.name: plan.packs.get(pack.name, Place()) for pack in pop.packs}
    territories = draw_territories(land, wanted, rng)
    for pack in pop.packs:
        pop._put_pack(pack, territories[pack.name])
    rows = [start.animals[wolf.unique_id - 1].row for wolf in pop.dispersers]
    places = [plan.dispersers[row.line] if row else Place() for row in rows]
    for wolf, site in zip(pop.dispersers, draw_sites(land, places, rng), strict=True):
        pop._put_wolf(wolf, site)


def _plan(setup: Setup, land: Land) -> Plan:
    settings = cast(WolfSettings, setup.settings)
    if settings.population is None:
        return Plan()
    return _plan_once(settings.population, tuple(settings.columns.items()), settings.q_values, land)


@lru_cache(maxsize=4)
def _plan_once(
    file: InputFile, columns: tuple[tuple[str, str], ...], q_values: InputFile | None, land: Land
) -> Plan:
    start = _read_once(file, columns, q_values)
    if isinstance(start, PackTable):
        rows = [(pack.name, pack.row) for pack in start.rows if pack.row]
    else:
        rows = [(each.pack, each.row) for each in start.animals if each.alive and each.row]
    assert start.table is not None
    return plan_places(land, start.table, rows, dict(columns))


@lru_cache(maxsize=16)
def _read_once(
    file: InputFile, columns: tuple[tuple[str, str], ...], q_values: InputFile | None
) -> StartingPopulation | PackTable:
    return read_start(
        file, {ours: name for ours, name in columns if ours not in PLACE_COLUMNS}, q_values
    )
