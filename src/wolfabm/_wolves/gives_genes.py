"""What the wolf model asks of the step that gives wolves genomes."""

from typing import Any

from .._core.running_step import RunningStep
from .._core.setup import Setup
from .population.population import Population


class GivesGenes:
    __slots__ = ()

    def make_genes(self, pop: Population, running: RunningStep, setup: Setup) -> Any:
        """Returns `pop.genes`. The model calls it once, when the starting animals are in place."""
        raise NotImplementedError

    def check_years(self, name: str, setup: Setup) -> None:
        """Refuses values by year for what must hold in a whole run."""
        raise NotImplementedError

    def check_fork(self, changed: Any) -> None:
        """Refuses a fork's form of this step, if it changes any of those values."""
        raise NotImplementedError
