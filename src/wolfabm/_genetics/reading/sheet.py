"""Gathers a file's rows of alleles, whatever its format, and numbers the alleles."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from ..._errors import InputError, suggest
from ..._io.account import Account
from ..._io.cells import CellError, cell_problem, clean, fold, is_missing, listing, quote
from ..._io.source import InputFile
from ..dog_map import CHROMOSOMES, place_of_base
from ..errors import MOST_ALLELES
from ..genotypes import MISSING, UNPLACED, Genotypes, Loci
from .answers import Answers, flags

_NUMBER = re.compile(r"(-?)\+?0*([0-9]{1,12}?)(?:[.,]([0-9]{1,20}?)??0*)?")
_NOT_AUTOSOME = re.compile(r"(?:chr|cfa)?(?:X|Y|XY|MT?)", re.IGNORECASE)


def text_lines(text: str) -> list[tuple[int, str]]:
    """The lines that hold anything, trimmed, with their numbers."""
    lines = [line if line.isascii() else clean(line) for line in text.split("\n")]
    return [(number, line) for number, line in enumerate(map(str.strip, lines), 1) if line]


def allele(word: str) -> str | None:
    """The label of a number or a letter. It is None for an empty cell and the like."""
    if problem := cell_problem(word):
        raise CellError(f"cannot be read: {problem}")
    if is_missing(word) or word in ("N", "n"):
        return None
    if re.fullmatch("[A-Za-z]", word):
        return word.upper()
    if re.fullmatch("[0-9]+(?:[.,][0-9]+)?[eE][-+]?[0-9]+", word):
        word = f"{float(word.replace(',', '.')):.9g}"
    if number := _NUMBER.fullmatch(word.replace("−", "-")):
        return number[1] + number[2] + (f".{number[3]}" if number[3] else "")
    raise CellError("is no allele. Write a number or a letter, or NA for a missing one.")


@lru_cache(maxsize=4096)
def halves(word: str) -> tuple[str, str]:
    """The two alleles of 102/106, 102106 or AG. The second is empty if there is only one."""
    if word in ("N/A", "n/a", "NA") or word[:1] == "#":
        return word, word
    if parts := re.fullmatch(r"(-?[^-/|:_,;\s]*|-)\s*[-/|:_,;\s]\s*(\S*)", word):
        return (parts[1], parts[2]) if parts[1] or word[0] != "-" else (word, "")
    if re.fullmatch("[A-Za-z]{2}|[0-9]{4,6}", word):
        return word[: len(word) // 2], word[len(word) // 2 :]
    return word, ""


class Numbers(dict[str, int]):
    """Gives each new word the next number."""

    def __missing__(self, word: str) -> int:
        self[word] = len(self)
        return len(self) - 1

    def of(self, words: Sequence[str]) -> np.ndarray:
        return np.fromiter(map(self.__getitem__, words), np.int32, len(words))


class Sheet:
    """A row of words for each animal. Each different word is looked at only once."""

    def __init__(self, file: InputFile, answers: Answers, missing: int | None = None) -> None:
        self.file, self.answers, self.missing = file, answers, missing
        self.name, self.account, self.line_word = str(file), Account(file.name), "line"
        self.ids: list[str] = []
        self.groups: list[str] = []
        self.lines: list[int] = []
        self.words = Numbers()
        self._rows: list[np.ndarray] = []
        self._ignored = {fold(name): name for name in file.ignore}
        self._seen: dict[str, str] = {}

    def error(self, line: int, message: str) -> InputError:
        return InputError(f"{self.name}{f', {self.line_word} {line}' * bool(line)}: {message}")

    def note(self, message: str, *, quietly: bool = False) -> None:
        self.account.assume(f"{self.name}: {message}", quietly=quietly)

    def ignores(self, name: str) -> bool:
        """Whether the user leaves out this column, locus or chromosome."""
        if not self._ignored:
            return False
        self._seen[fold(name)] = name
        if fold(name) in self._ignored and name not in self.account.columns_left_out:
            self.account.columns_left_out.append(name)
        return fold(name) in self._ignored

    def check_ignored(self) -> None:
        for name in (self._ignored[key] for key in self._ignored if key not in self._seen):
            offer = suggest(name, list(filter(None, self._seen.values()))[:40])
            raise self.error(0, f"there is no column or locus {quote(name)} to ignore. {offer}")

    def add(self, line: int, name: str, group: str, words: Sequence[str]) -> None:
        self.lines.append(line)
        self.ids.append(name)
        self.groups.append(group)
        self._rows.append(self.words.of(words))

    def numbers(self) -> np.ndarray:
        """By animal and column, the position in `words`."""
        if not self._rows:
            raise self.error(0, "there are no animals. Check that it is the right file.")
        return np.array(self._rows)

    def places(self, names: Sequence[str], sites: Sequence[tuple[str, int]]) -> list[int | None]:
        """Each locus's place, from its chromosome and base. It is None for one to leave out."""
        places = [_place_on(*site) for site in sites]
        others = [at for at, site in enumerate(sites) if not _NOT_AUTOSOME.fullmatch(site[0])]
        if 2 * sum(places[at] is None for at in others) > len(others):
            self.note("most loci are not on the dog's chromosomes, so none is placed.")
            for at in others:
                places[at] = UNPLACED
        if skipped := [name for name, place in zip(names, places, strict=True) if place is None]:
            self.note(
                f"left out {len(skipped):,} SNP(s) or other loci that are excluded, or are not on "
                f"chromosomes 0 to {CHROMOSOMES}: {listing(skipped)}."
            )
        return [None if self.ignores(site[0]) else places[at] for at, site in enumerate(sites)]

    def genotypes(
        self,
        names: Sequence[str],
        marks: Sequence[str],
        parse: Callable[[str], str | None] = allele,
        places: Sequence[int | None] | None = None,
        numbers: np.ndarray | None = None,
    ) -> Genotypes:
        """The words as alleles, two for each locus. A lone allele is still there.

        `marks` are the format's own for a missing allele. `numbers` stand in for the rows.
        """
        numbers = (self.numbers() if numbers is None else numbers).reshape(len(self.ids), -1, 2)
        places = places or [UNPLACED] * len(names)
        kept = [
            at for at, name in enumerate(names) if not self.ignores(name) and places[at] is not None
        ]
        if len(kept) < len(names):
            names, numbers = [names[at] for at in kept], numbers[:, kept]
        labels = self._labels(names, numbers, parse, marks)
        ordered = sorted({label for label in labels if label is not None}, key=_by_size)
        rank = {None: MISSING} | {label: at for at, label in enumerate(ordered)}
        ranks = np.array([rank[label] for label in labels], np.min_scalar_type(-len(rank) - 1))
        by_locus = np.ascontiguousarray(ranks[numbers].transpose(1, 0, 2))
        alleles, renumbered = [], np.full(len(ordered) + 1, MISSING)
        for name, own in zip(names, by_locus, strict=True):
            present = np.flatnonzero(np.bincount(own[own >= 0]))
            if len(present) > MOST_ALLELES:
                raise self.error(
                    0,
                    f"locus {quote(name)} has {len(present):,} alleles, past the limit of "
                    f"{MOST_ALLELES}. If it is no locus, give {flags('ignore', [name])}.",
                )
            alleles.append([ordered[at] for at in present])
            renumbered[present] = np.arange(len(present))
            own[:] = renumbered[own]
        calls = np.ascontiguousarray(by_locus.transpose(1, 0, 2), np.int16)
        loci = Loci(names, alleles, np.array([places[at] for at in kept], np.int64))
        return Genotypes(self.ids, self.groups, loci, calls, account=self.account)

    def _labels(
        self,
        names: Sequence[str],
        numbers: np.ndarray,
        parse: Callable[[str], str | None],
        marks: Sequence[str],
    ) -> list[str | None]:
        missing = {*marks} - {*self.answers.accept} | {str(self.missing)}
        labels: list[str | None] = [None] * len(self.words)
        is_used = np.zeros(len(labels), bool)
        is_used[numbers] = True
        for word, number in self.words.items():
            try:
                if is_used[number] and (label := parse(word)) and label not in missing:
                    if re.match("-[0-9]", label):
                        raise CellError(
                            f"is negative. If it marks a missing allele, give --missing {label}."
                        )
                    labels[number] = label
            except CellError as problem:
                animal, locus, _ = np.argwhere(numbers == number)[0]
                raise self.error(
                    self.lines[animal],
                    f"{quote(word)} at locus {quote(names[locus])} of {quote(self.ids[animal])} "
                    f"{problem} To leave the locus out, give {flags('ignore', [names[locus]])}.",
                ) from None
        return labels


def _place_on(chromosome: str, base: int) -> int | None:
    number = re.fullmatch(r"(?:chr|cfa)?0*([0-9]{1,2})", chromosome, re.IGNORECASE)
    if not number or int(number[1]) > CHROMOSOMES or base < 0:
        return None
    return place_of_base(int(number[1]), base) if int(number[1]) else UNPLACED


def _by_size(label: str) -> tuple[int, str]:
    return len(label), label
