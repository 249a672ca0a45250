"""Wolves leaving and entering packs as subordinates."""

from typing import Literal

from wolfabm import Assumption, Field, Population, Setup, Stream, SubModel

from ._citations import BAUDUIN
from ._idle import Yearly, if_never


class Dissolution(SubModel):
    """A small pack that lacks a breeder may break up, and a pack of pups alone always does.

    Its members become dispersers, and its territory is vacant.
    """

    citation = f"{BAUDUIN}, section 2.1.3.4"
    assumes = (
        Assumption(
            "lost breeders are replaced before it meets their packs, and hardly any pack breaks up",
            after="mortality",
            before="disperser_replacement",
        ),
    )

    small_pack: float = Field(
        4.055,
        ge=0,
        plausible=(2, 6),
        description="A pack with fewer members than this is small",
        source="Brainerd et al. 2008",
    )
    one_breeder: float = Field(
        0.258,
        ge=0,
        le=1,
        plausible=(0.1, 0.5),
        description="Chance that a small pack with one breeder breaks up",
        source="Brainerd et al. 2008",
    )
    no_breeder: float = Field(
        0.846,
        ge=0,
        le=1,
        plausible=(0.6, 1),
        description="Chance that a small pack with no breeder breaks up",
        source="Brainerd et al. 2008",
    )

    def step(self, pop: Population, rng: Stream) -> None:
        for pack in pop.packs:
            if pack.oldest_age <= 1:
                pop.dissolve(pack, "dissolution")
            elif not pack.has_pair and pack.size < self.small_pack:
                chance = self.one_breeder if pack.breeders else self.no_breeder
                if rng.random() < chance:
                    pop.dissolve(pack, "dissolution")

    def idle_parameters(self, setup: Setup) -> dict[str, str]:
        if self.small_pack <= 1:
            return dict.fromkeys(("one_breeder", "no_breeder"), "no pack is below small_pack")
        return {}

    def idle_in_run(self, setup: Setup, yearly: Yearly) -> dict[str, str]:
        is_meant = self.small_pack <= 1 or self.one_breeder == self.no_breeder == 0
        return {} if is_meant else if_never(yearly, "dissolved_packs", "no pack broke up")


def _weight(default: float, who: str, plausible: tuple[float, float]) -> float:
    description = f"Relative chance that {who} is among the leavers; 0 means never"
    source = "Haight and Mech 1997"
    return Field(default, ge=0, description=description, source=source, plausible=plausible)


class Dispersal(SubModel):
    """A pack above this year's size limit sheds the excess, older subordinates most readily.

    Breeders stay. Leavers are drawn without replacement, with a weight for each age class.
    """

    citation = f"{BAUDUIN}, section 2.1.3.6"
    assumes = (
        Assumption(
            "packs shed wolves to make room for pups of whom most are about to die, and end the "
            "year far below their size limit",
            after="mortality",
            before="reproduction",
        ),
        Assumption(
            "leavers must survive a year alone before they can found a pack",
            after="mortality",
            before=("pairing", "budding", "lone_settlement"),
        ),
    )

    pup_weight: float = _weight(0.25, "a pup", (0.1, 0.5))
    yearling_weight: float = _weight(0.5, "a yearling", (0.25, 0.75))
    adult_weight: float = _weight(0.9, "an adult", (0.5, 1))

    def step(self, pop: Population, rng: Stream) -> None:
        by_age = {0: self.pup_weight, 1: self.pup_weight, 2: self.yearling_weight}
        for pack in pop.packs:
            excess = -pack.room
            if excess > 0:
                subordinates = pack.subordinates
                weights = [by_age.get(wolf.age, self.adult_weight) for wolf in subordinates]
                for wolf in rng.sample_weighted(subordinates, weights, excess):
                    pop.disperse(wolf, "dispersal")

    def idle_parameters(self, setup: Setup) -> dict[str, str]:
        lowest = setup.value("habitat.pack_size_min")
        if lowest is not None and lowest == setup.value("habitat.pack_size_max"):
            keys = ("habitat.pack_size", "habitat.pack_size_sd")
            return dict.fromkeys(keys, "pack_size_min and pack_size_max fix the size limit")
        return {}


class Adoption(SubModel):
    """A pack below its size limit may take in young dispersers, males first.

    Packs try in random order. Adoptees come from near the pack, and join as subordinates.
    """

    citation = f"{BAUDUIN}, section 2.1.3.8"

    probability: float = Field(
        0.5, ge=0, le=1, plausible=(0.1, 0.9), description="Chance that a trial succeeds"
    )
    max_age: int = Field(
        3,
        ge=0,
        le=100_000,
        plausible=(1, 4),
        description="Oldest age at which a disperser is adopted",
        source="Meier et al. 1995; Messier 1985",
    )
    trials: Literal["per_pack", "per_adoptee"] = Field(
        "per_pack",
        description="One trial that fills all of a pack's free places, or one for each candidate",
    )

    def step(self, pop: Population, rng: Stream) -> None:
        packs = [pack for pack in pop.packs if pack.room > 0 and not pack.awaits_litter]
        rng.shuffle(packs)
        strays = pop.whole.aged(0, self.max_age, in_pack=False)
        pools = {sex: pop.pool(wolf for wolf in strays if wolf.sex == sex) for sex in "FM"}
        per_pack, probability = self.trials == "per_pack", self.probability
        for pack in packs:
            if per_pack and rng.random() >= probability:
                continue
            young = pools["M"].take_any(pack.room, rng, pack)
            for wolf in young + pools["F"].take_any(pack.room - len(young), rng, pack):
                if per_pack or rng.random() < probability:
                    pop.join(wolf, pack, "adoption")
                else:
                    pools[wolf.sex].put_back(wolf)

    def idle_parameters(self, setup: Setup) -> dict[str, str]:
        if self.probability == 0:
            return dict.fromkeys(("max_age", "trials"), "probability is 0")
        if self.probability == 1:
            return {"trials": "with a probability of 1 every trial succeeds"}
        return {}
