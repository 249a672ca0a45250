"""The fitted equations that more than one part of the model uses.

Here and in the steps, the number taken from an input is the mean on which its fit was centred.
"""

from math import log
from types import SimpleNamespace

import numpy as np

from ._population import SalamanderPopulation


def logistic(value: np.ndarray) -> np.ndarray:
    # In place, as making an array of 200,000 costs more than the arithmetic on it.
    result = np.minimum(value, 700.0)
    np.exp(result, out=result)
    result /= result + 1
    return result


def mass_line(log_mass: np.ndarray, intercept: float, slope: float, centre: float) -> np.ndarray:
    """intercept + slope × (log mass − centre), with log mass kept to the range of the fits."""
    result = np.maximum(log_mass, -0.85)
    np.minimum(result, 5.2, out=result)
    result *= slope
    result += intercept - slope * centre
    return result


def grown_metamorphs(c: SimpleNamespace, x: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Log mass a year later."""
    return _with_noise(mass_line(x, c.meta_growth_a, c.meta_growth_b, 2.39), c.meta_growth_sd, rng)


def grown_adults(c: SimpleNamespace, x: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    return _with_noise(
        mass_line(x, c.adult_growth_a, c.adult_growth_b, 2.95), c.adult_growth_sd, rng
    )


def _with_noise(expected: np.ndarray, sd: float, rng: np.random.Generator) -> np.ndarray:
    result = rng.standard_normal(len(expected))
    result *= sd
    result += expected
    return result


def mass_at_metamorphosis(c: SimpleNamespace, days: float, his: np.ndarray) -> np.ndarray:
    """Log mass, before any effect of density."""
    pond_effect = c.mass_days_squared * (days**2 - 11223.33) + c.mass_days * (days - 105.5263)
    return c.mass_a + pond_effect + c.mass_his * (his - 0.7506176)


def log_egg_density(pop: SalamanderPopulation) -> float:
    """The log of eggs a cubic metre. A pond without eggs has no larvae for it to act on."""
    eggs = pop.clutch_eggs.sum()
    return log(eggs / pop.pond.volume) if eggs > 0 else 0.0
