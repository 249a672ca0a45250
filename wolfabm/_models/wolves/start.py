"""Places the wolves of the population file in year 0."""

from functools import lru_cache
from random import Random
from typing import cast

from ..._core.setup import Setup
from ..._files.source import InputFile
from ..._kinship.kernel import Lineage
from ..._pedigree.population import StartingAnimal, StartingPopulation, read_population
from .animal import Sex
from .pack import Pack
from .population import Population
from .tables import WolfSettings
from .wolf import Wolf


def starting_population(setup: Setup) -> StartingPopulation:
    settings = cast(WolfSettings, setup.settings)
    return _read_once(settings.population, tuple(settings.columns.items()))


def populate(pop: Population, start: StartingPopulation, rng: Random) -> None:
    """Ids follow the order of `start.animals`, from 1."""
    kinship = pop.registry._kinship
    last_offspring = {
        parent: position
        for position, animal in enumerate(start.animals)
        for parent in (animal.mother, animal.father)
    }
    parents: dict[int | None, Lineage] = {}
    packs: dict[str, Pack] = {}
    for position, animal in enumerate(start.animals):
        pair = (animal.mother, animal.father)
        lineage = kinship.offspring(*(parents.get(parent, kinship.founder) for parent in pair))
        if position in last_offspring:
            lineage = parents[position] = kinship.as_parent(lineage)
        for parent in pair:
            if last_offspring[parent] == position:
                parents.pop(parent, None)  # Frees the row of an ancestor who is dead.
        wolf = _make_wolf(pop, animal, lineage, rng)
        if animal.alive:
            _place(pop, wolf, animal, packs)


def _make_wolf(pop: Population, animal: StartingAnimal, lineage: Lineage, rng: Random) -> Wolf:
    sex: Sex = animal.sex or ("F" if rng.random() < 0.5 else "M")
    youngest, oldest = animal.age
    age = youngest if youngest == oldest else rng.randint(youngest, oldest)
    born = -max(age - 1, 0)
    dam, sire = (
        None if parent is None else parent + 1 for parent in (animal.mother, animal.father)
    )
    ancestry = animal.ancestry
    wolf_id = pop.registry._enter(
        [sex], dam, sire, born if animal.alive else None, ancestry, lineage, animal.name
    )
    wolf = pop._new_wolf(wolf_id, sex, age, ancestry, born, animal.has_bred, lineage)
    wolf.name, wolf.mother_id, wolf.father_id = animal.name, dam, sire
    return wolf


def _place(pop: Population, wolf: Wolf, animal: StartingAnimal, packs: dict[str, Pack]) -> None:
    pop._wolves[wolf.unique_id] = pop._dispersers[wolf.unique_id] = wolf
    if animal.pack is not None:
        if animal.pack not in packs:
            packs[animal.pack] = pop.registry._open_pack(0, animal.pack)
        pop._move(wolf, packs[animal.pack])
        if animal.breeder:
            packs[animal.pack]._seat(wolf)
    pop._note("present", "", wolf, wolf.pack)


@lru_cache(maxsize=16)
def _read_once(file: InputFile, columns: tuple[tuple[str, str], ...]) -> StartingPopulation:
    return read_population(file, dict(columns))
