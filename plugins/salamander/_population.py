"""The state of one run: every animal, as numpy columns."""

from types import SimpleNamespace

import numpy as np
from numpy.typing import ArrayLike

from wolfabm import Stream

from ._tables import Pond

_COLUMNS = ("is_female", "age", "log_mass", "his", "is_mature", "at_pond")

# Once it has freed one large block, glibc keeps freed memory for reuse. Otherwise it hands each
# year's columns back to the system, which costs a fifth of a large run's time.
np.empty(2**24, np.uint8)


class SalamanderPopulation:
    """The animals of one pond. A step may change the values in any column.

    Args:
        pond: The scenario's `[pond]` table.
        coefficients: This run's coefficients, named as the columns of the posterior table.

    Attributes:
        is_female: An entry an animal, as are the next five.
        age: In years; 1 is a metamorph.
        log_mass: The natural logarithm of its mass.
        his: Its hybrid index; 0 is native.
        is_mature: Whether it can breed.
        at_pond: Whether it came to breed this year.
        clutch_his: An entry for each of this year's clutches, as are the next two.
        clutch_eggs: Its number of eggs.
        clutch_survival: The share of them that will leave the pond.
        year: The year being simulated.
        dec_jan_mm: This year's December–January rain. None without weather.
        oct_jun_mm: This year's October–June rain. None without weather.
        scale: How many animals each entry stands for. It passes 1 only without density.
        removed: Animals that management has taken this year.
    """

    # So that a step that misspells a name fails, instead of doing nothing.
    __slots__ = (
        *("pond", "coefficients", "year", "dec_jan_mm", "oct_jun_mm", "scale", "removed"),
        *("clutch_his", "clutch_eggs", "clutch_survival", *_COLUMNS),
    )

    year: int
    dec_jan_mm: float | None
    oct_jun_mm: float | None
    removed: float
    at_pond: np.ndarray
    clutch_his: np.ndarray
    clutch_eggs: np.ndarray
    clutch_survival: np.ndarray

    def __init__(self, pond: Pond, coefficients: SimpleNamespace) -> None:
        self.pond = pond
        self.coefficients = coefficients
        self.scale = 1.0
        self.is_female: np.ndarray = np.empty(0, bool)
        self.age: np.ndarray = np.empty(0, np.int16)
        self.log_mass: np.ndarray = np.empty(0)
        self.his: np.ndarray = np.empty(0)
        self.is_mature: np.ndarray = np.empty(0, bool)
        begin_year(self, 0)

    def __len__(self) -> int:
        return len(self.age)

    @property
    def is_metamorph(self) -> np.ndarray:
        """The young of the last breeding season. All others are adults, mature or not."""
        return self.age <= 1

    def kill(self, which: ArrayLike) -> None:
        """Takes out animals.

        Args:
            which: A true or false for each animal, or the positions of those that die.
        """
        which = np.asarray(which)
        if not which.size:
            return
        if which.dtype != bool or which.shape != self.age.shape:
            dies = np.zeros(len(self), bool)
            dies[which] = True
            which = dies
        positions = (~which).nonzero()[0]
        for name in _COLUMNS:
            setattr(self, name, getattr(self, name).take(positions))

    def add(
        self,
        count: int,
        rng: Stream,
        *,
        age: ArrayLike,
        log_mass: ArrayLike,
        his: ArrayLike,
        is_mature: ArrayLike = False,
    ) -> None:
        """Adds animals of random sex. Give one value for them all, or one for each.

        Args:
            count: How many entries to add. Each stands for `scale` animals.
            rng: The step's stream, which draws their sexes.
            age: In years; 1 is a metamorph.
            log_mass: The natural logarithm of their mass.
            his: Their hybrid index; 0 is native.
            is_mature: Whether they can breed.
        """
        is_female = rng.numpy.random(count) < 0.5
        values = (is_female, age, log_mass, his, is_mature, False)
        for name, value in zip(_COLUMNS, values, strict=True):
            old = getattr(self, name)
            column = np.empty(len(old) + count, old.dtype)
            column[: len(old)] = old
            column[len(old) :] = value
            setattr(self, name, column)


def begin_year(
    pop: SalamanderPopulation,
    year: int,
    dec_jan_mm: float | None = None,
    oct_jun_mm: float | None = None,
) -> None:
    """Sets the year and its rain, and clears the last breeding season."""
    pop.year, pop.dec_jan_mm, pop.oct_jun_mm = year, dec_jan_mm, oct_jun_mm
    pop.removed = 0
    pop.at_pond = np.zeros(len(pop), bool)
    pop.clutch_his, pop.clutch_eggs, pop.clutch_survival = np.empty((3, 0))
