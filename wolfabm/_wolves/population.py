"""The verbs through which every wolf's status changes. They keep the invariants and log events."""

from random import Random
from typing import Any

from .._core.limits import MAX_WOLVES
from .._core.setup import Setup
from .._errors import InputError, suggest
from .pack import Pack
from .roster import Roster
from .wolf import Sex, Wolf


class Population(Roster):
    """The wolves and their packs, as a step sees them.

    A verb that would break an invariant raises `ValueError` and changes nothing. A `cause` is
    free text for the event log; left out, it is the step's name.
    """

    def __init__(self, model: Any, setup: Setup, replicate: int, keep_events: bool) -> None:
        super().__init__(setup, replicate, keep_events)
        self._model = model
        self._step = "start"
        self._record = self._log.this_year.append
        self._column_names = setup._columns().keys()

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
        self._note("arrived", cause, wolf, None)
        return wolf

    def kill(self, wolf: Wolf, cause: str = "") -> None:
        self._remove(wolf, "died", cause)

    def emigrate(self, wolf: Wolf, cause: str = "") -> None:
        """The wolf leaves the population for good."""
        self._remove(wolf, "emigrated", cause)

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
        if wolf.pack is None or wolf.pack.breeder(wolf.sex) is not None:
            raise ValueError(f"{wolf} is not in a pack that lacks a breeder of its sex")
        self._note("promoted", cause, wolf, wolf.pack)
        wolf.pack._seat(wolf)

    def depose(self, wolf: Wolf, cause: str = "") -> None:
        """A breeder becomes a subordinate, marked `is_deposed` until the year ends."""
        if wolf.pack is None or not wolf.is_breeder:
            raise ValueError(f"{wolf} is not a breeder")
        self._note("deposed", cause, wolf, wolf.pack)
        wolf.pack._unseat(wolf)
        wolf.pack._deposed += (wolf.unique_id,)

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
        self._note_pack("pack_founded", cause, pack)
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
        if female.pack is None or female is not female.pack.breeding_female:
            raise ValueError(f"{female} is not a breeding female")
        if not 0 <= sire_ancestry <= 1:
            raise ValueError("ancestry runs from 0 to 1")
        self._note("conceived", cause, female, female.pack)
        female.pack._outside_sire_ancestry = sire_ancestry

    def tally(self, column: str, amount: float = 1) -> None:
        """Adds to this year's value of a census column, which starts each year at 0."""
        if column not in self._column_names:
            raise ValueError(
                f"'{column}' is not in the step's census_columns. "
                + suggest(column, self._column_names)
            )
        self._tallies[column] += amount  # type: ignore[assignment]

    def _start_year(self) -> None:
        self.year += 1
        self._log.start_year()
        self._tallies.clear()
        self.registry._start_year(self._packs.values())

    def _add_litter(self, pack: Pack, mother: Wolf, father: Wolf, sexes: list[Sex]) -> list[Wolf]:
        registry, year, step, model = self.registry, self.year, self._step, self._model
        for parent in (mother, father):
            parent._lineage = registry._as_parent(parent._lineage)
            parent.has_bred = True
        lineage = registry._kinship.offspring(mother._lineage, father._lineage)
        ancestry = (mother.ancestry + father.ancestry) / 2
        dam, sire = mother.unique_id, father.unique_id
        first_id = registry._enter(sexes, dam, sire, year, ancestry, lineage)
        pups = []
        for pup_id, sex in enumerate(sexes, first_id):
            pup = Wolf(model, pup_id, sex, 0, ancestry, pack, year, dam, sire, False, lineage)
            self._wolves[pup_id] = pup
            self._record((year, step, "born", step, pup_id, sex, 0, "subordinate", pack.id))
            pups.append(pup)
        pack._members += pups
        return pups

    def _outside_sire(self, ancestry: Any) -> Wolf:
        """A founder of the pedigree who is never counted among the wolves."""
        return self._new_founder("M", 0, ancestry, None, True)

    def _new_founder(
        self, sex: Sex, age: int, ancestry: float, born: Any, has_bred: bool | None
    ) -> Wolf:
        lineage = self.registry._kinship.founder
        new_id = self.registry._enter([sex], None, None, born, ancestry, lineage)
        return Wolf(
            self._model, new_id, sex, age, ancestry, None, born, None, None, has_bred, lineage
        )

    def _remove(self, wolf: Wolf, kind: str, cause: str) -> None:
        self._check_alive(wolf)
        self._note(kind, cause, wolf, wolf.pack)
        self._leave(wolf, "died out" if kind == "died" else "abandoned")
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
        pack._members.remove(wolf)
        if not pack._members and pack.id in self._packs:
            self._end(pack, ending, ending)

    def _end(self, pack: Pack, ending: str, cause: str) -> None:
        del self._packs[pack.id]
        self._tallies[_ENDINGS[ending]] += 1
        self._note_pack("pack_ended", cause, pack)

    def _note(self, kind: str, cause: str, wolf: Wolf, pack: Pack | None) -> None:
        step, pack_id = self._step, pack.id if pack else None
        who = (wolf.unique_id, wolf.sex, wolf.age, wolf.role)
        self._record((self.year, step, kind, cause or step, *who, pack_id))

    def _note_pack(self, kind: str, cause: str, pack: Pack) -> None:
        step = self._step
        self._record((self.year, step, kind, cause or step, None, None, None, None, pack.id))

    def _check_alive(self, wolf: Wolf) -> None:
        if self._wolves.get(wolf.unique_id) is not wolf:
            raise ValueError(f"{wolf} is no longer in the population")

    def _check_exists(self, pack: Pack) -> None:
        if self._packs.get(pack.id) is not pack:
            raise ValueError(f"pack {pack.name} no longer exists")

    def _check_room(self, newcomers: int) -> None:
        if len(self._wolves) + newcomers > MAX_WOLVES:
            raise InputError(
                f"the population has exploded past the limit of {MAX_WOLVES:,} wolves. "
                "Check that wolves can die, and the litter size."
            )


# By how many of the pair came from a pack.
_FOUNDED_BY = ("founded_by_pairing", "founded_by_budding", "founded_by_splitting")
_ENDINGS = {
    "dissolved": "dissolved_packs",
    "died out": "died_out_packs",
    "abandoned": "abandoned_packs",
}
