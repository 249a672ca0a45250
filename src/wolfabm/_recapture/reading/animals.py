"""Which samples are of one animal. Names are tested against the samples' q."""

import datetime
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ..._io.cells import is_missing, listing, quote
from ..._io.spelling import (
    LOST_DIGITS,
    Slips,
    bare_name,
    loose_name,
    lost_digits,
    means_unknown,
    odd_names,
)
from ..._io.table import Row, Table

_SAME_Q = 0.02  # runs of a clustering program differ by less


class Sample(NamedTuple):
    row: Row
    date: datetime.date
    q: float | None
    code: int
    marked: bool


Animals = dict[str, list[Sample]]


def by_animal(table: Table, samples: list[Sample]) -> Animals:
    """Each animal's samples, in the order given. Those of no known animal are left out."""
    named: Animals = defaultdict(list)
    for sample in samples:
        name = sample.row["animal"]
        if lost_digits(name):
            raise sample.row.error(f"{quote(name)} {LOST_DIGITS}", "animal")
        named[name].append(sample)
    for name in _not_animals(table, named):
        own = named.pop(name)
        own[0].row.note(
            f"left out {len(own)} sample(s) of {quote(name) if name else 'no name'}, taken to mean "
            "that the animal is not known. If it is one animal, name it like the others.",
            "animal",
        )
    if not named:
        raise table.error("no sample has the name of an animal. Check --column animal=NAME.")
    animals = _join_spellings(named)
    _refuse_slips(animals)
    return animals


def refuse_sample_ids(table: Table, samples: list[Sample]) -> None:
    """Stops if the animals' column names samples, and another column fits better."""
    names = [row["animal"] for row in table]
    repeats = len({(s.row["animal"], s.date) for s in samples}) - len(set(names))
    if repeats > len(names) / 5:
        return
    rivals = {}
    for column in table.unread:
        parts = defaultdict(list)
        for cell, sample in zip(table.cells_of(column), samples, strict=True):
            parts[cell].append(sample)
        own = [part for cell, part in parts.items() if not is_missing(cell)]
        if len(own) > 1 and any(len({sample.date for sample in part}) > 1 for part in own):
            rivals[column] = (sum(map(_agree, own)) / len(own), len(own))
    ranked = sorted(rivals, key=rivals.__getitem__, reverse=True)
    if not ranked:
        return
    agreement, values = rivals[ranked[0]]
    fits = agreement == 1 and len(names) / 4 < values < len(set(names)) and not _agree(samples)
    if fits or not repeats:
        raise samples[0].row.error(
            f"{'few names here come' if repeats else 'no name here comes'} on two dates; where it "
            "differs in every row, it names samples and not animals. Values do repeat in "
            f'{listing(ranked)}. Name the animals\' column, as in --column animal="{ranked[0]}".',
            "animal",
        )


def _memberships(samples: Iterable[Sample]) -> list[float]:
    return [sample.q for sample in samples if sample.q is not None]


def _agree(samples: Iterable[Sample]) -> bool:
    values = _memberships(samples)
    return not values or max(values) - min(values) <= _SAME_Q


def _not_animals(table: Table, named: Animals) -> list[str]:
    """A word for "unknown" stands out by its form, and by having no q or no one q."""
    genotyped = {name for name, own in named.items() if _memberships(own) and _agree(own)}
    odd = set(odd_names(named, genotyped or named))
    found, doubtful = [], []
    for name, own in named.items():
        lacks_genotype = (table.has("q") or bool(genotyped)) and name not in genotyped
        word = means_unknown(name)
        if is_missing(name) or (name in odd and word) or (lacks_genotype and (word or name in odd)):
            found.append(name)
        elif (
            len(own) > 1
            and name not in genotyped
            and (name in odd or (lacks_genotype and not any(map(str.isdigit, name))))
        ):
            doubtful.append(name)
    if doubtful and 2 * len(doubtful) < len(named):
        raise named[doubtful[0]][0].row.error(
            f"{listing(doubtful)} is unlike the other names, and has no one q. If it means that "
            "the animal is not known, empty those cells. If it is one animal, add a number to it.",
            "animal",
        )
    return found


def _join_spellings(named: Animals) -> Animals:
    animals: Animals = {}
    spellings: dict[str, str] = {}
    for name, own in named.items():
        usual = spellings.setdefault(bare_name(name), name)
        if usual == name:
            animals[name] = own
            continue
        row, pair = own[0].row, f"{quote(name)} and {quote(usual)}"
        pair += f" (line {animals[usual][0].row.line})"
        fits = _agree([*animals[usual], *own])
        if fits and loose_name(name) == loose_name(usual):
            row.note(f"{pair} are read as one animal.", "animal")
            animals[usual] = sorted([*animals[usual], *own], key=lambda sample: sample.date)
        elif fits or loose_name(name) == loose_name(usual):
            raise row.error(
                f"{pair} look like one animal. Spell it one way, or give each a clearly different "
                "name.",
                "animal",
            )
        else:
            row.note(f"{pair} are read as two animals, as their q differs.", "animal")
            animals[name] = own
    return animals


def _refuse_slips(animals: Animals) -> None:
    slips = Slips(name for name, own in animals.items() if len(own) > 1)
    for name, own in animals.items():
        for other in slips.near(name) if len(own) == 1 else ():
            if set(_memberships(own)) <= set(_memberships(animals[other])):
                raise own[0].row.error(
                    f"is {quote(name)} a slip for {quote(other)}? Correct it, or give each a "
                    "clearly different name.",
                    "animal",
                )
