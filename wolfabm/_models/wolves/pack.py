"""One pack, which also stands for its territory. pack.pxd gives the C types."""

from .animal import Sex
from .wolf import Wolf


class Pack:
    """A pack. It changes only through `Population`'s verbs."""

    def __init__(self, pack_id: int, name: str | None, founded_year: int) -> None:
        self.id = pack_id
        self.name = name or str(pack_id)
        self.founded_year = founded_year
        self.breeding_female: Wolf | None = None
        self.breeding_male: Wolf | None = None
        #: How many members the territory supports this year.
        self.size_limit = 0
        self._members: list[Wolf] = []
        self._deposed: tuple[int, ...] = ()
        self._outside_sire_ancestry: float | None = None

    @property
    def members(self) -> list[Wolf]:
        return self._members.copy()

    @property
    def size(self) -> int:
        return len(self._members)

    @property
    def oldest_age(self) -> int:
        return self._oldest_age()

    @property
    def breeders(self) -> list[Wolf]:
        return [wolf for wolf in (self.breeding_female, self.breeding_male) if wolf]

    @property
    def subordinates(self) -> list[Wolf]:
        """Every member but the breeders, pups included."""
        return self._subordinates()

    @property
    def has_pair(self) -> bool:
        return self.breeding_female is not None and self.breeding_male is not None

    @property
    def awaits_litter(self) -> bool:
        """Whether its breeding female carries the litter of a sire from outside the population."""
        return self._outside_sire_ancestry is not None

    def breeder(self, sex: Sex) -> Wolf | None:
        return self.breeding_female if sex == "F" else self.breeding_male

    # These two stand apart from their properties, whose locals a .pxd file cannot type.

    def _oldest_age(self) -> int:
        oldest = 0
        for wolf in self._members:
            oldest = max(oldest, wolf.age)
        return oldest

    def _subordinates(self) -> list[Wolf]:
        return [wolf for wolf in self._members if not wolf.is_breeder]

    def _seat(self, wolf: Wolf) -> None:
        wolf.is_breeder = True
        if wolf.sex == "F":
            self.breeding_female = wolf
        else:
            self.breeding_male = wolf

    def _unseat(self, wolf: Wolf) -> None:
        wolf.is_breeder = False
        if wolf is self.breeding_female:
            self.breeding_female = None
            # Without her rank she raises no litter.
            self._outside_sire_ancestry = None
        else:
            self.breeding_male = None

    def _drop(self, wolf: Wolf) -> None:
        # From the end, where the pups are, who are the most likely to go.
        position = len(self._members) - 1
        while self._members[position] is not wolf:
            position -= 1
        del self._members[position]

    def __repr__(self) -> str:
        return f"<Pack {self.name}: {self.size} wolves, {len(self.breeders)} of them breeders>"
