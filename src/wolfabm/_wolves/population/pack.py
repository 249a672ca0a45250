"""One pack, which also stands for its territory. pack.pxd gives the C types."""

from typing import Any

from ..._kinship.kernel import Lineage
from .animal import Sex
from .copier import Copier
from .wolf import Wolf


class Pack:
    """A pack. It changes only through `Population`'s verbs.

    Attributes:
        id: Its number, as in the events.
        name: Its name in the population file, or else its number as text.
        founded_year: The year in which it was founded; 0 for those of the population file.
        breeding_female: The female breeder, or None.
        breeding_male: The male breeder, or None.
        size_limit: How many members the territory supports this year. A step may set it.
    """

    def __init__(self, pack_id: int, name: str | None, founded_year: int) -> None:
        self.id = pack_id
        self.name = name or str(pack_id)
        self.founded_year = founded_year
        self.breeding_female: Wolf | None = None
        self.breeding_male: Wolf | None = None
        self.size_limit = self._site = 0
        self._members: list[Wolf] = []
        self._deposed: tuple[int, ...] = ()
        self._outside_sire_ancestry: float | None = None
        #: What all pups of the present pair share, from their first litter on.
        self._pair_lineage: Lineage | None = None
        self._state: dict[str, Any] | None = None

    @property
    def state(self) -> dict[str, Any]:
        """Whatever plugins want to remember about this pack."""
        if self._state is None:
            self._state = {}
        return self._state

    @state.setter
    def state(self, state: dict[str, Any]) -> None:
        self._state = state

    @property
    def members(self) -> list[Wolf]:
        """Every wolf in it, in a new list."""
        return self._members[:]

    @property
    def size(self) -> int:
        """The number of members, pups included."""
        return len(self._members)

    @property
    def room(self) -> int:
        """Its size limit less its size: negative if it is above the limit."""
        return self.size_limit - len(self._members)

    @property
    def oldest_age(self) -> int:
        """The age of its oldest member."""
        return self._oldest_age()

    @property
    def breeders(self) -> list[Wolf]:
        """The breeders that it has, the female first."""
        return [wolf for wolf in (self.breeding_female, self.breeding_male) if wolf is not None]

    @property
    def subordinates(self) -> list[Wolf]:
        """Every member but the breeders, pups included."""
        return self._subordinates()

    @property
    def has_pair(self) -> bool:
        """Whether it has both breeders."""
        return self.breeding_female is not None and self.breeding_male is not None

    @property
    def awaits_litter(self) -> bool:
        """Whether its breeding female carries the litter of a sire from outside the population."""
        return self._outside_sire_ancestry is not None

    def breeder(self, sex: Sex) -> Wolf | None:
        """The breeder of one sex.

        Args:
            sex: "F" or "M".

        Returns:
            The wolf, or None if the place is vacant.
        """
        return self.breeding_female if sex == "F" else self.breeding_male

    # These two stand apart from their properties, whose locals a .pxd file cannot type.

    def _oldest_age(self) -> int:
        oldest = 0
        for wolf in self._members:
            oldest = max(oldest, wolf.age)
        return oldest

    def _subordinates(self) -> list[Wolf]:
        return [wolf for wolf in self._members if not wolf.is_breeder]

    def _fork(self, copier: Copier) -> "Pack":
        """A copy with the copies of its wolves. Its lineage and state are still the original's."""
        twin = copier.twins[self] = Pack.__new__(Pack)
        twin.id, twin.name, twin.founded_year = self.id, self.name, self.founded_year
        twin.size_limit, twin._deposed, twin._site = self.size_limit, self._deposed, self._site
        twin._outside_sire_ancestry = self._outside_sire_ancestry
        twin._pair_lineage, twin._state = self._pair_lineage, self._state
        twin.breeding_female = twin.breeding_male = None
        twin._members = [copier.twins[wolf] for wolf in self._members]
        for wolf in twin._members:
            wolf.pack = twin
            if wolf.is_breeder:
                twin._seat(wolf)
        return twin

    def _seat(self, wolf: Wolf) -> None:
        wolf.is_breeder = True
        if wolf._is_female:
            self.breeding_female = wolf
        else:
            self.breeding_male = wolf

    def _unseat(self, wolf: Wolf) -> None:
        wolf.is_breeder = False
        self._pair_lineage = None
        if wolf is self.breeding_female:
            self.breeding_female = None
            # Without her rank she raises no litter.
            self._outside_sire_ancestry = None
        else:
            self.breeding_male = None

    def __repr__(self) -> str:
        return f"<Pack {self.name}: {self.size} wolves, {len(self.breeders)} of them breeders>"
