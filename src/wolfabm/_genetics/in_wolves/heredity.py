# cython: boundscheck=False, wraparound=False, cdivision=True
"""Gives animals their genomes when they are asked for. heredity.pxd gives the C types.

Until then an animal's `_genome` holds a `Litter`, or a key if it is a founder. Breeding asks for
the parents' genomes, so nothing points further back, and the genomes of the dead are freed.
A census makes only outlines, since most of those that it counts never breed.
"""

from typing import Any

import cython

from ..._wolves.population.animal import Animal
from ..markers import Markers
from ..meiosis import Genome, Meiosis

if not cython.compiled:
    from ..primitives import mixed, words

#: Founder copies are numbered by animal: its own two, and those of a parent that is not known.
COPIES_AN_ANIMAL = 4


class Litter:
    """All that it takes to make any littermate's genome."""

    mother: Genome
    father: Genome
    key: int

    def __deepcopy__(self, memo: Any) -> "Litter":
        return self


class Heredity:
    """One population's part in it. Keys are drawn at birth, so asking changes no draw.

    They come from `owner.rng`, which a fork may replace. `made` counts the genomes asked for.
    """

    def __init__(self, markers: Markers, owner: Any) -> None:
        self.meiosis = Meiosis(markers)
        self.owner = owner
        self.made = 0

    def new_key(self) -> int:
        return self.owner.rng.getrandbits(64)

    def litter(self, mother: Animal, father: Animal) -> Litter:
        litter = Litter.__new__(Litter)
        litter.mother, litter.father = self.genome(mother), self.genome(father)
        litter.key = self.new_key()
        return litter

    def genome(self, animal: Animal) -> Genome:
        genome = self._outline(animal)
        litter = genome.litter
        if litter is not None:
            self.meiosis.complete(genome, litter.mother, litter.father)
        return genome

    def _outline(self, animal: Animal) -> Genome:
        """Its genome, which may lack the tracts."""
        source = animal._genome
        if type(source) is Genome:
            return source
        if type(source) is Litter:
            litter, of_kin = source, animal.inbreeding > 0
            key = mixed(litter.key, animal.unique_id)
            genome = self.meiosis.outline(litter.mother, litter.father, key, True, of_kin)
            genome.litter = litter
        else:
            copy = COPIES_AN_ANIMAL * animal.unique_id
            genome = self.meiosis.founder(animal.ancestry, copy, source)
        animal._genome = genome
        self.made += 1
        return genome

    def census(self, animals: list[Any], sample: int) -> tuple[float, ...]:
        """Mean ancestry, inbreeding, and observed and expected heterozygosity of one or more.

        Last comes the allelic richness in `sample` copies, which means nothing if there are fewer.
        """
        ancestry = inbreeding = 0.0
        heterozygous, sets = 0, []
        for animal in animals:
            genome = self._outline(animal)
            ancestry += genome.ancestry
            inbreeding += genome.inbreeding
            heterozygous += genome.heterozygous
            sets.append(genome.first_alleles)
            sets.append(genome.second_alleles)
        spectrum = self.meiosis.markers.spectrum(sets)
        alleles, total, loci = words(spectrum), len(sets), self.meiosis.markers.loci
        squares = richness = 0.0
        missed = 1.0  # the chance that the sample has none of an allele's copies
        for copies in range(1, total + 1):
            missed *= max(total - copies + 1 - sample, 0) / (total - copies + 1.0)
            squares += 1.0 * alleles[copies] * copies * copies
            richness += alleles[copies] * (1 - missed)
        size, expected = 0.5 * total, 1 - squares / total / total / loci
        observed = heterozygous / size / loci
        return ancestry / size, inbreeding / size, observed, expected, richness / loci
