"""Makes the wolves and packs of year 0. first_wolves.pxd gives the C types."""

from random import Random
from typing import Any

from ..._kinship.kernel import Lineage
from ..population.animal import Sex
from ..population.pack import Pack
from ..population.population import Population
from ..population.wolf import Wolf
from .reading.wolf_table import StartingAnimal, StartingPopulation


def populate(pop: Population, start: StartingPopulation, inbreeding: float, rng: Random) -> None:
    """Ids follow the order of `start.animals`, from 1."""
    kinship, animals = pop._kinship, start.animals
    last_offspring: dict[int | None, int] = {}
    for position, animal in enumerate(animals):
        last_offspring[animal.mother] = last_offspring[animal.father] = position
    parents: dict[int | None, Lineage] = {}
    packs: dict[str, Pack] = {}
    ancestries = _ancestries(start, rng)
    local = kinship.shared_ancestry(inbreeding)
    for position, animal in enumerate(animals):
        mother, father = animal.mother, animal.father
        unknown = kinship.founder if animal.is_outsider else local
        lineage = kinship.offspring(parents.get(mother, unknown), parents.get(father, unknown))
        if position in last_offspring:
            lineage = parents[position] = kinship.as_parent(lineage)
        for parent in (mother, father):
            if last_offspring[parent] == position:
                parents.pop(parent, None)  # Frees the row of an ancestor who is dead.
        wolf = _make_wolf(pop, animal, ancestries[position], lineage, rng)
        if animal.alive:
            _place(pop, wolf, animal, packs)


def _ancestries(start: StartingPopulation, rng: Random) -> list[float]:
    found: list[float] = []
    for animal in start.animals:
        if animal.ancestry_range:
            found.append(rng.uniform(*animal.ancestry_range))
        elif animal.inherits_ancestry:
            found.append((_of(animal.mother, found) + _of(animal.father, found)) / 2)
        else:
            found.append(animal.ancestry)
    return found


def _of(parent: int | None, ancestries: list[float]) -> float:
    return 1.0 if parent is None else ancestries[parent]


def _make_wolf(
    pop: Population, animal: StartingAnimal, ancestry: float, lineage: Lineage, rng: Random
) -> Wolf:
    sex: Sex = animal.sex or ("F" if rng.random() < 0.5 else "M")
    youngest, oldest = animal.age
    age = youngest if youngest == oldest else rng.randint(youngest, oldest)
    born = -max(age - 1, 0)
    dam, sire, name = _id(animal.mother), _id(animal.father), animal.name or None
    wolf_id = pop.registry._enter(
        [sex], dam, sire, born if animal.alive else None, ancestry, lineage, name
    )
    wolf = pop._new_wolf(wolf_id, sex, age, ancestry, born, animal.has_bred, lineage)
    wolf.name, wolf.mother_id, wolf.father_id = name, dam, sire
    return wolf


def _id(position: Any) -> int | None:
    return None if position is None else position + 1


def _place(pop: Population, wolf: Wolf, animal: StartingAnimal, packs: dict[str, Pack]) -> None:
    pop._wolves.add(wolf)
    pop._dispersers[wolf] = wolf
    if (name := animal.pack) is not None:
        if name not in packs:
            packs[name] = pop.registry._open_pack(0, name)
        pack = packs[name]
        pop._move(wolf, pack)
        if animal.breeder:
            pack._seat(wolf)
    pop._log.note("present", "", wolf, wolf.pack)
    if animal.sire_ancestry is not None:
        pop.conceive(wolf, animal.sire_ancestry)
    if not animal.fertile:
        pop.sterilise(wolf)
        pop.tally("sterilised", -1)  # It is not the run's own effort.
