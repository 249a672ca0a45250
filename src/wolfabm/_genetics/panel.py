"""A marker panel: its loci, their frequencies in wolves and dogs, and the reference animals."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .dog_map import CHROMOSOMES, STARTS
from .genotypes import UNPLACED, Loci
from .markers import Markers

WOLF, DOG = range(2)
#: The reference wolves and dogs of Santostasi (2020), chapter 2.
REFERENCES = (190, 89)
#: They give the expected heterozygosities of Italian wolves and dogs (Randi et al. 2014, table 1).
DRIFT = (0.43, 0.16)
LOCI, ALLELES = 12, 12
#: The limit on a synthetic panel's loci times their alleles.
MOST_IN_ALL = 400_000


@dataclass(frozen=True, eq=False)
class Panel:
    """Both arrays have a row for wolves and one for dogs, and follow the series of alleles.

    Attributes:
        loci: The loci, all placed.
        frequencies: What founders draw their alleles from.
        counts: The copies in the reference animals, from which q is worked out.
        is_estimated: Whether the frequencies are only those of the references themselves.
    """

    loci: Loci
    frequencies: np.ndarray
    counts: np.ndarray
    is_estimated: bool = False

    @property
    def places(self) -> np.ndarray:
        return self.loci.places

    @property
    def sizes(self) -> np.ndarray:
        return self.loci.sizes

    @cached_property
    def markers(self) -> Markers:
        return Markers(self)

    def by_locus(self, values: np.ndarray, columns: int) -> np.ndarray:
        """Values of the series as a row a locus, filled up with zeros."""
        table = np.zeros((len(self.sizes), columns), values.dtype)
        table[np.arange(columns) < self.sizes[:, None]] = values
        return table

    def resampled(self, count: int, seed: Sequence[int]) -> "Panel":
        """A panel of markers like these: each as often as the count allows, at new places."""
        rng, own = _generator(seed, 0), len(self.sizes)
        drawn = np.resize(rng.permutation(own), count)
        loci = replace(self.loci.chosen(drawn), places=np.full(count, UNPLACED))
        series = np.arange(loci.total) + loci.spread(self.loci.firsts[drawn] - loci.firsts)
        frequencies, counts = self.frequencies[:, series], self.counts[:, series]
        return Panel(_placed(loci, seed), frequencies, counts, self.is_estimated)


@dataclass(frozen=True, eq=False)
class Recipe:
    """What panels are made from: the references' `counts`, or `frequencies`, or else nothing.

    Whatever that leaves open follows from a seed: places, references, synthetic frequencies.
    """

    size: int
    loci: Loci | None = None
    counts: np.ndarray | None = None
    frequencies: np.ndarray | None = None
    alleles: int = ALLELES
    drift: Sequence[float] = DRIFT
    references: Sequence[int] = REFERENCES

    def panel(self, seed: Sequence[int], size: int | None = None) -> Panel:
        """With a `size`, a panel of that many markers like these, at new places."""
        loci = self.loci
        if loci is None:
            return self._synthetic(size or self.size, seed)
        if self.counts is None:
            assert self.frequencies is not None
            panel = self._from_frequencies(loci, self.frequencies, seed)
        else:
            shares = self.counts / loci.spread(loci.sums(self.counts))
            panel = Panel(_placed(loci, seed), shares, self.counts, is_estimated=True)
        return panel if size is None else panel.resampled(size, seed)

    def _synthetic(self, count: int, seed: Sequence[int]) -> Panel:
        """Wolves and dogs drift from shared frequencies. A larger panel extends a smaller one."""
        shared = _dirichlet(np.ones((count, self.alleles)), seed, 10)
        frequencies = [
            _dirichlet(shared * (1 - own) / own, seed, 12 + 2 * group).ravel()
            for group, own in enumerate(self.drift)
        ]
        labels = [str(allele + 1) for allele in range(self.alleles)]
        names = [f"L{locus + 1}" for locus in range(count)]
        loci = Loci(names, [labels] * count, np.full(count, UNPLACED))
        return self._from_frequencies(loci, np.array(frequencies), seed)

    def _from_frequencies(self, loci: Loci, frequencies: np.ndarray, seed: Sequence[int]) -> Panel:
        """The reference animals are drawn from the frequencies."""
        panel = Panel(_placed(loci, seed), frequencies, np.zeros(frequencies.shape, np.int64))
        most = int(loci.sizes.max())
        for group, animals in enumerate(self.references):
            # Reversed, as numpy gives the last column whatever rounding has left over.
            table = panel.by_locus(frequencies[group], most)[:, ::-1]
            drawn = _generator(seed, 2 + group).multinomial(2 * animals, table)[:, ::-1]
            panel.counts[group] = drawn[np.arange(most) < loci.sizes[:, None]]
        return panel


def reference_calls(panel: Panel, group: int, seed: Sequence[int]) -> np.ndarray:
    """Animals that have just the alleles of a drawn reference, paired at random."""
    numbers = np.arange(panel.loci.total) - panel.loci.spread(panel.loci.firsts)
    copies = np.repeat(numbers.astype(np.int16), panel.counts[group]).reshape(len(panel.sizes), -1)
    paired = _generator(seed, 4 + group).permuted(copies, axis=1).reshape(len(copies), -1, 2)
    return paired.transpose(1, 0, 2)


def _generator(seed: Sequence[int], purpose: int) -> np.random.Generator:
    return np.random.default_rng([purpose, len(seed), *seed])


def _placed(loci: Loci, seed: Sequence[int]) -> Loci:
    """Unplaced loci take the chromosomes in turn, anywhere along them."""
    places, starts = loci.places.astype(np.int64), np.array(STARTS)
    unplaced = np.flatnonzero(places == UNPLACED)
    chromosomes = np.arange(len(unplaced)) % CHROMOSOMES
    along = _generator(seed, 1).random(len(unplaced)) * np.diff(starts)[chromosomes]
    places[unplaced] = starts[chromosomes] + along.astype(np.int64)
    return replace(loci, places=places)


def _dirichlet(shapes: np.ndarray, seed: Sequence[int], purpose: int) -> np.ndarray:
    """A draw for each row, by logarithms, as gamma draws of tiny shape are often exactly 0."""
    shapes = np.maximum(shapes, 1e-300)
    logs = np.log(_generator(seed, purpose).standard_gamma(shapes + 1))
    logs -= _generator(seed, purpose + 1).standard_exponential(shapes.shape) / shapes
    weights = np.exp(logs - logs.max(axis=1, keepdims=True))
    return weights / weights.sum(axis=1, keepdims=True)
