"""A survey to plan: the population, the effort, and the data that they would give."""

from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._core.whole_numbers import as_whole, check_whole, taking_whole_floats
from ..._errors import InputError
from ..histories import MAX_OCCASIONS, MISSED, PARENTAL, UNCLASSED
from ..model import Model
from ..patterns import Floats, check_assignment

BY_STATE = ("survival", "detection", "classing")
# Santostasi et al. 2019, table S1, with its columns put in the order of the text.
_PUBLISHED: dict[int, dict[str, Any]] = {
    1: {"high": (0.8, 0.5), "low": (0.5, 0.3), "classing": 0.8},
    2: {"high": 0.8, "low": 0.5, "classing": (0.8, 0.6)},
    3: {"high": 0.8, "low": 0.5, "classing": 0.8},
}


@dataclass(frozen=True, kw_only=True)
class SurveyDesign:
    """A cohort of `animals`, each parental with chance `initial`, followed over `occasions`.

    `survival`, `detection` and `classing` are one chance, or a pair for (parental, hybrid).

    Attributes:
        animals: How many are alive on the first occasion. None joins later.
        occasions: How many searches there are.
        initial: The chance that an animal is parental.
        survival: The chance of living from one occasion to the next.
        detection: The chance of being seen on an occasion.
        classing: The chance that an attempt to class an animal succeeds.
        assignment: Whether that is tried at the "first" capture or at "every" one.
    """

    animals: int = 100
    occasions: int = 5
    initial: float = 0.7
    survival: float | tuple[float, float] = (0.8, 0.7)
    detection: float | tuple[float, float] = 0.8
    classing: float | tuple[float, float] = 0.8
    assignment: str = "every"

    def __post_init__(self) -> None:
        for name in ("animals", "occasions"):
            object.__setattr__(self, name, as_whole(getattr(self, name)))
        check_whole("animals", self.animals, 2, 100_000)
        check_whole("occasions", self.occasions, 3, MAX_OCCASIONS)
        if not _is_chance(self.initial):
            raise InputError(f"initial is {self.initial!r}. Give a number from 0 to 1.")
        for name in BY_STATE:
            value = getattr(self, name)
            pair = tuple(value) if isinstance(value, tuple | list) else (value, value)
            if len(pair) != 2 or not all(map(_is_chance, pair)):
                raise InputError(
                    f"{name} is {value!r}. Give a number from 0 to 1, or two: parental and hybrid."
                )
            object.__setattr__(self, name, pair[0] if pair[0] == pair[1] else pair)
        check_assignment(self.assignment)

    @classmethod
    @taking_whole_floats
    def published(cls, number: int, detection: str = "high", occasions: int = 5) -> "SurveyDesign":
        """A design of Santostasi et al. (2019).

        Args:
            number: The states differ in detection (1), in classing (2) or in neither (3).
            detection: "high" or "low".
            occasions: How many searches there are. The paper has 5 and 10.

        Returns:
            The design.
        """
        check_whole("design", number, 1, len(_PUBLISHED))
        if detection not in ("high", "low"):
            raise InputError(f"detection is '{detection}'. Choose from: high, low.")
        values = _PUBLISHED[number]
        return cls(occasions=occasions, detection=values[detection], classing=values["classing"])


def true_model(design: SurveyDesign) -> Model:
    """The model in which just those parameters vary by state that do so in the design."""
    survival, detection, classing = (
        "state" if isinstance(getattr(design, name), tuple) else "constant" for name in BY_STATE
    )
    return Model(survival, detection, classing=classing)


def simulate(design: SurveyDesign, rng: np.random.Generator) -> tuple[NDArray[np.int8], Floats]:
    """The histories of the animals that were seen, and the true prevalence among the living."""
    state = (rng.random(design.animals) >= design.initial).astype(int)
    survives, detected, classed = (
        rng.random((design.animals, design.occasions))
        < np.broadcast_to(getattr(design, name), 2)[state, None]
        for name in BY_STATE
    )
    survives[:, 0] = True
    alive = np.logical_and.accumulate(survives, axis=1)
    seen = alive & detected
    if design.assignment == "first":
        classed &= seen.cumsum(axis=1) == 1
    events = np.where(seen, np.where(classed, PARENTAL + state[:, None], UNCLASSED), MISSED)
    with np.errstate(invalid="ignore"):
        truth = state @ alive / alive.sum(axis=0)
    return events[seen.any(axis=1)].astype(np.int8), truth


def _is_chance(value: object) -> bool:
    return isinstance(value, Real) and 0 <= float(value) <= 1
