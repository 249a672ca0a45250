"""VCF: a row a variant, and a column an animal."""

import re
from collections import Counter

import numpy as np

from ..._io.cells import listing, quote
from ..genotypes import Genotypes
from .sheet import Numbers, Sheet, text_lines

_LEADING = 9
_CALL = re.compile(r"[/|]?([0-9]{1,4}|\.)(?:[/|]([0-9]{1,4}|\.))?")


def is_vcf(text: str) -> bool:
    return bool(re.match(r'\s*"?(?:##fileformat=VCF|#CHROM\s)', text[:200]))


def read_vcf(text: str, sheet: Sheet) -> Genotypes:
    """The file names no groups."""
    sheet.account.format = "VCF"
    lines = [each for each in text_lines(text) if not each[1].startswith(("##", '"##'))]
    top, heading = lines[0] if lines else (0, "")
    separator = "\t" if "\t" in heading else None
    header = heading.split(separator)
    if header[:1] != ["#CHROM"] or len(header) <= _LEADING or not lines[1:]:
        raise sheet.error(
            top,
            "a VCF needs the line #CHROM, with the animals' ids after FORMAT, and below it a row "
            "for each variant.",
        )
    for name in header[_LEADING:]:
        sheet.add(top, name.strip(), "", ())
    numbers = np.empty((len(lines) - 1, len(sheet.ids), 2), np.int32)
    names, sites, failed = [], [], {}
    for at, (number, line) in enumerate(lines[1:]):
        cells = line.split(separator)
        if len(cells) != len(header) or not re.fullmatch("[0-9]{1,12}", cells[1]):
            raise sheet.error(
                number,
                f"there are {len(cells):,} values, but a variant needs {len(header):,}, of which "
                "the second is its position. Check that the file is whole.",
            )
        names.append(cells[2])
        sites.append((cells[0], int(cells[1])))
        numbers[at] = _alleles(sheet, number, cells)
        if cells[6].upper() not in ("PASS", ".") and "filtered" not in sheet.answers.accept:
            failed[at] = cells[6]
    uses = Counter(names)
    names = [
        name if name != "." and uses[name] == 1 else f"{chromosome}:{base}"
        for name, (chromosome, base) in zip(names, sites, strict=True)
    ]
    if failed:
        sheet.note(
            f"left out {len(failed):,} variant(s) that failed the file's own filters: "
            f"{listing(dict.fromkeys(failed.values()))}. To keep them, give --accept filtered."
        )
    places = [None if at in failed else own for at, own in enumerate(sheet.places(names, sites))]
    return sheet.genotypes(names, ["."], str.upper, places, numbers.transpose(1, 0, 2))


def _alleles(sheet: Sheet, number: int, cells: list[str]) -> np.ndarray:
    """Each animal's two alleles, as positions in the sheet's words."""
    keys, calls = cells[8].split(":"), cells[_LEADING:]
    if keys[0] != "GT":
        raise sheet.error(number, "its FORMAT does not begin with GT. Call the genotypes first.")
    if "DP" in keys:
        # GATK writes 0/0 with a depth of 0 where it has no genotype.
        unread = re.compile(f"0[/|]0(?::[^:]*){{{keys.index('DP') - 1}}}:0(?::|$)").match
        calls = ["." if unread(call) else call for call in calls]
    if keys[1:]:
        calls = [call.partition(":")[0] for call in calls]
    labels = {str(at): label for at, label in enumerate([cells[3], *cells[4].split(",")])}
    labels["."] = "."
    kinds = Numbers()
    positions, pairs = kinds.of(calls), []
    for call in kinds:
        found = _CALL.fullmatch(call.strip())
        if not found or not labels.keys() >= set(found.groups(".")):
            raise sheet.error(
                number,
                f"{quote(call)} of {quote(sheet.ids[calls.index(call)])} is no diploid genotype of "
                "this variant's alleles. Write it as 0/1, or as ./. if it is missing.",
            )
        pairs.append([sheet.words[labels[own]] for own in found.groups(".")])
    return np.array(pairs)[positions]
