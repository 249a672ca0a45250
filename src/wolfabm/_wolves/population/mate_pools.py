"""Choosing mates without testing every candidate against every chooser. See also mate_pools.pxd."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from itertools import accumulate
from math import exp, inf
from operator import attrgetter
from random import Random
from typing import Any

from .wolf import Wolf

TooRelated = Callable[[Wolf, Wolf], bool]
#: Gives a chooser's weight for each of the candidates.
Weigh = Callable[[Wolf, list[Wolf]], list[float]]


class MatePool:
    """Candidates from which each chooser takes a random one that is not too related."""

    def __init__(
        self, candidates: Iterable[Wolf], too_related: TooRelated, weigh: Weigh | None
    ) -> None:
        self._candidates = list(candidates)
        self._too_related = too_related
        self._weigh = weigh

    def take(self, chooser: Wolf | None, rng: Random, near: Any = None) -> Wolf | None:
        """Removes a mate from the pool.

        Args:
            chooser: The wolf that needs a mate. With None, any candidate will do.
            rng: The step's stream.
            near: On a map, the pack that the mate must be near, if not near the chooser.

        Returns:
            The mate, or None if no candidate fits.
        """
        index = self._draw(chooser, 0, len(self._candidates), rng)
        return None if index is None else self._pop(index)

    def take_any(self, count: int, rng: Random, near: Any = None) -> list[Wolf]:
        """Removes random wolves, whatever their kin.

        Args:
            count: How many, if there are so many.
            rng: The step's stream.
            near: On a map, the pack that they must be near.

        Returns:
            The wolves.
        """
        taken: list[Wolf] = []
        while len(taken) < count and self._candidates:
            share = rng.random()
            taken.append(self._pop(int(share * len(self._candidates))))
        return taken

    def put_back(self, wolf: Wolf) -> None:
        """Returns a wolf to the pool.

        Args:
            wolf: One that was taken.
        """
        self._candidates.append(wolf)

    def _size(self) -> int:
        return len(self._candidates)

    def _pop(self, index: int) -> Wolf:
        wolf = self._candidates[index]
        self._candidates[index] = self._candidates[-1]
        self._candidates.pop()
        return wolf

    def _draw(self, chooser: Wolf | None, start: int, stop: int, rng: Random) -> int | None:
        """The position of a random fitting candidate in a range: a shuffle that stops early."""
        if self._weigh is not None and chooser is not None:
            return self._draw_weighted(chooser, start, stop, rng)
        moved: dict[int, int] = {}
        for last in range(stop - 1, start - 1, -1):
            share = rng.random()
            drawn = int(share * (last - start + 1))
            drawn += start
            index = moved.get(drawn, drawn) if moved else drawn
            if chooser is None or not self._too_related(chooser, self._candidates[index]):
                return index
            moved[drawn] = moved.get(last, last)
        return None

    def _draw_weighted(self, chooser: Wolf, start: int, stop: int, rng: Random) -> int | None:
        assert self._weigh is not None
        wolves = self._candidates
        places = [i for i in range(start, stop) if not self._too_related(chooser, wolves[i])]
        drawn = weighted_index(self._weigh(chooser, [wolves[place] for place in places]), rng)
        return None if drawn is None else places[drawn]


class AssortativeMatePool(MatePool):
    """Each chooser takes, of those not too related, the one nearest in ancestry.

    Weights decide among those that are equally near, and a weight of 0 forbids.
    """

    def __init__(
        self, candidates: Iterable[Wolf], too_related: TooRelated, weigh: Weigh | None
    ) -> None:
        super().__init__(sorted(candidates, key=attrgetter("ancestry")), too_related, weigh)
        self._ancestries = [wolf.ancestry for wolf in self._candidates]

    def take(self, chooser: Wolf | None, rng: Random, near: Any = None) -> Wolf | None:
        """As `MatePool.take`."""
        if chooser is None:
            index = self._draw(None, 0, len(self._candidates), rng)
        else:
            index = self._nearest(chooser, rng)
        return None if index is None else self._pop(index)

    def put_back(self, wolf: Wolf) -> None:
        """As `MatePool.put_back`."""
        index = bisect_left(self._ancestries, wolf.ancestry)
        self._ancestries.insert(index, wolf.ancestry)
        self._candidates.insert(index, wolf)

    def _pop(self, index: int) -> Wolf:
        del self._ancestries[index]
        return self._candidates.pop(index)

    def _nearest(self, chooser: Wolf, rng: Random) -> int | None:
        """Widens a window around the chooser's ancestry, one distance at a time."""
        ancestries, own = self._ancestries, chooser.ancestry
        low = high = bisect_left(ancestries, own)
        while low > 0 or high < len(ancestries):
            below = own - ancestries[low - 1] if low > 0 else inf
            above = ancestries[high] - own if high < len(ancestries) else inf
            reach = min(below, above) + _TIE
            new_low = bisect_left(ancestries, own - reach)
            new_high = bisect_left(ancestries, own + reach)
            # With a tie on both sides the window's inside is drawn again, and fails again.
            start = new_low if new_low < low else high
            stop = new_high if new_high > high else low
            index = self._draw(chooser, start, stop, rng)
            if index is not None:
                return index
            low, high = new_low, new_high
        return None


def graded_weights(
    assortment: float, weigh: Weigh | None, chooser: Wolf, wolves: list[Wolf]
) -> list[float]:
    """Any other weights, times exp(-assortment × the difference in ancestry)."""
    weights = [1.0] * len(wolves) if weigh is None else weigh(chooser, wolves)
    gaps = [
        abs(wolf.ancestry - chooser.ancestry) if weight else inf
        for wolf, weight in zip(wolves, weights, strict=True)
    ]
    # From the nearest, so that a strong preference does not round every weight to 0.
    nearest = min(min(gaps, default=1.0), 1.0)
    return [weights[at] * exp(assortment * (nearest - gaps[at])) for at in range(len(gaps))]


def weighted_index(weights: list[float], rng: Random) -> int | None:
    """A position drawn in proportion to its weight, or None if all weights are 0."""
    largest = max(weights, default=0)
    if not largest:
        return None
    # Scaled, so that neither huge nor tiny weights spoil the sum.
    totals = list(accumulate([weight / largest for weight in weights]))
    return bisect_right(totals, rng.random() * totals[-1])


# Distances that differ by rounding alone, as 0.9 and 0.7 do from 0.8, are a tie.
_TIE = 1e-12
