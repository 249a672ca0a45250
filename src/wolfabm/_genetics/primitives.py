"""What the compiled modules here do with machine words, for when there is no compiler.

primitives.pxd has the same functions in C, where they are inlined.
"""

from array import array
from typing import Any

_64_BITS = 2**64 - 1


def mixed(key: int, number: int) -> int:
    """A key's draw of that number: 64 bits of SplitMix64 (Steele, Lea and Flood 2014)."""
    value = (key + (number + 1) * 0x9E3779B97F4A7C15) & _64_BITS
    value = ((value ^ (value >> 30)) * 0xBF58476D1CE4E5B9) & _64_BITS
    value = ((value ^ (value >> 27)) * 0x94D049BB133111EB) & _64_BITS
    return value ^ (value >> 31)


def uniform(key: int, number: int) -> float:
    """That draw as a number from 0 up to 1."""
    return (mixed(key, number) >> 11) / 2**53


def ones_from(bit: int) -> int:
    """A word with every bit set from this one up."""
    return (_64_BITS << bit) & _64_BITS


def count_ones(word: int) -> int:
    return word.bit_count()


def new_words(count: int) -> array:
    """Compiled, they are not cleared, and are `bytes`, which are much quicker to make."""
    return array("Q", bytes(8 * count))


def packed(values: array) -> array:
    """An array of words or of doubles, in the form that `new_words` gives."""
    return values


def count_words(values: array) -> int:
    return len(values)


def words(values: array) -> Any:
    """Compiled, a pointer to the values."""
    return values


def shorts(values: array) -> Any:
    """The same memory, 16 bits at a time."""
    return memoryview(values).cast("B").cast("H")


def byte_at(values: Any, at: int) -> int:
    """Counting from the lowest byte of the first word."""
    return int(values[at >> 3] >> ((at & 7) * 8)) & 255


def copy_words(out: Any, to: int, source: Any, at: int, count: int) -> None:
    out[to : to + count] = source[at : at + count]


doubles = words
