"""Takes the equations through the years, exactly or animal by animal."""

from collections.abc import Iterator
from itertools import zip_longest
from random import Random

import numpy as np

from .._errors import InputError
from .equations import Equations, Flow, State, share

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
    index, flows = equations.index, equations.flows(now[:, MALES])
    births = np.zeros((equations.runs, 1, len(index)))
    for flow in flows:
        if flow.is_birth:
            births[:, 0, index[flow.target]] += flow.rate * now[:, FEMALES, index[flow.source]]
    after = next(generators).poisson(births, now.shape)

    # Each animal has one fate: a move is drawn among those that made no earlier one.
    unplaced, chance_left = now.copy(), np.ones(births.shape)
    for moves in _rounds([flow for flow in flows if not flow.is_birth]):
        sources = [index[move.source] for move in moves]
        rates = np.stack([move.rate for move in moves], axis=-1)[:, np.newaxis]
        chances = np.minimum(share(rates, chance_left[..., sources]), 1)
        moved = next(generators).binomial(unplaced.take(sources, axis=-1), chances)
        unplaced[..., sources] -= moved
        chance_left[..., sources] -= rates
        for position, move in enumerate(moves):
            after[..., index[move.target]] += moved[..., position]
    return after


def _rounds(moves: list[Flow]) -> Iterator[list[Flow]]:
    """Every stage's first move, then every stage's second, and so on: each round is one draw."""
    by_source: dict[State, list[Flow]] = {}
    for move in moves:
        by_source.setdefault(move.source, []).append(move)
    for round_ in zip_longest(*by_source.values()):
        yield [move for move in round_ if move]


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
