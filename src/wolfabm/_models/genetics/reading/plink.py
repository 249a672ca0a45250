"""PLINK text: a .ped file with a row an animal, and a .map file with a row a SNP."""

import re
from dataclasses import replace

import numpy as np

from ...._files.account import Account, keep_account
from ...._files.cells import CellError, listing, quote
from ...._files.source import InputFile
from ...._files.text import decode_text
from ..dog_map import CHROMOSOMES, place_of_base
from ..genotypes import UNPLACED, Genotypes
from .sheet import Sheet, text_lines

_LEADING = 6
_OTHER_MARKS = {"N", "NA", ".", "?", "-9"}
_WHOLE = re.compile(r"-?[0-9]{1,12}(?:\.0*)?|[0-9](?:\.[0-9]+)?[eE]\+?0?[0-9]")


def read_plink(text: str, sheet: Sheet, map_file: InputFile) -> Genotypes:
    """The families are the groups."""
    sheet.account.format = "PLINK text"
    names, places = _read_map(map_file)
    for number, line in text_lines(text):
        if line.startswith("#"):
            continue
        words = line.split()
        if len(words) != _LEADING + 2 * len(names):
            raise sheet.error(
                number,
                f"there are {len(words):,} values, but the {len(names):,} SNPs of {map_file.name} "
                f"need {_LEADING + 2 * len(names):,}: family, id, father, mother, sex, phenotype, "
                "and two alleles a SNP.",
            )
        sheet.add(number, words[1], words[0], words[_LEADING:])
    genotypes = sheet.pairs(names, _allele)
    if marks := [word for word in sheet.words if word.upper() in _OTHER_MARKS]:
        sheet.note(f"took {listing(marks)} for a missing allele.")
    if skipped := [name for name, place in zip(names, places, strict=True) if place is None]:
        sheet.note(
            f"left out {len(skipped):,} SNP(s) that {map_file.name} excludes or does not put on "
            f"chromosomes 0 to {CHROMOSOMES}: {listing(skipped)}."
        )
    kept = np.flatnonzero([place is not None for place in places])
    genotypes = genotypes.at_loci(kept) if skipped else genotypes
    placed = np.array([places[at] for at in kept], np.int64)
    return replace(genotypes, loci=replace(genotypes.loci, places=placed))


def place_on(chromosome: str, base: int) -> int | None:
    """A locus's place, or `UNPLACED` on chromosome 0. It is None off the dog's autosomes."""
    number = re.fullmatch(r"(?:chr|cfa)?0*([0-9]{1,2})", chromosome, re.IGNORECASE)
    if not number or int(number[1]) > CHROMOSOMES or base < 0:
        return None
    return place_of_base(int(number[1]), base) if int(number[1]) else UNPLACED


def _read_map(file: InputFile) -> tuple[list[str], list[int | None]]:
    sheet = Sheet(str(file), Account(file.name, "map of SNPs", "PLINK text"))
    lines = [each for each in text_lines(decode_text(file, sheet.account)) if each[1][0] != "#"]
    if not lines:
        raise sheet.error(0, "there are no SNPs. Check that it is the right file.")
    names, places, width = [], [], len(lines[0][1].split())
    for number, line in lines:
        words = line.split()
        if len(words) != width or width not in (3, 4) or not _WHOLE.fullmatch(words[-1]):
            raise sheet.error(
                number,
                f"{quote(line)} is not a row of this map. Give each SNP's chromosome, name, "
                "genetic position (in all rows or none) and base, with no header.",
            )
        names.append(words[1])
        places.append(place_on(words[0], int(float(words[-1]))))
    sheet.account.rows = len(names)
    keep_account(file, sheet.account, "map")
    return names, places


def _allele(word: str) -> str | None:
    if word == "0" or word.upper() in _OTHER_MARKS:
        return None
    if not re.fullmatch(r"[A-Za-z0-9*+-]+", word):
        raise CellError("is no allele. Write a letter or a number, with 0 for a missing one.")
    return word.upper()
