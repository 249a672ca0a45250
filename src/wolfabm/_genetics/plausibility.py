"""Whether what was read can be genotypes, whatever the file's format.

What is surely no autosomal locus is left out. Where there is doubt, the user is asked.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from math import gcd

import numpy as np

from .._errors import InputError
from .._io.cells import listing, quote
from .genotypes import MISSING, Genotypes, Loci
from .reading.answers import IN_A_SCENARIO, flags
from .reading.frequencies import Frequencies
from .reading.sheet import Sheet

_SEX_MARKER = re.compile(r"(?:amel[a-z]*|sex[a-z]*|sry|zf[xy]+|db[xy]|xy)(?![a-z])", re.IGNORECASE)
_MISSING_CODE = re.compile("0|9+")
#: No fragment is this long, so such a number is a year or a coordinate.
_TOO_LONG = 1900
#: Smaller numbers are labels or counts of repeats. So wide a gap between alleles is rare too.
_SHORTEST = 50
#: The animals that a group needs to show which alleles it has.
_FEWEST = 5
_MOST_GROUPS = 30
#: If so many homozygotes are expected, the chance of none is under 1 in 1,000.
_TOO_MANY_TO_MISS = 7


def plausible_genotypes(genotypes: Genotypes, sheet: Sheet) -> Genotypes:
    """The genotypes that count, without lone alleles and empty loci."""
    genotypes = replace(genotypes, accepted=sheet.answers.accept)
    kept = _autosomal(genotypes.loci, genotypes.loci.counts(genotypes.calls), sheet)
    if len(kept) < len(genotypes.loci.names):
        genotypes = genotypes.at_loci(kept)
    _check_missing_codes(genotypes.loci, sheet, genotypes.calls)
    genotypes = _without_lone_alleles(genotypes, sheet)
    loci = genotypes.loci
    if not loci.total:
        raise sheet.error(0, "no animal has a diploid genotype at any locus that can be used.")
    if empty := [loci.names[at] for at in np.flatnonzero(loci.sizes == 0).tolist()]:
        sheet.note(f"no animal has a genotype at {listing(empty)}, so it is left out.")
        genotypes = genotypes.at_loci(np.flatnonzero(loci.sizes))
    _check_loci(genotypes, sheet)
    _check_groups(genotypes, sheet)
    return genotypes


def plausible_frequencies(table: Frequencies, sheet: Sheet) -> Frequencies:
    """Those of the checks that need no animals."""
    kept = _autosomal(table.loci, table.shares.sum(axis=0), sheet)
    if not len(kept):
        raise sheet.error(0, "there are no loci to use. Give a row for each allele of each locus.")
    shares = table.shares[:, table.loci.spread(np.isin(np.arange(len(table.loci.names)), kept))]
    loci = table.loci.chosen(kept)
    _check_missing_codes(loci, sheet)
    has = {"wolves": common(loci, shares[0]), "dogs": common(loci, shares[1])}
    check_sized_alike(sheet.name, loci, has, sheet.answers.accept)
    return table._replace(loci=loci, shares=shares)


def check_sized_alike(
    file: str, loci: Loci, has: Mapping[str, np.ndarray], accepted: Sequence[str]
) -> None:
    """Refuses two sets of animals that seem to be typed in two ways. `has` marks their alleles.

    A locus with two alleles in all may be a fixed difference, and is no evidence.
    """
    one, other = (loci.sums(own.astype(int)) for own in has.values())
    shared = loci.sums(np.logical_and(*has.values()).astype(int))
    is_evidence = (one > 0) & (other > 0) & (one + other - shared > 2)
    apart = np.flatnonzero(is_evidence & (shared == 0)).tolist()
    if len(apart) < 2 or 2 * len(apart) <= is_evidence.sum():
        apart = [at for at in apart if _are_out_of_step(loci, at, list(has.values()))]
    names = [loci.names[at] for at in apart if loci.names[at] not in accepted]
    if names and "unshared" not in accepted:
        few = f", or leave those loci out with {flags('ignore', names)}"
        raise InputError(
            f"{file}: the {' and the '.join(has)} share no alleles, or only rare ones, at "
            f"{len(names):,} of the {len(loci.names):,} loci: {listing(names)}. Laboratories size "
            "and name alleles differently, and then a hybrid can pass for a wolf. Check that both "
            "were sized alike. "
            f"If not, calibrate them{few * (2 * len(names) <= len(loci.names))}. If the difference "
            f"is real, give --accept unshared.{IN_A_SCENARIO}"
        )


def common(loci: Loci, counts: np.ndarray) -> np.ndarray:
    """The alleles that a group has, but for rare ones: one stray animal must not hide a shift."""
    return counts * 20 >= np.maximum(loci.spread(loci.sums(counts)), 1)


def _are_out_of_step(loci: Loci, at: int, has: list[np.ndarray]) -> bool:
    """Whether the two sets are sizes on two ladders, or a SNP read from its two strands."""
    labels, first = loci.alleles[at], loci.firsts[at]
    sets = [[label for n, label in enumerate(labels, first) if own[n]] for own in has]
    if not all(label.isdecimal() for label in labels):
        return min(map(len, sets)) > 1
    one, other = ([int(label) for label in own] for own in sets)
    step = gcd(*(size - own[0] for own in (one, other) for size in own))
    is_ladder = min(one + other) > _SHORTEST and min(map(len, sets)) > 1
    # By chance, a few alleles of a ladder of 2 can look like two ladders of 4.
    is_clear = (one[0] - other[0]) % 2 or min(map(len, sets)) > 2
    return bool(is_ladder and is_clear and (one[0] - other[0]) % step)


def _check_groups(genotypes: Genotypes, sheet: Sheet) -> None:
    """Large groups are compared with each other, and small ones with all other animals."""
    loci = genotypes.loci
    if loci.sizes.max() < 3:
        return
    sizes = dict(Counter(genotypes.groups).most_common(_MOST_GROUPS))
    counts = {group: loci.counts(genotypes.calls[genotypes.members([group])]) for group in sizes}
    has = {f"animals of {quote(group)}": common(loci, own) for group, own in counts.items()}
    large = [name for name, size in zip(has, sizes.values(), strict=True) if size >= _FEWEST]
    for pair in combinations(large, 2):
        check_sized_alike(sheet.name, loci, {own: has[own] for own in pair}, genotypes.accepted)
    total = loci.counts(genotypes.calls)
    for name, own in zip(has, counts.values(), strict=True):
        if large and name not in large:
            sides = {name: own > 0, "others": total > own}
            check_sized_alike(sheet.name, loci, sides, genotypes.accepted)


def _numbers(labels: Sequence[str]) -> list[float]:
    return [float(label) for label in labels if re.fullmatch(r"[0-9]+(?:\.[0-9]+)?", label)]


def _is_too_long(label: str) -> bool:
    return not _MISSING_CODE.fullmatch(label) and sum(_numbers([label])) >= _TOO_LONG


def _autosomal(loci: Loci, counts: np.ndarray, sheet: Sheet) -> np.ndarray:
    """The loci that are not plainly a sex marker, a year or a coordinate."""
    is_long = []
    for labels, first in zip(loci.alleles, loci.firsts, strict=True):
        own = counts[first : first + len(labels)]
        is_long.append(3 * own[list(map(_is_too_long, labels))].sum() > own.sum())
    kept = []
    for at, (name, labels) in enumerate(zip(loci.names, loci.alleles, strict=True)):
        if name in sheet.answers.accept:
            kept.append(at)
        elif (labels and {*labels} <= {"X", "Y"}) or (_SEX_MARKER.match(name) and len(labels) < 3):
            sheet.note(f"{quote(name)} is a sex marker, so it is left out.")
        elif is_long[at] and 2 * sum(is_long) < len(is_long):
            sheet.note(f"{quote(name)} holds {labels[-1]}, which is no allele, so it is left out.")
        else:
            kept.append(at)
    return np.array(kept, int)


def _check_missing_codes(loci: Loci, sheet: Sheet, calls: np.ndarray | None = None) -> None:
    """A number that stands for missing is far from the alleles, or pairs only with itself."""
    if sheet.missing == -9:
        return
    far: Counter[str] = Counter()
    homes: dict[str, list[int]] = {}
    for at, own in enumerate(loci.alleles):
        sizes = _numbers(own)
        for label in filter(str.isdecimal, own):
            gaps = [abs(float(label) - size) for size in sizes if size != float(label)]
            far[label] += min(gaps) > _SHORTEST if gaps else len(own) > 1
            homes.setdefault(label, []).append(at)
    for label, places in homes.items():
        is_doubtful = far[label] > 1 and 2 * far[label] > len(places) and len(homes) > 2
        if _MISSING_CODE.fullmatch(label):
            is_doubtful = far[label] > 0
            is_outside = int(label) in (min(map(int, homes)), max(map(int, homes)))
            if calls is not None and (is_outside or places[1:]):
                copies = (calls[:, at] == loci.alleles[at].index(label) for at in places)
                is_doubtful |= not any((own.any(axis=1) > own.all(axis=1)).any() for own in copies)
        if is_doubtful and label not in sheet.answers.accept:
            fix = "remove its rows" if calls is None else f"give --missing {label}"
            raise sheet.error(
                0,
                f"{label} may mark missing alleles, as at {quote(loci.names[places[0]])}. If so, "
                f"{fix}, and if it is an allele, give --accept {label}.{IN_A_SCENARIO}",
            )


def _without_lone_alleles(genotypes: Genotypes, sheet: Sheet) -> Genotypes:
    """A few lone alleles are failures. Many may be homozygotes, or paired with an allele 0."""
    calls, meaning = genotypes.calls, sheet.answers.lone_allele
    first, second = calls[:, :, 0], calls[:, :, 1]
    is_lone = (first < 0) != (second < 0)
    if not is_lone.any():
        return genotypes
    is_same, lone = (first == second) & (first >= 0), int(is_lone.sum())
    # One laboratory's animals, or one locus, may be written so in a file that is otherwise not.
    has_no_homozygotes = any(
        ((is_lone.sum(axis) >= least) & ~is_same.any(axis)).any()
        for axis, least in enumerate((5, 3))
    )
    is_common = lone >= 5 and 10 * lone > (calls.max(axis=2) >= 0).sum()
    if meaning is None and (has_no_homozygotes or is_common):
        animal, locus = np.argwhere(is_lone)[0]
        labels = {label for own in genotypes.loci.alleles for label in own}
        zero = " The alleles seem to be 0 and 1, or to be counted from 0: if so, give --accept 0."
        raise sheet.error(
            sheet.lines[animal],
            f"{lone:,} genotypes have only one allele, as {quote(genotypes.ids[animal])} has at "
            f"{quote(genotypes.loci.names[locus])}, and {is_same.sum():,} are homozygous."
            f"{zero * ('1' in labels and '0' in sheet.words and bool(is_same.any()))} If a "
            "homozygote is written once, give --lone-allele homozygous. If the other allele "
            f"failed, give --lone-allele missing.{IN_A_SCENARIO}",
        )
    is_doubled = meaning == "homozygous"
    calls[is_lone] = calls[is_lone].max(axis=1, keepdims=True) if is_doubled else MISSING
    sheet.note(f"{lone:,} genotype(s) with one allele are {meaning or 'missing'}.", quietly=True)
    return genotypes.with_calls(calls)


def _check_loci(genotypes: Genotypes, sheet: Sheet) -> None:
    loci, calls, accepted = genotypes.loci, genotypes.calls, genotypes.accepted
    is_typed = calls[:, :, 0] >= 0
    homozygotes = (is_typed & (calls[:, :, 0] == calls[:, :, 1])).sum(axis=0)
    is_answered = sheet.answers.lone_allele or "heterozygotes" in accepted
    if not homozygotes.any() and is_typed.sum() >= 30 and not is_answered:
        raise sheet.error(
            0,
            "no animal is homozygous at any locus. Check that no column is missing or extra, so "
            "that the two alleles of a locus stand together. If the genotypes are right, give "
            f"--accept heterozygotes.{IN_A_SCENARIO}",
        )
    uses = Counter(zip(loci.names, loci.places.tolist(), strict=True))
    repeated = [name for (name, _), count in uses.items() if count > 1 and name not in accepted]
    if repeated:
        raise sheet.error(
            0,
            f"several loci are named {listing(repeated)}, and a copy would count twice. Remove "
            f"the copies, or if they are different loci, give {flags('accept', repeated)}.",
        )
    are_snps = np.median(loci.sizes) < 3
    doubts = {}
    for at, (name, labels) in enumerate(zip(loci.names, loci.alleles, strict=True)):
        # Among thousands of SNPs some are always odd, and one of them changes little.
        is_snp = are_snps and (len(labels) < 3 or not _numbers(labels))
        if name not in accepted and not is_snp:
            is_odd = homozygotes[at] == 0 and homozygotes.any()
            doubts[name] = _doubt(name, labels, calls[is_typed[:, at], at], is_odd)
    if names := [name for name, doubt in doubts.items() if doubt]:
        raise sheet.error(
            0,
            "".join(f"{quote(name)} {doubts[name]}. " for name in names[:3])
            + f"To leave out what is no autosomal locus, give {flags('ignore', names)}. To keep "
            f"what is right, give {flags('accept', names)}.{IN_A_SCENARIO}",
        )


def _doubt(name: str, labels: Sequence[str], calls: np.ndarray, lacks_homozygotes: bool) -> str:
    """Why one locus may be something else."""
    sizes = _numbers(labels)
    if 0 < len(sizes) < len(labels):
        return f"has both numbers and letters: {listing([labels[0], labels[-1]])}"
    if sizes and min(sizes) < 1000 and _is_too_long(labels[-1]):
        return f"has the value {labels[-1]}, which is far too large for an allele"
    if 2 * sum(size % 1 > 0 for size in sizes) > len(labels):
        return f"has values such as {labels[-1]}, like coordinates or sizes that are not yet binned"
    if lacks_homozygotes and len(calls) >= 15 and not {*calls[:, 0]} & {*calls[:, 1]}:
        return "has no homozygotes, and no value is in both of its columns"
    by_chance = ((np.bincount(calls.ravel()) / calls.size) ** 2).sum() * len(calls)
    if lacks_homozygotes and by_chance >= _TOO_MANY_TO_MISS:
        return f"has no homozygotes, where chance would give {by_chance:.0f}"
    if _SEX_MARKER.match(name):
        return "has the name of a sex marker"
    if len(labels) == 2:
        copies = (calls == np.bincount(calls.ravel()).argmin()).sum(axis=1)
        if copies.max() < 2 and copies.sum() ** 2 / (4 * len(calls)) >= _TOO_MANY_TO_MISS:
            return "has an allele that is common but never homozygous, as on a Y chromosome"
    return ""
