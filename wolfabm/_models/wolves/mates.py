"""Choosing mates without testing every candidate against every chooser. See also mates.pxd."""

from bisect import bisect_left
from collections.abc import Callable, Iterable
from math import inf
from operator import attrgetter
from random import Random

from .wolf import Wolf

TooRelated = Callable[[Wolf, Wolf], bool]


class MatePool:
    """Candidates from which each chooser takes a random one that is not too related."""

    def __init__(self, candidates: Iterable[Wolf], too_related: TooRelated) -> None:
        self._candidates = list(candidates)
        self._too_related = too_related

    def take(self, chooser: Wolf | None, rng: Random) -> Wolf | None:
        """Removes and returns a mate, if one fits. With no chooser, anyone does."""
        index = self._draw(chooser, 0, len(self._candidates), rng)
        if index is None:
            return None
        mate = self._candidates[index]
        self._candidates[index] = self._candidates[-1]
        self._candidates.pop()
        return mate

    def _draw(self, chooser: Wolf | None, start: int, stop: int, rng: Random) -> int | None:
        """The position of a random fitting candidate in a range: a shuffle that stops early."""
        moved: dict[int, int] = {}
        for last in range(stop - 1, start - 1, -1):
            share = rng.random()
            drawn = start + int(share * (last - start + 1))
            index = moved.get(drawn, drawn)
            if chooser is None or not self._too_related(chooser, self._candidates[index]):
                return index
            moved[drawn] = moved.get(last, last)
        return None


class AssortativeMatePool(MatePool):
    """Each chooser takes, of those not too related, the one nearest in ancestry."""

    def __init__(self, candidates: Iterable[Wolf], too_related: TooRelated) -> None:
        super().__init__(sorted(candidates, key=attrgetter("ancestry")), too_related)
        self._ancestries = [wolf.ancestry for wolf in self._candidates]

    def take(self, chooser: Wolf | None, rng: Random) -> Wolf | None:
        if chooser is None:
            index = self._draw(None, 0, len(self._candidates), rng)
        else:
            index = self._nearest(chooser, rng)
        if index is None:
            return None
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


# Distances that differ by rounding alone, as 0.9 and 0.7 do from 0.8, are a tie.
_TIE = 1e-12
