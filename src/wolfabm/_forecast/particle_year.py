"""One year of a particle: the life cycle, with its luck, its releases and its removals."""

from random import Random

from .._wolves.fit_step import odds_factor
from .._wolves.model import WolfModel
from .._wolves.population.population import Population
from .question import TIMINGS

MORTALITY = "mortality"
# A yearling with no pack is sure to die.
_AGE_AT_RELEASE = 3


def live_a_year(
    model: WolfModel, shift: float, removed: int, released: int, timing: str, rng: Random
) -> int:
    """Steps the model, with the odds of death multiplied by exp(shift).

    Returns the shortfall: the removals for which no wolf was left.
    """
    pop, censuses = model.population, len(model.history)
    early, _, late = (round(share * removed) for share in TIMINGS[timing])
    taken = _remove(pop, early, rng)
    while model.next_step != MORTALITY:
        model.advance()
    for _ in range(released):
        pop.arrive("F" if rng.random() < 0.5 else "M", _AGE_AT_RELEASE, cause="release")
    pop.scale_death_odds(odds_factor(shift))
    model.advance()
    taken += _remove(pop, removed - early - late, rng)
    if len(model.history) == censuses:
        model.step()
    return removed - taken - _remove(pop, late, rng)


def counted_packs(pop: Population) -> int:
    """As in the census, but after the removals that follow it."""
    return sum(pack.size > 1 for pack in pop.packs)


def _remove(pop: Population, count: int, rng: Random) -> int:
    if count := min(count, pop.size):
        pop.kill_all(rng.sample(pop.wolves, count), "removal")
    return count
