# cython: boundscheck=False, wraparound=False, cdivision=True
"""A panel's alleles along one set of chromosomes, packed in words. See also markers.pxd.

Loci stand in the order of their places. Each takes a bit if all have two alleles, or else a byte.
"""

from array import array
from typing import TYPE_CHECKING, Any

import cython
import numpy as np

from .dog_map import LENGTH

if not cython.compiled:
    from .primitives import (
        byte_at,
        count_ones,
        count_words,
        mixed,
        new_words,
        ones_from,
        packed,
        words,
    )

if TYPE_CHECKING:
    from .panel import Panel

_CHANCE_BITS = 32
_EACH_BYTE = 0x0101010101010101


class Markers:
    """Draws, recombines and counts a panel's alleles. It never changes, so all share one."""

    def __init__(self, panel: "Panel") -> None:
        order = np.argsort(panel.places, kind="stable")
        places, sizes = panel.places[order], panel.sizes[order]
        self.loci = len(order)
        self.width = 1 if sizes.max() <= 2 else 8
        self.length = (self.loci * self.width + 63) // 64
        self._order = _as_words(order)
        self._places = _as_words([*places.tolist(), LENGTH])
        # Few buckets hold a locus, and yet a small panel's fit in the processor's cache.
        self._bucket_bits = max(LENGTH // (32 * self.loci), 2**18).bit_length() - 1
        buckets = np.arange((LENGTH >> self._bucket_bits) + 1) << self._bucket_bits
        self._before = _as_words(np.searchsorted(places, buckets))
        self._most_alleles = max(sizes.max(), 2)
        bounds = [_bounds(panel, row, self._most_alleles)[order] for row in panel.frequencies]
        self._bounds = _as_words(
            [_sliced(b, self.length) if self.width == 1 else b for b in bounds]
        )

    def drawn(self, origin: int, key: int) -> array:
        """Alleles from the frequencies of wolves (0) or of dogs (1)."""
        alleles = new_words(self.length)
        out, bounds = words(alleles), words(self._bounds)
        if self.width == 1:
            for at in range(self.length):
                # Compares 64 random numbers with their bounds at once, from the highest bit down.
                first = (origin * self.length + at) * _CHANCE_BITS
                below, undecided = 0, ones_from(0)
                for plane in range(first, first + _CHANCE_BITS):
                    differs = undecided & mixed(key, plane)
                    below |= differs & bounds[plane]
                    undecided ^= differs
                    if not undecided:
                        break
                out[at] = below
            return alleles
        for at in range(self.length):
            out[at] = 0
        for at in range(self.loci):
            first = (origin * self.loci + at) * (self._most_alleles - 1)
            draw, allele = mixed(key, at) >> (64 - _CHANCE_BITS), 0
            for plane in range(first, first + self._most_alleles - 1):
                allele += draw < bounds[plane]
            out[at >> 3] |= allele << ((at & 7) * 8)
        return alleles

    def spliced(self, one: array, other: array, cuts: array, count: int) -> array:
        """Starts with the alleles of `one`, and changes sides at each of the first `count` cuts."""
        alleles = new_words(self.length)
        out, first, second, at_cut = words(alleles), words(one), words(other), words(cuts)
        places, before, length = words(self._places), words(self._before), self.length
        for at in range(length):
            out[at] = 0
        bits, loci, width, word, changes = self._bucket_bits, self.loci, self.width, 0, 0
        for at in range(count):
            locus = before[at_cut[at] >> bits]
            while places[locus] < at_cut[at]:
                locus += 1
            if locus == loci:
                break
            changes = changes if (locus * width) >> 6 == word else 0
            word, changes = (locus * width) >> 6, changes ^ ones_from((locus * width) & 63)
            out[word] = changes
        taken = 0
        for at in range(length):
            taken = out[at] ^ (ones_from(0) if taken >> 63 else 0)
            out[at] = first[at] ^ ((first[at] ^ second[at]) & taken)
        return alleles

    def differences(self, one: array, other: array) -> int:
        """At how many loci the two differ."""
        first, second, count = words(one), words(other), 0
        for at in range(self.length):
            differs = first[at] ^ second[at]
            if self.width == 8:
                differs |= differs >> 4
                differs |= differs >> 2
                differs = (differs | differs >> 1) & _EACH_BYTE
            count += count_ones(differs)
        return count

    def unpack(self, alleles: array, tracts: array, calls: Any, origins: Any) -> None:
        """Fills in each locus's allele, and whether it came from a dog, in the panel's order."""
        held, ends = words(alleles), words(tracts)
        order, places, tract = words(self._order), words(self._places), 0
        for at in range(self.loci):
            while ends[tract] >> 32 <= places[at]:
                tract += 1
            calls[order[at]] = self._allele(held, at)
            origins[order[at]] = ends[tract] & 1

    def replaced(self, alleles: array, calls: Any) -> array:
        """A copy with the alleles of `calls`, but where those are missing."""
        changed = new_words(self.length)
        out, held, order = words(changed), words(alleles), words(self._order)
        for at in range(self.length):
            out[at] = 0
        for at in range(self.loci):
            allele = self._allele(held, at)
            if calls[order[at]] >= 0:
                allele = int(calls[order[at]])
            out[(at * self.width) >> 6] |= allele << ((at * self.width) & 63)
        return changed

    def spectrum(self, sets: list[array]) -> array:
        """For each number from 0, how many alleles have that many copies in these sets."""
        found = packed(array("Q", [0]) * (len(sets) + 1))
        counts = self._count_bits(sets) if self.width == 1 else self._count_bytes(sets)
        out, copies, total = words(found), words(counts), len(sets)
        if self.width == 1:
            for at in range(self.loci):
                out[copies[at]] += 1
                out[total - copies[at]] += 1
        else:
            for at in range(count_words(counts)):
                out[copies[at]] += 1
        return found

    def _allele(self, held: Any, locus: int) -> int:
        return (held[(locus * self.width) >> 6] >> ((locus * self.width) & 63)) & (
            (1 << self.width) - 1
        )

    def _count_bytes(self, sets: list[array]) -> array:
        counts = packed(array("Q", [0]) * (self.loci * self._most_alleles))
        out, loci, most = words(counts), self.loci, self._most_alleles
        for alleles in sets:
            held = words(alleles)
            for at in range(loci):
                out[at * most + byte_at(held, at)] += 1
        return counts

    def _count_bits(self, sets: list[array]) -> array:
        """Adds in the bytes of words, eight loci at a time, and empties those before they fill."""
        length, each_byte = self.length, _EACH_BYTE
        counts, sums = (
            packed(array("Q", [0]) * (64 * length)),
            packed(array("Q", [0]) * (8 * length)),
        )
        out, lanes = words(counts), words(sums)
        for number in range(0, len(sets), 2):
            first, second = words(sets[number]), words(sets[number + 1])
            for bit in range(8):
                for at in range(length):
                    lanes[bit * length + at] += ((first[at] >> bit) & each_byte) + (
                        (second[at] >> bit) & each_byte
                    )
            if number % 254 == 252 or number + 2 == len(sets):
                for bit in range(8):
                    for at in range(length):
                        lane, lanes[bit * length + at] = lanes[bit * length + at], 0
                        for byte in range(8):
                            out[64 * at + 8 * byte + bit] += (lane >> (8 * byte)) & 255
        return counts


def _as_words(values: Any) -> array:
    return packed(array("Q", np.asarray(values, np.uint64).tobytes()))


def _bounds(panel: "Panel", frequencies: Any, most: int) -> Any:
    """For each locus and each allele but the first, the chance of it or a later one, in bits."""
    table = panel.by_locus(frequencies, most)
    later = np.cumsum(np.flip(table, axis=1), axis=1)[:, : most - 1]
    return np.minimum(np.rint(later * 2.0**_CHANCE_BITS), 2.0**_CHANCE_BITS - 1).astype(np.uint64)


def _sliced(bounds: Any, length: int) -> Any:
    """For each 64 loci, a word with the highest bit of each bound, then one with the next."""
    padded = np.zeros(64 * length, ">u4")
    padded[: len(bounds)] = bounds[:, 0]
    bits = np.unpackbits(padded.view(np.uint8)).reshape(length, 64, _CHANCE_BITS)
    planes = np.packbits(bits.transpose(0, 2, 1), axis=2, bitorder="little")
    return np.ascontiguousarray(planes).view("<u8")
