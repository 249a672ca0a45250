"""The wolves of year 0: from a population file or a fit, or drawn from numbers."""

from collections import Counter
from functools import lru_cache
from random import Random
from typing import cast

from ..._core.setup import Setup
from ..._errors import InputError, Message, Phrase, notice
from ..._io.source import InputFile
from ..._landscape.land import Land
from ..parameters import Habitat, Mating, Start, WolfSettings
from ..population.population import Population
from ..space.land import land_for
from .drawn import PLAIN, draw_packs, draw_wolves
from .fitted import fitted_population
from .reading.pack_table import PackTable, read_start
from .reading.wolf_table import StartingPopulation
from .starting_places import (
    PLACE_COLUMNS,
    Place,
    StartingPlaces,
    draw_sites,
    draw_territories,
    plan_places,
)
from .warm_up import PlainModel, structure_of

_HIGH_DRAW = 0.99  # The rare replicate beyond it starts with packs above the limit.
_WOLVES_A_TERRITORY = 5  # So many always fit, whatever the life cycle.
_CROWDED = 1.15  # A full habitat holds this much more than its mean in a good year.


def start_of(setup: Setup) -> StartingPopulation | PackTable | Start:
    """What the scenario says of year 0."""
    settings, start = cast(WolfSettings, setup.settings), _start_table(setup)
    if settings.population is not None:
        return _read_once(settings.population, tuple(settings.columns.items()), settings.q_values)
    if settings.q_values is not None:
        raise InputError('q_values needs wolves with ids. Give them as population = "FILE".')
    if start is None or start.model_fields_set == Start.beside_it:
        raise InputError(
            'population is missing. Give a table of wolves or packs, as in population = "FILE", '
            "or a number, as in start.wolves = 80."
        )
    return start


def starting_population(
    setup: Setup, replicate: int = 0, new_model: PlainModel | None = None
) -> StartingPopulation:
    """The animals of one replicate. `populate` draws what is still a range or unknown.

    A drawn start has its own life cycle's structure, or without `new_model` the plain one.
    """
    start = start_of(setup)
    if isinstance(start, StartingPopulation):
        return start
    if isinstance(start, Start) and start.fitted:
        return fitted_population(start)
    rng, territories = setup.stream(replicate, "starting packs"), _territories(setup)
    if isinstance(start, PackTable):
        unit, number = "packs", len(pack_sizes(start)) or 1
    else:
        unit, number = ("packs", start.packs) if start.packs else ("wolves", start.wolves or 2)
    structure = structure_of(setup, unit, number, territories, new_model) if new_model else PLAIN
    if isinstance(start, PackTable):
        return draw_packs(start.rows, structure, rng)
    return draw_wolves(start.wolves, start.packs, territories, start.ancestry_range, structure, rng)


def founders_inbreeding(setup: Setup) -> float:
    start = _start_table(setup)
    return 0.0 if start is None else start.inbreeding


def _start_table(setup: Setup) -> Start | None:
    return setup.table(Start) if "start" in setup.tables else None


def check_start(setup: Setup, new_model: PlainModel) -> None:
    """Raises `InputError` if year 0 is not given, or its packs do not fit the habitat."""
    start = start_of(setup)
    for key in setup.by_year:
        if key.startswith("start."):
            raise InputError(f"{key} is about year 0 alone. Give one value.")
    limit, inbreeding = setup.table(Mating).max_relatedness, founders_inbreeding(setup)
    if limit is not None and 2 * inbreeding > limit:
        raise InputError(
            f"with start.inbreeding = {inbreeding:g} all founders are related by "
            f"{2 * inbreeding:g}, above mating.max_relatedness ({limit:g}), so none could take "
            'another. Set mating.avoid = "close_kin" in place of that limit.'
        )
    if isinstance(start, Start) and start.fitted:
        packs = len(pack_sizes(fitted_population(start)))
        source = f"a fitted population has {packs} packs"
        if "habitat.max_packs" in setup.draws:
            return
    elif isinstance(start, Start):
        packs, source = _packs_asked_for(setup, start, new_model)
    else:
        packs = len(pack_sizes(start))
        source = f"{cast(WolfSettings, setup.settings).population} has {packs} packs"
    if land := land_for(setup):
        if packs > land.territories and (land.map or not setup.by_year):
            raise InputError(
                f"{source}, but there are only {land.territories} territories. Start with fewer "
                + ("packs, or mark more sites as territories." if land.map else "packs.")
            )
        for remark in _plan(setup, land).remarks:
            notice(f"{cast(WolfSettings, setup.settings).population}: {remark}")
        return
    territories = setup.table(Habitat).max_packs
    if packs > territories and "habitat.max_packs" not in setup.by_year:
        raise InputError(
            f"{source}, but habitat.max_packs is {territories}. Raise it to the number of "
            "territories that the land can hold"
            + Message(Phrase("aside", f", as with --set habitat.max_packs={packs}"), ".")
        )


def _packs_asked_for(setup: Setup, start: Start, new_model: PlainModel) -> tuple[int, str]:
    if not (start.wolves or start.packs):
        raise InputError(
            "[start] takes the place of the population file, and needs wolves or packs, as in "
            'start.wolves = 80, or start.fitted = "FOLDER". '
            "For a file's ancestry, give it a column 'ancestry'."
        )
    key = "packs" if start.packs else "wolves"
    draw = setup.draws.get(f"start.{key}")
    number = int(draw.quantile(_HIGH_DRAW)) if draw else getattr(start, key)
    said = f"start.{key} {'reaches' if draw else 'is'} {number}"
    if start.packs:
        return number, said
    territories, packs = _territories(setup), round(number / _WOLVES_A_TERRITORY)
    if packs > territories:
        held = structure_of(setup, "wolves", number, territories, new_model).wolves_a_pair
        packs = round(number / max(held, _WOLVES_A_TERRITORY))
    fits = packs <= territories * _CROWDED
    return min(packs, territories) if fits else packs, f"{said}, or about {packs} packs"


def _territories(setup: Setup) -> int:
    land = land_for(setup)
    return land.territories if land else setup.table(Habitat).max_packs


def pack_sizes(start: StartingPopulation | PackTable) -> list[int]:
    """Of every held territory."""
    if isinstance(start, PackTable):
        return [row.size for row in start.rows if row.name is not None]
    return list(Counter(a.pack for a in start.animals if a.alive and a.pack is not None).values())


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


def _plan(setup: Setup, land: Land) -> StartingPlaces:
    settings = cast(WolfSettings, setup.settings)
    if settings.population is None:
        return StartingPlaces()
    return _plan_once(settings.population, tuple(settings.columns.items()), settings.q_values, land)


@lru_cache(maxsize=4)
def _plan_once(
    file: InputFile, columns: tuple[tuple[str, str], ...], q_values: InputFile | None, land: Land
) -> StartingPlaces:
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
