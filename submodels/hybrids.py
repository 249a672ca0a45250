"""How hybrids fare among wolves."""

from wolfabm import Field, Population, Setup, Stream, SubModel, Wolf

from ._idle import Yearly

_THESIS = "Santostasi 2020"


def _ratio(of: str) -> float:
    description = f"An F1's {of}, as a multiple of a pure wolf's"
    return Field(1, ge=0, le=10, plausible=(0.5, 1.2), description=description)


def _if_all_pure(yearly: Yearly) -> dict[str, str]:
    return {} if (yearly("mean_ancestry") < 1).any() else {"*": "every wolf was pure"}


class HybridFitness(SubModel):
    """Hybrids survive, breed and settle at other rates than pure wolves.

    Each ratio r is that of an F1 or of any animal with more dog in it. With ancestry A the rate is
    multiplied by 1 + (r − 1) × 2(1 − A), so the effect halves with each backcross. A chance never
    exceeds 1.
    """

    citation = f"Varied in the matrix model of {_THESIS}, chapter 3, section 2.2"
    default_after = "mortality"

    survival: float = _ratio("chance to survive `mortality`")
    litter: float = _ratio("mean litter, as a mother")
    settlement: float = _ratio("chance of trying to found a pack")

    def survival_factor(self, pop: Population, wolf: Wolf) -> float:
        return _scaled(self.survival, wolf)

    def litter_factor(self, pop: Population, mother: Wolf) -> float:
        return _scaled(self.litter, mother)

    def settlement_factor(self, pop: Population, wolf: Wolf) -> float:
        return _scaled(self.settlement, wolf)

    def idle_in_run(self, setup: Setup, yearly: Yearly) -> dict[str, str]:
        return _if_all_pure(yearly)


def _scaled(ratio: float, wolf: Wolf) -> float:
    return 1 + (ratio - 1) * min(1, 2 * (1 - wolf.ancestry))


class Displacement(SubModel):
    """An admixed breeder whose mate is not admixed may lose its place to a disperser.

    The rival is a mature disperser of its sex that is neither admixed nor too related to the mate,
    who chooses as in any pairing. With no such rival nothing happens. The loser disperses.
    """

    citation = f"Seen in red wolves, but not modelled, in {_THESIS}, chapter 4, section 4"
    default_after = "disperser_replacement"

    probability: float = Field(
        0,
        ge=0,
        le=1,
        plausible=(0, 1),
        description="Yearly chance that such a breeder is challenged",
    )

    def step(self, pop: Population, rng: Stream) -> None:
        pairs = [(pack.breeding_female, pack.breeding_male) for pack in pop.packs]
        mixed = [
            (breeder, mate)
            for pair in pairs
            for breeder, mate in (pair, pair[::-1])
            if breeder and mate and pop.is_admixed(breeder) and not pop.is_admixed(mate)
        ]
        if not (challenged := rng.trials(mixed, self.probability)):
            return
        rng.shuffle(challenged)
        wolves = [wolf for wolf in pop.whole.dispersers if not pop.is_admixed(wolf)]
        rivals = {sex: pop.mate_pool(pop.mature(wolves, sex)) for sex in ("F", "M")}
        for breeder, mate in challenged:
            if (pack := mate.pack) and (rival := rivals[breeder.sex].take(mate, rng)):
                pop.disperse(breeder, "displaced")
                pop.join(rival, pack, "displacement")
                pop.promote(rival, "displacement")

    def idle_in_run(self, setup: Setup, yearly: Yearly) -> dict[str, str]:
        return _if_all_pure(yearly)
