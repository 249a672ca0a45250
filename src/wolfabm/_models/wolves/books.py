"""The bookkeeping beneath `Population`'s verbs. books.pxd gives the C types."""

from collections import defaultdict
from typing import Any

from ..._core.limits import MAX_PARENTS, MAX_WOLVES
from ..._core.setup import Setup
from ..._core.setups import columns_of
from ..._errors import InputError
from ..._kinship.kernel import Lineage
from .animal import Sex
from .census import count_hybrids
from .copier import Copier
from .fates import Fates
from .living import Living
from .pack import Pack
from .surroundings import Surroundings
from .wolf import Wolf

# With fewer packs, the kinship matrix is small enough to hold every parent at once.
PACKS_FOR_A_NARROW_MATRIX = 100

_ENDINGS = {
    "dissolved": "dissolved_packs",
    "died out": "died_out_packs",
    "abandoned": "abandoned_packs",
}


class Books(Surroundings):
    """Keeps the indexes, the tallies, the pedigree and the event log in step."""

    def __init__(self, model: Any, setup: Setup, replicate: int, keep_events: bool) -> None:
        super().__init__(model, setup, replicate, keep_events)
        self._blank_row: dict[str, Any] = dict.fromkeys(columns_of(setup), 0)  # never changed
        self._tallies: defaultdict[str, float] = defaultdict(int)
        self._births = self._deaths = self._admixed_emigrants = 0  # Too frequent to be tallies.
        self._fates = Fates(self._places and self._places.land)
        #: What has happened since `_take_stock` last looked.
        self._dead_mothers: list[int] = []
        self._has_lost_wolves = False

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

    def _fork(self, model: Any, copier: Copier) -> "Books":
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

    def _fork_states(self, original: "Books", copier: Copier) -> None:
        self._take_genes(None if original.genes is None else copier.copy(original.genes))
        self.state, self._hooks = copier.copy(original.state), copier.copy(original._hooks)
        for pack in self._packs.values():
            pack._state = copier.copy(pack._state)
        for wolf in original._wolves.all():
            own = wolf.__dict__
            if own:
                copier.twins[wolf].__dict__ = copier.entries(own)
