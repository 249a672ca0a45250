# cython: boundscheck=False, wraparound=False, cdivision=True
"""A laboratory's consensus of several faulty amplifications. errors.pxd gives the C types."""

from array import array
from typing import Any

import cython

if not cython.compiled:
    from .primitives import mixed, packed, uniform, words

MOST_ALLELES = 256


class Amplifier:
    """Amplifies each locus several times, and keeps the alleles that it sees twice."""

    def __init__(self, times: int, success: float, dropout: float, false_allele: float) -> None:
        self._times, self._success = times, success
        self._dropout, self._false_allele = dropout, false_allele
        self._seen = packed(array("Q", [0]) * MOST_ALLELES)
        self._found = packed(array("Q", [0]) * MOST_ALLELES)

    def retype(self, calls: Any, origins: Any, sizes: Any, key: int) -> None:
        """Replaces one animal's true alleles with the laboratory's. A false one has no origin."""
        for locus in range(len(sizes)):
            first, second = int(calls[locus, 0]), int(calls[locus, 1])
            kept = self._consensus(first, second, int(sizes[locus]), mixed(key, locus))
            found, firsts, seconds = words(self._found), origins[locus, 0], origins[locus, 1]
            if not 1 <= kept <= 2:
                calls[locus, 0] = calls[locus, 1] = -1
                continue
            one, other = found[0], found[kept - 1]
            if one == second or other == first:
                one, other = other, one
            calls[locus, 0], calls[locus, 1] = one, other
            origins[locus, 0] = firsts if one == first else seconds if one == second else -1
            origins[locus, 1] = seconds if other == second else firsts if other == first else -1

    def _consensus(self, first: int, second: int, alleles: int, key: int) -> int:
        """How many alleles are kept. They are the first in `_found`."""
        seen, found, kept = words(self._seen), words(self._found), 0
        needed = min(self._times, 2)
        for allele in range(alleles):
            seen[allele] = 0
        for draw in range(0, 4 * self._times, 4):
            if uniform(key, draw) >= self._success:
                continue
            one, other, chance = first, second, uniform(key, draw + 1)
            if chance < self._dropout:
                one = other = first if 2 * chance < self._dropout else second
            chance = uniform(key, draw + 2)
            if chance < self._false_allele and alleles > 1:
                if 2 * chance < self._false_allele:
                    one, other = other, one
                step = int(uniform(key, draw + 3) * (alleles - 1))
                one = (one + 1 + step) % alleles
            seen[one] += 1
            seen[other] += one != other
        for allele in range(alleles):
            if seen[allele] >= needed:
                found[kept] = allele
                kept += 1
        return kept
