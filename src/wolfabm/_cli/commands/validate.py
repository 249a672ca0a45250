"""`wolfabm validate`: the published results against ours."""

import textwrap
from pathlib import Path
from typing import Annotated, Any

import typer

from ..._validation import MODELS
from .. import options
from ..options import argument, option


def register(app: typer.Typer) -> None:
    app.command("validate")(validate)


def validate(
    models: Annotated[
        list[str] | None, argument("[MODEL]...", f"Only these: {', '.join(MODELS)}.")
    ] = None,
    data: Annotated[
        Path | None, option("DIR", "The field data. Without it, its rows are skipped.")
    ] = None,
    full: Annotated[
        bool, typer.Option("--full", help="Run the published designs, which can take hours.")
    ] = False,
    changes: Annotated[
        list[str] | None,
        option(
            "KEY=VALUE",
            "Break a rule of the wolf simulation to see it fail, as in mortality.pup=0.3.",
            "--set",
        ),
    ] = None,
    out: Annotated[Path | None, option("DIR", "Write here; by default results/validation.")] = None,
    overwrite: options.Overwrite = False,
    resume: options.Resume = False,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
) -> None:
    """Recompute the published results of every model. Exits 1 if one disagrees."""
    from ..._run.study import StudyOptions
    from ..._validation import runner
    from ..._validation.checks import Options
    from ..._validation.report import count
    from ..._validation.targets import Verdict

    folder = out or options.default_folder("validation", reuse=overwrite or resume)
    chosen = Options(data and data.expanduser(), full, options.parse_changes(changes))
    study_options = StudyOptions(jobs, scheduler, True, folder, overwrite, resume)
    parts, report = runner.validate(models or [], chosen, study_options)
    summary, _, *sections = report.sections
    for section in (*sections, summary):
        _print(section)
    print(f"Table: {folder / runner.TABLE}\nPage:  {folder / runner.PAGE}")
    if count(parts)[Verdict.DISAGREES]:
        raise typer.Exit(1)


def _print(section: Any) -> None:
    from ..printing import print_table

    def say(*texts: str) -> None:
        for text in texts:
            print(textwrap.fill(text, 100, break_on_hyphens=False))

    say(section.title.upper(), *section.paragraphs)
    print_table(list(section.shown), section.shown.astype(str).to_numpy())
    say(*section.notes, *section.warnings, *section.findings)
    print()
