"""One wolf, as a Mesa agent."""

from functools import cached_property
from typing import Any

import mesa

from .animal import Animal


class Wolf(Animal, mesa.Agent):
    """A wolf. A step may set `age` and use `state`; all else changes through `Population`'s verbs.

    Attributes:
        unique_id: Its number in the pedigree and the events.
        name: Its id in the population file, if it came from there.
        sex: "F" or "M".
        age: The year of life it is in: 0 at birth, 1 pup, 2 yearling, 3 and up adult.
        birth_year: The model's year in which it was born.
        mother_id: Its mother's `unique_id`, or None if she is unknown.
        father_id: Its father's, or None.
        ancestry: Its share of wolf ancestry: 1 for a pure wolf.
        inbreeding: Its inbreeding coefficient F, by the whole pedigree.
        pack: Its pack, or None for a disperser.
        is_alive: False once it has died or emigrated.
        is_breeder: Whether it holds its pack's place for a breeder of its sex.
        is_fertile: False once it is sterilised.
        has_bred: Whether it has had a pup, or None where that is unknown.
        model: The `WolfModel` that it lives in.
        pos: Mesa's place for a position, which wolfabm does not use.
    """

    pos = None

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        # Agent.__init__ is never called: registering with Mesa costs more than a pup's short
        # life, so the model does it when its agents are read.
        raise TypeError("only the population makes wolves: use pop.arrive or pop.bear")

    @cached_property
    def state(self) -> dict[str, Any]:
        """Whatever plugins want to remember about this wolf. Plain values go into wolves.csv."""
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
