"""`wolfabm.assign`."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import PurePath

from ..._core.whole_numbers import taking_whole_floats
from ..._errors import InputError, notice
from ..._io.cells import listing
from ..._io.source import Source
from ..._report.page import Report
from ..._run.results.stored import StudyResults
from ..._run.study import Study, StudyOptions
from ..genotypes import Genotypes
from ..laboratory import Protocol
from ..posterior import PRIOR
from ..reading.answers import answers_from
from ..reading.structure import Layout
from ..references import find_references
from .animals import animals_section, diversity_section, list_section, q_table, references_section
from .options import MarkerFile, Names, Testing, command, names
from .power import try_panel, usual_animals
from .power_report import power_section

_USUAL = Protocol()


@taking_whole_floats
def assign(
    genotypes: Source,
    wolves: Names = None,
    dogs: Names = None,
    *,
    rules: str | float | Iterable[str | float | tuple[float, float]] = ("A", "B"),
    prior: float = PRIOR,
    format: str | None = None,
    map: "Source | None" = None,
    rows: int | None = None,
    header_rows: int | None = None,
    leading_columns: int | None = None,
    missing: int | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    ignore: Iterable[str] | None = None,
    accept: Names = None,
    lone_allele: str | None = None,
    group_table: "Source | None" = None,
    amplifications: int | None = None,
    success: float = _USUAL.success,
    dropout: float = _USUAL.dropout,
    false_allele: float = _USUAL.false_allele,
    animals: int | None = None,
    seed: int = 1,
    jobs: int | None = 1,
    scheduler: str | None = None,
    out: str | PathLike[str] | None = None,
    overwrite: bool = False,
    resume: bool = False,
    progress: bool = False,
) -> StudyResults:
    """Estimates each genotyped animal's share of wolf genes, q, as `wolfabm assign` does.

    Args:
        genotypes: A GenAlEx, Genepop, STRUCTURE, PLINK text or VCF file. Or a table or data frame
            with the columns id and group, and then one or two for each locus.
        wolves: The group of reference wolves, or several.
        dogs: The group of reference dogs, or several.
        rules: The rules to class by: "A", "B", a threshold of q, or a pair of them, in a list.
        prior: α of the Beta(α, α) prior on an animal's wolf share.
        format: "genalex", "genepop", "structure", "plink" or "vcf", if the file does not show it.
        map: PLINK's .map file, if it is not beside the .ped file.
        rows: STRUCTURE: the rows of each animal, 1 or 2.
        header_rows: STRUCTURE: the rows above the first animal.
        leading_columns: STRUCTURE: the columns before the alleles, the id and group included.
        missing: A number that marks a missing allele, beside the usual ones.
        columns: In a plain table, the file's names for our "id" and "group".
        sheet: The sheet of a workbook.
        encoding: The encoding of a text file.
        ignore: The columns, loci or chromosomes to leave out.
        accept: What a message has doubted and is right as it stands, such as a locus or allele.
        lone_allele: What a genotype with one allele is: "homozygous" or "missing".
        group_table: A table of each animal's id and group, in place of the file's own groups.
        amplifications: For the power table, how often each locus is amplified. None has no error.
        success: The chance that an amplification works.
        dropout: The chance that it loses one of a heterozygote's alleles.
        false_allele: The chance that it gives a false allele.
        animals: How many of each class the power table simulates; by default 250 to 5,000.
        seed: Fixes the power table's draws. q has none.
        jobs: Worker processes. With 1 the work stays in this process; None takes every core.
        scheduler: The address of a Dask cluster to run on.
        out: The result folder. Without it nothing is written.
        overwrite: Replaces the results in `out`.
        resume: Continues the work in `out`.
        progress: Whether to show a progress bar.

    Returns:
        The findings, and the tables "q", "power" and "diversity".
    """
    protocol = Protocol(amplifications, success, dropout, false_allele)
    testing = Testing.checked(protocol, prior, rules, animals, seed)
    layout = Layout(rows, header_rows, leading_columns, missing)
    answers = answers_from(group_table, lone_allele, accept)
    source = MarkerFile(genotypes, map, format, layout, columns, sheet, encoding, ignore, answers)
    if not isinstance(read := source.content, Genotypes):
        raise InputError(f"{source.file} has allele frequencies, but no animals. Use `panel`.")
    groups = {"wolves": names(wolves), "dogs": names(dogs)}
    references = find_references(read, *groups.values())
    recipe, options = references.recipe, groups | source.options | testing.options
    with Study(
        "assign",
        PurePath(source.file.name).stem,
        StudyOptions(jobs, scheduler, progress, out, overwrite, resume),
        inputs=source.files,
        read=source.accounts,
        options=options,
        writes=("q.csv", "power.csv", "diversity.csv"),
    ) as study:
        table = q_table(references, testing)
        count = testing.animals or usual_animals(recipe.size)
        sections = [
            animals_section(table, testing.rules, recipe.size),
            power_section(try_panel(study.evaluate, recipe, testing, count), recipe, testing),
            references_section(table, testing.rules),
            diversity_section(read),
            list_section(table),
        ]
        used = references.genotypes.loci.names
        lead = f"{len(table):,} animals at {recipe.size:,} loci: {listing(used, 20)}."
        title = f"Wolves and hybrids in {source.file.name}"
        report = Report(title, sections, lead, command=command(study, source, options))
        results = study.finish(report, {"q": table})
    for warning in (text for section in sections for text in section.warnings):
        notice(warning)
    return results
