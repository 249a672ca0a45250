"""The options that `assign`, `panel` and `check` share."""

from pathlib import Path
from typing import Annotated, Any, NamedTuple

from .options import Encoding, Ignore, Sheet, WorkOptions, option, parse_columns

Wolves = Annotated[list[str] | None, option("GROUP", "The reference wolves. Repeatable.")]
Dogs = Annotated[list[str] | None, option("GROUP", "The reference dogs. Repeatable.")]


class _Classing(NamedTuple):
    rules: Annotated[
        list[str] | None, option("A|B|Q|Q,Q", "Thresholds of q; by default A and B.", "--rule")
    ] = None
    prior: Annotated[
        float, option("ALPHA", "Of the Beta(ALPHA, ALPHA) prior on the wolf share.")
    ] = 0.02


class FileLayout(NamedTuple):
    format: Annotated[
        str | None,
        option("NAME", "genalex, genepop, structure, plink, vcf or frequencies.", "--format"),
    ] = None
    map: Annotated[
        Path | None, option("FILE", "PLINK's .map, if not beside the .ped.", "--map")
    ] = None
    rows: Annotated[int | None, option("1|2", "STRUCTURE: the rows of each animal.")] = None
    header_rows: Annotated[
        int | None, option("N", "STRUCTURE: the rows above the first animal.")
    ] = None
    leading_columns: Annotated[
        int | None, option("N", "STRUCTURE: the columns before the alleles.")
    ] = None
    missing: Annotated[
        int | None, option("N", "A number that marks a missing allele, such as 999.")
    ] = None
    lone_allele: Annotated[
        str | None, option("homozygous|missing", "What a genotype with one allele is.")
    ] = None
    accept: Annotated[
        list[str] | None, option("NAME", "A doubted locus or allele that is right. Repeatable.")
    ] = None
    group_table: Annotated[
        Path | None, option("FILE", "A table of each animal's id and group, as for a VCF.")
    ] = None


class _Table(NamedTuple):
    columns: Annotated[
        list[str] | None, option("OURS=THEIRS", "Name a column of a table: group=Art.", "--column")
    ] = None
    sheet: Sheet = None
    encoding: Encoding = None
    ignore: Ignore = None


class _Trial(NamedTuple):
    amplifications: Annotated[
        int | None, option("N", "Simulate genotyping error, with N amplifications a locus.")
    ] = None
    success: Annotated[float, option("P", "The chance that an amplification works.")] = 0.77
    dropout: Annotated[
        float,
        option("P", "The chance that it loses a heterozygote's allele."),
    ] = 0.18
    false_allele: Annotated[float, option("P", "The chance that it gives a false allele.")] = 0.05
    animals: Annotated[int | None, option("N", "Animals to simulate of each class.")] = None
    seed: Annotated[int, option("N", "Fixes every random draw.")] = 1
    out: Annotated[Path | None, option("DIR", "Result folder; by default under results/.")] = None


MARKER_OPTIONS = (_Classing, FileLayout, _Table, _Trial, WorkOptions)


def marker_arguments(columns: list[str] | None, **others: Any) -> dict[str, Any]:
    """`MARKER_OPTIONS` as `assign` and `panel` take them in Python."""
    return {"columns": parse_columns(columns), **others}
