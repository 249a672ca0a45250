"""`wolfabm.panel`."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import PurePath
from typing import Any

from ..._core.whole_numbers import taking_whole_floats
from ..._errors import InputError, notice
from ..._io.cells import listing
from ..._io.source import Source
from ..._report.page import Report
from ..._run.results.stored import StudyResults
from ..._run.study import Study, StudyOptions
from ..errors import MOST_ALLELES
from ..genotypes import Genotypes
from ..laboratory import Protocol
from ..panel import ALLELES, LOCI, MOST_IN_ALL, Recipe
from ..posterior import PRIOR
from ..reading.answers import Answers, answers_from
from ..reading.structure import Layout
from ..references import find_references, recipe_from
from .aims import find_needs, parse_aims
from .options import MarkerFile, Names, Testing, command, names, share, whole
from .power import try_panel, usual_animals
from .power_report import needs_section, power_section
from .simulated_animals import checked_formats, known_animals

_USUAL = Protocol()
_SAVED = {"genepop": ["genotypes.gen"], "plink": ["genotypes.ped", "genotypes.map"]}


@taking_whole_floats
def panel(
    file: "Source | None" = None,
    wolves: Names = None,
    dogs: Names = None,
    *,
    loci: int | None = None,
    alleles: int | None = None,
    aims: Mapping[str, float] | Sequence[str] | str | None = None,
    mistakes: float = 0.05,
    save: str | Iterable[str] = (),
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
    """Finds which hybrids a marker panel can detect, as `wolfabm panel` does.

    Args:
        file: Genotypes, as for `assign`, or a table or data frame with the columns locus, allele,
            wolf and dog. Without one the markers are synthetic.
        wolves: With genotypes, the group of reference wolves, or several.
        dogs: With genotypes, the group of reference dogs, or several.
        loci: How many synthetic markers there are; by default 12.
        alleles: How many alleles each has: by default 12, and 2 for SNPs.
        aims: The share of a class to detect, for which the markers needed are found. By default
            {"BC2": 0.8}; an empty one seeks nothing.
        mistakes: The largest share of pure wolves that an aim allows to be called hybrids.
        save: "genepop" or "plink": writes the genotypes of animals of each class to `out`.
        rules: The rules to class by: "A", "B", a threshold of q, or a pair of them, in a list.
        prior: α of the Beta(α, α) prior on an animal's wolf share.
        format: "genalex", "genepop", "structure", "plink", "vcf" or "frequencies".
        map: PLINK's .map file, if it is not beside the .ped file.
        rows: STRUCTURE: the rows of each animal, 1 or 2.
        header_rows: STRUCTURE: the rows above the first animal.
        leading_columns: STRUCTURE: the columns before the alleles, the id and group included.
        missing: A number that marks a missing allele, beside the usual ones.
        columns: In a table, the file's name for each of our columns.
        sheet: The sheet of a workbook.
        encoding: The encoding of a text file.
        ignore: The columns, loci or chromosomes to leave out.
        accept: What a message has doubted and is right as it stands, such as a locus or allele.
        lone_allele: What a genotype with one allele is: "homozygous" or "missing".
        group_table: A table of each animal's id and group, in place of the file's own groups.
        amplifications: How often each locus is amplified. With None there is no error.
        success: The chance that an amplification works.
        dropout: The chance that it loses one of a heterozygote's alleles.
        false_allele: The chance that it gives a false allele.
        animals: How many of each class to simulate; by default 250 to 5,000.
        seed: Fixes every random draw.
        jobs: Worker processes. With 1 the work stays in this process; None takes every core.
        scheduler: The address of a Dask cluster to run on.
        out: The result folder. Without it nothing is written.
        overwrite: Replaces the results in `out`.
        resume: Continues the work in `out`.
        progress: Whether to show a progress bar.

    Returns:
        The findings, and the tables "power" and "markers", which has every size that was tried.
    """
    protocol = Protocol(amplifications, success, dropout, false_allele)
    testing = Testing.checked(protocol, prior, rules, animals, seed)
    wanted, mistakes = parse_aims(aims), share("mistakes", mistakes)
    formats = checked_formats(names(save), out)
    layout = Layout(rows, header_rows, leading_columns, missing)
    groups = {"wolves": names(wolves), "dogs": names(dogs)}
    answers = answers_from(group_table, lone_allele, accept)
    source, known = None, None
    if file is None:
        told = (*groups.values(), format, map is not None, columns, sheet, encoding, ignore)
        if any(told) or layout != Layout() or answers != Answers():
            raise InputError("groups, a format and a layout belong to a file. Name the file too.")
        recipe = _synthetic(loci, alleles)
        lead = f"{recipe.size:,} synthetic markers with {recipe.alleles} alleles."
        options: dict[str, Any] = {"loci": recipe.size, "alleles": recipe.alleles}
    elif loci is not None or alleles is not None:
        raise InputError("loci and alleles are for a synthetic panel. Give those, or a file.")
    else:
        source = MarkerFile(file, map, format, layout, columns, sheet, encoding, ignore, answers)
        if isinstance(found := source.content, Genotypes):
            known = find_references(found, *groups.values())
        elif any(groups.values()):
            raise InputError(f"{source.file} has frequencies, and no groups. Leave those out.")
        recipe = known.recipe if known else recipe_from(found)  # type: ignore[arg-type]
        used = (known.genotypes if known else found).loci.names
        lead = f"The {recipe.size:,} markers of {source.file.name}: {listing(used, 20)}."
        options = groups | source.options
    listed = [f"{name}={aim}" for name, aim in wanted.items()] or ["none"]
    options |= testing.options | {"aim": listed, "mistakes": mistakes, "save": formats}
    saved_files = [name for kind in formats for name in ("truth.csv", *_SAVED[kind])]
    with Study(
        "panel",
        PurePath(source.file.name).stem if source else "synthetic",
        StudyOptions(jobs, scheduler, progress, out, overwrite, resume),
        inputs=source.files if source else (),
        read=source.accounts if source else (),
        options=options,
        writes=["power.csv", *["markers.csv"] * bool(wanted), *saved_files],
    ) as study:
        count = testing.animals or usual_animals(recipe.size)
        trial = try_panel(study.evaluate, recipe, testing, count)
        sections = [power_section(trial, recipe, testing)]
        if wanted:
            needs, table = find_needs(study.evaluate, recipe, testing, trial, wanted, mistakes)
            sections.append(needs_section(needs, table, recipe, mistakes))
        saved, files = known_animals(recipe, known, testing, formats)
        title = "The power of a marker panel"
        report = Report(title, sections + saved, lead, command=command(study, source, options))
        results = study.finish(report, files=files)
    for warning in sections[0].warnings:
        notice(warning)
    return results


def _synthetic(loci: int | None, alleles: int | None) -> Recipe:
    each = whole("alleles", alleles, 2, MOST_ALLELES) or ALLELES
    return Recipe(whole("loci", loci, 1, MOST_IN_ALL // each) or LOCI, alleles=each)
