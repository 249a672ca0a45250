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
    """An animal's two sets of chromosomes, each as tracts and as alleles.

    Its values never change, so forks share it.

    Attributes:
        key: Fixes what else is drawn for this animal, such as a laboratory's errors.
        ancestry: The share of the map that is wolf.
        inbreeding: The share where both sets have one founder's copy.
        heterozygous: At how many of the panel's loci they differ.
        litter: For an outline, which has no tracts, what they can be made from.
    """

    first_tracts: array
    second_tracts: array
    first_alleles: array
    second_alleles: array
    key: int
    ancestry: float
    inbreeding: float
    heterozygous: int
    litter: Any
    #: The tracts get their index with its first gamete.
    _index: Any

    def __deepcopy__(self, memo: Any) -> "Genome":
        return self


class Meiosis:
    """Makes genomes with one panel's alleles."""

    def __init__(self, markers: Markers) -> None:
        self.markers = markers
        self._first, self._second = Cutter(), Cutter()

    def __reduce__(self) -> tuple[Any, ...]:
        return Meiosis, (self.markers,)  # The cutters hold only scratch.

    def founder(self, ancestry: float, copy: int, key: int) -> Genome:
        """An animal with unknown parents. Its sets are the founder copies `copy` and the next."""
        usual, share = 0 if ancestry >= 0.5 else 1, 2 * min(ancestry, 1 - ancestry)
        first = self._founders_set(self._first, 0.0, usual, copy, mixed(key, 0))
        second = self._founders_set(self._second, share, usual, copy + 1, mixed(key, 1))
        return self._with_tracts(self._genome(first, second, key, False))

    def child(
        self, mother: Genome, father: Genome, key: int, by_sex: bool = True, of_kin: bool = True
    ) -> Genome:
        """Without `by_sex`, both recombine as the average map does.

        It is quicker if the parents are known not to be `of_kin`.
        """
        return self._with_tracts(self.outline(mother, father, key, by_sex, of_kin))

    def outline(
        self, mother: Genome, father: Genome, key: int, by_sex: bool, of_kin: bool
    ) -> Genome:
        """That child without its tracts, which a census has no use for."""
        count = _cross_over(self._first, mother, _FEMALE if by_sex else _AVERAGE, mixed(key, 0))
        first = self._alleles(self._first, mother, count)
        count = _cross_over(self._second, father, _MALE if by_sex else _AVERAGE, mixed(key, 1))
        return self._genome(first, self._alleles(self._second, father, count), key, of_kin)

    def complete(self, outline: Genome, mother: Genome, father: Genome) -> None:
        """Gives an outline that was made `by_sex` its tracts."""
        _cross_over(self._first, mother, _FEMALE, mixed(outline.key, 0))
        _cross_over(self._second, father, _MALE, mixed(outline.key, 1))
        self._with_tracts(outline).litter = None

    def with_alleles(self, genome: Genome, first: Any, second: Any) -> Genome:
        """The same tracts with these alleles, in the panel's order. -1 leaves one as it is."""
        made = self._holding(
            self.markers.replaced(genome.first_alleles, first),
            self.markers.replaced(genome.second_alleles, second),
            genome.key,
        )
        made.first_tracts, made.second_tracts = genome.first_tracts, genome.second_tracts
        made.ancestry, made.inbreeding = genome.ancestry, genome.inbreeding
        return made

    def _founders_set(self, cutter: Cutter, share: float, usual: int, copy: int, key: int) -> array:
        """Of the `usual` origin, but for pieces of the other that make up `share` on average."""
        cuts, count, origin = words(cutter.cuts), 0, usual
        if share >= 1:
            usual = 1 - usual
        elif share > _LEAST_SHARE:
            rate = -log(share) / log(2.0) / (1 - share)
            pieces, chances = cutter.cut(_AVERAGE, rate, ones_from(0), mixed(key, 0)), mixed(key, 1)
            for at in range(pieces):
                drawn = 1 - usual if uniform(chances, at) < share else usual
                if drawn != origin:
                    cuts[count], origin = cuts[at], drawn
                    count += 1
        alleles = self.markers.drawn(usual, mixed(key, 2))
        if count:
            others = self.markers.drawn(1 - usual, mixed(key, 3))
            alleles = self.markers.spliced(alleles, others, cutter.cuts, count)
        cutter.alternating(usual, copy, count)
        return alleles

    def _alleles(self, cutter: Cutter, parent: Genome, count: int) -> array:
        return self.markers.spliced(parent.first_alleles, parent.second_alleles, cutter.cuts, count)

    def _holding(self, first: array, second: array, key: int) -> Genome:
        made = Genome.__new__(Genome)
        made.first_alleles, made.second_alleles, made.key = first, second, key
        made.heterozygous = self.markers.differences(first, second)
        made.litter, made._index = None, None
        return made

    def _genome(self, first: array, second: array, key: int, of_kin: bool) -> Genome:
        made = self._holding(first, second, key)
        made.ancestry = 1 - (dog_share(self._first) + dog_share(self._second)) / 2
        made.inbreeding = identical_share(self._first, self._second) if of_kin else 0.0
        return made

    def _with_tracts(self, genome: Genome) -> Genome:
        genome.first_tracts, genome.second_tracts = self._first.kept(), self._second.kept()
        return genome


def _cross_over(cutter: Cutter, parent: Genome, sex: int, key: int) -> int:
    """Leaves a gamete's cuts and tracts in the cutter, and gives the number of cuts."""
    if parent._index is None:
        parent._index = index_of(parent.first_tracts, parent.second_tracts)
    # A change of sides at half of the chromosomes' starts makes them independent.
    count = cutter.cut(sex, 1.0, mixed(key, 0), mixed(key, 1))
    cutter.spliced(parent.first_tracts, parent.second_tracts, parent._index, count)
    return count
