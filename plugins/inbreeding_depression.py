"""Inbred pups survive less well."""

from collections.abc import Callable
from math import exp
from typing import Any, ClassVar

from pydantic import PrivateAttr

from wolfabm import Column, Field, Population, Setup, Stream, SubModel, Wolf


class InbreedingDepression(SubModel):
    """The survival of a pup with inbreeding F is multiplied by exp(−B × F).

    B is the haploid number of lethal equivalents. Studies often give the diploid number, 2B,
    which is twice as large. Each pup is tried once, when this step first meets it. Optionally an
    inbred mother has smaller litters too: her pups are thinned by exp(−litter_b × her F).
    """

    citation = "Liberg et al. 2005, doi 10.1098/rsbl.2004.0266"
    default_after = "mortality"
    alternatives = (("diploid_lethal_equivalents", "haploid_lethal_equivalents"),)
    census_columns: ClassVar = {
        "inbreeding_deaths": Column(
            "Pups lost to inbreeding",
            "Pups removed by inbreeding depression during the year",
            "Relatedness",
        )
    }

    diploid_lethal_equivalents: float | None = Field(
        6.04,
        ge=0,
        plausible=(2.58, 9.48),
        description="2B, per individual: pup survival is multiplied by exp(−F × half of this)",
        source="Liberg et al. 2005, Scandinavian pups surviving to winter",
    )
    haploid_lethal_equivalents: float | None = Field(
        None,
        ge=0,
        plausible=(1.29, 4.74),
        description="B, per gamete, in place of 2B: pup survival is multiplied by exp(−F × this)",
    )
    litter_b: float = Field(
        0,
        ge=0,
        description="B (not 2B) for litter size, which is multiplied by exp(−this × mother's F)",
    )

    _tried: set[int] = PrivateAttr(default_factory=set)

    def step(self, pop: Population, rng: Stream) -> None:
        b = self.haploid_lethal_equivalents or (self.diploid_lethal_equivalents or 0) / 2
        for pup in self._new_pups(pop):
            if self.litter_b and rng.random() >= exp(-self.litter_b * _mothers_f(pup, pop)):
                cause = "inbred mother"
            elif rng.random() >= exp(-b * pup.inbreeding):
                cause = "inbreeding"
            else:
                continue
            pop.kill(pup, cause)
            pop.tally("inbreeding_deaths")

    def idle_in_run(self, setup: Setup, yearly: Callable[[str], Any]) -> dict[str, str]:
        is_on = self.haploid_lethal_equivalents or self.diploid_lethal_equivalents or self.litter_b
        if is_on and not yearly("inbreeding_deaths").any():
            return {"*": "no pup was lost to inbreeding in any replicate"}
        return {}

    def _new_pups(self, pop: Population) -> list[Wolf]:
        """In some orders the step meets a pup twice, at age 0 and at age 1."""
        # The pups of year 0 were counted alive, so they have passed this risk.
        pups = [wolf for wolf in pop.wolves if wolf.is_pup and wolf.birth_year > 0]
        tried, self._tried = self._tried, {pup.unique_id for pup in pups}
        return [pup for pup in pups if pup.unique_id not in tried]


def _mothers_f(pup: Wolf, pop: Population) -> float:
    if pup.mother_id is None:
        return 0
    if mother := pop.find(pup.mother_id):
        return mother.inbreeding
    return float(pop.registry.pedigree.nodes[pup.mother_id]["inbreeding"])
