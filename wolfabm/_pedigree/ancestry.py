"""Each starting animal's wolf ancestry: as stated, or else as its parents have it."""

from collections.abc import Collection

from .._files.cells import quote
from .._files.table import Row
from .ranges import Range, read_ancestry
from .reader import Pedigree


def read_ancestries(
    pedigree: Pedigree, living: Collection[str]
) -> tuple[dict[str, float], dict[str, Range]]:
    """Each animal's mean ancestry, and the range of those for whom the file states one.

    A blank is the mean of the parents, where one that is not known counts as a pure wolf.
    """
    stated: dict[str, Range] = {}
    ancestry: dict[str, float] = {}
    unfounded: set[str | None] = {None}  # those of whom and whose ancestors nothing is stated
    inherited: list[tuple[str, Row]] = []
    pure: list[Row] = []
    for name, animal in pedigree.animals.items():
        if animal.row and (ends := read_ancestry(animal.row)):
            stated[name], ancestry[name] = ends, sum(ends) / 2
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
    return ancestry, stated
