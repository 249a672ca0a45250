# cython: boundscheck=False, wraparound=False, cdivision=True
"""A set of chromosomes as a list of tracts, and where it is cut. tracts.pxd gives the C types.

A tract is one word: the place where it ends, then 31 bits for the founder's copy that it comes
from, and a last bit that is set for dog. The loops avoid branches that chance decides, as those
would take most of the time.
"""

from array import array
from math import ceil
from typing import Any

import cython

from .dog_map import CHROMOSOMES, LENGTH, MORGANS, STARTS

if not cython.compiled:
    from math import exp

    from .primitives import (
        copy_words,
        count_words,
        doubles,
        mixed,
        new_words,
        ones_from,
        packed,
        shorts,
        words,
    )

# A list is copied eight tracts at a time, and so ends in eight that lie beyond every place.
_BLOCK = 8
# A parent's lists have an index, with an entry for every 2**24 places (17 cM).
_INDEX_BITS = 24
# The most dilute founder has about 1,000 cuts, and a gamete about 40.
_MOST_CUTS = 4096
_LABEL, _CHROMOSOMES, _LENGTH = 0xFFFFFFFF, CHROMOSOMES, LENGTH
_STARTS = packed(array("Q", STARTS))
_MORGANS = packed(array("d", [length for lengths in MORGANS for length in lengths]))
#: For each of those lengths, the least draws of 22 bits that give one, two and three crossovers.
_LEAST_DRAWS = packed(
    array(
        "Q",
        [
            ceil(2**22 * exp(-mean) * terms)
            for lengths in MORGANS
            for mean in lengths
            for terms in (1, 1 + mean, 1 + mean + mean * mean / 2)
        ],
    )
)


class Cutter:
    """Draws `cuts`, in order and followed by the end of the map, and makes tracts by them.

    The first `size` of `tracts` are the last list that it made.
    """

    def __init__(self) -> None:
        self.cuts, self.tracts, self.size = new_words(_MOST_CUTS), new_words(_MOST_CUTS), 0

    def cut(self, sex: int, rate: float, at_starts: int, key: int) -> int:
        """Cuts `rate` times a Morgan, and at the start of each chromosome whose bit is set."""
        cuts, starts, count, chromosomes = words(self.cuts), words(_STARTS), 0, _CHROMOSOMES
        least, first = words(_LEAST_DRAWS), sex * chromosomes
        # At another rate every draw goes the long way.
        unusual = 0 if rate == 1 else 1 << 22
        for chromosome in range(chromosomes):
            start = cuts[count] = starts[chromosome]
            count, at_starts = count + (at_starts & 1), at_starts >> 1
            # One draw gives the Poisson number, by inversion, and the first two places.
            draw, span = mixed(key, chromosome), starts[chromosome + 1] - start
            highest, row = draw >> 42, 3 * (first + chromosome)
            if highest + unusual >= least[row + 2]:
                mean = rate * doubles(_MORGANS)[first + chromosome]
                count = _cut_often(cuts, count, mean, draw, start, span)
                continue
            has_two = highest >= least[row + 1]
            one = (draw & 0x1FFFFF) * span >> 21
            other = (draw >> 21 & 0x1FFFFF | (has_two - 1) & 0x1FFFFF) * span >> 21
            cuts[count], cuts[count + 1] = start + min(one, other), start + max(one, other)
            count += (highest >= least[row]) + has_two
        cuts[count] = _LENGTH
        return count

    def alternating(self, origin: int, copy: int, count: int) -> None:
        """A founder's copy that changes origin at each of the first `count` cuts."""
        cuts, out = words(self.cuts), words(self.tracts)
        cuts[count] = _LENGTH
        for at in range(count + 1):
            out[at] = cuts[at] << 32 | copy << 1 | (origin + at) & 1
        self.size = count + 1

    def spliced(self, one: array, other: array, index: array, count: int) -> None:
        """Starts with the tracts of `one`, and changes sides at each of the first `count` cuts."""
        if count_words(self.tracts) < count_words(one) + count_words(other) + count:
            self.tracts = new_words(2 * (count_words(one) + count_words(other) + count))
        out, cuts, label, bits = words(self.tracts), words(self.cuts), _LABEL, _INDEX_BITS
        source, spare, passed = words(one), words(other), shorts(index)
        size, start, before = 0, 0, ones_from(0)
        for cut in range(count + 1):
            stop = cuts[cut]
            if stop > start:
                at = _reaching(source, passed[2 * (start >> bits) + (cut & 1)], start + 1)
                last = _reaching(source, passed[2 * (stop >> bits) + (cut & 1)], stop)
                size -= source[at] & label == before
                copy_words(out, size, source, at, 8)
                if last - at > 8:
                    copy_words(out, size + 8, source, at + 8, last - at - 8)
                size, before = size + last - at + 1, source[last] & label
                out[size - 1] = stop << 32 | before
            source, spare, start = spare, source, stop
        self.size = size

    def kept(self) -> array:
        tracts = new_words(self.size + _BLOCK)
        out = words(tracts)
        copy_words(out, 0, words(self.tracts), 0, self.size)
        for at in range(self.size, self.size + _BLOCK):
            out[at] = ones_from(0)
        return tracts


