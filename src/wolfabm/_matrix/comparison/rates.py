"""Vital rates and the projection matrix, from counts of moves.

Every function takes origins × fates on its last two axes, and keeps any axes before them.
"""

from collections.abc import Callable

import numpy as np

from ..equations import share
from ..growth import growth_rate
from .transitions import ARRIVED, BORN, BREEDER, DIED, EMIGRATED, PUP, STAGES

_ALIVE = slice(len(STAGES))


def vital_rates(moves: np.ndarray) -> dict[tuple[str, str], tuple[np.ndarray, np.ndarray]]:
    """By stage and rate: the estimate, and the number of wolf-years that it rests on."""
    at_risk = moves.sum(axis=-1)
    counted = {
        ("newborns", "survival"): (at_risk[..., BORN] - moves[..., BORN, DIED], BORN),
        ("breeders", "births"): (at_risk[..., BORN], BREEDER),
    }
    for origin, stage in enumerate(STAGES):
        counted[stage, "survival"] = (at_risk[..., origin] - moves[..., origin, DIED], origin)
        counted[stage, "emigration"] = (moves[..., origin, EMIGRATED], origin)
        for fate in range(PUP + 1, len(STAGES)):
            counted[stage, f"to_{STAGES[fate]}"] = (moves[..., origin, fate], origin)
    order = ("newborns", *STAGES)
    return {
        key: (share(count, at_risk[..., origin], of_nobody=np.nan), at_risk[..., origin])
        for key, (count, origin) in sorted(counted.items(), key=lambda i: order.index(i[0][0]))
    }


def projection_matrix(moves: np.ndarray) -> np.ndarray:
    """Target stage × source stage. A stage that nobody was in leads nowhere."""
    outcomes = moves[..., _ALIVE, _ALIVE].copy()
    outcomes[..., BREEDER, :] += moves[..., BORN, _ALIVE]
    at_risk = moves[..., _ALIVE, :].sum(axis=-1, keepdims=True)
    return share(outcomes, at_risk).swapaxes(-1, -2)


def matrix_growth(moves: np.ndarray) -> np.ndarray:
    """λ, which leaves immigration out; NaN if there was nobody to follow."""
    anybody = moves[..., _ALIVE, :].any(axis=(-1, -2))
    return np.where(anybody, growth_rate(projection_matrix(moves)), np.nan)


def arrivals(moves: np.ndarray) -> np.ndarray:
    """Immigrants that are still there at the census, by stage."""
    return moves[..., ARRIVED, _ALIVE]


def project(matrix: np.ndarray, inflow: np.ndarray, start: np.ndarray, years: int) -> np.ndarray:
    """Years × stages, from the start on. A count too large to hold is NaN."""
    counts = [start]
    with np.errstate(over="ignore", invalid="ignore"):
        for _ in range(years):
            counts.append(matrix @ counts[-1] + inflow)
    return np.where(np.array(counts) < 1e300, counts, np.nan)


def standard_error(estimate: Callable[[np.ndarray], np.ndarray], moves: np.ndarray) -> np.ndarray:
    """By leaving out each replicate (the first axis) in turn, as its wolves share their luck."""
    count = len(moves)
    spread = np.std(estimate(moves.sum(axis=0) - moves), axis=0)
    return spread * (np.sqrt(count - 1) if count > 1 else np.nan)
