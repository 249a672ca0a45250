"""PLINK text: a .ped file with a row an animal, and a .map file with a row a SNP."""

import re

from ..._io.account import keep_account
from ..._io.cells import CellError, quote
from ..._io.source import InputFile
from ..._io.text import decode_text
from ..genotypes import Genotypes
from .answers import Answers
from .sheet import Sheet, text_lines

_LEADING = 6
_MISSING = ("0", "N", "NA", ".", "?", "-9")
_WHOLE = re.compile(r"-?[0-9]{1,12}(?:\.0*)?|[0-9](?:\.[0-9]+)?[eE]\+?0?[0-9]")


def read_plink(text: str, sheet: Sheet, map_file: InputFile) -> Genotypes:
    """The families are the groups. A genotype is two words, or one as in AG."""
    sheet.account.format = "PLINK text"
    names, sites = _read_map(map_file)
    lines = [each for each in text_lines(text) if each[1][0] != "#"]
    is_compound = all(len(line.split()) == _LEADING + len(names) for _, line in lines[:2])
    for number, line in lines:
        words = line.split()
        alleles = words[_LEADING:]
        if is_compound and {*map(len, alleles)} <= {2, 3}:
            alleles = list("".join(alleles).replace("/", ""))
        if len(alleles) != 2 * len(names):
            raise sheet.error(
                number,
                f"there are {len(words):,} values, but the {len(names):,} SNPs of {map_file.name} "
                f"need {_LEADING + 2 * len(names):,}: family, id, father, mother, sex, phenotype, "
                "and two alleles a SNP.",
            )
        sheet.add(number, words[1], words[0], alleles)
    return sheet.genotypes(names, _MISSING, _allele, sheet.places(names, sites))


def _read_map(file: InputFile) -> tuple[list[str], list[tuple[str, int]]]:
    sheet = Sheet(file, Answers())
    sheet.account.kind, sheet.account.format = "map of SNPs", "PLINK text"
    lines = [each for each in text_lines(decode_text(file, sheet.account)) if each[1][0] != "#"]
    if not lines:
        raise sheet.error(0, "there are no SNPs. Check that it is the right file.")
    names, sites, width = [], [], len(lines[0][1].split())
    for number, line in lines:
        words = line.split()
        if len(words) != width or width not in (3, 4) or not _WHOLE.fullmatch(words[-1]):
            raise sheet.error(
                number,
                f"{quote(line)} is not a row of this map. Give each SNP's chromosome, name, "
                "genetic position (in all rows or none) and base, with no header.",
            )
        names.append(f"{words[0]}:{words[-1]}" if words[1] == "." else words[1])
        sites.append((words[0], int(float(words[-1]))))
    sheet.account.rows = len(names)
    keep_account(file, sheet.account, "map")
    return names, sites


def _allele(word: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9*+-]+|[.?]", word):
        raise CellError("is no allele. Write a letter or a number, with 0 for a missing one.")
    return word.upper()
