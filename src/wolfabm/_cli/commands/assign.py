"""`wolfabm assign`."""

from typing import Annotated, Any

import typer

from ..marker_options import MARKER_OPTIONS, Dogs, Wolves, marker_arguments
from ..options import also_taking, argument, study_folder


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
    from ..._genetics.study.assign_api import assign as work
    from ..._io.source import study_name
    from ..printing import print_findings

    folder = study_folder(shared.pop("out"), f"{study_name(genotypes)}-assign", shared)
    found = work(genotypes, wolves, dogs, out=folder, progress=True, **marker_arguments(**shared))
    print_findings(found.findings, folder, "q.csv")
