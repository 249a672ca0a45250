"""Each starting animal's wolf ancestry: as stated, or else as its parents have it."""

from collections.abc import Collection

from .._files.cells import quote
from .._files.table import Row
from .reader import Pedigree


def read_ancestries(pedigree: Pedigree, living: Collection[str]) -> dict[str, float]:
    """A blank is the mean of the parents, where one that is not known counts as a pure wolf."""
    ancestry: dict[str, float] = {}
    unfounded: set[str | None] = {None}  # those of whom and whose ancestors nothing is stated
    inherited: list[tuple[str, Row]] = []
    pure: list[Row] = []
    for name, animal in pedigree.animals.items():
        if animal.row and (stated := _stated(animal.row)) is not None:
            ancestry[name] = stated
            continue
        parents = (animal.mother, animal.father)
        ancestry[name] = sum(1.0 if each is None else ancestry[each] for each in parents) / 2
        if unfounded.issuperset(parents):
            unfounded.add(name)
        if animal.row and name in living:
            if name in unfounded:
                pure.append(animal.row)
            else:
                inherited.append((name, animal.row))
    pedigree.account.facts["Living animals taken as pure wolves"] = len(pure)
    if inherited:
        name, row = min(inherited, key=lambda each: ancestry[each[0]])
        row.note(
            f"an empty ancestry was taken as the mean of the parents ({len(inherited):,} of "
            f"{len(living):,} animals), so {quote(name)} has {ancestry[name]:g}. A parent whose "
            "ancestry is not known counts as 1.",
            "ancestry",
        )
    # A column that is absent or wholly blank means that the file says nothing about hybrids.
    if pure and any(each.row["ancestry"] for each in pedigree.listed if each.row):
        min(pure, key=lambda row: row.line).note(
            f"an empty ancestry was taken as 1, a pure wolf ({len(pure):,} of {len(living):,} "
            "animals).",
            "ancestry",
        )
    return ancestry


def _stated(row: Row) -> float | None:
    ancestry = row.number("ancestry", None)
    if ancestry is not None and not 0 <= ancestry <= 1:
        is_percentage = 1 < ancestry <= 100 and not row["ancestry"].endswith("%")
        fix = (
            f"If it is a percentage, write {ancestry / 100:g}."
            if is_percentage
            else "Write the share that is wolf: 1 for a pure wolf, 0 for a dog."
        )
        raise row.error(f"{quote(row['ancestry'])} is outside 0 to 1. {fix}", "ancestry")
    return ancestry
