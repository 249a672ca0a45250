"""Draws from, copies and seeds Python's Mersenne Twister without a call. See also twister.pxd.

Compiled, it works on the generator's own memory, once it has seen that this Python lays it out as
expected. Otherwise it goes through the generator's methods, with the same results.
"""

# The twister_ functions come from the .pxd file, and Cython drops only a lone `if cython.compiled`.
# ruff: noqa: F821, SIM102
# mypy: disable-error-code="name-defined, no-any-return"

import _random
from random import Random
from typing import Any

import cython

_GAMMA, _FIRST, _SECOND = 0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB
_32_BITS, _64_BITS = 0xFFFFFFFF, 0xFFFFFFFFFFFFFFFF

_allocate = _random.Random.__new__
_known_layout = False
_plain_kind: type | None = None


def draw_directly_from(kind: type) -> None:
    """Names the subclass of `Random` whose `random` is known to be the standard one."""
    global _plain_kind
    _plain_kind = kind if _known_layout else None


def draw(rng: Random) -> float:
    """The same as `rng.random()`."""
    if cython.compiled:
        if type(rng) is _plain_kind:
            share = twister_next(rng)
            if share >= 0:
                return share
    return rng.random()


def copy_of(rng: Random) -> Any:
    """A generator of the same class that gives the same draws. Its attributes are not copied."""
    twin = _allocate(type(rng))
    if cython.compiled:
        if _known_layout:
            twister_copy(twin, rng)
            return twin
    twin.setstate(rng.getstate())
    return twin


def unseeded(kind: type[Random]) -> Any:
    """A generator that must be filled before it is used."""
    rng = _allocate(kind)
    rng.gauss_next = None  # type: ignore[attr-defined]
    return rng


def fill(rng: Random, key: int) -> None:
    """Seeds a generator from 64 well-mixed bits, several times quicker than `seed` does."""
    words = []
    for place in range(0, 624, 2):
        key = (key + _GAMMA) & _64_BITS
        mixed = _splitmix(key)
        if cython.compiled:
            if _known_layout:
                twister_set(rng, place, mixed & _32_BITS)
                twister_set(rng, place + 1, mixed >> 32)
                twister_rewind(rng)
                continue
        words += [mixed & _32_BITS, mixed >> 32]
    if words:
        rng.setstate((Random.VERSION, (*words, 624), None))


def _splitmix(value: int) -> int:
    """The output function of SplitMix64 (Steele, Lea and Flood 2014)."""
    value = ((value ^ (value >> 30)) * _FIRST) & _64_BITS
    value = ((value ^ (value >> 27)) * _SECOND) & _64_BITS
    return value ^ (value >> 31)


if cython.compiled:
    if _random.Random.__basicsize__ == cython.sizeof(Twister):
        _probe = Random(1)
        _expected = [_probe.random(), _probe.random()][1]
        _probe.seed(1)
        _probe.random()
        _known_layout = twister_next(_probe) == _expected
