"""The population of year 0."""

import numpy as np

from wolfabm import Stream

from ._equations import grown_adults, grown_metamorphs, mass_at_metamorphosis
from ._population import SalamanderPopulation
from ._tables import Start

_MASS_SD = 0.345
_HYBRID_BETA = (10, 10 / 3)


def stock(pop: SalamanderPopulation, start: Start, rng: Stream) -> None:
    his, log_mass = _new_metamorphs(pop, start, start.metamorphs, rng.numpy)
    pop.add(start.metamorphs, rng, age=1, log_mass=log_mass, his=his)

    his, log_mass = _new_metamorphs(pop, start, start.adults, rng.numpy)
    for grown in (grown_metamorphs, grown_adults, grown_adults, grown_adults):
        log_mass = grown(pop.coefficients, log_mass, rng.numpy)
    pop.add(start.adults, rng, age=3, log_mass=log_mass, his=his)


def _new_metamorphs(
    pop: SalamanderPopulation, start: Start, count: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    his = np.full(count, start.native_his)
    hybrids = round(count * start.hybrid_share)
    fixed = start.hybrid_his
    his[:hybrids] = rng.beta(*_HYBRID_BETA, hybrids) if fixed is None else fixed
    expected = mass_at_metamorphosis(pop.coefficients, pop.pond.hydroperiod, his)
    return his, rng.normal(expected, _MASS_SD)
