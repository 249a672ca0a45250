"""Independent random streams, each fixed by a seed, a replicate and a name."""

from collections.abc import Sequence
from functools import cached_property
from math import exp, log
from random import Random
from typing import TypeVar

import numpy as np

Item = TypeVar("Item")

# Inversion takes time in proportion to the mean.
_LARGEST_MEAN_FOR_INVERSION = 50


class Stream(Random):
    """A `random.Random` with the further draws that population models need."""

    def poisson(self, mean: float) -> int:
        if not 0 <= mean <= _LARGEST_MEAN_FOR_INVERSION:
            return int(self.numpy.poisson(mean))
        count, chance = 0, exp(-mean)
        left = self.random() - chance
        while left > 0 and chance > 0:
            count += 1
            chance *= mean / count
            left -= chance
        return count

    def take(self, items: list[Item]) -> Item:
        """Removes and returns a random item. The list's order changes."""
        index = int(self.random() * len(items))
        items[index], items[-1] = items[-1], items[index]
        return items.pop()

    def sample_weighted(
        self, items: Sequence[Item], weights: Sequence[float], count: int
    ) -> list[Item]:
        """Up to `count` items without replacement. An item of weight 0 is never drawn."""
        # Each item runs an exponential race at the speed of its weight.
        times = [
            (-log(1.0 - self.random()) / weight, index)
            for index, weight in enumerate(weights)
            if weight > 0
        ]
        times.sort()
        return [items[index] for _, index in times[: max(count, 0)]]

    @cached_property
    def numpy(self) -> np.random.Generator:
        """A numpy generator seeded from this stream, for draws over whole arrays."""
        return np.random.default_rng(self.getrandbits(128))


def named_stream(seed: int, replicate: int, name: str) -> Stream:
    # Random hashes a text seed with SHA-512, the same on every system.
    return Stream(f"{seed}/{replicate}/{name}")
