"""Tells a fall that the user's aims ask for from a collapse."""

from collections.abc import Iterable, Mapping

import numpy as np

from .._core.outputs import Column
from .._run.results.collapse import MOST, NOTABLE_EXCESS, OF_START, PopulationSizes, size_column
from .._scenario.plan import Aim


def is_intended(aims: Iterable[Aim], fates: PopulationSizes, columns: Mapping[str, Column]) -> bool:
    """Whether the user's aims say how few are too few, and the population stays above that.

    A floor is theirs to set, if it must hold more often than not. Under a ceiling alone, half of
    the ceiling stands for it.
    """
    size = size_column(columns)
    whole = [aim for aim in aims if aim.region is None and not aim.total]
    sizes = [aim for aim in whole if aim.column == size or columns[aim.column].size]
    floors = [aim for aim in sizes if aim.at_least and aim.chance >= MOST]
    if floors:
        lowest = max((a.at_least or 0) if a.column == size else 1 for a in floors)
        return bool(np.mean(fates.end < lowest) <= MOST)
    ceilings = [a.at_most for a in whole if a.column == size and a.at_most is not None]
    return any(np.mean(fates.end < OF_START * most) < NOTABLE_EXCESS for most in ceilings)
