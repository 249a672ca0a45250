"""Genepop text: a title, the loci's names, and after each line `Pop` a group's animals."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..._io.cells import listing, quote
from ..genotypes import UNPLACED, Genotypes
from .answers import flags
from .sheet import Sheet, halves, text_lines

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
    numbers, whole = sheet.numbers(), list(sheet.words)
    places = _diploid_places(sheet, names, numbers, whole)
    pairs = np.array([sheet.words.of(halves(word)) for word in whole])
    genotypes = sheet.genotypes(names, ["0"], places=places, numbers=pairs[numbers])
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


def _diploid_places(
    sheet: Sheet, names: list[str], numbers: np.ndarray, words: list[str]
) -> list[int | None]:
    """None for a locus that is haploid or ignored. Refuses a genotype of the wrong width."""
    digits = [len(w) if re.fullmatch("[0-9]{2,4}|[0-9]{6}", w) else -1 for w in words]
    is_typed = np.array([bool(word.strip("0")) for word in words])
    is_read = np.array([not sheet.ignores(name) for name in names])
    widths = (is_typed * digits).astype(np.int8)[numbers] * is_read
    widest = widths.max(axis=0)
    for animal, locus in np.argwhere((widths < 0) | (widths != widest) & (widths > 0))[:1]:
        width = widths[animal, locus]
        problem = f"has {width} digits, where others have {widest[locus]}"
        raise sheet.error(
            sheet.lines[animal],
            f"{quote(words[numbers[animal, locus]])} at locus {quote(names[locus])} of "
            f"{quote(sheet.ids[animal])} {problem if width > 0 else 'is no genotype'}. Write 4 or "
            "6 digits, the same for a whole locus, with the leading zeros.",
        )
    is_haploid = np.isin(widest, (2, 3))
    haploid = [names[at] for at in np.flatnonzero(is_haploid)]
    if 3 in widest and 6 not in widest:
        raise sheet.error(
            0,
            f"{listing(haploid)} may be haploid, or may have lost a leading zero. Write the "
            f"zeros, or leave it out with {flags('ignore', haploid)}.",
        )
    if haploid:
        sheet.note(f"left out as haploid, having 2 or 3 digits: {listing(haploid)}.")
    return [None if own else UNPLACED for own in is_haploid]


def _aliases(sheet: Sheet, titles: dict[str, str]) -> dict[str, str]:
    """A group also goes by its last id, by any words after its `Pop`, and as pop1, pop2."""
    last_ids = dict(zip(sheet.groups, sheet.ids, strict=True))
    offers = [(own, group) for group, last in last_ids.items() for own in {last, titles[group]}]
    uses = Counter(name for name, _ in offers)
    aliases = {name: group for name, group in sorted(offers) if name and uses[name] == 1}
    return aliases | {f"pop{group}": group for group in last_ids}
