"""The table [genetics]."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Literal

from ..._core.outputs import Analysis, Column, Outcome
from ..._core.parameters import Field
from ..._core.running_step import RunningStep
from ..._core.setup import Setup
from ..._core.stream import Stream
from ..._errors import InputError
from ..._io.source import InputFile
from ..._wolves.gives_genes import GivesGenes
from ..._wolves.population.population import Population
from ..._wolves.submodel import SubModel
from ..diversity import RICHNESS_SAMPLE
from ..errors import MOST_ALLELES
from ..laboratory import MOST_AMPLIFICATIONS, Protocol
from ..panel import ALLELES, DRIFT, LOCI, REFERENCES
from ..posterior import PRIOR, PRIOR_LIMITS
from .genes import Genes
from .output import analyse_tests, save_genotypes
from .run_panel import (
    FIXED,
    OF_FILES,
    OF_GENOTYPES,
    OF_SYNTHETIC,
    check_known_animals,
    gene_setup_for,
)

if TYPE_CHECKING:
    from ..._run.results.results import Results

_THESIS = "Santostasi 2020"
_GENES, _TESTS = "Genes", "Management"
_USUAL = Protocol()
_Groups = str | int | list[str | int] | None
_MEANS = {
    "realised_ancestry": Column(
        "Realised ancestry", "Mean share of the chromosomes that is wolf", _GENES, is_share=True
    ),
    "realised_inbreeding": Column(
        "Realised inbreeding", "Mean share where both copies are of one founder's copy", _GENES
    ),
    "heterozygosity": Column(
        "Observed heterozygosity",
        "Share of the panel's true genotypes with two alleles",
        _GENES,
        is_share=True,
    ),
    "expected_heterozygosity": Column(
        "Expected heterozygosity", "One minus the sum of squared frequencies, over loci", _GENES
    ),
    "allelic_richness": Column(
        "Allelic richness", "Alleles a locus to expect in genetics.richness_copies copies", _GENES
    ),
}


def _chance(default: float, what: str) -> float:
    return Field(default, ge=0, le=1, description=f"Chance that {what}", source=_THESIS)


def _drift(default: float, who: str) -> float:
    description = f"Synthetic: F of the {who}' drift from the shared frequencies"
    return Field(default, ge=0.001, le=0.999, description=description, source="Randi et al. 2014")


def _references(default: int, who: str) -> int:
    description = f"Reference {who} drawn from the frequencies"
    return Field(default, ge=5, le=100_000, description=description, source=_THESIS)


class Genetics(SubModel, GivesGenes):
    """Wolves inherit the dog's 38 chromosomes, with recombination, and a panel of markers on them.

    The census gains realised ancestry and inbreeding and the markers' diversity, in the years in
    which the step is due. Steps with `classify` act on what a laboratory makes of the markers.
    Nothing else changes: behaviour follows the pedigree's ancestry.
    """

    citation = f"Tests of {_THESIS}, chapter 2; map of Campbell et al. 2016"
    default_after = "male_replacement"
    varies_by_region = False
    gives_genes: ClassVar[bool] = True
    alternatives = (("loci", "frequencies", "genotypes"),)
    census_columns: ClassVar = {
        **_MEANS,
        "genotyped": Column("Genotyped", "Laboratory tests during the year", _TESTS),
        "pure_treated": Column(
            "Pure wolves treated", "Culled or sterilised, with an ancestry of 1", _TESTS
        ),
        "hybrids_missed": Column(
            "Hybrids missed", "Admixed and screened by management, but not found eligible", _TESTS
        ),
    }

    from_year: int = Field(0, ge=0, description="First year in which the genes are counted")

    # The panel, from one of three sources
    loci: int | None = Field(LOCI, ge=1, description="Synthetic: number of markers")
    alleles: int = Field(
        ALLELES, ge=2, le=MOST_ALLELES, description="Synthetic: alleles a marker; 2 for SNPs"
    )
    wolf_drift: float = _drift(DRIFT[0], "wolves")
    dog_drift: float = _drift(DRIFT[1], "dogs")
    frequencies: InputFile | None = Field(
        None, description="Or a table with the columns locus, allele, wolf and dog"
    )
    reference_wolves: int = _references(REFERENCES[0], "wolves")
    reference_dogs: int = _references(REFERENCES[1], "dogs")
    genotypes: InputFile | None = Field(
        None, description="Or a file as for `assign`. Starting animals in it keep their alleles"
    )
    wolves: _Groups = Field(None, description="That file's group of reference wolves, or several")
    dogs: _Groups = Field(None, description="That file's group of reference dogs, or several")
    columns: dict[str, str] = Field({}, description="Your own names for either table's columns")
    format: Literal["genalex", "genepop", "structure", "plink", "vcf"] | None = Field(
        None, description="The genotypes' format, where the file does not show it"
    )
    map: InputFile | None = Field(None, description="PLINK: the .map file")
    rows: int | None = Field(None, ge=1, le=2, description="STRUCTURE: rows of each animal")
    header_rows: int | None = Field(None, ge=0, le=3, description="STRUCTURE: header rows")
    leading_columns: int | None = Field(
        None, ge=0, le=1000, description="STRUCTURE: columns before the alleles"
    )
    missing: int | None = Field(None, description="A number that marks a missing allele")
    lone_allele: Literal["homozygous", "missing"] | None = Field(
        None, description="What a genotype with one allele is"
    )
    accept: _Groups = Field(None, description="What a message has doubted, and is right")
    group_table: InputFile | None = Field(None, description="A table of each animal's id and group")

    # The laboratory
    amplifications: int | None = Field(
        None,
        ge=1,
        le=MOST_AMPLIFICATIONS,
        description="Amplifications of each locus in a test. Unset, there is no genotyping error",
    )
    success: float = _chance(_USUAL.success, "an amplification works")
    dropout: float = _chance(_USUAL.dropout, "it loses one of a heterozygote's alleles")
    false_allele: float = _chance(_USUAL.false_allele, "it gives a false allele")
    prior: float = Field(
        PRIOR,
        ge=PRIOR_LIMITS[0],
        le=PRIOR_LIMITS[1],
        description="α of q's Beta(α, α) prior, calibrated to the thesis's power table",
    )

    richness_copies: int = Field(
        RICHNESS_SAMPLE, ge=1, le=10**6, description="Copies in which allelic richness is counted"
    )
    save: list[Literal["genepop", "plink"]] = Field(
        [],
        description="Saves the last year's genotypes and the truth. PLINK itself needs --dog",
    )

    def step(self, pop: Population, rng: Stream) -> None:
        """Genes pass on at every birth, wherever the step stands."""

    def check(self, setup: Setup) -> None:
        if sum(isinstance(step, Genetics) for step in setup.steps.values()) > 1:
            raise InputError("wolves have one set of genes. Give each panel a variant of its own.")
        check_known_animals(gene_setup_for(self, setup), setup)

    def idle_parameters(self, setup: Setup) -> dict[str, str]:
        idle: dict[str, str] = {}
        if self.loci is None:
            idle |= dict.fromkeys(OF_SYNTHETIC, "it is for a synthetic panel, not one from a file")
        else:
            idle |= dict.fromkeys(OF_FILES, "it is for a panel from a file")
        if self.genotypes is None:
            idle |= dict.fromkeys(OF_GENOTYPES, "it is for a file of genotypes")
        else:
            why = "the references are the groups of the genotypes"
            idle |= dict.fromkeys(("reference_wolves", "reference_dogs"), why)
        if self.amplifications is None:
            idle |= dict.fromkeys(Protocol._fields[1:], "without amplifications there is no error")
        return idle

    def idle_in_run(self, setup: Setup, yearly: Callable[[str], Any]) -> dict[str, str]:
        if self.save or yearly("genotyped").any():
            return {}
        why = "no wolf was tested. Give a survey, culling or sterilisation a rule in classify"
        return dict.fromkeys(("amplifications", "prior"), why)

    def census(self, pop: Population) -> dict[str, float | None]:
        genes = pop.genes
        row: dict[str, float | None] = dict.fromkeys(_MEANS)
        if pop.size and self.is_due(pop.year):
            means = genes._heredity.census(pop.wolves, self.richness_copies)
            row.update(zip(_MEANS, means, strict=True))
            if 2 * pop.size < self.richness_copies:
                row["allelic_richness"] = None
        return row | {"genotyped": genes._close_year(pop)}

    def finish(self, pop: Population, outcome: Outcome) -> None:
        if self.save:
            save_genotypes(pop, self.save, outcome)

    @classmethod
    def analyse(cls, results: "Results") -> Sequence[Analysis]:
        return analyse_tests(results)

    def make_genes(self, pop: Population, running: RunningStep, setup: Setup) -> Genes:
        genes = Genes(gene_setup_for(self, setup), running)
        genes._endow(pop)
        return genes

    def check_years(self, name: str, setup: Setup) -> None:
        for key in setup.by_year.keys() & {f"{name}.{own}" for own in FIXED}:
            raise InputError(f"{key} holds for a whole run. Give one value.")

    def check_fork(self, changed: "Genetics") -> None:
        for name in FIXED:
            if getattr(self, name) != getattr(changed, name):
                raise InputError(
                    f"genetics' {name} holds for a whole run. A fork cannot change it."
                )
