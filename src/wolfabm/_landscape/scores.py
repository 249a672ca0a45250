"""How well a map of chances foretold which sites would be occupied."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def brier_score(chances: NDArray[np.float64], occupied: NDArray[np.bool_]) -> float:
    """The mean squared error. Lower is better."""
    return float(np.mean((chances - occupied) ** 2))


def average_precision(chances: NDArray[np.float64], occupied: NDArray[np.bool_]) -> float:
    """Precision summed over the gains in recall, with ties taken together. Higher is better."""
    _, rank = np.unique(-chances, return_inverse=True)
    hits, sites = np.bincount(rank, occupied), np.bincount(rank)
    return float(np.sum(hits * hits.cumsum() / sites.cumsum()) / hits.sum())


def distance_to(xy: NDArray[np.float64], occupied: NDArray[np.bool_]) -> Any:
    """From each centre to the nearest occupied one, in km."""
    from scipy.spatial import KDTree

    return KDTree(xy[occupied]).query(xy)[0].round(6)
