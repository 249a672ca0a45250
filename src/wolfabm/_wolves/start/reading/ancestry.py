"""Each starting animal's wolf ancestry: as stated, or else as its parents have it."""

from collections.abc import Collection, Mapping

from ...._io.cells import listing, quote
from ...._io.source import InputFile
from ...._io.table import Row
from ...._pedigree.reader import Pedigree
from .q_values import QValues
from .ranges import ANCESTRIES, Range, check_blanks, hybrids_in_words, read_ancestry

# q never reaches 1. Above this, rule B of Santostasi (2020) calls an animal a wolf.
_PURE_ABOVE = 0.997


def measured_ancestries(
    file: InputFile, pedigree: Pedigree, living: Collection[str]
) -> dict[str, Range]:
    """The ancestry of each animal that has a q in the file."""
    values = QValues(file)
    if not any(name in values for name in pedigree.animals):
        raise values.none_match(next(iter(living)), pedigree.account.file)
    found = {name: q for name in pedigree.animals if (q := values.of(name)) is not None}
    values.check_are_of_wolves([q for name, q in found.items() if name in living])
    lacking = [name for name in living if name not in found]
    rest = f" The others keep their own, or their parents', or else 1: {listing(lacking)}."
    pedigree.account.assume(
        f"{len(living) - len(lacking):,} of {len(living):,} living animals take their ancestry "
        f"from q in {file.name}, where above {_PURE_ABOVE} counts as 1.{rest * bool(lacking)}",
        quietly=not lacking,
    )
    return {name: (1.0, 1.0) if q > _PURE_ABOVE else (q, q) for name, q in found.items()}


def read_ancestries(
    pedigree: Pedigree, living: Collection[str], measured: Mapping[str, Range]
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
        if ends := measured.get(name) or (animal.row and read_ancestry(animal.row)):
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
    pure.sort(key=lambda row: row.line)
    own = [ends for name, ends in stated.items() if name in living and name not in measured]
    check_blanks(pure, own)
    hybrids = [name for name in living if ancestry[name] < 1]
    pedigree.account.facts["Hybrids (ancestry below 1)"] = hybrids_in_words(
        len(hybrids), len(living), hybrids
    )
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
    if pure and any(each.row[role] for each in pedigree.listed if each.row for role in ANCESTRIES):
        pure[0].note(
            f"an empty ancestry was taken as 1, a pure wolf ({len(pure):,} of {len(living):,} "
            "animals).",
            "ancestry",
        )
    return ancestry, stated
