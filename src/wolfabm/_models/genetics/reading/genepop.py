"""Genepop text: a title, the loci's names, and after each line `Pop` a group's animals."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...._files.cells import CellError, listing, quote
from ..genotypes import Genotypes
from .sheet import Sheet, text_lines

_POP = re.compile(r"pop(?:[ \t]+([^,]*))?", re.IGNORECASE)
_POP_LINE = re.compile(r"^[^\S\n]*pop[^\S\n]*$", re.IGNORECASE | re.MULTILINE)


def is_genepop(text: str) -> bool:
    return bool(_POP_LINE.search(text, 0, 5_000_000))


def read_genepop(text: str, sheet: Sheet) -> Genotypes:
    """The groups are numbered from 1."""
    sheet.account.format = "Genepop"
    lines = text_lines(text)
    lines = lines[1:] if text.partition("\n")[0].strip() else lines
    first = next((at for at, (_, line) in enumerate(lines) if _POP.fullmatch(line)), None)
    if first is None:
        raise sheet.error(0, "there is no line 'Pop'. In Genepop one stands before each group.")
    names = [name.strip() for _, line in lines[:first] for name in line.split(",") if name.strip()]
    if not names:
        raise sheet.error(lines[first][0], "no loci are named between the title and 'Pop'.")
    titles: dict[str, str] = {}
    for number, name, group, words in _animals(lines[first:], sheet, titles):
        if len(words) != len(names):
            hint = " Line 1 must be a title." * (
                not sheet.ids and abs(len(words) - len(names)) == 1
            )
            raise sheet.error(
                number,
                f"{quote(name)} has {len(words):,} genotypes, but {len(names):,} loci are named. "
                f"Give one for each locus, with zeros for a missing one.{hint}",
            )
        sheet.add(number, name, group, words)
    numbers, halves = sheet.numbers(), sheet.parsed(names, _halves)
    diploid = _diploid_loci(sheet, names, numbers)
    pairs = 2 * numbers[:, diploid, None] + np.arange(2, dtype=np.int32)
    labels = [label for pair in halves for label in pair]
    genotypes = sheet.genotypes([names[at] for at in diploid], pairs, labels)
    return replace(genotypes, aliases=_aliases(sheet, titles))


def _animals(
    lines: list[tuple[int, str]], sheet: Sheet, titles: dict[str, str]
) -> Iterator[tuple[int, str, str, list[str]]]:
    """Each animal's first line, id, group and genotypes, which may run over several lines."""
    group, animal = 0, None
    for number, line in lines:
        pop = _POP.fullmatch(line)
        if animal and (pop or "," in line):
            yield animal
        if pop:
            group, animal = group + 1, None
            titles[str(group)] = pop[1] or ""
        elif "," in line:
            name, _, rest = line.partition(",")
            animal = number, name.strip(), str(group), rest.split()
        elif animal and line[0].isdigit():
            animal[3].extend(line.split())
        else:
            raise sheet.error(number, f"{quote(line)} lacks the comma that follows an animal's id.")
    if animal:
        yield animal


def _halves(word: str) -> tuple[str | None, ...]:
    if not re.fullmatch("[0-9]{2,4}|[0-9]{6}|0+", word):
        raise CellError("is no genotype. Write 4 or 6 digits, with the leading zeros.")
    middle = len(word) // 2
    return word[:middle].lstrip("0") or None, word[middle:].lstrip("0") or None


def _diploid_loci(sheet: Sheet, names: list[str], numbers: np.ndarray) -> np.ndarray:
    widths = np.array([len(w) if w.strip("0") else 0 for w in sheet.words], np.int8)[numbers]
    widest = widths.max(axis=0)
    for animal, locus in np.argwhere((widths != widest) & (widths > 0))[:1]:
        raise sheet.error(
            sheet.lines[animal],
            f"{quote(sheet.words[numbers[animal, locus]])} at locus {quote(names[locus])} has "
            f"{widths[animal, locus]} digits, where others have {widest[locus]}. Give a locus one "
            "width, with the leading zeros.",
        )
    is_haploid = np.isin(widest, (2, 3))
    if is_haploid.any():
        haploid = listing(names[at] for at in np.flatnonzero(is_haploid))
        sheet.note(f"left out as haploid, having 2 or 3 digits: {haploid}.")
    return np.flatnonzero(~is_haploid)


def _aliases(sheet: Sheet, titles: dict[str, str]) -> dict[str, str]:
    """A group also goes by its last id, by any words after its `Pop`, and as pop1, pop2."""
    last_ids = dict(zip(sheet.groups, sheet.ids, strict=True))
    offers = [(own, group) for group, last in last_ids.items() for own in {last, titles[group]}]
    uses = Counter(name for name, _ in offers)
    aliases = {name: group for name, group in sorted(offers) if name and uses[name] == 1}
    return aliases | {f"pop{group}": group for group in last_ids}
