"""`wolfabm compare-matrix`: a simulation against the matrix model built from its event log."""

from pathlib import Path
from typing import Annotated, Any, cast

import typer

from ..options import argument, option


def register(app: typer.Typer) -> None:
    app.command("compare-matrix")(compare_matrix)


def compare_matrix(
    folder: Annotated[Path, argument("DIR", "The result folder of a run with --save events.")],
    variant: Annotated[
        str | None, option("LABEL", "By default the run's reference variant.")
    ] = None,
    hold_out: Annotated[
        str | None,
        option(
            "replicates|years",
            "Test on the second half of the replicates (the default), or on the later years.",
        ),
    ] = None,
    fit_years: Annotated[
        int | None,
        option(
            "N", "Estimate the rates from years 1 to N; by default while territories are plenty."
        ),
    ] = None,
    out: Annotated[Path | None, option("DIR", "Write here; by default DIR-matrix.")] = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace an earlier comparison there.")
    ] = False,
) -> None:
    """Build a matrix model from a run's event log, and project it beside the run."""
    from ..._matrix.comparison.comparison import PAGE, compare
    from ..._run.results.loading import load_run

    results = load_run(folder)
    named = folder.resolve() if folder.name in ("", "..") else folder
    out = out or Path(f"{named}-matrix")
    comparison = compare(
        results,
        variant=variant,
        hold_out=cast(Any, hold_out),
        fit_years=fit_years,
        out=out,
        overwrite=overwrite,
    )
    if len(results.variants) > 1:
        print(f"Variant {comparison.variant}")
    print(*comparison.findings, sep="\n")
    print(f"\nTables: {out}\nPage:   {out / PAGE}")
