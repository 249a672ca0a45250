"""A run's saved genotypes, and the report's section on the mistakes that tests lead to."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..._core.outputs import Analysis, Outcome
from ..._wolves.population.population import Population
from ..laboratory import genotype, tested
from ..references import reference_animals
from ..writing import genotype_files, with_references

if TYPE_CHECKING:
    from ..._run.results.results import Results

_TOTALS = ("genotyped", "screened", "culled", "sterilised", "pure_treated", "hybrids_missed")
_AT_THE_END = ("prevalence", "realised_ancestry")
_MOST_FINDINGS = 8
_METHOD = (
    "Counts are totals over the years, and prevalence and realised ancestry are those of the last "
    "year; each is a mean over the replicates, ± its standard error. A wolf is genotyped once, but "
    "is screened, and can be missed, in each year that management looks at it. A hybrid is any "
    "wolf that the census counts as admixed, and a pure wolf has no dog in its pedigree. Late "
    "backcrosses are neither."
)


def save_genotypes(pop: Population, formats: Sequence[str], outcome: Outcome) -> None:
    """The living wolves as the laboratory would give them, then the references, and the truth."""
    genes, wolves = pop.genes, pop.wolves
    gene_setup, protocol = genes._gene_setup, genes._protocol
    genomes = list(map(genes._heredity.genome, wolves))
    ids = [str(wolf.unique_id) for wolf in wolves]
    references = reference_animals(gene_setup.panel, gene_setup.known, [gene_setup.seed])
    calls, _ = genotype(gene_setup.panel, genomes, protocol)
    animals = with_references(
        gene_setup.panel.loci, ids, ["simulated"] * len(ids), calls, references
    )
    families = [(w.father_id or 0, w.mother_id or 0, 1 if w.sex == "M" else 2) for w in wolves]
    for suffix, text in genotype_files(animals, formats, families).items():
        outcome.files[f"genotypes{suffix}"] = text
    outcome.files["genotypes"] = {
        "id": [wolf.unique_id for wolf in wolves],
        "name": [wolf.name for wolf in wolves],
        "ancestry": [wolf.ancestry for wolf in wolves],
        "realised_ancestry": [genome.ancestry for genome in genomes],
        "inbreeding": [wolf.inbreeding for wolf in wolves],
        "realised_inbreeding": [genome.inbreeding for genome in genomes],
        "q": tested(gene_setup.panel, gene_setup.assigner, genomes, protocol).tolist(),
    }


def analyse_tests(results: "Results") -> list[Analysis]:
    """For the variants with genes, if any of them screened a wolf."""
    yearly = results.select([*_TOTALS, *_AT_THE_END]).dropna(subset="genotyped")
    if not yearly["screened"].any():
        return []
    runs = yearly.groupby(["variant", "replicate"], sort=False)
    last = runs.tail(1).set_index(["variant", "replicate"])[list(_AT_THE_END)]
    each = runs[list(_TOTALS)].sum()
    each.insert(2, "treated", each.pop("culled") + each.pop("sterilised"))
    by_variant = each.join(last).groupby("variant", sort=False)
    means, errors = by_variant.mean(), by_variant.sem()
    shown = means.astype(object)
    for name in means:
        digits = 3 if name in _AT_THE_END else 1
        shown[name] = [
            _with_error(*pair, digits) for pair in zip(means[name], errors[name], strict=True)
        ]
    shown = shown.reset_index().rename(columns=lambda name: name.replace("_", " ").capitalize())
    testing = means[means["screened"] > 0]
    findings = [_finding(row, len(means) > 1) for row in testing.itertuples()]
    return [
        Analysis(
            "genetic_tests",
            "Mistakes of the genetic tests",
            [_METHOD],
            means.join(errors.add_suffix("_se")).reset_index(),
            shown=shown,
            findings=findings[:_MOST_FINDINGS],
        )
    ]


def _with_error(mean: float, error: float, digits: int) -> str:
    parts = [f"{value:,.{digits}f}" for value in (mean, error) if value == value]
    return " ± ".join(parts)


def _finding(row: Any, is_named: bool) -> str:
    return (
        f"{f'In {row.Index}, a' if is_named else 'A'} run treats {row.treated:,.1f} animals on "
        f"average, {row.pure_treated:,.1f} of them pure wolves. A hybrid is missed in "
        f"{row.hybrids_missed:,.1f} of its {row.screened:,.1f} screenings."
    )
