"""Gathers a file's rows of alleles, whatever its format, and numbers the alleles."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from ...._errors import InputError
from ...._files.account import Account
from ...._files.cells import CellError, fold, listing, quote
from ..errors import MOST_ALLELES
from ..genotypes import MISSING, UNPLACED, Genotypes, Loci

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\xad]")


def text_lines(text: str) -> list[tuple[int, str]]:
    """The lines that hold anything, trimmed, with their numbers."""
    lines = (text if text.isascii() else _INVISIBLE.sub("", text)).split("\n")
    return [(number, line) for number, line in enumerate(map(str.strip, lines), 1) if line]


class _Numbers(dict[str, int]):
    def __missing__(self, word: str) -> int:
        self[word] = len(self)
        return len(self) - 1


class Sheet:
    """A row of words for each animal. Each different word is looked at only once."""

    def __init__(self, name: str, account: Account, line_word: str = "line") -> None:
        self.name, self.account, self._line_word = name, account, line_word
        self.ids: list[str] = []
        self.groups: list[str] = []
        self.lines: list[int] = []
        self._rows: list[np.ndarray] = []
        self._numbers = _Numbers()

    def error(self, line: int, message: str) -> InputError:
        return InputError(f"{self.name}{f', {self._line_word} {line}' * bool(line)}: {message}")

    def note(self, message: str) -> None:
        self.account.assume(f"{self.name}: {message}")

    def add(self, line: int, name: str, group: str, words: Sequence[str]) -> None:
        self.lines.append(line)
        self.ids.append(name)
        self.groups.append(group)
        self._rows.append(np.fromiter(map(self._numbers.__getitem__, words), np.int32, len(words)))

    @property
    def words(self) -> list[str]:
        return list(self._numbers)

    def numbers(self) -> np.ndarray:
        """By animal and column, the position in `words`."""
        if not self._rows:
            raise self.error(0, "there are no animals. Check that it is the right file.")
        return np.array(self._rows)

    def parsed(self, names: Sequence[str], parse: Callable[[str], object]) -> list:
        """What `parse` makes of each word. Its `CellError` is reported at the word's place."""
        found = []
        for number, word in enumerate(self._numbers):
            try:
                found.append(parse(word))
            except CellError as problem:
                animal, column = np.argwhere(self.numbers() == number)[0]
                locus = quote(names[column * len(names) // len(self._rows[0])])
                where = f"at locus {locus} of {quote(self.ids[animal])}"
                raise self.error(self.lines[animal], f"{quote(word)} {where} {problem}") from None
        return found

    def pairs(self, names: Sequence[str], parse: Callable[[str], str | None]) -> Genotypes:
        """Where each locus has two words in turn. `parse` gives a label, or None for missing."""
        numbers = self.numbers()
        return self.genotypes(
            names, numbers.reshape(len(numbers), -1, 2), self.parsed(names, parse)
        )

    def genotypes(
        self, names: Sequence[str], numbers: np.ndarray, labels: Sequence[str | None]
    ) -> Genotypes:
        """`numbers` are positions in `labels`, by animal, locus and copy."""
        ordered = sorted({label for label in labels if label is not None}, key=_by_size)
        rank = {None: MISSING} | {label: at for at, label in enumerate(ordered)}
        ranks = np.array([rank[label] for label in labels], np.min_scalar_type(-len(rank) - 1))[
            numbers
        ]
        ranks[(ranks[:, :, 0] < 0) | (ranks[:, :, 1] < 0)] = MISSING
        by_locus = np.ascontiguousarray(ranks.transpose(1, 0, 2))
        alleles, renumbered = [], np.full(len(ordered) + 1, MISSING)
        for name, own in zip(names, by_locus, strict=True):
            present = np.flatnonzero(np.bincount(own[own >= 0]))
            if len(present) > MOST_ALLELES:
                raise self.error(
                    0,
                    f"locus {quote(name)} has {len(present):,} alleles, past the limit of "
                    f"{MOST_ALLELES}. Check that its columns hold alleles.",
                )
            alleles.append([ordered[at] for at in present])
            renumbered[present] = np.arange(len(present))
            own[:] = renumbered[own]
        calls = np.ascontiguousarray(by_locus.transpose(1, 0, 2), np.int16)
        loci = Loci(names, alleles, np.full(len(names), UNPLACED))
        return Genotypes(self.ids, self.groups, loci, calls, account=self.account)


def finished(genotypes: Genotypes, name: str) -> Genotypes:
    """Without the loci at which no animal has a genotype, and with its facts in the account."""
    account, loci = genotypes.account, genotypes.loci
    if not loci.total:
        raise InputError(f"{name}: no animal has a diploid genotype at any locus that can be used.")
    if empty := [loci.names[at] for at in np.flatnonzero(loci.sizes == 0).tolist()]:
        account.assume(f"{name}: no animal has a genotype at {listing(empty)}, so it is left out.")
        genotypes = genotypes.at_loci(np.flatnonzero(loci.sizes))
    if repeated := [each for each, count in Counter(loci.names).items() if count > 1]:
        account.assume(
            f"{name}: several loci are named {listing(repeated)}. Each counts, so remove any that "
            "is a copy."
        )
    spellings: dict[str, str] = {}
    for group in dict.fromkeys(genotypes.groups):
        if (usual := spellings.setdefault(fold(group), group)) != group:
            account.assume(f"{name}: {quote(usual)} and {quote(group)} are read as two groups.")
    groups = [f"{group} ({size:,})" for group, size in Counter(genotypes.groups).items()]
    more = f" and {len(groups) - 20:,} more" * (len(groups) > 20)
    account.kind, account.rows = "genotypes", len(genotypes.ids)
    account.facts |= {
        "Groups": ", ".join(groups[:20]) + more,
        "Loci": len(genotypes.loci.names),
        "Alleles": genotypes.loci.total,
        "Missing genotypes": int((genotypes.calls[:, :, 0] < 0).sum()),
    }
    return genotypes


def _by_size(label: str) -> tuple[int, str]:
    return len(label), label
