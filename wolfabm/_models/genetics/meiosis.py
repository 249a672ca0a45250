# cython: boundscheck=False, wraparound=False, cdivision=True
"""Genomes, and how founders and offspring get theirs. meiosis.pxd gives the C types.

Every draw follows from a key, so a genome is the same whenever it is made.
"""

from array import array
from typing import Any

import cython

from .dog_map import AVERAGE, FEMALE, MALE
from .markers import Markers
from .tracts import Cutter

if not cython.compiled:
    from math import log

    from .primitives import mixed, ones_from, uniform, words
    from .tracts import dog_share, identical_share

_FEMALE, _MALE, _AVERAGE = FEMALE, MALE, AVERAGE
# A smaller share is none. It keeps a founder's cuts within their limit.
_LEAST_SHARE = 1e-15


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
        self._cutter = Cutter()

    def founder(self, ancestry: float, copy: int, key: int) -> Genome:
        """An animal with unknown parents. Its sets are the founder copies `copy` and the next."""
        usual, share = 0 if ancestry >= 0.5 else 1, 2 * min(ancestry, 1 - ancestry)
        pure = self._founders_set(0.0, usual, copy, mixed(key, 0))
        other = self._founders_set(share, usual, copy + 1, mixed(key, 1))
        return self._genome(pure, other, key, False)

    def child(
        self, mother: Genome, father: Genome, key: int, by_sex: bool = True, of_kin: bool = True
    ) -> Genome:
        """Without `by_sex`, both recombine as the average map does.

        It is quicker if the parents are known not to be `of_kin`.
        """
        egg = self._gamete(mother, _FEMALE if by_sex else _AVERAGE, mixed(key, 0))
        sperm = self._gamete(father, _MALE if by_sex else _AVERAGE, mixed(key, 1))
        return self._genome(egg, sperm, key, of_kin)

    def with_alleles(self, genome: Genome, first: Any, second: Any) -> Genome:
        """The same tracts with these alleles, in the panel's order. -1 leaves one as it is."""
        one = _new_gamete(genome.first.tracts, self.markers.replaced(genome.first.alleles, first))
        alleles = self.markers.replaced(genome.second.alleles, second)
        return self._genome(one, _new_gamete(genome.second.tracts, alleles), genome.key, True)

    def _founders_set(self, share: float, usual: int, copy: int, key: int) -> Gamete:
        """Of the `usual` origin, but for pieces of the other that make up `share` on average."""
        cuts, count, origin = words(self._cutter.cuts), 0, usual
        if share >= 1:
            usual = 1 - usual
        elif share > _LEAST_SHARE:
            rate = -log(share) / log(2.0) / (1 - share)
            pieces, chances = (
                self._cutter.cut(_AVERAGE, rate, ones_from(0), mixed(key, 0)),
                mixed(key, 1),
            )
            for at in range(pieces):
                drawn = 1 - usual if uniform(chances, at) < share else usual
                if drawn != origin:
                    cuts[count], origin = cuts[at], drawn
                    count += 1
        alleles = self.markers.drawn(usual, mixed(key, 2))
        if count:
            others = self.markers.drawn(1 - usual, mixed(key, 3))
            alleles = self.markers.spliced(alleles, others, self._cutter.cuts, count)
        return _new_gamete(self._cutter.alternating(usual, copy, count), alleles)

    def _gamete(self, parent: Genome, sex: int, key: int) -> Gamete:
        # A change of sides at half of the chromosomes' starts makes them independent.
        count = self._cutter.cut(sex, 1.0, mixed(key, 0), mixed(key, 1))
        one, other = parent.first, parent.second
        alleles = self.markers.spliced(one.alleles, other.alleles, self._cutter.cuts, count)
        return _new_gamete(self._cutter.spliced(one.tracts, other.tracts, count), alleles)

    def _genome(self, first: Gamete, second: Gamete, key: int, of_kin: bool) -> Genome:
        genome = Genome.__new__(Genome)
        genome.first, genome.second, genome.key = first, second, key
        genome.heterozygous = self.markers.differences(first.alleles, second.alleles)
        genome.ancestry = 1 - (dog_share(first.tracts) + dog_share(second.tracts)) / 2
        genome.inbreeding = identical_share(first.tracts, second.tracts) if of_kin else 0.0
        return genome


def _new_gamete(tracts: array, alleles: array) -> Gamete:
    gamete = Gamete.__new__(Gamete)
    gamete.tracts, gamete.alleles = tracts, alleles
    return gamete
