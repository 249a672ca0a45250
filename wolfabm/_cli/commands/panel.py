"""`wolfabm panel`."""

from typing import Annotated

import typer
from typer import Option

from .. import marker_options as markers
from .. import options


def register(app: typer.Typer) -> None:
    app.command()(panel)


def panel(
    file: Annotated[
        str | None,
        typer.Argument(metavar="[FILE]", help="Genotypes, or a table of allele frequencies."),
    ] = None,
    wolves: markers.Wolves = None,
    dogs: markers.Dogs = None,
    loci: Annotated[
        int | None, Option(metavar="N", help="Without a file: synthetic markers; by default 12.")
    ] = None,
    alleles: Annotated[
        int | None, Option(metavar="N", help="The alleles of each: by default 12; 2 for SNPs.")
    ] = None,
    aims: Annotated[
        list[str] | None,
        Option("--aim", metavar="CLASS=SHARE", help="What to detect; by default BC2=0.8. Or none."),
    ] = None,
    mistakes: Annotated[
        float, Option(metavar="SHARE", help="The pure wolves that an aim lets be called hybrids.")
    ] = 0.05,
    save: Annotated[
        list[str] | None, Option(metavar="genepop|plink", help="Save genotypes of each class.")
    ] = None,
    rules: markers.Rules = None,
    prior: markers.Prior = 0.02,
    format: markers.Format = None,
    map: markers.Map = None,
    rows: markers.Rows = None,
    header_rows: markers.HeaderRows = None,
    leading_columns: markers.LeadingColumns = None,
    missing: markers.Missing = None,
    columns: markers.Columns = None,
    sheet: options.Sheet = None,
    encoding: options.Encoding = None,
    amplifications: markers.Amplifications = None,
    success: markers.Success = 0.77,
    dropout: markers.Dropout = 0.18,
    false_allele: markers.FalseAllele = 0.05,
    animals: markers.Animals = None,
    seed: markers.Seed = 1,
    out: markers.Out = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    resume: options.Resume = False,
    overwrite: options.Overwrite = False,
) -> None:
    """Find which hybrids a marker panel detects, and how many markers an aim needs."""
    from ..._files.source import study_name
    from ..._studies.genotyping.panel_api import panel as work

    name = f"{study_name(file)}-panel" if file else "panel"
    markers.carry_out(work, locals(), name, "power.csv", aims=[] if aims == ["none"] else aims)
