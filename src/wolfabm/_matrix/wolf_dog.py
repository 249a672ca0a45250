"""The wolf × dog model: its parameters and its equations."""

from collections.abc import Sequence

import numpy as np

from .._core.parameters import Field, Parameters
from .census import by_stage_field
from .equations import ADMIXED, Equations, Flow, share
from .model_type import SANTOSTASI, MatrixModel

WOLVES = "wolves"


def _chance(default: float, what: str, plausible: tuple[float, float] = (0.2, 1)) -> float:
    return Field(default, ge=0, le=1, description=what, plausible=plausible, source=SANTOSTASI)


def _start(default: float, stage: str) -> float:
    return Field(default, ge=0, le=1e12, description=f"{stage} of each sex in year 0")


class _VitalRates(Parameters):
    litter_size: float = Field(
        3.387,
        ge=0,
        le=100,
        plausible=(0, 4.5),
        description="Young that a breeding female adds to next year's yearlings (f)",
        source=SANTOSTASI,
    )
    yearling_survival: float = _chance(0.551, "Yearly survival of yearlings (sj)")
    subordinate_survival: float = _chance(0.82, "Yearly survival of subordinates (ss)")
    disperser_survival: float = _chance(0.69, "Yearly survival of dispersers (sd)")
    breeder_survival: float = _chance(0.82, "Yearly survival of breeders (sa)")
    dispersal: float = _chance(0.25, "Chance that a surviving yearling disperses (pdi)", (0, 0.4))
    settlement: float = _chance(
        0.5, "Chance that a disperser's pairing founds a pack of this group (pes)", (0, 0.7)
    )


class Wolves(_VitalRates):
    """The vital rates and starting numbers of pure wolves."""

    yearlings: float = _start(10, "Yearlings")
    dispersers: float = _start(6, "Dispersers")
    subordinates: float = _start(6, "Subordinates")
    breeders: float = _start(6, "Breeders")


class Admixed(_VitalRates):
    """The vital rates and starting numbers of animals with any dog ancestry, and their mates."""

    yearlings: float = _start(0, "Yearlings")
    dispersers: float = _start(0, "Dispersers")
    subordinates: float = _start(0, "Subordinates")
    breeders: float = _start(0, "Breeders")


class Dogs(Parameters):
    """Dogs are not counted: they take a constant share of the pairings."""

    pairing_share: float = _chance(0.1, "Share of pairings that are made with a dog (frd)", (0, 1))


class Census(Parameters):
    """What the yearly count holds."""

    extinct_below: float = Field(
        3,
        ge=0,
        description="A group with fewer female subordinates and breeders is quasi-extinct",
        source=f"{SANTOSTASI}: its appendix has 3, its text 5",
    )
    by_stage: bool = by_stage_field()


class WolfDogEquations(Equations):
    stages = ("yearlings", "dispersers", "subordinates", "breeders")
    mature_stages = ("subordinates", "breeders")
    mature_name = "mature_females"
    can_recover = True

    def parental_groups(self) -> Sequence[str]:
        return [WOLVES]

    def vital_rates(self) -> Sequence[str]:
        own = [f"{group}.{name}" for group in self.groups for name in _VitalRates.model_fields]
        return [*own, "dogs.pairing_share"]

    def start(self, deviates: np.ndarray) -> np.ndarray:
        return np.stack([self.rates[f"{group}.{stage}"] for group, stage in self.states], axis=-1)

    def flows(self, males: np.ndarray) -> Sequence[Flow]:
        return [*self._within(WOLVES), *self._within(ADMIXED), *self._pairings(males)]

    def _within(self, group: str) -> list[Flow]:
        yearlings, dispersers, subordinates, breeders = ((group, stage) for stage in self.stages)
        f, sj, ss, _, sa, pdi, _ = (self.rates[f"{group}.{n}"] for n in _VitalRates.model_fields)
        return [
            Flow(breeders, yearlings, f * sa / 2, is_birth=True),
            Flow(yearlings, dispersers, sj * pdi),
            Flow(yearlings, subordinates, sj * (1 - pdi)),
            Flow(subordinates, dispersers, ss),
            Flow(breeders, breeders, sa),
        ]

    def _pairings(self, males: np.ndarray) -> list[Flow]:
        lone_wolves, lone_admixed = ((group, "dispersers") for group in self.groups)
        wolf_packs, admixed_packs = ((group, "breeders") for group in self.groups)
        sd_w, sd_h = (self.rates[f"{group}.disperser_survival"] for group in self.groups)
        pes_w, pes_h = (self.rates[f"{group}.settlement"] for group in self.groups)

        wolves, admixed = males[:, self.index[lone_wolves]], males[:, self.index[lone_admixed]]
        with_dog = self.rates["dogs.pairing_share"]
        with_admixed = np.maximum(0, share(admixed, wolves + admixed) - with_dog)
        with_wolf = np.maximum(0, 1 - with_dog - with_admixed)
        return [
            Flow(lone_wolves, wolf_packs, sd_w * pes_w * with_wolf),
            Flow(lone_wolves, admixed_packs, sd_w * pes_h * (with_dog + with_admixed)),
            Flow(lone_admixed, admixed_packs, sd_h * pes_h * (with_wolf + with_admixed)),
        ]


class WolfDogMatrix(MatrixModel):
    """Wolves and admixed animals are counted as yearlings, dispersers, subordinates and breeders.
    Each year a matrix moves them on. A dispersing wolf that pairs with a dog or an admixed male
    founds an admixed pack, and that grows likelier as admixed males grow common."""

    name = "wolf_dog_matrix"
    shared_tables = (Wolves, Admixed, Dogs, Census)
    headline = ("prevalence", WOLVES, ADMIXED, "wolves_extinct")
    equations = WolfDogEquations
    schedule = (
        "In each group, wolf (w) or admixed (h), next year's yearlings are A · f · sa / 2, its "
        "dispersers J · sj · pdi + S · ss, and its subordinates J · sj · (1 − pdi).",
        "Of all pairings, frd are with a dog, γ = max(0, Dh / (Dw + Dh) − frd) with an admixed "
        "male, and α = 1 − frd − γ with a wolf.",
        "Breeders survive with sa. Wolf breeders gain Dw · sd_w · pes_w · α. Admixed breeders gain "
        "Dw · sd_w · pes_h · (frd + γ) + Dh · sd_h · pes_h · (α + γ). Other dispersers are lost.",
    )
