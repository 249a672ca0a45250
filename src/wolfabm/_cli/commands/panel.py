"""`wolfabm panel`."""

from typing import Annotated, Any

import typer

from ..marker_options import MARKER_OPTIONS, Dogs, Wolves, marker_arguments
from ..options import also_taking, argument, option, study_folder


def register(app: typer.Typer) -> None:
    app.command()(panel)


@also_taking(*MARKER_OPTIONS)
def panel(
    file: Annotated[
        str | None, argument("[FILE]", "Genotypes, or a table of allele frequencies.")
    ] = None,
    wolves: Wolves = None,
    dogs: Dogs = None,
    loci: Annotated[
        int | None, option("N", "Without a file: synthetic markers; by default 12.")
    ] = None,
    alleles: Annotated[
        int | None, option("N", "The alleles of each: by default 12; 2 for SNPs.")
    ] = None,
    aims: Annotated[
        list[str] | None,
        option("CLASS=SHARE", "What to detect; by default BC2=0.8. Or none.", "--aim"),
    ] = None,
    mistakes: Annotated[
        float, option("SHARE", "The pure wolves that an aim lets be called hybrids.")
    ] = 0.05,
    save: Annotated[
        list[str] | None, option("genepop|plink", "Save genotypes of each class.")
    ] = None,
    **shared: Any,
) -> None:
    """Find which hybrids a marker panel detects, and how many markers an aim needs."""
    from ..._genetics.study.panel_api import panel as work
    from ..._io.source import study_name
    from ..printing import print_findings

    name = f"{study_name(file)}-panel" if file else "panel"
    folder = study_folder(shared.pop("out"), name, shared)
    found = work(
        file,
        wolves,
        dogs,
        loci=loci,
        alleles=alleles,
        aims=[] if aims == ["none"] else aims,
        mistakes=mistakes,
        save=save or (),
        out=folder,
        progress=True,
        **marker_arguments(**shared),
    )
    print_findings(found.findings, folder, "power.csv")
