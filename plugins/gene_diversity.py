"""A census of how much of the founders' genetic variation is left."""

from typing import ClassVar

from wolfabm import Column, Field, Population, Stream, SubModel


class GeneDiversity(SubModel):
    """The census gains gene diversity: one minus the mean kinship of the living wolves.

    It is the chance that two genes drawn from the population are not copies of one founder's
    gene, and is exact for the whole pedigree. The step changes nothing in the population.
    """

    default_after = "male_replacement"
    census_columns: ClassVar = {
        "gene_diversity": Column(
            "Gene diversity",
            "One minus the mean kinship of the living wolves, each with itself too",
            "Relatedness",
            better="higher",
        )
    }

    from_year: int = Field(0, ge=0, description="First year in which it is measured")

    def step(self, pop: Population, rng: Stream) -> None:
        """The measure is taken at the census, wherever the step stands."""

    def census(self, pop: Population) -> dict[str, float | None]:
        kinship = pop.registry.mean_kinship(pop.wolves) if self.is_due(pop.year) else None
        return {"gene_diversity": None if kinship is None else 1 - kinship}
