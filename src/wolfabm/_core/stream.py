"""Independent random streams, each fixed by a seed, a replicate and a name. See also stream.pxd."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from hashlib import blake2b
from random import Random
from typing import TYPE_CHECKING, Any, TypeVar

import cython

if not cython.compiled:  # stream.pxd takes the same functions straight from C.
    from math import cos, exp, log, sqrt


if TYPE_CHECKING:
    import numpy as np

Item = TypeVar("Item")

_GAMMA, _FIRST, _SECOND = 0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB
_32_BITS, _64_BITS = 0xFFFFFFFF, 0xFFFFFFFFFFFFFFFF
_WORDS = 624  # in the state of Python's Mersenne Twister


class Stream(Random):
    """A `random.Random` with the further draws that population models need.

    Args:
        x: The seed, as for `random.Random`.
    """

    # These three are quicker than the standard ones, and the same in every Python version.

    def gauss(self, mu: float = 0.0, sigma: float = 1.0) -> float:
        """Draws from a normal distribution.

        Args:
            mu: Its mean.
            sigma: Its standard deviation.

        Returns:
            The draw.
        """
        return normal(self, mu, sigma)

    def choice(self, seq: Any) -> Any:
        """Picks an item, each with the same chance.

        Args:
            seq: A sequence that is not empty.

        Returns:
            The item.
        """
        return seq[_below(self, len(seq))]

    def shuffle(self, x: Any) -> None:
        """Puts a list in random order.

        Args:
            x: The list, which is changed in place.
        """
        _shuffle(self, x)

    def poisson(self, mean: float) -> int:
        """Draws from a Poisson distribution.

        Args:
            mean: Its mean, 0 or more.

        Returns:
            The count.
        """
        return _poisson(self, mean)

    def trials(self, items: Iterable[Item], chance: float) -> list[Item]:
        """Gives each item one trial.

        Args:
            items: Whatever is tried.
            chance: The chance that a trial succeeds.

        Returns:
            The items that succeed, in their order.
        """
        return successes(self, items, chance)

    def take(self, items: list[Item]) -> Item:
        """Removes a random item from a list.

        Args:
            items: The list, whose order changes.

        Returns:
            The item.
        """
        index = _below(self, len(items))
        items[index], items[-1] = items[-1], items[index]
        return items.pop()

    def sample_weighted(
        self, items: Sequence[Item], weights: Sequence[float], count: int
    ) -> list[Item]:
        """Draws without replacement.

        Args:
            items: What to draw from.
            weights: One for each item. An item of weight 0 is never drawn.
            count: How many to draw.

        Returns:
            Up to `count` items, in the order drawn.
        """
        if len(items) != len(weights):
            raise ValueError("there must be one weight for each item")
        return _first_in_race(self, list(items), list(weights), count)

    def __reduce__(self) -> tuple[Any, ...]:
        # Random's own would drop the numpy generator from a copy.
        return _restore, (self.getstate(), vars(self))

    @cached_property
    def numpy(self) -> "np.random.Generator":
        """A numpy generator seeded from this stream, for draws over whole arrays."""
        from numpy.random import default_rng

        return default_rng(self.getrandbits(128))


def _restore(state: tuple[Any, ...], attributes: dict[str, Any]) -> Stream:
    stream = with_state(Stream, state)
    vars(stream).update(attributes)
    return stream


def with_state(kind: type[Random], state: tuple[Any, ...]) -> Any:
    """A generator with a state from `getstate`. It is never seeded, which would only cost time."""
    rng = kind.__new__(kind)
    rng.setstate(state)
    return rng


def named_stream(seed: int, replicate: int, name: str) -> Stream:
    return Stream(f"{seed}/{replicate}/{name}")


def fork_stream(name: str, kind: type[Random] = Stream) -> Any:
    """A stream for a fork. SplitMix64 (Steele, Lea and Flood 2014) makes its name into a state."""
    key = int.from_bytes(blake2b(name.encode(), digest_size=8).digest(), "little")
    words = []
    for _ in range(_WORDS // 2):
        key = (key + _GAMMA) & _64_BITS
        mixed = ((key ^ (key >> 30)) * _FIRST) & _64_BITS
        mixed = ((mixed ^ (mixed >> 27)) * _SECOND) & _64_BITS
        mixed ^= mixed >> 31
        words.append(mixed & _32_BITS)
        words.append(mixed >> 32)
    return with_state(kind, (Random.VERSION, (*words, _WORDS), None))


def normal(rng: Random, mean: float, sd: float) -> float:
    share = rng.random()
    angle = 6.283185307179586 * rng.random()
    return mean + sd * sqrt(-2 * log(1.0 - share)) * cos(angle)


def successes(rng: Random, items: Iterable[Item], chance: float) -> list[Item]:
    return [item for item in items if rng.random() < chance]


def _below(rng: Random, count: int) -> int:
    return int(rng.random() * count)


def _shuffle(rng: Random, items: Any) -> None:
    for last in range(len(items) - 1, 0, -1):
        other = _below(rng, last + 1)
        items[last], items[other] = items[other], items[last]


def _poisson(rng: Stream, mean: float) -> int:
    if not 0 <= mean <= 50:  # Inversion takes time in proportion to the mean.
        return int(rng.numpy.poisson(mean))
    count, chance = 0, exp(-mean)
    left = rng.random() - chance
    while left > 0 and chance > 0:
        count += 1
        chance *= mean / count
        left -= chance
    return count


def _first_in_race(rng: Random, items: list[Item], weights: list[float], count: int) -> list[Item]:
    """Each item takes an exponential time, with its weight as the rate. The fastest are drawn."""
    times = []
    for index in range(len(items)):
        if weights[index] > 0:
            times.append((-log(1.0 - rng.random()) / weights[index], index))
    times.sort()
    return [items[index] for _, index in times[: max(count, 0)]]
