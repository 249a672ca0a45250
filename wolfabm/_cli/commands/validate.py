"""`wolfabm validate`: the published results against ours."""

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..options import Jobs, default_folder, parse_changes

if TYPE_CHECKING:
    from ..._studies.validation.runner import Validation


def register(app: typer.Typer) -> None:
    app.command("validate")(validate)


def validate(
    models: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[MODEL]...",
            help="Only these: wolves, apennines, pedigree, recapture, matrix, salamanders.",
        ),
    ] = None,
    data: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The field data. Without it, its rows are skipped."),
    ] = None,
    full: Annotated[
        bool, typer.Option("--full", help="Run the published designs, which can take hours.")
    ] = False,
    changes: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="KEY=VALUE",
            help="Break a rule of the wolf simulation to see it fail, as in mortality.pup=0.3.",
        ),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write here; by default results/validation.")
    ] = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace an earlier validation there.")
    ] = False,
    jobs: Jobs = None,
) -> None:
    """Recompute the published results of every model. Exits 1 if one disagrees."""
    from ..._execution.pool import count_jobs
    from ..._studies.validation import output, runner
    from ..._studies.validation.checks import Options
    from ..._studies.validation.targets import Verdict

    chosen = runner.choose_models(models or [])
    options = Options(data and data.expanduser(), full, parse_changes(changes), count_jobs(jobs))
    output.check_folder(out or default_folder("validation", reuse=overwrite), overwrite=overwrite)
    validation = runner.validate(chosen, options, progress=True)
    _print(validation)
    # Chosen only now, as another validation may have finished in the meantime.
    folder = out or default_folder("validation", reuse=overwrite)
    output.write_folder(validation, folder, overwrite=overwrite)
    print(f"\nTable: {folder / output.TABLE}\nPage:  {folder / output.PAGE}")
    if validation.count()[Verdict.DISAGREES]:
        raise typer.Exit(1)


def _print(validation: "Validation") -> None:
    from ..._studies.validation import wording
    from ..printing import print_table

    def say(*texts: str) -> None:
        for text in texts:
            print(textwrap.fill(text, 100, break_on_hyphens=False))

    for part in validation.parts:
        say(part.section.title.upper(), f"Source: {part.section.source}", part.section.method)
        print_table(wording.HEADER, map(wording.cells, part.rows))
        say(*wording.reasons(part))
        print()
    header, *tally = wording.tally(validation)
    print_table(header, tally)
    print()
    say(*wording.cautions(validation), wording.conclusion(validation))
