"""Independent random streams, each fixed by a seed, a replicate and a name. See also stream.pxd."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from math import tau
from random import Random
from typing import Any, TypeVar

import cython
import numpy as np

if not cython.compiled:  # stream.pxd takes the same functions straight from C.
    from math import cos, exp, log, sqrt

Item = TypeVar("Item")

# Inversion takes time in proportion to the mean.
_LARGEST_MEAN_FOR_INVERSION = 50


class Stream(Random):
    """A `random.Random` with the further draws that population models need."""

    # These three are quicker than the standard ones, and the same in every Python version.

    def gauss(self, mu: float = 0.0, sigma: float = 1.0) -> float:
        return _normal(mu, sigma, self.random(), tau * self.random())

    def choice(self, seq: Any) -> Any:
        return seq[int(self.random() * len(seq))]

    def shuffle(self, x: Any) -> None:
        for last in range(len(x) - 1, 0, -1):
            other = int(self.random() * (last + 1))
            x[last], x[other] = x[other], x[last]

    def poisson(self, mean: float) -> int:
        if not 0 <= mean <= _LARGEST_MEAN_FOR_INVERSION:
            return int(self.numpy.poisson(mean))
        return _invert_poisson(mean, exp(-mean), self.random())

    def trials(self, items: Iterable[Item], chance: float) -> list[Item]:
        """Those of the items that succeed in one trial each."""
        return _successes(items, chance, self.random)

    def take(self, items: list[Item]) -> Item:
        """Removes and returns a random item. The list's order changes."""
        index = int(self.random() * len(items))
        items[index], items[-1] = items[-1], items[index]
        return items.pop()

    def sample_weighted(
        self, items: Sequence[Item], weights: Sequence[float], count: int
    ) -> list[Item]:
        """Up to `count` items without replacement. An item of weight 0 is never drawn."""
        if len(items) != len(weights):
            raise ValueError("there must be one weight for each item")
        return _first_in_race(list(items), list(weights), count, self.random)

    def __reduce__(self) -> tuple[Any, ...]:
        # Random's own would drop the numpy generator from a copy.
        return _restore, (self.getstate(), vars(self))

    @cached_property
    def numpy(self) -> np.random.Generator:
        """A numpy generator seeded from this stream, for draws over whole arrays."""
        return np.random.default_rng(self.getrandbits(128))


def _restore(state: tuple[Any, ...], attributes: dict[str, Any]) -> Stream:
    stream = Stream(0)
    stream.setstate(state)
    vars(stream).update(attributes)
    return stream


def named_stream(seed: int, replicate: int, name: str) -> Stream:
    # Random hashes a text seed with SHA-512, the same on every system.
    return Stream(f"{seed}/{replicate}/{name}")


def _normal(mean: float, sd: float, share: float, angle: float) -> float:
    return mean + sd * sqrt(-2 * log(1.0 - share)) * cos(angle)


def _successes(items: Iterable[Item], chance: float, random: Callable[[], float]) -> list[Item]:
    found = []
    for item in items:
        share = random()
        if share < chance:
            found.append(item)
    return found


def _invert_poisson(mean: float, chance_of_none: float, share: float) -> int:
    count, chance, left = 0, chance_of_none, share - chance_of_none
    while left > 0 and chance > 0:
        count += 1
        chance *= mean / count
        left -= chance
    return count


def _first_in_race(
    items: list[Item], weights: list[float], count: int, random: Callable[[], float]
) -> list[Item]:
    """Each item takes an exponential time, with its weight as the rate. The fastest are drawn."""
    times: list[float] = []
    drawn: list[Item] = []
    for index in range(len(items)):
        weight = weights[index]
        if weight > 0:
            share = random()
            time = -log(1.0 - share) / weight
            place = len(times)
            while place > 0 and float(times[place - 1]) > time:
                place -= 1
            if place < count:
                times.insert(place, time)
                drawn.insert(place, items[index])
                if len(times) > count:
                    times.pop()
                    drawn.pop()
    return drawn
