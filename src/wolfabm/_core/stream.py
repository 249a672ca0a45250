"""Independent random streams, each fixed by a seed, a replicate and a name. See also stream.pxd."""

import _random
from array import array as new_array
from collections.abc import Iterable, Sequence
from functools import cached_property
from hashlib import blake2b, sha512
from random import Random
from typing import TYPE_CHECKING, Any, TypeVar

import cython

from .twister import draw_directly_from, fill, unseeded

if not cython.compiled:  # stream.pxd takes the same functions straight from C.
    from math import cos, exp, log, sqrt

    from .._kinship.arrays import doubles
    from .lists import keep, keep_if, room_for
    from .twister import draw

if TYPE_CHECKING:
    import numpy as np

Item = TypeVar("Item")

_NO_TIMES = new_array("d", [0.0])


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
        return _first_in_race(self, _listed(items), _listed(weights), count)

    def __reduce__(self) -> tuple[Any, ...]:
        # Random's own would drop the numpy generator from a copy.
        return _restore, (self.getstate(), vars(self))

    @cached_property
    def numpy(self) -> "np.random.Generator":
        """A numpy generator seeded from this stream, for draws over whole arrays."""
        from numpy.random import default_rng

        return default_rng(self.getrandbits(128))


draw_directly_from(Stream)


def _restore(state: tuple[Any, ...], attributes: dict[str, Any]) -> Stream:
    stream = Stream(0)
    stream.setstate(state)
    vars(stream).update(attributes)
    return stream


def named_stream(seed: int, replicate: int, name: str) -> Stream:
    # As Stream(text) does it, the same on every system, but without its several calls.
    text, stream = f"{seed}/{replicate}/{name}".encode(), unseeded(Stream)
    _random.Random.seed(stream, int.from_bytes(text + sha512(text).digest()))
    return stream


def quick_stream(name: str, kind: type[Random] = Stream) -> Any:
    """A stream fixed by its name, for forks: a filter seeds many more than it draws from."""
    stream = unseeded(kind)
    fill(stream, int.from_bytes(blake2b(name.encode(), digest_size=8).digest(), "little"))
    return stream


def normal(rng: Random, mean: float, sd: float) -> float:
    share = draw(rng)
    angle = 6.283185307179586 * draw(rng)
    return mean + sd * sqrt(-2 * log(1.0 - share)) * cos(angle)


def successes(rng: Random, items: Iterable[Item], chance: float) -> list[Item]:
    if type(items) is not list:  # A generator may draw as it goes.
        return [item for item in items if draw(rng) < chance]
    given = _listed(items)
    found = room_for(len(given))
    for item in given:
        keep_if(found, item, draw(rng) < chance)
    return found


def _listed(items: Iterable[Item]) -> list[Item]:
    return items if type(items) is list else list(items)


def _below(rng: Random, count: int) -> int:
    return int(draw(rng) * count)


def _shuffle(rng: Random, items: Any) -> None:
    for last in range(len(items) - 1, 0, -1):
        other = _below(rng, last + 1)
        items[last], items[other] = items[other], items[last]


def _poisson(rng: Stream, mean: float) -> int:
    if not 0 <= mean <= 50:  # Inversion takes time in proportion to the mean.
        return int(rng.numpy.poisson(mean))
    count, chance = 0, exp(-mean)
    left = draw(rng) - chance
    while left > 0 and chance > 0:
        count += 1
        chance *= mean / count
        left -= chance
    return count


def _first_in_race(rng: Random, items: list[Item], weights: list[float], count: int) -> list[Item]:
    """Each item takes an exponential time, with its weight as the rate. The fastest are drawn."""
    count = max(min(count, len(items)), 0)
    if cython.compiled:  # noqa: SIM108 (Cython must drop the other branch)
        fastest = clone(_NO_TIMES, count, False)  # type: ignore[name-defined]  # noqa: F821
    else:
        fastest = _NO_TIMES * count
    times = doubles(fastest)
    drawn: list[Item] = room_for(count)
    for index in range(len(items)):
        weight = weights[index]
        if weight > 0:
            share, place = draw(rng), len(drawn)
            if 0 < count == place and share / weight >= times[count - 1]:
                continue  # The logarithm would only make it slower.
            time = -log(1.0 - share) / weight
            if place < count:
                keep(drawn, items[index])
            elif count and times[count - 1] > time:
                place -= 1
            else:
                continue
            while place > 0 and times[place - 1] > time:
                times[place], drawn[place] = times[place - 1], drawn[place - 1]
                place -= 1
            times[place], drawn[place] = time, items[index]
    return drawn
