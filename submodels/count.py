"""A census inside the year."""

from typing import ClassVar

from pydantic import PrivateAttr

from wolfabm import Column, Population, Stream, SubModel

_SECTION = "Counts within the year"


class Count(SubModel):
    """The wolves are counted at this place in the year, as well as at its end.

    The columns take the step's name: a table [summer] with use = "count" gives summer_wolves,
    summer_packs and so on. They are empty in years in which it does not run, such as year 0.
    """

    default_after = "aging"
    prefixes_columns = True
    varies_by_region = False
    census_columns: ClassVar = {
        "wolves": Column("Wolves", "All living wolves, pups included", _SECTION),
        "residents": Column("Residents", "Wolves in a pack, pups included", _SECTION, "none"),
        "dispersers": Column("Dispersers", "Wolves in no pack", _SECTION, "none"),
        "pups": Column("Pups", "Wolves of age 0 or 1", _SECTION),
        "packs": Column("Packs", "Packs of two or more wolves", _SECTION),
        "breeding_pairs": Column("Breeding pairs", "Packs with both breeders", _SECTION),
        "prevalence": Column("Prevalence of hybrids", "Share that is admixed", _SECTION, "none"),
        "mean_ancestry": Column("Mean wolf ancestry", "Over living wolves", _SECTION, "none"),
        "mean_inbreeding": Column("Mean inbreeding", "Over living wolves", _SECTION, "none"),
    }

    _counts: dict[int, dict[str, float | None]] = PrivateAttr(default_factory=dict)

    def step(self, pop: Population, rng: Stream) -> None:
        self._counts = {pop.year: pop.count()}

    def census(self, pop: Population) -> dict[str, float | None]:
        counts = self._counts.get(pop.year, {})
        return {name: counts.get(name) for name in self.census_columns}
