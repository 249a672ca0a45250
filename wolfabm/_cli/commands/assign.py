"""`wolfabm assign`."""

from typing import Annotated

import typer

from .. import marker_options as markers
from .. import options


def register(app: typer.Typer) -> None:
    app.command()(assign)


def assign(
    genotypes: Annotated[
        str, typer.Argument(metavar="GENOTYPES", help="GenAlEx, Genepop, STRUCTURE or PLINK text.")
    ],
    wolves: markers.Wolves = None,
    dogs: markers.Dogs = None,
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
    """Estimate each genotyped animal's share of wolf genes, q.

    The file has reference wolves and dogs among its groups. q.csv can then be given to
    `prevalence --q` and to a scenario's q_values.
    """
    from ..._files.source import study_name
    from ..._studies.genotyping.assign_api import assign as work

    markers.carry_out(work, locals(), f"{study_name(genotypes)}-assign", "q.csv")
