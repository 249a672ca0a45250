"""Tells when a variant loses the population, which can flatter every other measure."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..._core.outputs import Column
from .paired import PairedDifferences

EXTINCT = "extinct"
# Wolves come first: where hybrids replace them they have collapsed, though the total holds.
_PLAIN_SIZES = ("wolves", "animals", "adults", "population")
OF_START, _OF_OTHER = 0.5, 0.25
MOST, NOTABLE_EXCESS = 0.5, 0.1  # of the replicates


class PopulationSizes(NamedTuple):
    """One variant's population, with an entry for each replicate. NaN is not counted."""

    start: np.ndarray
    end: np.ndarray
    extinct: np.ndarray

    @property
    def collapsed(self) -> np.ndarray:
        """Whether it died out, or ended under half of its own start."""
        return np.asarray((self.end < OF_START * self.start) | (self.extinct > 0))

    def is_far_fewer(self, other: "PopulationSizes") -> bool:
        """Whether it mostly ends under a quarter of the other, without having collapsed."""
        # A pair shares its drawn parameters, which may keep both of its populations small.
        yardstick = np.minimum(other.end.mean(), other.end)
        is_few = np.mean(self.end < _OF_OTHER * yardstick) >= MOST
        return bool(is_few and self.collapsed.mean() < MOST)


def size_column(columns: Mapping[str, Column]) -> str | None:
    """The first that says it counts individuals, or else one whose name says so."""
    declared = (name for name, column in columns.items() if column.size == "individuals")
    return next(declared, None) or next((name for name in _PLAIN_SIZES if name in columns), None)


def collapse(ours: PopulationSizes, theirs: PopulationSizes) -> dict[str, float | bool]:
    """The comparison's columns about the population, for a variant and its reference."""
    lost, lost_anyway = ours.collapsed, theirs.collapsed
    return {
        "start_size": ours.start.mean(),
        "size": ours.end.mean(),
        "reference_size": theirs.end.mean(),
        "collapsed": lost.mean(),
        "reference_collapsed": lost_anyway.mean(),
        "collapses": _is_to_blame(lost, lost_anyway),
        "reference_collapses": _is_to_blame(lost_anyway, lost),
        "far_fewer": ours.is_far_fewer(theirs),
        "reference_far_fewer": theirs.is_far_fewer(ours),
    }


def _is_to_blame(lost: np.ndarray, lost_otherwise: np.ndarray) -> bool:
    """Where the other collapses at times too, an excess must be more than chance."""
    if not (lost > lost_otherwise).any():  # No excess, and so no need to import SciPy.
        return bool(lost.mean() >= MOST)
    excess = PairedDifferences(lost[:, None] * 1.0, lost_otherwise[:, None] * 1.0, np.array([True]))
    is_notable = excess.difference[0] >= NOTABLE_EXCESS and not lost_otherwise.any()
    return bool(lost.mean() >= MOST or is_notable or excess.lower[0] > 0)
