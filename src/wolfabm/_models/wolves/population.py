"""The verbs through which every wolf's status changes. population.pxd gives the C types."""

from collections.abc import Iterable
from math import inf
from random import Random

from ..._errors import suggest
from ..landscape.land import Site
from ..landscape.moves import Kernel, moves_of
from .animal import Sex
from .books import Books
from .pack import Pack
from .wolf import Wolf

# By how many of the pair came from a pack.
_FOUNDED_BY = ("founded_by_pairing", "founded_by_budding", "founded_by_splitting")


class Population(Books):
    """The wolves and their packs, as a step sees them.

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
