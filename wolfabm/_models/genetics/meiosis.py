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
    from .tracts import dog_share, identical_share, index_of

_FEMALE, _MALE, _AVERAGE = FEMALE, MALE, AVERAGE
# A smaller share is none. It keeps a founder's cuts within their limit.
_LEAST_SHARE = 1e-15


class Genome:
    """An animal's two sets of chromosomes, each as tracts and as alleles. It never changes.

    Attributes:
        key: Fixes what else is drawn for this animal, such as a laboratory's errors.
        ancestry: The share of the map that is wolf.
        inbreeding: The share where both sets have one founder's copy.
        heterozygous: At how many of the panel's loci they differ.
    """

    first_tracts: array
    second_tracts: array
    first_alleles: array
    second_alleles: array
    key: int
    ancestry: float
    inbreeding: float
    heterozygous: int
    #: The tracts get their indexes with its first gamete, as most animals never breed.
    _is_indexed: bool
    _first_index: array
    _second_index: array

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
        made = Genome.__new__(Genome)
        made.first_tracts, made.first_alleles = self._founders_set(0.0, usual, copy, mixed(key, 0))
        other = self._founders_set(share, usual, copy + 1, mixed(key, 1))
        made.second_tracts, made.second_alleles = other
        return self._finished(made, key, False)

    def child(
        self, mother: Genome, father: Genome, key: int, by_sex: bool = True, of_kin: bool = True
    ) -> Genome:
        """Without `by_sex`, both recombine as the average map does.

        It is quicker if the parents are known not to be `of_kin`.
        """
        made = Genome.__new__(Genome)
        cuts = self._cross_over(_FEMALE if by_sex else _AVERAGE, mixed(key, 0))
        made.first_tracts, made.first_alleles = (
            self._tracts(mother, cuts),
            self._alleles(mother, cuts),
        )
        cuts = self._cross_over(_MALE if by_sex else _AVERAGE, mixed(key, 1))
        made.second_tracts = self._tracts(father, cuts)
        made.second_alleles = self._alleles(father, cuts)
        return self._finished(made, key, of_kin)

    def with_alleles(self, genome: Genome, first: Any, second: Any) -> Genome:
        """The same tracts with these alleles, in the panel's order. -1 leaves one as it is."""
        made = Genome.__new__(Genome)
        made.first_tracts, made.second_tracts = genome.first_tracts, genome.second_tracts
        made.first_alleles = self.markers.replaced(genome.first_alleles, first)
        made.second_alleles = self.markers.replaced(genome.second_alleles, second)
        return self._finished(made, genome.key, True)

    def _founders_set(self, share: float, usual: int, copy: int, key: int) -> tuple[array, array]:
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
        return self._cutter.alternating(usual, copy, count), alleles

    def _cross_over(self, sex: int, key: int) -> int:
        """Draws a gamete's cuts, and gives their number."""
        # A change of sides at half of the chromosomes' starts makes them independent.
        return self._cutter.cut(sex, 1.0, mixed(key, 0), mixed(key, 1))

    def _tracts(self, parent: Genome, cuts: int) -> array:
        one, other = parent.first_tracts, parent.second_tracts
        if not parent._is_indexed:
            parent._first_index, parent._second_index = index_of(one), index_of(other)
            parent._is_indexed = True
        return self._cutter.spliced(one, parent._first_index, other, parent._second_index, cuts)

    def _alleles(self, parent: Genome, cuts: int) -> array:
        one, other = parent.first_alleles, parent.second_alleles
        return self.markers.spliced(one, other, self._cutter.cuts, cuts)

    def _finished(self, genome: Genome, key: int, of_kin: bool) -> Genome:
        first, second = genome.first_tracts, genome.second_tracts
        genome.key, genome._is_indexed = key, False
        genome.heterozygous = self.markers.differences(genome.first_alleles, genome.second_alleles)
        genome.ancestry = 1 - (dog_share(first) + dog_share(second)) / 2
        genome.inbreeding = identical_share(first, second) if of_kin else 0.0
        return genome
