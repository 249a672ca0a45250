"""Wolves prefer mates in their prime."""

from statistics import fmean
from typing import ClassVar

from wolfabm import Column, Field, Population, SubModel, Wolf

from ._sources import ILLUSTRATIVE


class MateChoiceByAge(SubModel):
    """In every choice of a mate, a candidate's chance falls with each year away from its prime.

    The preference only ranks the candidates: a wolf with a single one still takes it, unless
    their ages are further apart than `max_gap`.
    """

    prefixes_columns = True
    census_columns: ClassVar = {
        "gap": Column("Age gap", "Mean years between the two of a breeding pair", "Mate choice"),
    }

    prime_age: int = Field(
        4, ge=1, le=30, plausible=(3, 7), description="The most attractive age", source=ILLUSTRATIVE
    )
    per_year: float = Field(
        0.5,
        ge=0.01,
        le=1,
        plausible=(0.2, 1),
        description="Share of its chance that a candidate keeps for each year from prime_age",
        source=ILLUSTRATIVE,
    )
    max_gap: int | None = Field(None, ge=0, description="Most years between the ages of mates")

    def mate_weight(self, pop: Population, chooser: Wolf, candidate: Wolf) -> float:
        if self.max_gap is not None and abs(chooser.age - candidate.age) > self.max_gap:
            return 0
        return self.per_year ** abs(candidate.age - self.prime_age)

    def census(self, pop: Population) -> dict[str, float | None]:
        pairs = [pack.breeders for pack in pop.packs if pack.has_pair]
        gaps = [abs(female.age - male.age) for female, male in pairs]
        return {"gap": fmean(gaps) if gaps else None}
