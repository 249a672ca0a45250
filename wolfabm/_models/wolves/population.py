"""The verbs through which every wolf's status changes. population.pxd gives the C types."""

from random import Random
from typing import Any

from ..._core.limits import MAX_PARENTS, MAX_WOLVES
from ..._core.setup import Setup
from ..._errors import InputError, suggest
from ..._kinship.kernel import Lineage
from .animal import Sex
from .pack import Pack
from .roster import Roster
from .wolf import Wolf


class Population(Roster):
    """The wolves and their packs, as a step sees them.

    A verb that would break an invariant raises `ValueError` and changes nothing. A `cause` is
    free text for the event log; left out, it is the step's name.
    """

    def __init__(self, model: Any, setup: Setup, replicate: int, keep_events: bool) -> None:
        super().__init__(setup, replicate, keep_events)
        self._model = model
        self._step = "start"
        self._deaths = 0  # Too frequent to be a tally.
        self._events = self._log.this_year
        self._column_names = tuple(setup._columns())

    def bear(self, pack: Pack, size: int, rng: Random, female_share: float = 0.5) -> list[Wolf]:
        """Gives the breeding female a litter, by an outside sire or else the breeding male.

        There are no pups if a parent is infertile.
        """
        mother, outside_ancestry = pack.breeding_female, pack._outside_sire_ancestry
        father = pack.breeding_male if outside_ancestry is None else None
        if mother is None or (father is None and outside_ancestry is None):
            raise ValueError(f"{pack} has no pair to breed")
        self._check_room(size)
        pack._outside_sire_ancestry = None
        random = rng.random
        sexes: list[Sex] = ["F" if random() < female_share else "M" for _ in range(size)]
        if not sexes or not mother.is_fertile or (father and not father.is_fertile):
            return []
        return self._add_litter(pack, mother, father or self._outside_sire(outside_ancestry), sexes)

    def arrive(
        self,
        sex: Sex,
        age: int,
        ancestry: float = 1.0,
        cause: str = "",
        *,
        has_bred: bool | None = None,
    ) -> Wolf:
        """Adds a disperser from outside, related to nobody."""
        if sex not in ("F", "M") or age < 0 or not 0 <= ancestry <= 1:
            raise ValueError('a wolf needs sex "F" or "M", an age from 0 and ancestry from 0 to 1')
        self._check_room(1)
        wolf = self._new_founder(sex, age, ancestry, self.year - max(age - 1, 0), has_bred)
        self._wolves[wolf.unique_id] = self._dispersers[wolf.unique_id] = wolf
        self._tallies["immigrants"] += 1
        self._note("arrived", cause, wolf, None)
        return wolf

    def grow_older(self) -> None:
        """Adds a year to the age of every wolf."""
        for wolf in self._wolves.values():
            wolf.age += 1

    def kill(self, wolf: Wolf, cause: str = "") -> None:
        self._remove(wolf, "died", cause, "died out")
        self._deaths += 1

    def emigrate(self, wolf: Wolf, cause: str = "") -> None:
        """The wolf leaves the population for good."""
        self._remove(wolf, "emigrated", cause, "abandoned")
        self._tallies["emigrants"] += 1

    def disperse(self, wolf: Wolf, cause: str = "") -> None:
        """A resident leaves its pack, and its rank with it."""
        if wolf.pack is None:
            raise ValueError(f"{wolf} is in no pack")
        self._note("dispersed", cause, wolf, wolf.pack)
        self._leave(wolf, "abandoned")
        self._dispersers[wolf.unique_id] = wolf

    def join(self, wolf: Wolf, pack: Pack, cause: str = "") -> None:
        """A wolf enters a pack as a subordinate, leaving any other."""
        self._check_alive(wolf)
        self._check_exists(pack)
        if wolf.pack is pack:
            raise ValueError(f"{wolf} is in that pack already")
        self._note("joined", cause, wolf, pack)
        self._move(wolf, pack)

    def promote(self, wolf: Wolf, cause: str = "") -> None:
        """A subordinate takes the vacant place of its sex."""
        pack = wolf.pack
        if pack is None or pack.breeder(wolf.sex) is not None:
            raise ValueError(f"{wolf} is not in a pack that lacks a breeder of its sex")
        self._note("promoted", cause, wolf, pack)
        pack._seat(wolf)

    def depose(self, wolf: Wolf, cause: str = "") -> None:
        """A breeder becomes a subordinate, marked `is_deposed` until the year ends."""
        pack = wolf.pack
        if pack is None or not wolf.is_breeder:
            raise ValueError(f"{wolf} is not a breeder")
        self._note("deposed", cause, wolf, pack)
        pack._unseat(wolf)
        pack._deposed += (wolf.unique_id,)

    def found(self, wolf: Wolf, mate: Wolf | None = None, *, cause: str = "") -> Pack:
        """One wolf or a pair takes a vacant territory, as the breeders of a new pack."""
        founders = [wolf, mate] if mate else [wolf]
        for founder in founders:
            self._check_alive(founder)
        if mate and mate.sex == wolf.sex:
            raise ValueError(f"{wolf} and {mate} are of the same sex")
        if self.vacancies < 1:
            raise ValueError("no territory is vacant: check pop.vacancies first")
        residents = sum(founder.pack is not None for founder in founders)
        self._tallies[_FOUNDED_BY[residents] if mate else "founded_alone"] += 1
        pack = self.registry._open_pack(self.year)
        self._tallies["new_packs"] += 1
        self._note("pack_founded", cause, None, pack)
        for founder in founders:
            self._note("settled", cause, founder, pack)
            self._move(founder, pack)
            pack._seat(founder)
        return pack

    def dissolve(self, pack: Pack, cause: str = "") -> None:
        """The pack breaks up: its members become dispersers and its territory is vacant."""
        self._check_exists(pack)
        self._end(pack, "dissolved", cause)
        for wolf in pack.members:
            self.disperse(wolf, cause)

    def sterilise(self, wolf: Wolf, cause: str = "") -> None:
        """The wolf keeps its rank and territory, but never again becomes a parent."""
        self._check_alive(wolf)
        if wolf.is_fertile:
            self._note("sterilised", cause, wolf, wolf.pack)
            self._tallies["sterilised"] += 1
            wolf.is_fertile = False

    def conceive(self, female: Wolf, sire_ancestry: float, cause: str = "") -> None:
        """A breeding female mates with a male from outside the population: see `awaits_litter`."""
        pack = female.pack
        if pack is None or female is not pack.breeding_female:
            raise ValueError(f"{female} is not a breeding female")
        if not 0 <= sire_ancestry <= 1:
            raise ValueError("ancestry runs from 0 to 1")
        self._note("conceived", cause, female, pack)
        pack._outside_sire_ancestry = sire_ancestry

    def tally(self, column: str, amount: float = 1) -> None:
        """Adds to this year's value of a census column, which starts each year at 0."""
        if column not in self._column_names:
            raise ValueError(
                f"'{column}' is not in the step's census_columns. "
                + suggest(column, self._column_names)
            )
        self._tallies[column] += amount

    def _start_year(self) -> None:
        self.year += 1
        self._log.start_year()
        self._tallies.clear()
        self._deaths = 0
        self.registry._start_year(self._packs.values())

    def _add_litter(self, pack: Pack, mother: Wolf, father: Wolf, sexes: list[Sex]) -> list[Wolf]:
        for parent in (mother, father):
            parent._lineage = self._kinship.as_parent(parent._lineage)
            parent.has_bred = True
        lineage = self._kinship.offspring(mother._lineage, father._lineage)
        ancestry = (mother.ancestry + father.ancestry) / 2
        dam, sire, year = mother.unique_id, father.unique_id, self.year
        first_id = self.registry._enter(sexes, dam, sire, year, ancestry, lineage)
        pups = []
        for index in range(len(sexes)):
            pup = self._new_wolf(first_id + index, sexes[index], 0, ancestry, year, False, lineage)
            pup.mother_id, pup.father_id, pup.pack = dam, sire, pack
            self._wolves[pup.unique_id] = pup
            self._note("born", "", pup, pack)
            pups.append(pup)
        pack._members += pups
        self._tallies["births"] += len(pups)
        return pups

    def _outside_sire(self, ancestry: Any) -> Wolf:
        """A founder of the pedigree who is never counted among the wolves."""
        return self._new_founder("M", 0, ancestry, None, True)

    def _new_founder(
        self, sex: Sex, age: int, ancestry: float, born: Any, has_bred: bool | None
    ) -> Wolf:
        lineage = self._kinship.founder
        new_id = self.registry._enter([sex], None, None, born, ancestry, lineage)
        return self._new_wolf(new_id, sex, age, ancestry, born, has_bred, lineage)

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
        """A wolf with no parents, that is nowhere yet. Filled in here, as a call costs more."""
        wolf = _allocate(Wolf)
        wolf.model, wolf.unique_id, wolf.name = self._model, wolf_id, None
        wolf.sex, wolf.age, wolf.ancestry, wolf.birth_year = sex, age, ancestry, birth_year
        wolf.pack = wolf.mother_id = wolf.father_id = None
        wolf.is_alive, wolf.is_breeder, wolf.is_fertile, wolf.has_bred = True, False, True, has_bred
        wolf._lineage, wolf.inbreeding = lineage, lineage.inbreeding
        return wolf

    def _remove(self, wolf: Wolf, kind: str, cause: str, ending: str) -> None:
        self._check_alive(wolf)
        self._note(kind, cause, wolf, wolf.pack)
        self._leave(wolf, ending)
        del self._wolves[wolf.unique_id]
        wolf.is_alive = False

    def _move(self, wolf: Wolf, pack: Pack) -> None:
        self._leave(wolf, "abandoned")
        wolf.pack = pack
        pack._members.append(wolf)

    def _leave(self, wolf: Wolf, ending: str) -> None:
        """Takes a wolf out of its pack, which ends if it was the last, or out of the dispersers."""
        pack = wolf.pack
        if pack is None:
            del self._dispersers[wolf.unique_id]
            return
        if wolf.is_breeder:
            pack._unseat(wolf)
        wolf.pack = None
        pack._drop(wolf)
        if not pack._members and pack.id in self._packs:
            self._end(pack, ending, ending)

    def _end(self, pack: Pack, ending: str, cause: str) -> None:
        del self._packs[pack.id]
        self._tallies[_ENDINGS[ending]] += 1
        self._note("pack_ended", cause, None, pack)

    def _note(self, kind: str, cause: str, wolf: Wolf | None, pack: Pack | None) -> None:
        """Logs the fields of an `Event`."""
        log = self._events
        log.append(self.year)
        log.append(self._step)
        log.append(kind)
        log.append(cause or self._step)
        if wolf is None:
            log += (None, None, None, None)
        else:
            log.append(wolf.unique_id)
            log.append(wolf.sex)
            log.append(wolf.age)
            log.append(wolf._role())
        log.append(None if pack is None else pack.id)

    def _check_alive(self, wolf: Wolf) -> None:
        if not wolf.is_alive or wolf.model is not self._model:
            raise ValueError(f"{wolf} is no longer in the population")

    def _check_exists(self, pack: Pack) -> None:
        if self._packs.get(pack.id) is not pack:
            raise ValueError(f"pack {pack.name} no longer exists")

    def _check_room(self, newcomers: int) -> None:
        if self._kinship.rows > MAX_PARENTS:
            raise InputError(
                f"the pedigree has passed the limit of {MAX_PARENTS:,} parents with living "
                "offspring. Lower habitat.max_packs."
            )
        if len(self._wolves) + newcomers > MAX_WOLVES:
            raise InputError(
                f"the population has exploded past the limit of {MAX_WOLVES:,} wolves. "
                "Check that wolves can die, and the litter size."
            )


_allocate = Wolf.__new__
# By how many of the pair came from a pack.
_FOUNDED_BY = ("founded_by_pairing", "founded_by_budding", "founded_by_splitting")
_ENDINGS = {
    "dissolved": "dissolved_packs",
    "died out": "died_out_packs",
    "abandoned": "abandoned_packs",
}
