"""The wolves and packs: all that a step can ask and do. population.pxd gives the C types."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from math import inf
from random import Random
from typing import Any, TypeVar

import cython

from ..._core.limits import MAX_PARENTS
from ..._core.setup import Setup, Table
from ..._errors import InputError, suggest
from ..._kinship.kernel import Lineage
from ..._landscape.land import Site
from ..._landscape.moves import Kernel, moves_of
from ..limits import MAX_WOLVES
from ..parameters import Census, Habitat, Mating, ParentalCare
from ..space.land import land_for
from ..space.near_mates import NearPool, RegionPools
from ..space.places import Places
from ..space.regional_steps import regional_steps
from ..space.regional_view import RegionalView
from .animal import Sex
from .census import count_hybrids
from .copier import Copier
from .event_log import EventLog
from .events import Event
from .fates import Fates
from .living_wolves import Living
from .mate_pools import AssortativeMatePool, MatePool, graded_weights, weighted_index
from .pack import Pack
from .registry import PackRegistry
from .wolf import Wolf

if not cython.compiled:
    from ..._core.stream import successes
    from .census import count_packs, count_wolves

Value = TypeVar("Value")

# With fewer packs, the kinship matrix is small enough to hold every parent at once.
PACKS_FOR_A_NARROW_MATRIX = 100

_ENDINGS = {
    "dissolved": "dissolved_packs",
    "died out": "died_out_packs",
    "abandoned": "abandoned_packs",
}

# By how many of the pair came from a pack.
_FOUNDED_BY = ("founded_by_pairing", "founded_by_budding", "founded_by_splitting")


class Population:
    """The wolves and their packs, as a step sees them.

    Every list that it gives is a new one, so a step can change the population in a loop. With no
    map everything is near, and with linked regions whatever is in the same region.

    A verb that would break an invariant raises `ValueError` and changes nothing. A `cause` is
    free text for the event log; left out, it is the step's name.

    Attributes:
        year: The year that is running, or that has just been counted.
        habitat: The scenario's `habitat` table, with this year's values.
        mating: Its `mating` table.
        parental_care: Its `parental_care` table.
        registry: The packs and the pedigree.
        genes: The wolves' `Genes`, or None in a scenario without [genetics].
        state: A dictionary for whatever plugins want to remember about the population.
    """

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
        self._blank_row: dict[str, Any] = dict.fromkeys(setup.columns(), 0)  # never changed
        self._tallies: defaultdict[str, float] = defaultdict(int)
        self._births = self._deaths = self._admixed_emigrants = 0  # Too frequent to be tallies.
        self._fates = Fates(self._places and self._places.land)
        #: What has happened since `_take_stock` last looked.
        self._dead_mothers: list[int] = []
        self._has_lost_wolves = False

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

    # Questions

    @property
    def calendar_year(self) -> int | None:
        """The scenario's `start_year` plus `year`, or None if it has no `start_year`."""
        start = self._setup.settings.start_year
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

    # Questions about what is near

    @property
    def sites(self) -> tuple[Site, ...]:
        """The sites of the map, or one for each linked region. Empty with neither."""
        return () if self._places is None else self._places.land.sites

    @property
    def regions(self) -> tuple[str, ...]:
        """The names of the regions, if there are any."""
        return () if self._places is None else self._places.land.regions

    @property
    def whole(self) -> Any:
        """The whole population, also while the step runs for some regions alone."""
        return self

    def in_region(self, *names: str) -> Any:
        """Narrows the population to the wolves and packs that are now in some regions.

        Args:
            *names: The regions.

        Returns:
            A population with the same queries and verbs, whose lists hold only those.
        """
        if not self.regions:
            raise ValueError("the scenario has no regions")
        return RegionalView.of(self, frozenset(map(self._places.land.region_number, names)))

    def past(self, column: str, year: int) -> float | None:
        """Looks up a past census. Narrowed to regions, it gives the sum over them.

        Args:
            column: A column of `yearly.csv`.
            year: A year that has been counted, from 0.

        Returns:
            The value, or None where there is none.
        """
        return self._model.history[year][column]

    def site_of(self, holder: Wolf | Pack) -> Site | None:
        """Says where a wolf or a pack is, or last was.

        Args:
            holder: The wolf or pack.

        Returns:
            The site, or None with neither a map nor regions.
        """
        return None if self._places is None else self._places.land.sites[self._site(holder)]

    def vacancies_near(self, holder: Wolf | Pack) -> int:
        """Counts the free territories that are near.

        Args:
            holder: A wolf or a pack.

        Returns:
            Their number.
        """
        if self._places is None:
            return self.vacancies
        return self._places.vacancies_near(self._site(holder))

    def count_near(self, wolves: Iterable[Wolf]) -> list[int]:
        """Counts the wolves that are near each of some.

        Args:
            wolves: Living wolves.

        Returns:
            A number for each, with pups and the wolf itself included.
        """
        if self._places is None:
            return [self._wolves.size for _ in wolves]
        heads = self._places.heads(self._wolves.all(), 0)
        return [self._places.sum_near(self._site(wolf), heads) for wolf in wolves]

    def crowding(self, wolves: Iterable[Wolf], youngest: int) -> dict[float | None, list[Wolf]]:
        """Groups wolves by the density around them, where no near territory is vacant.

        Args:
            wolves: Living wolves.
            youngest: The lowest age that counts towards the density.

        Returns:
            The wolves by the number of near wolves for each 1000 km² of near territories. Those
            with a vacancy near are under None.
        """
        places, km2 = self._places, self.habitat.territory_km2
        if places is None:
            if self.vacancies:
                return {None: list(wolves)}
            # Packs above a lowered limit keep their land.
            area = max(len(self._packs), self._max_packs) * km2
            return {1000 * len(self.aged(youngest)) / area: list(wolves)}
        heads = places.heads(self._wolves.all(), youngest)
        groups: dict[float | None, list[Wolf]] = {}
        by_site: dict[int, list[Wolf]] = {}
        for wolf in wolves:
            site = self._site(wolf)
            group = by_site.get(site)
            if group is None:
                density = None
                if not places.vacancies_near(site) and places.territories_near(site):
                    area = max(places.territories_near(site), places.sum_near(site, places.held))
                    area *= km2
                    density = 1000 * places.sum_near(site, heads) / area
                group = by_site[site] = groups.setdefault(density, [])
            group.append(wolf)
        return groups

    def vacancy_trials(self, wolves: Iterable[Wolf], rng: Random, factor: float = 1) -> list[Wolf]:
        """Gives each wolf a trial, whose chance is the vacant share of the near territories.

        Args:
            wolves: Those that may try to settle.
            rng: The step's stream.
            factor: Multiplies that chance, as every step's `settlement_factor` does.

        Returns:
            The wolves that succeed, in their order.
        """
        if not self._asks_settlement:
            return self._vacancy_trials(wolves, rng, factor)
        listed = list(wolves)
        factors = self._hooks.factors("settlement_factor", self, listed)
        pairs = zip(listed, factors, strict=True)
        return [wolf for wolf, own in pairs if self._vacancy_trials([wolf], rng, factor * own)]

    def _vacancy_trials(self, wolves: Iterable[Wolf], rng: Random, factor: float) -> list[Wolf]:
        places = self._places
        if places is None:
            return successes(rng, wolves, factor * self.vacancies / self._max_packs)
        picked = []
        for wolf in wolves:
            site = self._site(wolf)
            if rng.random() * places.territories_near(site) < factor * places.vacancies_near(site):
                picked.append(wolf)
        return picked

    def reserve(self, wolves: Iterable[Wolf], rng: Random) -> dict[Wolf, Site | None]:
        """Gives each wolf in turn a different near vacancy, drawn by quality. Nothing is taken.

        Args:
            wolves: Those that want a territory, the first with the first choice.
            rng: The step's stream.

        Returns:
            The wolves that got one, in their order, each with its `site` for `found`.
        """
        places = self._places
        if places is None:
            return dict.fromkeys(list(wolves)[: self.vacancies])
        reserved: dict[Wolf, Any] = {}
        sites = places.land.sites
        try:
            for wolf in dict.fromkeys(wolves):
                site = places.draw_vacancy(self._site(wolf), rng)
                if site >= 0:
                    places.hold(site, 1)
                    reserved[wolf] = sites[site]
        finally:
            for each in reserved.values():
                places.hold(each.number, -1)
        return reserved

    def share(
        self, parameter: str, total: int, rng: Random, claim: Callable[[Any], int] | None = None
    ) -> int:
        """Divides a yearly number among the regions that inherit it, while a step runs by region.

        Args:
            parameter: The step's parameter that gives the number.
            total: This year's number.
            rng: The step's stream.
            claim: Counts the animals that could be taken from a population. Left out, the number
                is one of arrivals, and goes by entry sites.

        Returns:
            The part for the regions now served: all of it, unless other regions share it.
        """
        return total

    def common(self, drawn: Value) -> Value:
        """Makes a draw the same in all regions, while a step runs by region.

        Args:
            drawn: A value that should be drawn once a year.

        Returns:
            What was passed at this place in the step's first run of the year.
        """
        return drawn

    def scope_of(self, parameter: str) -> Any:
        """Says what a limit applies to, while a step runs by region.

        Args:
            parameter: The step's parameter that gives the limit.

        Returns:
            The region's population if the region sets the parameter, and otherwise the whole.
        """
        return self

    def _site_number(self, site: Site | str) -> int:
        if self._places is None:
            raise ValueError("the scenario has neither a map nor regions")
        return self._places.land.site_number(site if isinstance(site, str) else site.id)

    def _site(self, holder: Any) -> int:
        site = holder._site
        if not 0 <= site < len(self._places.held):
            raise ValueError(f"{holder} belongs to another model")
        return site

    # Verbs, through which every status changes

    def bear(
        self,
        pack: Pack,
        size: int,
        rng: Random,
        female_share: float = 0.5,
        *,
        mother: Wolf | None = None,
        father: Wolf | None = None,
    ) -> list[Wolf]:
        """Adds a litter to a pack, and then calls every step's `on_birth`.

        Args:
            pack: The pack that the pups join.
            size: The number of pups.
            rng: The step's stream, for their sexes.
            female_share: The chance that a pup is female.
            mother: A female of the pack. Left out, it is the breeding female.
            father: Any male, also one who has died since. Left out, it is the outside sire whose
                litter the mother carries, or else the breeding male.

        Returns:
            The pups, less any that `on_birth` removed. There are none if a parent is infertile.
        """
        return self._bear(pack, size, rng, female_share, mother, father)

    def _bear(
        self,
        pack: Pack,
        size: int,
        rng: Random,
        female_share: float,
        mother: Wolf | None,
        father: Wolf | None,
    ) -> list[Wolf]:
        if mother is None:
            mother = pack.breeding_female
        elif mother.sex != "F" or mother.pack is not pack:
            raise ValueError(f"{mother} is not a female of pack {pack.name}")
        ancestry = pack._outside_sire_ancestry
        by_outsider = father is None and mother is pack.breeding_female and ancestry is not None
        if father is None:
            father = None if by_outsider else pack.breeding_male
        elif father.sex != "M" or father.model is not self._model:
            raise ValueError(f"{father} is not a male of this population")
        if mother is None or (father is None and not by_outsider):
            raise ValueError(f"{pack} has no pair to breed")
        self._check_alive(mother)
        self._check_room(size)
        if by_outsider:
            pack._outside_sire_ancestry = None
        sexes: list[Sex] = ["M"] * size
        for index in range(size):
            if rng.random() < female_share:
                sexes[index] = "F"
        if not sexes or not mother.is_fertile or not (father is None or father.is_fertile):
            return []
        if father is None:  # A founder of the pedigree who is never counted among the wolves.
            father = self._new_founder("M", 0, ancestry or 0.0, None, True)
        pups = self._add_litter(pack, mother, father, sexes)
        return self._hooks.on_birth(self, pups) if self._tells_births else pups

    def arrive(
        self,
        sex: Sex,
        age: int,
        ancestry: float = 1.0,
        cause: str = "",
        *,
        has_bred: bool | None = None,
        site: Site | str | None = None,
    ) -> Wolf:
        """Adds a disperser from outside, related to nobody.

        Args:
            sex: "F" or "M".
            age: Its age, from 0.
            ancestry: Its wolf ancestry, from 0 to 1.
            cause: Why it came.
            has_bred: Whether it has had a pup, if that is known.
            site: Where it arrives, as a site or its id. Left out, it is a random entry site.

        Returns:
            The wolf.
        """
        if sex not in ("F", "M") or age < 0 or not 0 <= ancestry <= 1:
            raise ValueError('a wolf needs sex "F" or "M", an age from 0 and ancestry from 0 to 1')
        self._check_room(1)
        number = 0
        if site is not None:
            number = self._site_number(site)
        elif self._places is not None:
            number = self._places.entry(None)
        wolf = self._new_founder(sex, age, ancestry, self.year - max(age - 1, 0), has_bred)
        self._put_wolf(wolf, number)
        self._wolves.add(wolf)
        self._dispersers[wolf] = wolf
        self._count("immigrants", number)
        self._log.note("arrived", cause, wolf, None)
        return wolf

    def grow_older(self) -> None:
        """Adds a year to the age of every wolf."""
        for wolf in self._wolves.all():
            wolf.age += 1

    def kill(self, wolf: Wolf, cause: str = "") -> None:
        """A wolf dies. Its pack ends if it was the last member.

        A mother's newborn follow her once the step has ended, as `parental_care` says.

        Args:
            wolf: A living wolf.
            cause: What it died of.
        """
        self._remove(wolf, "died", cause, "died out")
        self._deaths += 1
        self._fates.note_death(wolf)
        if wolf._is_female and wolf.has_bred:
            self._dead_mothers.append(wolf.unique_id)
        if self._places is not None:
            self._places.tally("deaths", wolf._site, 1)

    def kill_all(self, wolves: Iterable[Wolf], cause: str = "") -> None:
        """Several wolves die, in their order. It is quicker than a `kill` for each.

        Args:
            wolves: Living wolves. One that is named twice dies once.
            cause: What they died of.
        """
        victims = list(wolves)
        for wolf in victims:
            self._check_alive(wolf)
        for wolf in victims:
            if wolf.is_alive:
                self.kill(wolf, cause)

    def _take_stock(self, rng: Random) -> None:
        """Draws the consequences of what a step, or the user between steps, has done."""
        if self._dead_mothers:
            mothers, chance = set(self._dead_mothers), self.parental_care.newborn_death
            self._dead_mothers = []
            for pup in self.aged(0, 0) if chance else ():
                if pup.mother_id in mothers and rng.random() < chance:
                    self.kill(pup, "orphaned")
        if self._has_lost_wolves:
            self._has_lost_wolves = False
            self._fates.look_for_extinction(self._wolves.all())

    def scale_death_odds(self, factor: float) -> None:
        """Multiplies every wolf's odds of death in `mortality`, until the next census.

        Args:
            factor: 0 or more. The factors of several calls multiply.
        """
        self._scale_death_odds(factor, None)

    def _scale_death_odds(self, factor: float, regions: frozenset[int] | None) -> None:
        if not 0 <= factor < inf:
            raise ValueError(f"a factor on the odds is a finite number of 0 or more, not {factor}")
        if regions is None:
            self._odds *= factor
        else:
            odds = enumerate(self._places.odds or [1.0] * len(self.regions))
            self._places.odds = [each * factor if at in regions else each for at, each in odds]

    def emigrate(self, wolf: Wolf, cause: str = "") -> None:
        """A wolf leaves the population for good.

        Args:
            wolf: A living wolf.
            cause: Why it left.
        """
        self._remove(wolf, "emigrated", cause, "abandoned")
        self._count("emigrants", wolf._site)
        self._admixed_emigrants += wolf.ancestry <= self._admixed_up_to
        if self._tells_emigrants:
            self._hooks.on_emigration(self, wolf)

    def disperse(self, wolf: Wolf, cause: str = "") -> None:
        """A resident leaves its pack, and its rank with it.

        Args:
            wolf: A member of a pack.
            cause: Why it left.
        """
        self._check_resident(wolf)
        self._log.note("dispersed", cause, wolf, wolf.pack)
        self._leave(wolf, "abandoned")
        self._dispersers[wolf] = wolf

    def move(self, wolf: Wolf, site: Site | str) -> None:
        """A disperser goes to another site.

        Args:
            wolf: A wolf in no pack.
            site: A site or its id. For linked regions, that is the region's name.
        """
        self._check_disperser(wolf)
        number = self._site_number(site)
        self._places.put(wolf, number)

    def scatter(self, wolves: Iterable[Wolf], kernel: Kernel, max_km: float, rng: Random) -> None:
        """Each of some dispersers draws another site, with weight quality × f(d) / d.

        With no such site it stays, and with no map nothing happens.

        Args:
            wolves: Wolves in no pack.
            kernel: f, which takes and gives an array. Its results are kept, so pass the same
                function, or an equal frozen data class, for as long as f is the same.
            max_km: The longest move.
            rng: The step's stream.
        """
        movers = list(wolves)
        for wolf in movers:
            self._check_disperser(wolf)
        if movers and self._places is not None and not self._is_linked:
            self._places.scatter(movers, moves_of(self._places.land.map, kernel, max_km), rng)

    def _check_disperser(self, wolf: Wolf) -> None:
        self._check_alive(wolf)
        if wolf.pack is not None:
            raise ValueError(f"{wolf} is in a pack, and so stays on its site")

    def join(self, wolf: Wolf, pack: Pack, cause: str = "") -> None:
        """A wolf enters a pack as a subordinate, leaving any other.

        Args:
            wolf: A living wolf.
            pack: A pack that it is not in.
            cause: Why it joined.
        """
        self._check_alive(wolf)
        self._check_exists(pack)
        if wolf.pack is pack:
            raise ValueError(f"{wolf} is in that pack already")
        self._log.note("joined", cause, wolf, pack)
        self._move(wolf, pack)

    def promote(self, wolf: Wolf, cause: str = "") -> None:
        """A subordinate becomes a breeder.

        Args:
            wolf: A member of a pack that lacks a breeder of its sex.
            cause: Why it rose.
        """
        pack = wolf.pack
        if pack is None or (pack.breeding_female if wolf._is_female else pack.breeding_male):
            raise ValueError(f"{wolf} is not in a pack that lacks a breeder of its sex")
        self._check_alive(wolf)
        self._log.note("promoted", cause, wolf, pack)
        pack._seat(wolf)

    def depose(self, wolf: Wolf, cause: str = "") -> None:
        """A breeder becomes a subordinate, marked `is_deposed` until the year ends.

        Args:
            wolf: A breeder.
            cause: Why it fell.
        """
        pack = wolf.pack
        if pack is None or not wolf.is_breeder:
            raise ValueError(f"{wolf} is not a breeder")
        self._check_alive(wolf)
        self._log.note("deposed", cause, wolf, pack)
        pack._unseat(wolf)
        pack._deposed += (wolf.unique_id,)

    def found(
        self,
        wolf: Wolf,
        mate: Wolf | None = None,
        *,
        cause: str = "",
        site: Site | str | None = None,
    ) -> Pack:
        """One wolf or a pair takes a vacant territory, as the breeders of a new pack.

        Args:
            wolf: A living wolf, which leaves any pack that it is in.
            mate: One of the other sex, if it does not settle alone.
            cause: How the pack came about.
            site: The vacancy to take, as a site or its id. Left out, it is the nearest to `wolf`.

        Returns:
            The pack.
        """
        return self._found(wolf, mate, cause, site)

    def _found(self, wolf: Wolf, mate: Wolf | None, cause: str, site: Site | str | None) -> Pack:
        founders = [wolf, mate] if mate else [wolf]
        for founder in founders:
            self._check_alive(founder)
        if mate and mate.sex == wolf.sex:
            raise ValueError(f"{wolf} and {mate} are of the same sex")
        if self._vacancies() < 1:
            raise ValueError("no territory is vacant: check pop.vacancies first")
        number = 0
        if site is not None:
            number = self._site_number(site)
            if not self._places.free(number):
                raise ValueError(f"site {self.sites[number].id} has no vacant territory")
        elif self._places is not None:
            number = self._places.nearest_vacancy(wolf._site)
        residents = len([founder for founder in founders if founder.pack is not None])
        self._count(_FOUNDED_BY[residents] if mate else "founded_alone", number)
        pack = self.registry._open_pack(self.year)
        if self._places is not None:
            self._put_pack(pack, number)
        self._count("new_packs", number)
        self._log.note("pack_founded", cause, None, pack)
        for founder in founders:
            self._log.note("settled", cause, founder, pack)
            self._move(founder, pack)
            pack._seat(founder)
        return pack

    def dissolve(self, pack: Pack, cause: str = "") -> None:
        """A pack breaks up: its members become dispersers and its territory is vacant.

        Args:
            pack: A pack that still exists.
            cause: Why it broke up.
        """
        self._check_exists(pack)
        self._end(pack, "dissolved", cause)
        for wolf in pack.members:
            self.disperse(wolf, cause)

    def sterilise(self, wolf: Wolf, cause: str = "") -> None:
        """A wolf keeps its rank and territory, but never again becomes a parent.

        Args:
            wolf: A living wolf. Nothing happens if it is sterile already.
            cause: Why it was sterilised.
        """
        self._check_alive(wolf)
        if wolf.is_fertile:
            self._log.note("sterilised", cause, wolf, wolf.pack)
            self._count("sterilised", wolf._site)
            wolf.is_fertile = False

    def conceive(self, female: Wolf, sire_ancestry: float, cause: str = "") -> None:
        """A female mates with a male from outside the population: see `Pack.awaits_litter`.

        Args:
            female: A breeding female.
            sire_ancestry: The male's wolf ancestry: 0 for a dog.
            cause: Why she did.
        """
        pack = female.pack
        if pack is None or female is not pack.breeding_female:
            raise ValueError(f"{female} is not a breeding female")
        if not 0 <= sire_ancestry <= 1:
            raise ValueError("ancestry runs from 0 to 1")
        self._check_alive(female)
        self._log.note("conceived", cause, female, pack)
        pack._outside_sire_ancestry = sire_ancestry

    def tally(
        self, column: str, amount: float = 1, *, at: Wolf | Pack | Site | None = None
    ) -> None:
        """Adds to this year's value of a census column, which starts each year at 0.

        Args:
            column: One of the step's `census_columns`.
            amount: What to add.
            at: The wolf, pack or site whose region it counts for in `regions.csv`.
        """
        if column not in self._blank_row:
            raise ValueError(
                f"'{column}' is not in the step's census_columns. "
                + suggest(column, self._blank_row)
            )
        if at is not None and self._places is not None:
            number = self._site_number(at) if isinstance(at, Site) else self._site(at)
            self._places.tally(column, number, amount)
        self._tallies[column] += amount

    # Keeping the indexes, the tallies, the pedigree and the event log in step

    def _start_year(self) -> None:
        self.year += 1
        self._log.start_year(self.year)
        self._tallies.clear()
        self._births = self._deaths = self._admixed_emigrants = 0
        if self._places is not None:
            self._places.tallies, self._places.crossings = {}, {}
        self.registry._start_year()
        self._plan_hooks()
        if len(self._packs) < PACKS_FOR_A_NARROW_MATRIX:
            self._kinship.start_year(None)
        else:
            self._kinship.start_year([wolf._lineage for wolf in self._wolves.all()])

    def _close_year(self) -> dict[str, float | None]:
        """The year's census, but for the columns that steps count themselves."""
        self._odds = 1.0
        if self._places is not None:
            self._places.odds = None
        row = self._blank_row.copy()
        row.update(self._tallies)
        self._count_into(row)
        row["births"] += self._births
        row["deaths"] = self._deaths
        self._fates.close_year(self._wolves.all(), self._extinct_below)
        row.update(self._fates.of_whole)
        return row

    def _count_hybrids(self) -> list[float | None]:
        wolves, packs = self._wolves.all(), self._packs
        return count_hybrids(wolves, packs, self._admixed_emigrants, self._admixed_up_to)

    def _add_litter(self, pack: Pack, mother: Wolf, father: Wolf, sexes: list[Sex]) -> list[Wolf]:
        is_pair = mother is pack.breeding_female and father is pack.breeding_male
        lineage = pack._pair_lineage if is_pair else None
        if lineage is None:
            mother._lineage = self._kinship.as_parent(mother._lineage)
            father._lineage = self._kinship.as_parent(father._lineage)
            lineage = self._kinship.offspring(mother._lineage, father._lineage)
            if is_pair:
                pack._pair_lineage = lineage
        mother.has_bred = father.has_bred = True
        ancestry = (mother.ancestry + father.ancestry) / 2
        dam, sire, year = mother.unique_id, father.unique_id, self.year
        first_id = self.registry._enter(sexes, dam, sire, year, ancestry, lineage)
        pups = []
        for index in range(len(sexes)):
            pup = self._new_wolf(first_id + index, sexes[index], 0, ancestry, year, False, lineage)
            pup.mother_id, pup.father_id, pup.pack, pup._site = dam, sire, pack, pack._site
            self._wolves.add(pup)
            self._log.note("born", "", pup, pack)
            pups.append(pup)
            pack._members.append(pup)
        if self._heredity is not None:
            litter = self._heredity.litter(mother, father)
            for pup in pups:
                pup._genome = litter
        self._births += len(pups)
        self._fates.note_litter(pups)
        if self._places is not None:
            self._places.tally("births", pack._site, len(pups))
        return pups

    def _new_founder(
        self, sex: Sex, age: int, ancestry: float, born: Any, has_bred: bool | None
    ) -> Wolf:
        lineage = self._kinship.founder
        new_id = self.registry._enter([sex], None, None, born, ancestry, lineage)
        wolf = self._new_wolf(new_id, sex, age, ancestry, born, has_bred, lineage)
        if self._heredity is not None:
            wolf._genome = self._heredity.new_key()
        return wolf

    def _new_wolf(
        self,
        wolf_id: int,
        sex: Sex,
        age: int,
        ancestry: float,
        birth_year: int,
        has_bred: bool | None,
        lineage: Lineage,
    ) -> Wolf:
        """A wolf with no parents, that is nowhere yet."""
        wolf = Wolf.__new__(Wolf)
        wolf.model, wolf.unique_id, wolf.name = self._model, wolf_id, None
        wolf.sex, wolf.age, wolf.ancestry, wolf.birth_year = sex, age, ancestry, birth_year
        wolf.pack = wolf.mother_id = wolf.father_id = wolf._genome = None
        wolf.is_alive, wolf.is_breeder, wolf.is_fertile, wolf.has_bred = True, False, True, has_bred
        wolf._lineage, wolf.inbreeding, wolf._site = lineage, lineage.inbreeding, 0
        wolf._is_female, wolf._cohort = bool(sex == "F"), -1
        return wolf

    def _remove(self, wolf: Wolf, kind: str, cause: str, ending: str) -> None:
        self._check_alive(wolf)
        self._log.note(kind, cause, wolf, wolf.pack)
        self._leave(wolf, ending)
        self._wolves.size -= 1
        wolf.is_alive, self._has_lost_wolves = False, True

    def _move(self, wolf: Wolf, pack: Pack) -> None:
        self._leave(wolf, "abandoned")
        wolf.pack = pack
        pack._members.append(wolf)
        if self._places is not None:
            self._places.put(wolf, pack._site)

    def _put_pack(self, pack: Pack, site: int) -> None:
        """Gives a new pack, and any members that it has from the start, a site."""
        pack._site = site
        self._places.hold(site, 1)
        for wolf in pack._members:
            wolf._site = site

    def _put_wolf(self, wolf: Wolf, site: int) -> None:
        """Gives a new disperser a site."""
        wolf._site = site

    def _count(self, column: str, site: int) -> None:
        self._tallies[column] += 1
        if self._places is not None:
            self._places.tally(column, site, 1)

    def _leave(self, wolf: Wolf, ending: str) -> None:
        """Takes a wolf out of its pack, which ends if it was the last, or out of the dispersers."""
        pack = wolf.pack
        if pack is None:
            del self._dispersers[wolf]
            return
        if wolf.is_breeder:
            pack._unseat(wolf)
        wolf.pack = None
        pack._members.remove(wolf)
        if not pack._members and pack.id in self._packs:
            self._end(pack, ending, ending)

    def _end(self, pack: Pack, ending: str, cause: str) -> None:
        del self._packs[pack.id]
        self._count(_ENDINGS[ending], pack._site)
        if self._places is not None:
            self._places.hold(pack._site, -1)
        self._log.note("pack_ended", cause, None, pack)

    def _check_alive(self, wolf: Wolf) -> None:
        if wolf.model is not self._model:
            raise ValueError(f"{wolf} belongs to another model")
        if not wolf.is_alive:
            raise ValueError(f"{wolf} is no longer in the population")

    def _check_resident(self, wolf: Wolf) -> None:
        if wolf.pack is None:
            raise ValueError(f"{wolf} is in no pack")
        self._check_alive(wolf)

    def _check_exists(self, pack: Pack) -> None:
        if self._packs.get(pack.id) is not pack:
            raise ValueError(f"pack {pack.name} no longer exists, or belongs to another model")

    def _check_room(self, newcomers: int) -> None:
        most_parents, most_wolves = MAX_PARENTS, MAX_WOLVES  # Compiled, these are C numbers.
        if self._kinship.count_rows() > most_parents:
            raise InputError(
                f"the pedigree has passed the limit of {MAX_PARENTS:,} parents with living "
                "offspring. Lower habitat.max_packs."
            )
        if self._wolves.size + newcomers > most_wolves:
            raise InputError(
                f"the population has exploded past the limit of {MAX_WOLVES:,} wolves. "
                "Check that wolves can die, and the litter size."
            )

    def _fork(self, model: Any, copier: Copier) -> "Population":
        """A copy of all but users' state, which may point at any of it: see `_fork_states`."""
        kind, twins = type(self), copier.twins
        twin = twins[self] = kind.__new__(kind)
        twin._model, twin.year, twin._odds = model, self.year, self._odds
        twin._tells_births, twin._weighs_mates = self._tells_births, self._weighs_mates
        twin._asks_odds, twin._asks_survival = self._asks_odds, self._asks_survival
        twin._asks_litters, twin._asks_settlement = self._asks_litters, self._asks_settlement
        twin._tells_emigrants = self._tells_emigrants
        twin._births, twin._deaths = self._births, self._deaths
        twin._admixed_emigrants = self._admixed_emigrants
        twin._fates, twin._dead_mothers = self._fates.fork(), self._dead_mothers.copy()
        twin._has_lost_wolves = self._has_lost_wolves
        twin._blank_row, twin._tallies = self._blank_row, self._tallies.copy()
        twin._log, twin.registry = self._log.fork(), self.registry._fork(copier)
        twin._packs, twin._kinship = twin.registry._packs, twin.registry._kinship
        twin._places, twin._regional_history = None, self._regional_history.copy()
        if self._places is not None:
            twin._places = self._places.fork(copier.copy(self._places.stream))
        twin._use(self._setup)
        twin._wolves = Living()
        lineage = its_twin = self._kinship.founder  # Forks share it.
        for wolf in self._wolves.all():
            copy = Wolf.__new__(Wolf)
            copy._copy_from(wolf)
            copy.model, copy.pack = model, None
            if wolf._lineage is not lineage:  # Littermates follow one another.
                lineage = wolf._lineage
                its_twin = twin._kinship.fork_lineage(lineage, twins)
            copy._lineage = its_twin
            twins[wolf] = copy
            twin._wolves.add(copy)
        twin._dispersers = {twins[each]: twins[each] for each in self._dispersers}
        for original in self._packs.values():
            pack = twin._packs[original.id] = original._fork(copier)
            if pack._pair_lineage is not None:
                pack._pair_lineage = twin._kinship.fork_lineage(pack._pair_lineage, twins)
        return twin

    def _discard(self) -> None:
        """Breaks the cycles, after which nothing can be asked of it."""
        for pack in self._packs.values():
            pack._members, pack._state = [], None
            pack.breeding_female = pack.breeding_male = None
        self._model = self._hooks = None
        self._wolves, self._dispersers, self.state = Living(), {}, {}

    def _fork_states(self, original: "Population", copier: Copier) -> None:
        self._take_genes(None if original.genes is None else copier.copy(original.genes))
        self.state, self._hooks = copier.copy(original.state), copier.copy(original._hooks)
        for pack in self._packs.values():
            pack._state = copier.copy(pack._state)
        for wolf in original._wolves.all():
            own = wolf.__dict__
            if own:
                copier.twins[wolf].__dict__ = copier.entries(own)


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
