"""Fitted populations as one plain table, and back."""

import io
from functools import lru_cache
from typing import Any, cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._errors import InputError
from ..._io.account import Account, keep_account
from ..._io.source import InputFile
from ..parameters import Start
from ..population.animal import Sex
from ..population.population import Population
from .reading.ranges import Range
from .reading.wolf_table import StartingAnimal, StartingPopulation

#: The dead have no age. `sire_ancestry` is that of an outside sire whose litter is awaited.
#: An `outsider` is a founder with none of `start.inbreeding`.
COLUMNS = (
    *("id", "sex", "mother", "father", "ancestry", "outsider"),
    *("age", "pack", "breeder", "has_bred", "fertile", "sire_ancestry"),
)


def population_rows(pop: Population) -> NDArray[np.float64]:
    """`COLUMNS` of the living and of their ancestors, who keep relatedness exact. A female is 1."""
    living = {wolf.unique_id: wolf for wolf in pop.wolves}
    needed, animals = set(living), []
    for animal in reversed(list(pop.registry.pedigree_rows())):
        if animal[0] in needed:
            needed.update(animal[1:3])
            animals.append(animal)
    ids: dict[int, int] = {}
    packs = {pack.id: number for number, pack in enumerate(pop.packs, 1)}
    rows = []
    for old_id, mother, father, sex, _, ancestry, inbreeding, _ in reversed(animals):
        ids[old_id] = len(ids) + 1
        standing: tuple[Any, ...] = (None,) * 6
        if wolf := living.get(old_id):
            pack = wolf.pack
            is_pregnant = pack and pack.awaits_litter and wolf is pack.breeding_female
            sire = pack._outside_sire_ancestry if pack and is_pregnant else None
            ranks = (wolf.is_breeder, wolf.has_bred, wolf.is_fertile)
            standing = (wolf.age, pack and packs[pack.id], *ranks, sire)
        origin = (ids.get(mother), ids.get(father), ancestry, mother is None and not inbreeding)
        rows.append((len(ids), sex == "F", *origin, *standing))
    # A population that has died out keeps one empty row.
    return np.array(rows or [(None,) * len(COLUMNS)], float)


def populations_table(populations: list[NDArray[np.float64]]) -> pd.DataFrame:
    """The rows of several populations, which are numbered from 1."""
    table = pd.DataFrame(np.vstack(populations), columns=COLUMNS)
    numbers = np.repeat(np.arange(len(populations)) + 1, list(map(len, populations)))
    table.insert(0, "population", numbers)
    return table.assign(sex=table["sex"].map({1.0: "F", 0.0: "M"}))


def fitted_population(start: Start) -> StartingPopulation:
    """The population that a replicate has drawn. If it has died out, it has no animals."""
    file, number = cast(InputFile, start.fitted), start.fitted_number
    if number is None:
        raise InputError(f"start.fitted is the file {file}. Name the folder of a forecast.")
    if number not in (populations := _populations(file)):
        raise InputError(f"{file} has no population {number}. Leave start.fitted_number out.")
    rows = populations[number].dropna(subset="id")
    cells = rows.astype(object).where(rows.notna(), None).to_numpy().tolist()
    new_ancestry = None if start.ancestry == 1 else start.ancestry_range
    return StartingPopulation(tuple(_animal(new_ancestry, *row) for row in cells))


def _animal(new_ancestry: Range | None, _: float, sex: Sex, *numbers: Any) -> StartingAnimal:
    mother, father, ancestry, outsider, *standing = numbers
    age, pack, breeder, has_bred, fertile, sire_ancestry = standing
    inherits = bool(new_ancestry and pack and not breeder and mother and father)
    return StartingAnimal(
        name="",
        alive=age is not None,
        sex=sex,
        age=(int(age or 0), int(age or 0)),
        pack=None if pack is None else str(int(pack)),
        breeder=bool(breeder),
        mother=mother and int(mother) - 1,
        father=father and int(father) - 1,
        ancestry=ancestry,
        has_bred=None if has_bred is None else bool(has_bred),
        ancestry_range=None if inherits else new_ancestry,
        inherits_ancestry=inherits,
        fertile=fertile != 0,
        is_outsider=bool(outsider),
        sire_ancestry=sire_ancestry,
    )


@lru_cache(maxsize=4)
def _populations(file: InputFile) -> dict[int, pd.DataFrame]:
    """Our own table, of some 100,000 rows, which the reader of users' tables is too slow for."""
    try:
        types = dict.fromkeys(("population", *COLUMNS), float) | {"sex": str}
        table = pd.read_csv(io.BytesIO(file.content), dtype=types)
        table = table.assign(outsider=table.get("outsider"))[list(types)]  # Format 1 lacks it.
        _check(table.dropna(subset="id"))
    except (ValueError, KeyError) as error:
        reason = " ".join(str(error).split())[:200]
        raise InputError(
            f"{file} is not as `wolfabm forecast` wrote it ({reason}). Restore it, or fit again."
        ) from None
    found = {int(number): rows[list(COLUMNS)] for number, rows in table.groupby("population")}
    facts = {"Populations": len(found)}
    keep_account(file, Account(file.name, "fitted populations", rows=len(table), facts=facts))
    return found


def _check(table: pd.DataFrame) -> None:
    breeders = table[table["breeder"] == 1]
    parents = table[["mother", "father"]].fillna(0.5).to_numpy()
    faults = {
        "ids do not run from 1": table["id"] != table.groupby("population").cumcount() + 1,
        "a parent follows its young": (parents >= table[["id"]].to_numpy()) | (parents <= 0),
        "a sex is not F or M": ~table["sex"].isin(["F", "M"]),
        "an ancestry is outside 0 to 1": ~table["ancestry"].between(0, 1),
        "an age is impossible": ~table["age"].fillna(0).between(0, 100_000),
        "a dead wolf has a standing": table["age"].isna() & table["fertile"].notna(),
        "a litter has no mother": table["sire_ancestry"].notna()
        & ~((table["breeder"] == 1) & (table["sex"] == "F") & table["sire_ancestry"].between(0, 1)),
        "a breeder has no place": breeders["pack"].isna()
        | breeders.duplicated(["population", "pack", "sex"]),
    }
    for fault, rows in faults.items():
        if np.any(rows):
            raise ValueError(fault)
