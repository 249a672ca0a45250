"""Animals' alleles at a set of loci, from a file or a simulation."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from .._io.account import Account

MISSING = UNPLACED = -1
_ANIMALS_AT_ONCE = 100


@dataclass(frozen=True, eq=False)
class Loci:
    """Named loci. Their alleles are also numbered in one series, locus after locus.

    Attributes:
        names: Each locus's name.
        alleles: Each locus's alleles, as a file labels them.
        places: Each locus's place on the dog map, or `UNPLACED`.
    """

    names: Sequence[str]
    alleles: Sequence[Sequence[str]]
    places: np.ndarray

    @cached_property
    def sizes(self) -> np.ndarray:
        """How many alleles each locus has."""
        return np.fromiter(map(len, self.alleles), np.int16, len(self.alleles))

    @cached_property
    def firsts(self) -> np.ndarray:
        """Where each locus begins in the series."""
        return np.cumsum(self.sizes, dtype=np.int64) - self.sizes

    @cached_property
    def total(self) -> int:
        return int(self.sizes.sum())

    def sums(self, values: np.ndarray) -> np.ndarray:
        """The sum at each locus of values that follow the series."""
        return np.add.reduceat(values, self.firsts, axis=-1)

    def spread(self, values: np.ndarray) -> np.ndarray:
        """Each locus's value, repeated for each of its alleles."""
        return np.repeat(values, self.sizes, axis=-1)

    def counts(self, calls: np.ndarray) -> np.ndarray:
        """The copies of each allele of the series among some animals."""
        counts = np.zeros(self.total, np.int64)
        for start in range(0, len(calls), _ANIMALS_AT_ONCE):
            own = calls[start : start + _ANIMALS_AT_ONCE]
            counts += np.bincount((own + self.firsts[:, None])[own >= 0], minlength=self.total)
        return counts

    def chosen(self, loci: np.ndarray) -> "Loci":
        return Loci(
            [self.names[at] for at in loci], [self.alleles[at] for at in loci], self.places[loci]
        )


@dataclass(frozen=True, eq=False)
class Genotypes:
    """Animals in groups.

    Attributes:
        ids: Each animal's id, which may be blank or repeated.
        groups: Each animal's group.
        loci: The loci.
        calls: By animal, locus and copy: the allele's number at its locus, or `MISSING` for both.
        aliases: Other names for the groups, as Genepop's last id in each.
        account: How the file was read.
        accepted: What the user has said is right, though it looks doubtful.
    """

    ids: Sequence[str]
    groups: Sequence[str]
    loci: Loci
    calls: np.ndarray
    aliases: dict[str, str] = field(default_factory=dict)
    account: Account = field(default_factory=Account)
    accepted: tuple[str, ...] = ()

    def members(self, groups: Sequence[str]) -> np.ndarray:
        """The positions of the animals in some groups."""
        return np.flatnonzero([group in groups for group in self.groups])

    def at_loci(self, loci: np.ndarray) -> "Genotypes":
        return replace(self, loci=self.loci.chosen(loci), calls=self.calls[:, loci])

    def with_calls(self, calls: np.ndarray) -> "Genotypes":
        """With other calls, and without the alleles that no animal then has."""
        loci = self.loci
        is_kept = loci.counts(calls) > 0
        before: np.ndarray = np.cumsum(is_kept) - is_kept
        alleles = [
            [label for at, label in enumerate(own, first) if is_kept[at]]
            for own, first in zip(loci.alleles, loci.firsts.tolist(), strict=True)
        ]
        for at in np.flatnonzero(loci.sizes != list(map(len, alleles))):
            own, first = calls[:, at], loci.firsts[at]
            own[own >= 0] = before[first + own[own >= 0]] - before[first]
        return replace(self, loci=replace(loci, alleles=alleles), calls=calls)
