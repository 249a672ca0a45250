"""One animal."""

from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import mesa

from .._kinship.kernel import Lineage

if TYPE_CHECKING:
    from .pack import Pack

Sex = Literal["F", "M"]
Role = Literal["breeder", "subordinate", "disperser"]

PUP_AGE = 1
YEARLING_AGE = 2


class Wolf(mesa.Agent):
    """A wolf. A step may set `age` and use `state`; all else changes through `Population`'s verbs.

    `age` is the year of life it is in: 0 at birth, 1 pup, 2 yearling, 3 and up adult. `ancestry`
    is 1 for a pure wolf. `pack` is None for a disperser, and `has_bred` where it is unknown.
    """

    # Most wolves never differ from these, so they cost nothing at birth.
    pos = None
    name: str | None = None
    is_alive = True
    is_fertile = True

    def __init__(
        self,
        model: Any,
        unique_id: int,
        sex: Sex,
        age: int,
        ancestry: float,
        pack: "Pack | None",
        birth_year: int,
        mother_id: int | None,
        father_id: int | None,
        has_bred: bool | None,
        lineage: Lineage,
    ) -> None:
        # Agent.__init__ is skipped: registering with Mesa costs more than a pup's short life,
        # so the model does it when its agents are read.
        self.model = model
        self.unique_id: int = unique_id
        self.sex = sex
        self.age = age
        self.ancestry = ancestry
        self.pack = pack
        self.is_breeder = False
        self.birth_year = birth_year
        self.mother_id = mother_id
        self.father_id = father_id
        self.has_bred = has_bred
        self._lineage = lineage

    @property
    def is_pup(self) -> bool:
        return self.age <= PUP_AGE

    @property
    def is_yearling(self) -> bool:
        return self.age == YEARLING_AGE

    @property
    def is_adult(self) -> bool:
        return self.age > YEARLING_AGE

    @property
    def is_deposed(self) -> bool:
        """Whether it lost its place as a breeder of this pack during this year."""
        return self.pack is not None and self.unique_id in self.pack._deposed

    @property
    def role(self) -> Role:
        return "breeder" if self.is_breeder else "subordinate" if self.pack else "disperser"

    @property
    def inbreeding(self) -> float:
        return float(self._lineage.inbreeding)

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
