# cython: boundscheck=False, wraparound=False, cdivision=True
"""Genomes, and how founders and offspring get theirs. meiosis.pxd gives the C types.

A tract is one word: the place where it ends, then 31 bits for the founder's copy that it comes
from, and a last bit that is set for dog. Every draw follows from a key, so a genome is the same
whenever it is made.
"""

from array import array
from typing import Any

import cython

from .dog_map import AVERAGE, CHROMOSOMES, LENGTH, MORGANS, STARTS
from .markers import Markers

if not cython.compiled:
    from math import log

    from .primitives import doubles, mixed, new_words, ones_from, uniform, words

_LABEL = 0xFFFFFFFF
# The most dilute founder has about 1,000 cuts, and a gamete about 40.
_MOST_CUTS = 4096
_CHROMOSOMES, _LENGTH, _AVERAGE = CHROMOSOMES, LENGTH, AVERAGE
_STARTS = array("Q", STARTS)
_MORGANS = array("d", [length for lengths in MORGANS for length in lengths])


class Gamete:
    """One set of chromosomes: its tracts, and its alleles as `Markers` packs them."""

    tracts: array
    alleles: array


class Genome:
    """An animal's two sets. It never changes.

    Attributes:
        key: Fixes what else is drawn for this animal, such as a laboratory's errors.
        ancestry: The share of the map that is wolf.
        inbreeding: The share where both sets have one founder's copy.
        heterozygous: At how many of the panel's loci they differ.
    """

    first: Gamete
    second: Gamete
    key: int
    ancestry: float
    inbreeding: float
    heterozygous: int

    def __deepcopy__(self, memo: Any) -> "Genome":
        return self


