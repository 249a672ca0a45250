"""All that a step can ask about the population. `Population` adds the verbs that change it."""

from collections import defaultdict
from collections.abc import Iterable

from ..._core.setup import Setup, Table
from .animal import Sex
from .events import Event, EventLog
from .mates import AssortativeMatePool, MatePool
from .pack import Pack
from .registry import PackRegistry
from .tables import Census, Habitat, Mating
from .wolf import Wolf

_NO_AGE_LIMIT = 2**31 - 1


class Roster:
    """Every list that it gives is a new one, so a step can change the population in a loop."""

    def __init__(self, setup: Setup, replicate: int, keep_events: bool) -> None:
        self.year = 0
        self.habitat = setup.table(Habitat)
        self.mating = setup.table(Mating)
        self.registry = PackRegistry(self.habitat, setup.stream(replicate, "pack size limits"))
        self._setup = setup
        self._wolves: dict[int, Wolf] = {}
        self._dispersers: dict[int, Wolf] = {}
        self._packs = self.registry._packs
        self._log = EventLog(keep_events)
        # Read in the hottest loops, where a table's attributes are too slow.
        self._kinship = self.registry._kinship
        self._max_packs = self.habitat.max_packs
        self._mature_age = self.mating.mature_age
        self._max_relatedness = self.mating.max_relatedness
        self._tallies: defaultdict[str, float] = defaultdict(int)

    @property
    def wolves(self) -> list[Wolf]:
        return list(self._wolves.values())

    @property
    def dispersers(self) -> list[Wolf]:
        return list(self._dispersers.values())

    @property
    def packs(self) -> list[Pack]:
        return list(self._packs.values())

    @property
    def size(self) -> int:
        """The number of living wolves, pups included."""
        return len(self._wolves)

    @property
    def vacancies(self) -> int:
        return self._max_packs - len(self._packs)

    def find(self, wolf_id: int | None) -> Wolf | None:
        """The living wolf with this id, if there is one."""
        return None if wolf_id is None else self._wolves.get(wolf_id)

    def table(self, kind: type[Table]) -> Table:
        """A table that steps share, by its class."""
        return self._setup.table(kind)

    def events(
        self, kind: str | None = None, cause: str | None = None, *, all_years: bool = False
    ) -> list[Event]:
        """What has happened this year, in order."""
        return self._log.select(kind, cause, all_years)

    def aged(
        self, youngest: int, oldest: int | None = None, in_pack: bool | None = None
    ) -> list[Wolf]:
        """The wolves within an age range: all of them, or only those in a pack or in none."""
        highest = _NO_AGE_LIMIT if oldest is None else oldest
        wolves = self._dispersers if in_pack is False else self._wolves
        return [
            wolf
            for wolf in wolves.values()
            if youngest <= wolf.age <= highest and not (wolf.pack is None and in_pack)
        ]

    def mature(self, wolves: Iterable[Wolf], sex: Sex | None = None) -> list[Wolf]:
        """Those of the wolves that are old enough to become breeders."""
        age = self._mature_age
        return [wolf for wolf in wolves if wolf.age >= age and (sex is None or wolf.sex == sex)]

    def is_admixed(self, wolf: Wolf) -> bool:
        """Whether the census counts it as a hybrid."""
        return wolf.ancestry <= self.table(Census).admixed_up_to

    def relatedness(self, one: Wolf, other: Wolf) -> float:
        """The additive relationship over the whole pedigree: 0.5 for outbred full siblings."""
        if one is other or one.model is not other.model:
            return self.registry.relatedness(one, other)
        return self._kinship.relatedness(one._lineage, other._lineage)

    def too_related(self, one: Wolf, other: Wolf) -> bool:
        return self.relatedness(one, other) > self._max_relatedness

    def mate_pool(self, candidates: Iterable[Wolf]) -> MatePool:
        """A pool whose `take(chooser, rng)` follows the scenario's `mating` table."""
        pool = AssortativeMatePool if self.mating.choice == "assortative" else MatePool
        return pool(candidates, self.too_related)
