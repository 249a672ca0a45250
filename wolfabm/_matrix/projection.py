"""Takes the equations through the years, exactly or animal by animal."""

from collections.abc import Iterator
from random import Random

import numpy as np

from .._errors import InputError
from .equations import Equations, share

# Past these a variance overflows, and whole animals can no longer be counted exactly.
_MOST_PROJECTED = 1e150
_MOST_DRAWN = 1e15
FEMALES, MALES = 0, 1


def project(equations: Equations, years: int) -> np.ndarray:
    """The expected counts of either sex, as years × runs × states."""
    counts = np.zeros((years + 1, equations.runs, len(equations.states)))
    counts[0] = equations.start(np.zeros((equations.runs, len(equations.groups))))
    for year in range(years):
        now = counts[year]
        counts[year + 1] = np.einsum("rts,rs->rt", equations.matrix(now), now)
        _check_size(counts[year + 1], _MOST_PROJECTED, year + 1)
    return counts


def draw(equations: Equations, years: int, stream: Random) -> np.ndarray:
    """Whole animals, as years × runs × sexes × states."""
    generators = _generators(stream)
    deviates = next(generators).standard_normal((equations.runs, len(equations.groups)))
    counts = np.zeros((years + 1, equations.runs, 2, len(equations.states)), np.int64)
    counts[0] = np.floor(equations.start(deviates) + 0.5)[:, np.newaxis]
    for year in range(years):
        counts[year + 1] = _draw_year(equations, counts[year], generators)
        _check_size(counts[year + 1], _MOST_DRAWN, year + 1)
    return counts


def _draw_year(
    equations: Equations, now: np.ndarray, generators: Iterator[np.random.Generator]
) -> np.ndarray:
    after = np.zeros_like(now)
    unplaced = now.copy()
    chance_left = np.ones((equations.runs, len(equations.states)))
    births: dict[int, np.ndarray] = {}
    for flow in equations.flows(now[:, MALES]):
        source, target = equations.index[flow.source], equations.index[flow.target]
        if flow.is_birth:
            births[target] = births.get(target, 0) + flow.rate * now[:, FEMALES, source]
            continue
        # Each animal has one fate: a move is drawn among those that made no earlier one.
        chance = np.minimum(share(flow.rate, chance_left[:, source]), 1)
        moved = next(generators).binomial(unplaced[..., source], chance[:, np.newaxis])
        after[..., target] += moved
        unplaced[..., source] -= moved
        chance_left[:, source] -= flow.rate
    for target, mean in births.items():
        after[..., target] += next(generators).poisson(mean[:, np.newaxis], (equations.runs, 2))
    return after


def _generators(stream: Random) -> Iterator[np.random.Generator]:
    """A new generator for each array of draws, so that later runs cannot shift earlier ones."""
    while True:
        yield np.random.default_rng(stream.getrandbits(128))


def _check_size(counts: np.ndarray, limit: float, year: int) -> None:
    if counts.max() > limit:
        raise InputError(
            f"The population passes {limit:.0e} animals in year {year}, as a matrix model has no "
            f"ceiling. Run at most {year - 1} years, or lower the rates."
        )
