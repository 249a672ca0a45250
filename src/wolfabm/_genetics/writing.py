"""Genotypes as Genepop and PLINK text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import numpy as np

from .dog_map import locate
from .genotypes import Genotypes, Loci

FORMATS = ("genepop", "plink")
#: An animal's father, mother and sex, in PLINK's codes.
Family = tuple[object, object, object]


def with_references(
    loci: Loci, ids: list[str], groups: list[str], calls: np.ndarray, references: list[np.ndarray]
) -> Genotypes:
    """Simulated animals, followed by the reference wolves and dogs that other programs need."""
    for group, own in zip(("reference_wolves", "reference_dogs"), references, strict=True):
        # Genepop knows a group by its last id.
        ids = [*ids, *(f"{group}_{number}" for number in range(1, len(own))), group]
        groups = [*groups, *[group] * len(own)]
    return Genotypes(ids, groups, loci, np.concatenate([calls, *references]))


def genotype_files(
    genotypes: Genotypes, formats: Iterable[str], families: Sequence[Family] = ()
) -> dict[str, str]:
    """The text of each file, by its suffix. `families` are those of the first animals."""
    files = {}
    if "genepop" in formats:
        files[".gen"] = "\n".join([*_genepop(genotypes), ""])
    if "plink" in formats:
        order = np.argsort(genotypes.loci.places, kind="stable")
        in_order = genotypes.at_loci(order)
        files[".ped"] = "\n".join([*_ped(in_order, families), ""])
        files[".map"] = "\n".join([*_map(in_order), ""])
    return files


def _genepop(genotypes: Genotypes) -> Iterator[str]:
    groups = [_word(group) for group, _ in groupby(genotypes.groups)]
    yield f"Simulated by wolfabm. The groups are: {' '.join(groups)}"
    yield from map(_word, genotypes.loci.names)
    labels = [_three_digits(alleles) for alleles in genotypes.loci.alleles]
    last = None
    for name, group, row in zip(
        genotypes.ids, genotypes.groups, _labelled(genotypes, labels, "000"), strict=True
    ):
        if group != last:
            yield "Pop"
        last = group
        yield f"{_word(name)} , {' '.join(row[:, 0] + row[:, 1])}"


def _three_digits(alleles: Sequence[str]) -> list[str]:
    """A locus keeps its own labels where Genepop can hold them."""
    fit = all(re.fullmatch("[1-9][0-9]{0,2}", label) for label in alleles)
    return [(label if fit else str(at)).zfill(3) for at, label in enumerate(alleles, 1)]


def _ped(genotypes: Genotypes, families: Sequence[Family]) -> Iterator[str]:
    labels = [
        [str(at + 1) for at in range(len(own))] if "0" in own else list(map(_word, own))
        for own in genotypes.loci.alleles
    ]
    for at, row in enumerate(_labelled(genotypes, labels, "0")):
        family = families[at] if at < len(families) else (0, 0, 0)
        start = (genotypes.groups[at], genotypes.ids[at], *family, -9)
        yield " ".join([*map(_word, start), *row.ravel()])


def _map(genotypes: Genotypes) -> Iterator[str]:
    for name, place in zip(genotypes.loci.names, genotypes.loci.places.tolist(), strict=True):
        chromosome, centimorgans, base = locate(place)
        yield f"{chromosome}\t{_word(name)}\t{centimorgans:.6f}\t{base}"


def _labelled(genotypes: Genotypes, labels: list[list[str]], missing: str) -> Iterator[np.ndarray]:
    series = np.array([label for own in labels for label in own] + [missing], object)
    for calls in genotypes.calls:
        # Sorted, so that the order does not give the phase away.
        yield series[np.where(calls < 0, -1, np.sort(calls) + genotypes.loci.firsts[:, None])]


def _word(name: object) -> str:
    return re.sub(r"[\s,]+", "_", str(name)) or "_"
