"""The population as a step sees it while it serves some regions alone."""

from collections.abc import Callable, Sequence
from math import inf
from random import Random
from typing import TYPE_CHECKING, Any

from ..population.pack import Pack
from ..population.wolf import Wolf
from .regional_census import count_into

if TYPE_CHECKING:
    from .regional_steps import Part, Round


#: What is the same for any part: values, and what acts on or asks about given wolves.
SAME_AS_THE_WHOLE = frozenset(
    {
        *("year", "calendar_year", "habitat", "mating", "parental_care", "sites", "state"),
        *("registry", "genes", "site_of", "is_admixed", "mature", "relatedness", "too_related"),
        *("mate_pool", "pool", "allowed_mates", "choose_mate", "death_trials", "litter_factor"),
        *("vacancies_near", "count_near", "crowding", "vacancy_trials", "reserve"),
        *("kill", "kill_all", "emigrate", "disperse", "move", "scatter", "join", "promote"),
        *("depose", "dissolve", "sterilise", "conceive"),
    }
)


class RegionalView:
    """Its lists hold the wolves and packs that were in the regions when it was made, and those
    that it adds. See `Population` for the methods."""

    def __init__(self, whole: Any, regions: frozenset[int]) -> None:
        self.whole, self._regions = whole, regions
        self._wolves: list[Wolf] = []
        self._packs: list[Pack] = []
        self._known: set[Wolf] = set()
        #: While a step runs by region: the step's round, and this view's part in it.
        self._round: Round | None = None
        self._part: Part | None = None

    @classmethod
    def of(cls, whole: Any, regions: frozenset[int]) -> "RegionalView":
        return views_of(whole, [regions])[0]

    def __getattr__(self, name: str) -> Any:
        if name not in SAME_AS_THE_WHOLE:
            raise AttributeError(
                f"a region has no '{name}' of its own. For the whole population's, "
                f"ask pop.whole.{name}"
            )
        return getattr(self.whole, name)

    @property
    def wolves(self) -> list[Wolf]:
        return [wolf for wolf in self._wolves if wolf.is_alive]

    @property
    def dispersers(self) -> list[Wolf]:
        return [wolf for wolf in self.wolves if wolf.pack is None]

    @property
    def packs(self) -> list[Pack]:
        return [pack for pack in self._packs if pack.size]

    @property
    def subordinates(self) -> list[Wolf]:
        return [wolf for wolf in self.wolves if wolf.pack is not None and not wolf.is_breeder]

    @property
    def size(self) -> int:
        return len(self.wolves)

    @property
    def vacancies(self) -> int:
        places = self.whole._places
        sites = (site for name in self.regions for site in places.land.sites_by_region[name])
        return sum(map(places.free, sites))

    @property
    def regions(self) -> tuple[str, ...]:
        return tuple(self.whole.regions[number] for number in sorted(self._regions))

    def in_region(self, *names: str) -> "RegionalView":
        numbers = frozenset(map(self.whole._places.land.region_number, names))
        return RegionalView.of(self.whole, numbers & self._regions)

    def aged(
        self, youngest: int, oldest: int | None = None, in_pack: bool | None = None
    ) -> list[Wolf]:
        highest = inf if oldest is None else oldest
        return [
            wolf
            for wolf in self.wolves
            if youngest <= wolf.age <= highest and in_pack in (None, wolf.pack is not None)
        ]

    def find(self, wolf_id: int | None) -> Wolf | None:
        wolf = self.whole.find(wolf_id)
        if len(self._known) < len(self._wolves):
            self._known = set(self._wolves)
        return wolf if wolf in self._known else None

    def past(self, column: str, year: int) -> float | None:
        rows = self.whole._regional_history[year]
        parts = [rows[number][column] for number in sorted(self._regions)]
        return None if None in parts else sum(parts)

    def table(self, kind: Any) -> Any:
        return (self.whole if self._part is None else self._part.setup).table(kind)

    def count(self) -> dict[str, float | None]:
        return count_into({}, self.whole, self.wolves, self.dispersers, self.packs)

    def grow_older(self) -> None:
        for wolf in self.wolves:
            wolf.age += 1

    def bear(self, *args: Any, **kwargs: Any) -> list[Wolf]:
        pups = self.whole.bear(*args, **kwargs)
        self._wolves += pups
        return pups

    def found(self, *args: Any, **kwargs: Any) -> Pack:
        self._packs.append(self.whole.found(*args, **kwargs))
        return self._packs[-1]

    def arrive(self, *args: Any, site: Any = None, **kwargs: Any) -> Wolf:
        if site is None:
            site = self.whole.sites[self.whole._places.entry(self._regions)]
        self._wolves.append(self.whole.arrive(*args, site=site, **kwargs))
        return self._wolves[-1]

    def scale_death_odds(self, factor: float) -> None:
        self.whole._scale_death_odds(factor, self._regions)

    def tally(self, column: str, amount: float = 1, *, at: Any = None) -> None:
        if at is None and len(self._regions) == 1:
            land = self.whole._places.land
            at = land.sites[land.sites_by_region[self.regions[0]][0]]
        self.whole.tally(column, amount, at=at)

    def share(
        self, parameter: str, total: int, rng: Random, claim: Callable[[Any], int] | None = None
    ) -> int:
        if self._round is None or self._sets(parameter):
            return total
        return self._round.share(self, parameter, total, rng, claim)

    def common(self, drawn: Any) -> Any:
        return drawn if self._round is None else self._round.common(drawn)

    def scope_of(self, parameter: str) -> Any:
        return self if self._sets(parameter) else self.whole

    def _sets(self, parameter: str) -> bool:
        return self._part is not None and parameter in self._part.own


def views_of(whole: Any, groups: Sequence[frozenset[int]]) -> list[RegionalView]:
    """A view of each group of regions, from one pass over the population."""
    views = [RegionalView(whole, regions) for regions in groups]
    by_region = [RegionalView(whole, frozenset())] * len(whole.regions)
    for view in views:
        for region in view._regions:
            by_region[region] = view
    whole._places.sort_into(whole.wolves, [view._wolves for view in by_region])
    whole._places.sort_into(whole.packs, [view._packs for view in by_region])
    return views
