# cython: boundscheck=False, wraparound=False, cdivision=True
"""A set of chromosomes as a list of tracts, and where it is cut. tracts.pxd gives the C types.

A tract is one word: the place where it ends, then 31 bits for the founder's copy that it comes
from, and a last bit that is set for dog. The loops avoid branches that chance decides, as those
would take most of the time.
"""

from array import array
from typing import Any

import cython

from .dog_map import CHROMOSOMES, LENGTH, MORGANS, STARTS

if not cython.compiled:
    from math import exp

    from .primitives import doubles, mixed, new_words, ones_from, words

# A list is read eight tracts at a time, and so ends in eight that lie beyond every place.
_BLOCK = 8
# The most dilute founder has about 1,000 cuts, and a gamete about 40.
_MOST_CUTS = 4096
_LABEL, _CHROMOSOMES, _LENGTH = 0xFFFFFFFF, CHROMOSOMES, LENGTH
_STARTS = array("Q", STARTS)
_MORGANS = array("d", [length for lengths in MORGANS for length in lengths])
_UNCROSSED = array("d", [exp(-length) for length in _MORGANS])


class Cutter:
    """Draws `cuts`, in order and followed by the end of the map, and makes tracts by them."""

    def __init__(self) -> None:
        self.cuts = array("Q", [0]) * _MOST_CUTS
        self._tracts = array("Q", [0]) * _MOST_CUTS

    def cut(self, sex: int, rate: float, at_starts: int, key: int) -> int:
        """Cuts `rate` times a Morgan, and at the start of each chromosome whose bit is set."""
        cuts, starts, count = words(self.cuts), words(_STARTS), 0
        morgans, uncrossed = doubles(_MORGANS), doubles(_UNCROSSED)
        for chromosome in range(_CHROMOSOMES):
            start = cuts[count] = starts[chromosome]
            count += (at_starts >> chromosome) & 1
            mean = rate * morgans[sex * _CHROMOSOMES + chromosome]
            chance = uncrossed[sex * _CHROMOSOMES + chromosome] if rate == 1 else exp(-mean)
            # One draw gives the Poisson number, by inversion, and the first two places.
            draw, span = mixed(key, chromosome), starts[chromosome + 1] - start
            highest = draw >> 42
            left = highest / 4194304.0 - chance
            number = (left >= 0) + (left >= chance * mean)
            one = start + ((draw & 0x1FFFFF) * span >> 21)
            other = start + ((draw >> 21 & 0x1FFFFF) * span >> 21)
            cuts[count], cuts[count + 1] = min(one, other) if number == 2 else one, max(one, other)
            left -= chance * mean
            chance *= mean * mean / 2
            while left >= chance:
                _insert(
                    cuts, count, count + number, start + ((mixed(draw, number) >> 32) * span >> 32)
                )
                number += 1
                left -= chance
                chance *= mean / number
            count += number
        cuts[count] = _LENGTH
        return count

    def alternating(self, origin: int, copy: int, count: int) -> array:
        """A founder's copy that changes origin at each of the first `count` cuts."""
        cuts, out = words(self.cuts), words(self._tracts)
        cuts[count] = _LENGTH
        for at in range(count + 1):
            out[at] = cuts[at] << 32 | copy << 1 | (origin + at) & 1
        return self._kept(count + 1)

    def spliced(self, one: array, other: array, count: int) -> array:
        """Starts with the tracts of `one`, and changes sides at each of the first `count` cuts."""
        if len(self._tracts) < len(one) + len(other) + count:
            self._tracts = new_words(one, 2 * (len(one) + len(other) + count))
        out, cuts, label = words(self._tracts), words(self.cuts), _LABEL
        source, spare = words(one), words(other)
        at = spare_at = size = 0
        start, before = 0, ones_from(0)
        for cut in range(count + 1):
            stop = cuts[cut]
            if stop > start:
                at = _reaching(source, at, start + 1)
                last = _reaching(source, at, stop)
                size -= source[at] & label == before
                for step in range(8):
                    out[size + step] = source[at + step]
                for step in range(8, last - at):
                    out[size + step] = source[at + step]
                size, at, before = size + last - at + 1, last, source[last] & label
                out[size - 1] = stop << 32 | before
            source, spare, at, spare_at, start = spare, source, spare_at, at, stop
        return self._kept(size)

    def _kept(self, size: int) -> array:
        tracts = new_words(self._tracts, size + _BLOCK)
        out, made = words(tracts), words(self._tracts)
        for at in range(size):
            out[at] = made[at]
        for at in range(size, size + _BLOCK):
            out[at] = ones_from(0)
        return tracts


def dog_share(tracts: array) -> float:
    held, dog = words(tracts), 0
    start = 0
    for at in range(len(tracts) - _BLOCK):
        dog += ((held[at] >> 32) - start) * (held[at] & 1)
        start = held[at] >> 32
    return dog / (1.0 * _LENGTH)


def identical_share(first: array, second: array) -> float:
    """The share of the map where both have one founder's copy."""
    one, other, label, length = words(first), words(second), _LABEL, _LENGTH
    at = other_at = 0
    start = same = 0
    while start < length:
        end, others_end = one[at] >> 32, other[other_at] >> 32
        stop = min(end, others_end)
        same += (stop - start) * ((one[at] ^ other[other_at]) & label < 2)
        at += end <= others_end
        other_at += others_end <= end
        start = stop
    return same / (1.0 * length)


def _reaching(tracts: Any, at: int, place: int) -> int:
    """From `at` on, the first tract that ends at the place or beyond."""
    bound, passed = place << 32, 8
    while passed == 8:
        passed = 0
        for step in range(8):
            passed += tracts[at + step] < bound
        at += passed
    return at


def _insert(cuts: Any, first: int, last: int, place: int) -> None:
    while last > first and cuts[last - 1] > place:
        cuts[last] = cuts[last - 1]
        last -= 1
    cuts[last] = place
