"""All that a step can ask about the population. `Population` adds the verbs that change it."""

from collections.abc import Iterable, Sequence
from functools import partial
from math import inf
from random import Random
from typing import Any

import cython

from ..._core.model_type import start_year_of
from ..._core.setup import Setup, Table
from .animal import Sex
from .events import Event
from .lands import land_for
from .living import Living
from .log import EventLog
from .mates import AssortativeMatePool, MatePool, graded_weights, weighted_index
from .near_mates import NearPool, RegionPools
from .pack import Pack
from .places import Places
from .regional_steps import regional_steps
from .registry import PackRegistry
from .tables import Census, Habitat, Mating, ParentalCare
from .wolf import Wolf

if not cython.compiled:
    from ..._core.stream import successes
    from .census import count_packs, count_wolves


class Roster:
    """Every list that it gives is a new one, so a step can change the population in a loop."""

    def __init__(self, model: Any, setup: Setup, replicate: int, keep_events: bool) -> None:
        self._model = model
        self.year = 0
        self.state: dict[str, Any] = {}
        self.registry = PackRegistry(setup.stream(replicate, "pack size limits"))
        self._wolves = Living()
        self._dispersers: dict[Wolf, Wolf] = {}  # an ordered set
        self._packs = self.registry._packs
        self._kinship = self.registry._kinship
        self._log = EventLog(keep_events)
        self._hooks: Any = None  # `Hooks`, if any step has one
        self._tells_births = self._weighs_mates = self._asks_odds = False
        self._asks_survival = self._asks_litters = self._asks_settlement = False
        self._tells_emigrants = False
        self.genes: Any = None
        self._heredity: Any = None
        self._odds = 1.0
        land = land_for(setup)
        self._places: Any = land and Places(land, setup.stream(replicate, "places"))
        #: Each past census, as a row for each region. Forks share the rows.
        self._regional_history: list[Any] = []
        self._use(setup)

    def _use(self, setup: Setup) -> None:
        """Takes the tables in force. Nowhere else may a parameter be kept."""
        self._setup = setup
        self.habitat, self.mating = setup.table(Habitat), setup.table(Mating)
        self.parental_care = setup.table(ParentalCare)
        self._regional: Any = None
        self._is_linked = False
        if self._places is not None:
            self._use_land(setup)
        census = setup.table(Census)
        self.registry._use(self.habitat)
        # Read in the hottest loops, where a table's attributes are too slow.
        self._max_packs = self.habitat.max_packs
        self._mature_age = self.mating.mature_age
        self._avoids_close_kin = self.mating.max_relatedness is None
        self._max_relatedness = self.mating.max_relatedness or 0.0
        self._pool = AssortativeMatePool if self.mating.choice == "assortative" else MatePool
        self._assortment = self.mating.assortment if self._pool is MatePool else 0.0
        self._admixed_up_to, self._related_above = census.admixed_up_to, census.related_above
        self._extinct_below = census.extinct_below

    def _use_land(self, setup: Setup) -> None:
        land: Any = land_for(setup)
        self._places.use(land)
        self._is_linked = land.map is None
        if self._is_linked:
            self.habitat = self.habitat.model_copy(update={"max_packs": land.territories})
        self._regional = regional_steps(setup, land)

    @property
    def calendar_year(self) -> int | None:
        """The scenario's `start_year` plus `year`, or None if it has no `start_year`."""
        start = start_year_of(self._setup.settings)
        return None if start is None else start + self.year

    @property
    def wolves(self) -> list[Wolf]:
        """Every living wolf, in the order of their ids."""
        return self._wolves.all()[:]

    @property
    def subordinates(self) -> list[Wolf]:
        """The members of packs who are not breeders, pups included."""
        return [w for w in self._wolves.all() if w.pack is not None and not w.is_breeder]

    @property
    def dispersers(self) -> list[Wolf]:
        """The wolves in no pack."""
        return list(self._dispersers.values())

    @property
    def packs(self) -> list[Pack]:
        """Every pack, the oldest first."""
        return list(self._packs.values())

    @property
    def size(self) -> int:
        """The number of living wolves, pups included."""
        return self._wolves.size

    @property
    def vacancies(self) -> int:
        """The number of free territories: 0 also while a lowered limit is below the packs."""
        return self._vacancies()

    def _vacancies(self) -> int:
        if self._is_linked:
            return self._places.vacancies()
        return max(self._max_packs - len(self._packs), 0)

    def find(self, wolf_id: int | None) -> Wolf | None:
        """Looks up a living wolf.

        Args:
            wolf_id: A `unique_id`, or None as for an unknown parent.

        Returns:
            The wolf, or None if no living one has that id.
        """
        return None if wolf_id is None else self._wolves.find(wolf_id)

    def table(self, kind: type[Table]) -> Table:
        """Looks up a table that steps share.

        Args:
            kind: Its class, which a step names in `shared_tables`.

        Returns:
            The table, with this year's values.
        """
        return self._setup.table(kind)

    def events(
        self, kind: str | None = None, cause: str | None = None, *, all_years: bool = False
    ) -> list[Event]:
        """What has happened this year.

        Args:
            kind: Only events of this kind, such as "died".
            cause: Only events with this cause.
            all_years: Past years too. A run keeps them only with `save = ["events"]`.

        Returns:
            The events, in order.
        """
        return self._log.select(kind, cause, all_years)

    def count(self) -> dict[str, float | None]:
        """Takes a census now, wherever the year stands.

        Returns:
            The columns of `yearly.csv` that describe the living, such as `wolves` and `packs`, but
            none of those that add up over a year, such as `births`.
        """
        return self._count_into({})

    def _count_into(self, row: dict[str, float | None]) -> dict[str, float | None]:
        count_wolves(row, self._wolves.all(), len(self._dispersers), self._admixed_up_to)
        count_packs(row, self._packs, self._kinship, self._related_above)
        return row

    def aged(
        self, youngest: int, oldest: int | None = None, in_pack: bool | None = None
    ) -> list[Wolf]:
        """Selects wolves by age.

        Args:
            youngest: The lowest age.
            oldest: The highest age, if there is one.
            in_pack: True for residents alone, and False for dispersers alone.

        Returns:
            The living wolves that fit.
        """
        highest = inf if oldest is None else oldest
        wolves = list(self._dispersers) if in_pack is False else self._wolves.all()
        found = [wolf for wolf in wolves if youngest <= wolf.age <= highest]
        return [wolf for wolf in found if wolf.pack is not None] if in_pack else found

    def mature(self, wolves: Iterable[Wolf], sex: Sex | None = None) -> list[Wolf]:
        """Selects wolves that are old enough to become breeders.

        Args:
            wolves: Those to select from.
            sex: "F" or "M", for one sex alone.

        Returns:
            The wolves that fit, in their order.
        """
        return [wolf for wolf in wolves if wolf.age >= self._mature_age and sex in (None, wolf.sex)]

    def is_admixed(self, wolf: Wolf) -> bool:
        """Classes a wolf as the census does.

        Args:
            wolf: Any wolf.

        Returns:
            Whether it counts as a hybrid.
        """
        return wolf.ancestry <= self._admixed_up_to

    def relatedness(self, one: Wolf, other: Wolf) -> float:
        """The additive relationship over the whole pedigree.

        Args:
            one: A wolf, alive or not.
            other: Another, or the same.

        Returns:
            0.5 for outbred full siblings, and 1 plus its inbreeding for a wolf with itself.
        """
        if one is other or one.model is not self._model or other.model is not self._model:
            return self.registry.relatedness(one, other)
        return self._kinship.relatedness(one._lineage, other._lineage)

    def too_related(self, one: Wolf, other: Wolf) -> bool:
        """Judges a pair by `mating.avoid`, or else by `mating.max_relatedness`.

        Args:
            one: A wolf.
            other: Its possible mate.

        Returns:
            Whether they may not mate.
        """
        if self._avoids_close_kin:
            return _are_close_kin(one, other)
        return self.relatedness(one, other) > self._max_relatedness

    def mate_pool(self, candidates: Iterable[Wolf]) -> MatePool:
        """Gathers candidates for several choosers.

        Args:
            candidates: The possible mates.

        Returns:
            A pool whose `take(chooser, rng)` removes and returns a mate, or None. It follows the
            scenario's `mating` table and every step's `mate_weight`, and offers only near wolves.
        """
        weigh = partial(self._hooks.mate_weights, self) if self._weighs_mates else None
        if self._assortment:
            weigh = partial(graded_weights, self._assortment, weigh)
        return self._pool_of(self._pool, candidates, weigh)

    def pool(self, candidates: Iterable[Wolf]) -> MatePool:
        """Gathers candidates for several packs, with no regard to mating.

        Args:
            candidates: The wolves.

        Returns:
            A pool whose `take_any(count, rng, pack)` removes and returns random wolves that are
            near the pack, and whose `put_back(wolf)` returns one.
        """
        return self._pool_of(MatePool, candidates, None)

    def _pool_of(self, kind: Any, candidates: Iterable[Wolf], weigh: Any) -> Any:
        if self._places is None:
            return kind(candidates, self.too_related, weigh)
        make = partial(_make_pool, kind, self.too_related, weigh)
        return (RegionPools if self._is_linked else NearPool)(candidates, self._places, make)

    def allowed_mates(self, chooser: Wolf | None, candidates: Iterable[Wolf]) -> list[Wolf]:
        """Drops the candidates that a step's `mate_weight` forbids. Relatedness plays no part.

        Args:
            chooser: The wolf that needs a mate. With None, nobody is forbidden.
            candidates: The possible mates.

        Returns:
            The others, in their order.
        """
        wolves = list(candidates)
        if chooser is None or not self._weighs_mates:
            return wolves
        weights = self._hooks.mate_weights(self, chooser, wolves)
        return [wolf for wolf, weight in zip(wolves, weights, strict=True) if weight > 0]

    def choose_mate(
        self, chooser: Wolf | None, candidates: Sequence[Wolf], rng: Random
    ) -> Wolf | None:
        """Draws a mate by every step's `mate_weight`. Relatedness plays no part.

        Args:
            chooser: The wolf that needs a mate. With None, all have the same chance.
            candidates: The possible mates.
            rng: The step's stream.

        Returns:
            The mate, or None if there is no candidate or all are forbidden.
        """
        if chooser is None or not self._weighs_mates:
            return rng.choice(candidates) if candidates else None
        index = weighted_index(self._hooks.mate_weights(self, chooser, list(candidates)), rng)
        return None if index is None else candidates[index]

    def death_trials(self, wolves: Iterable[Wolf], chance: float, rng: Random) -> list[Wolf]:
        """Draws who is to die, as `mortality` does, but kills nobody.

        Args:
            wolves: Those at risk.
            chance: The chance of death. Its odds are multiplied by every step's `death_odds` and
                by `scale_death_odds`. A chance of 0 or 1 stays what it is. Then the chance to
                survive is multiplied by every step's `survival_factor`.
            rng: The step's stream, which gives one draw a wolf.

        Returns:
            Those who are to die.
        """
        by_region = None if self._places is None else self._places.odds
        if not (self._asks_odds or self._asks_survival) and by_region is None:
            return successes(rng, wolves, _with_odds(chance, self._odds))
        wolves = list(wolves)
        factors = [1.0] * len(wolves)
        if self._asks_odds:
            factors = self._hooks.factors("death_odds", self, wolves)
        if by_region is not None:
            region_of = self._places.land.region_of
            for index in range(len(factors)):
                factors[index] *= by_region[region_of[wolves[index]._site]]
        chances = [_with_odds(chance, self._odds * factor) for factor in factors]
        if self._asks_survival:
            factors = self._hooks.factors("survival_factor", self, wolves)
            for index in range(len(factors)):
                if factors[index] != 1:
                    chances[index] = 1 - (1 - min(max(chances[index], 0), 1)) * factors[index]
        return [wolves[index] for index in range(len(chances)) if rng.random() < chances[index]]

    def litter_factor(self, mother: Wolf | None) -> float:
        """Asks every step's `litter_factor`, as `reproduction` does.

        Args:
            mother: A female who is to have a litter.

        Returns:
            What multiplies her mean litter size.
        """
        if not self._asks_litters or mother is None:
            return 1.0
        return self._hooks.factors("litter_factor", self, [mother])[0]

    def _take_genes(self, genes: Any) -> None:
        self.genes, self._heredity = genes, None if genes is None else genes._heredity

    def _plan_hooks(self) -> None:
        """Call it whenever the year or a step's schedule has changed."""
        due = None if self._hooks is None else self._hooks.plan(self.year, self._regional)
        if due is not None:
            self._tells_births, self._weighs_mates, self._asks_odds, self._asks_survival = due[:4]
            self._asks_litters, self._asks_settlement, self._tells_emigrants = due[4:]


def _make_pool(kind: Any, too_related: Any, weigh: Any, candidates: list[Wolf]) -> MatePool:
    return kind(candidates, too_related, weigh)


def _are_close_kin(one: Wolf, other: Wolf) -> bool:
    mother, father = one.mother_id, one.father_id
    return (
        (mother is not None and mother in (other.mother_id, other.unique_id))
        or (father is not None and father in (other.father_id, other.unique_id))
        or one.unique_id in (other.mother_id, other.father_id)
    )


def _with_odds(chance: float, factor: float) -> float:
    if factor == 1 or not 0 < chance < 1:
        return chance
    return 1 - (1 - chance) / (1 - chance + chance * factor)
