"""All that a step can ask about the population. `Population` adds the verbs that change it."""

from collections import Counter
from collections.abc import Iterable

from .._core.setup import Setup, Table
from .events import Event, EventLog
from .mates import AssortativeMatePool, MatePool
from .pack import Pack
from .registry import PackRegistry
from .tables import Census, Habitat, Mating
from .wolf import Sex, Wolf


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
        self._tallies: Counter[str] = Counter()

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
        return self.habitat.max_packs - len(self._packs)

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

    def mature(self, wolves: Iterable[Wolf], sex: Sex | None = None) -> list[Wolf]:
        """Those of the wolves that are old enough to become breeders."""
        age = self.mating.mature_age
        if sex is None:
            return [wolf for wolf in wolves if wolf.age >= age]
        return [wolf for wolf in wolves if wolf.age >= age and wolf.sex == sex]

    def is_admixed(self, wolf: Wolf) -> bool:
        """Whether the census counts it as a hybrid."""
        return wolf.ancestry <= self.table(Census).admixed_up_to

    def relatedness(self, one: Wolf, other: Wolf) -> float:
        return self.registry.relatedness(one, other)

    def too_related(self, one: Wolf, other: Wolf) -> bool:
        return self.registry.relatedness(one, other) > self.mating.max_relatedness

    def mate_pool(self, candidates: Iterable[Wolf]) -> MatePool:
        """A pool whose `take(chooser, rng)` follows the scenario's `mating` table."""
        pool = AssortativeMatePool if self.mating.choice == "assortative" else MatePool
        return pool(candidates, self.too_related)