class Meiosis:
    """Makes genomes with one panel's alleles."""

    def __init__(self, markers: Markers) -> None:
        self.markers = markers
        self._cuts = array("Q", [0]) * (_MOST_CUTS + _CHROMOSOMES + 1)
        self._tracts = array("Q", [0]) * len(self._cuts)

    def founder(self, ancestry: float, copy: int, key: int) -> Genome:
        """An animal with unknown parents. Its sets are the founder copies `copy` and the next."""
        if ancestry >= 0.5:
            pure = self._founders_set(0.0, 0, copy, mixed(key, 0))
            other = self._founders_set(2 * (1 - ancestry), 0, copy + 1, mixed(key, 1))
        else:
            pure = self._founders_set(0.0, 1, copy, mixed(key, 0))
            other = self._founders_set(2 * ancestry, 1, copy + 1, mixed(key, 1))
        return self._genome(pure, other, key)

    def child(self, mother: Genome, father: Genome, key: int, by_sex: bool = True) -> Genome:
        """Their offspring. Without `by_sex`, both recombine as the average map does."""
        egg = self._gamete(mother, 0 if by_sex else _AVERAGE, mixed(key, 0))
        return self._genome(
            egg, self._gamete(father, 1 if by_sex else _AVERAGE, mixed(key, 1)), key
        )

    def with_alleles(self, genome: Genome, first: Any, second: Any) -> Genome:
        """The same tracts with these alleles, in the panel's order. -1 leaves one as it is."""
        one = _new_gamete(genome.first.tracts, self.markers.replaced(genome.first.alleles, first))
        alleles = self.markers.replaced(genome.second.alleles, second)
        return self._genome(one, _new_gamete(genome.second.tracts, alleles), genome.key)

    def _founders_set(self, share: float, usual: int, copy: int, key: int) -> Gamete:
        """Of the `usual` origin, but for pieces of the other that make up `share` on average."""
        cuts, count, origin = words(self._cuts), 0, usual
        if share >= 1:
            usual = origin = 1 - usual
        elif share > 0:
            rate = -log(share) / log(2.0) / (1 - share)
            pieces = self._cut(_AVERAGE, rate, ones_from(0), mixed(key, 0))
            chances = mixed(key, 1)
            for at in range(pieces):
                drawn = 1 - usual if uniform(chances, at) < share else usual
                if drawn != origin:
                    cuts[count], origin = cuts[at], drawn
                    count += 1
        cuts[count] = _LENGTH
        tracts = new_words(self._cuts, count + 1)
        out = words(tracts)
        for at in range(count + 1):
            out[at] = cuts[at] << 32 | copy << 1 | (usual + at) & 1
        alleles = self.markers.drawn(usual, mixed(key, 2))
        if count:
            others = self.markers.drawn(1 - usual, mixed(key, 3))
            alleles = self.markers.spliced(alleles, others, self._cuts, count)
        return _new_gamete(tracts, alleles)

    def _gamete(self, parent: Genome, sex: int, key: int) -> Gamete:
        # A change of sides at half of the chromosomes' starts makes them independent.
        count = self._cut(sex, 1.0, mixed(key, 0), mixed(key, 1))
        one, other = parent.first, parent.second
        alleles = self.markers.spliced(one.alleles, other.alleles, self._cuts, count)
        return _new_gamete(self._spliced(one.tracts, other.tracts, count), alleles)

    def _cut(self, sex: int, rate: float, at_starts: int, key: int) -> int:
        """Draws `rate` cuts a Morgan, and cuts the start of each chromosome whose bit is set."""
        cuts, starts, morgans = words(self._cuts), words(_STARTS), doubles(_MORGANS)
        count, draws, ahead = 0, 1, -log(1 - uniform(key, 0))
        for chromosome in range(_CHROMOSOMES):
            start = cuts[count] = starts[chromosome]
            count += (at_starts >> chromosome) & 1
            length = rate * morgans[sex * _CHROMOSOMES + chromosome]
            while ahead < length and count < _MOST_CUTS:
                span = starts[chromosome + 1] - start - 1
                along = int(ahead / length * span)
                cuts[count] = start + along
                ahead -= log(1 - uniform(key, draws))
                count, draws = count + 1, draws + 1
            ahead -= length
        cuts[count] = _LENGTH
        return count

    def _spliced(self, one: array, other: array, count: int) -> array:
        if len(self._tracts) < len(one) + len(other) + count + 1:
            self._tracts = new_words(one, 2 * (len(one) + len(other) + count + 1))
        out, cuts, label = words(self._tracts), words(self._cuts), _LABEL
        source, spare = words(one), words(other)
        at = spare_at = size = 0
        start = 0
        for cut in range(count + 1):
            stop = cuts[cut]
            if stop > start:
                while source[at] >> 32 <= start:
                    at += 1
                if size and (out[size - 1] ^ source[at]) & label == 0:
                    size -= 1
                while source[at] >> 32 < stop:
                    out[size] = source[at]
                    size, at = size + 1, at + 1
                out[size] = stop << 32 | source[at] & label
                size += 1
            source, spare, at, spare_at, start = spare, source, spare_at, at, stop
        tracts = new_words(one, size)
        kept = words(tracts)
        for at in range(size):
            kept[at] = out[at]
        return tracts

    def _genome(self, first: Gamete, second: Gamete, key: int) -> Genome:
        genome = Genome.__new__(Genome)
        genome.first, genome.second, genome.key = first, second, key
        genome.heterozygous = self.markers.differences(first.alleles, second.alleles)
        one, other, label, length = words(first.tracts), words(second.tracts), _LABEL, _LENGTH
        at = other_at = 0
        start = dog = same = 0
        while start < length:
            own, others = one[at], other[other_at]
            stop = min(own >> 32, others >> 32)
            dog += (stop - start) * ((own & 1) + (others & 1))
            same += (stop - start) * ((own ^ others) & label < 2)
            at += own >> 32 == stop
            other_at += others >> 32 == stop
            start = stop
        genome.ancestry, genome.inbreeding = 1 - dog / (2.0 * length), same / (1.0 * length)
        return genome


def _new_gamete(tracts: array, alleles: array) -> Gamete:
    gamete = Gamete.__new__(Gamete)
    gamete.tracts, gamete.alleles = tracts, alleles
    return gamete
