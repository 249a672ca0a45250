"""`wolfabm assign`."""

from typing import Annotated, Any

import typer

from ..forwarding import carry_out, print_findings
from ..marker_options import MARKER_OPTIONS, Dogs, Wolves
from ..options import also_taking, argument


def register(app: typer.Typer) -> None:
    app.command()(assign)


@also_taking(*MARKER_OPTIONS)
def assign(
    genotypes: Annotated[
        str, argument("GENOTYPES", "A table, or a GenAlEx, Genepop, STRUCTURE, PLINK or VCF file.")
    ],
    wolves: Wolves = None,
    dogs: Dogs = None,
    **shared: Any,
) -> None:
    """Estimate each genotyped animal's share of wolf genes, q.

    The file has reference wolves and dogs among its groups. q.csv can then be given to
    `prevalence --q` and to a scenario's q_values.
    """
    from ..._files.source import study_name
    from ..._studies.genotyping.assign_api import assign as work

    print_findings(*carry_out(work, locals(), f"{study_name(genotypes)}-assign"), "q.csv")
