"""One wolf, as a Mesa agent."""

from functools import cached_property
from typing import Any

import mesa

from .animal import Animal


class Wolf(Animal, mesa.Agent):
    """A wolf. A step may set `age` and use `state`; all else changes through `Population`'s verbs.

    `age` is the year of life it is in: 0 at birth, 1 pup, 2 yearling, 3 and up adult. `ancestry`
    is 1 for a pure wolf. `pack` is None for a disperser, and `has_bred` where it is unknown.
    """

    pos = None

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        # Agent.__init__ is never called: registering with Mesa costs more than a pup's short
        # life, so the model does it when its agents are read.
        raise TypeError("only the population makes wolves: use pop.arrive or pop.bear")

    @cached_property
    def state(self) -> dict[str, Any]:
        """Whatever plugins want to remember about this wolf."""
        return {}

    def remove(self) -> None:
        """Mesa's way to take an agent out. The wolf dies, with the cause "removed"."""
        if self.is_alive:
            self.model.population.kill(self, cause="removed")
        self.model._unregister(self)

    def __repr__(self) -> str:
        home = f" of pack {self.pack.name}" if self.pack else ""
        status = f"{self.role}{home}" if self.is_alive else "gone"
        return f"<Wolf {self.unique_id}: {self.sex}, age {self.age}, {status}>"
