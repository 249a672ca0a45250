"""A model's equations as flows between stages, for many runs at once.

The projection, the random draws and the matrix are all made from the same flows.
"""

from collections.abc import Mapping, Sequence
from typing import ClassVar, NamedTuple

import numpy as np

#: Parameters by dotted key, each with a value for every run. NaN is "not set".
Rates = Mapping[str, np.ndarray]
#: A group's name and a stage's name.
State = tuple[str, str]

ADMIXED = "admixed"


class Flow(NamedTuple):
    """`rate` is the chance of a move, or for births the young of one sex for each female."""

    source: State
    target: State
    rate: np.ndarray
    is_birth: bool = False


class Equations:
    """Counts are arrays of runs × states, for one sex. Genes flow only into the admixed group."""

    stages: ClassVar[tuple[str, ...]]
    #: The stages whose females are held against the extinction threshold, and their name.
    mature_stages: ClassVar[tuple[str, ...]]
    mature_name: ClassVar[str]
    #: Whether a group that climbs back to the threshold stops counting as extinct.
    can_recover: ClassVar[bool]

    def __init__(self, rates: Rates) -> None:
        self.rates = rates
        self.runs = len(rates["census.extinct_below"])
        self.groups = [*self.parental_groups(), ADMIXED]
        self.states = [(group, stage) for group in self.groups for stage in self.stages]
        self.index = {state: position for position, state in enumerate(self.states)}

    def parental_groups(self) -> Sequence[str]:
        raise NotImplementedError

    def vital_rates(self) -> Sequence[str]:
        """The keys of the parameters that the growth rate's sensitivity is found for."""
        raise NotImplementedError

    def start(self, deviates: np.ndarray) -> np.ndarray:
        """The counts of year 0. `deviates` are standard normal, runs × groups, or all 0."""
        raise NotImplementedError

    def flows(self, males: np.ndarray) -> Sequence[Flow]:
        raise NotImplementedError

    def matrix(self, males: np.ndarray) -> np.ndarray:
        """Runs × target state × source state."""
        matrix = np.zeros((self.runs, len(self.states), len(self.states)))
        for flow in self.flows(males):
            matrix[:, self.index[flow.target], self.index[flow.source]] += flow.rate
        return matrix

    def block(self, group: str) -> slice:
        """Where a group's stages stand among the states."""
        first = self.index[group, self.stages[0]]
        return slice(first, first + len(self.stages))


def share(part: np.ndarray, whole: np.ndarray, of_nobody: float = 0) -> np.ndarray:
    return np.divide(part, whole, out=np.full(np.shape(part), of_nobody, float), where=whole > 0)
