"""A wolf's state, apart from Mesa so that it can be compiled. animal.pxd gives the C types."""

from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from ..._kinship.kernel import Lineage
    from .pack import Pack

Sex = Literal["F", "M"]
Role = Literal["breeder", "subordinate", "disperser"]


class Animal:
    """Only the population makes wolves: see its verbs `bear` and `arrive`."""

    model: Any
    unique_id: int
    #: Its id in the population file.
    name: str | None
    sex: Sex
    age: int
    ancestry: float
    inbreeding: float
    pack: "Pack | None"
    birth_year: int
    mother_id: int | None
    father_id: int | None
    has_bred: bool | None
    is_alive: bool
    is_breeder: bool
    is_fertile: bool
    #: Compiled, it is quicker to ask than `sex`.
    _is_female: bool
    _lineage: "Lineage"
    #: With [genetics], its genome or what will give it: see `Heredity`. Forks share it.
    _genome: Any
    #: Its site's number, which is its pack's. 0 where there are no sites.
    _site: int
    #: Whose realised survival it counts for: see `fates.py`.
    _cohort: int

    @property
    def is_pup(self) -> bool:
        """Whether it is of age 0 or 1."""
        return self.age <= 1

    @property
    def is_yearling(self) -> bool:
        """Whether it is of age 2."""
        return self.age == 2

    @property
    def is_adult(self) -> bool:
        """Whether it is of age 3 or more."""
        return self.age >= 3

    @property
    def is_deposed(self) -> bool:
        """Whether it lost its place as a breeder of this pack during this year."""
        return self.pack is not None and self.unique_id in self.pack._deposed

    @property
    def role(self) -> Role:
        """Its social class: "breeder", "subordinate" or "disperser"."""
        if self.is_breeder:
            return "breeder"
        return "disperser" if self.pack is None else "subordinate"

    def _copy_from(self, wolf: "Animal") -> None:
        """Takes all but the model, the pack and the lineage, of which a fork has its own."""
        self.unique_id, self.name, self.sex = wolf.unique_id, wolf.name, wolf.sex
        self.age, self.birth_year, self.has_bred = wolf.age, wolf.birth_year, wolf.has_bred
        self.ancestry, self.inbreeding = wolf.ancestry, wolf.inbreeding
        self.mother_id, self.father_id = wolf.mother_id, wolf.father_id
        self._genome = wolf._genome
        self.is_alive, self.is_breeder = wolf.is_alive, wolf.is_breeder
        self.is_fertile, self._site = wolf.is_fertile, wolf._site
        self._is_female, self._cohort = wolf._is_female, wolf._cohort