def index_of(one: array, other: array) -> array:
    """For each stretch of the map, how many tracts of each list end before it, as far as fits."""
    entries, bits = 2 * ((_LENGTH >> _INDEX_BITS) + 2), _INDEX_BITS
    index = new_words((entries + 3) >> 2)
    out = shorts(index)
    for at in range(4 * count_words(index)):
        out[at] = 0
    for side in range(2):
        tracts = other if side else one
        held, passed = words(tracts), 0
        for at in range(min(count_words(tracts) - _BLOCK, 0xFFFF)):
            out[2 * (held[at] >> 32 >> bits) + 2 + side] = at + 1
        for at in range(side, entries, 2):
            passed = out[at] = max(passed, out[at])
    return index


def dog_share(made: Cutter) -> float:
    held = words(made.tracts)
    dog = (held[0] >> 32) * (held[0] & 1)
    for at in range(1, made.size):
        dog += ((held[at] >> 32) - (held[at - 1] >> 32)) & -(held[at] & 1)
    return dog / (1.0 * _LENGTH)


def identical_share(first: Cutter, second: Cutter) -> float:
    """The share of the map where both have one founder's copy."""
    one, other, label = words(first.tracts), words(second.tracts), _LABEL
    # From both ends at once, as each step must wait for the one before it.
    at = other_at = 0
    back, other_back = first.size - 1, second.size - 1
    start, top, same = 0, _LENGTH, 0
    while back and other_back:
        end, others_end = one[at] >> 32, other[other_at] >> 32
        begin, others_begin = one[back - 1] >> 32, other[other_back - 1] >> 32
        stop, bottom = min(end, others_end), max(begin, others_begin)
        if stop > bottom:
            break
        same += (stop - start) * ((one[at] ^ other[other_at]) & label < 2)
        same += (top - bottom) * ((one[back] ^ other[other_back]) & label < 2)
        at, other_at, start = at + (end <= others_end), other_at + (others_end <= end), stop
        back, top = back - (begin >= others_begin), bottom
        other_back -= others_begin >= begin
    while start < top:
        end, others_end = one[at] >> 32, other[other_at] >> 32
        stop = min(end, others_end)
        same += (stop - start) * ((one[at] ^ other[other_at]) & label < 2)
        at, other_at, start = at + (end <= others_end), other_at + (others_end <= end), stop
    return same / (1.0 * _LENGTH)


def _reaching(tracts: Any, at: int, place: int) -> int:
    """From `at` on, the first tract that ends at the place or beyond."""
    bound, passed = place << 32, 4
    while passed == 4:
        passed = (tracts[at] < bound) + (tracts[at + 1] < bound)
        passed += (tracts[at + 2] < bound) + (tracts[at + 3] < bound)
        at += passed
    return at


def _cut_often(cuts: Any, first: int, mean: float, draw: int, start: int, span: int) -> int:
    """Adds a Poisson number of cuts to the `first`, in order, and gives the new count."""
    number, share, chance = 0, (draw >> 42) / 4194304.0, exp(-mean)
    while share >= chance:
        if number < 2:
            place = start + ((draw >> 21 * number & 0x1FFFFF) * span >> 21)
        else:
            place = start + ((mixed(draw, number) >> 32) * span >> 32)
        at = first + number
        while at > first and cuts[at - 1] > place:
            cuts[at] = cuts[at - 1]
            at -= 1
        cuts[at] = place
        number += 1
        share -= chance
        chance *= mean / number
    return first + number
