"""A large pack divides in two."""

from collections.abc import Callable
from typing import Any

from wolfabm import Field, Pack, Population, Setup, Stream, SubModel, Wolf

from ._sources import ILLUSTRATIVE


class PackSplitting(SubModel):
    """A large pack may divide, if a near territory is vacant and two subordinates can pair.

    The two must be mature and not too related. They become the breeders of a new pack, and some
    of the other subordinates follow them. Packs try in random order.
    """

    citation = "Outlined by Bauduin et al. 2020, section 2.1.3.12"
    default_after = "budding"

    min_size: int = Field(
        6,
        ge=3,
        plausible=(4, 15),
        description="Fewest members, pups included, with which a pack can split",
        source=ILLUSTRATIVE,
    )
    probability: float = Field(
        0.5,
        ge=0,
        le=1,
        plausible=(0.1, 0.9),
        description="Yearly chance that a pack that can split does",
        source=ILLUSTRATIVE,
    )
    follower_share: float = Field(
        0.4,
        ge=0,
        le=1,
        plausible=(0, 0.5),
        description="Share of the other subordinates, pups included, that go with the new pair",
        source=ILLUSTRATIVE,
    )

    def step(self, pop: Population, rng: Stream) -> None:
        large = [pack for pack in pop.packs if pack.size >= self.min_size]
        rng.shuffle(large)
        for pack in large:
            tries = pop.vacancies_near(pack) > 0 and rng.random() < self.probability
            if tries and (pair := _pair_within(pack, pop, rng)):
                self._split(pack, pair, pop, rng)

    def idle_in_run(self, setup: Setup, yearly: Callable[[str], Any]) -> dict[str, str]:
        if self.probability and not yearly("founded_by_splitting").any():
            return {"*": "no pack split in any replicate"}
        return {}

    def _split(self, pack: Pack, pair: tuple[Wolf, Wolf], pop: Population, rng: Stream) -> None:
        others = [wolf for wolf in pack.subordinates if wolf not in pair]
        # Someone must stay, or a pack with no breeders would move rather than divide.
        followers = min(round(self.follower_share * len(others)), pack.size - len(pair) - 1)
        new_pack = pop.found(*pair, cause="splitting")
        for wolf in rng.sample(others, followers):
            pop.join(wolf, new_pack, "splitting")


def _pair_within(pack: Pack, pop: Population, rng: Stream) -> tuple[Wolf, Wolf] | None:
    females = pop.mature(pack.subordinates, "F")
    males = pop.mate_pool(pop.mature(pack.subordinates, "M"))
    rng.shuffle(females)
    for female in females:
        if male := males.take(female, rng):
            return female, male
    return None
