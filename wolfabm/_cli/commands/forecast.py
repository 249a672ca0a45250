"""`wolfabm forecast`."""

import shutil
import textwrap
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from .. import options
from ..forwarding import forward


def register(app: typer.Typer) -> None:
    app.command()(forecast)


def forecast(
    counts: Annotated[
        str,
        Argument(
            metavar="COUNTS",
            help="A table with year, wolves or packs, and removed; or `example`, a simulated one.",
        ),
    ],
    remove: Annotated[
        list[int] | None, Option(metavar="N", help="Wolves removed every year. Repeat to compare.")
    ] = None,
    years: Annotated[int, Option(metavar="N", help="Years to forecast.")] = 5,
    risk: Annotated[
        float, Option(metavar="P", help="The highest acceptable chance of decline.")
    ] = 0.1,
    timing: Annotated[
        str,
        Option(
            metavar="WHEN", help="Removals fall before-births, after-births, year-end or spread."
        ),
    ] = "after-births",
    removals: Annotated[
        str, Option(metavar="WHEN", help="A row's removals came before-count or after-count.")
    ] = "before-count",
    interval: Annotated[
        float, Option(metavar="P", help="The level of the table's lower and upper.")
    ] = 0.95,
    no_hindcast: Annotated[
        bool, Option("--no-hindcast", help="Do not test the models on past counts.")
    ] = False,
    particles: Annotated[
        int, Option(metavar="N", help="Simulated populations on each of four islands.")
    ] = 400,
    scenario: Annotated[
        str | None, Option(metavar="NAME", help="The life cycle to fit; by default the published.")
    ] = None,
    variant: Annotated[str | None, Option(metavar="LABEL", help="Its variant to fit.")] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Result folder; by default results/NAME-forecast.")
    ] = None,
    seed: options.Seed = None,
    changes: options.Changes = None,
    without: options.Without = None,
    columns: Annotated[
        list[str] | None,
        Option("--column", metavar="OURS=THEIRS", help="Name a column of the table: removed=Shot."),
    ] = None,
    sheet: options.Sheet = None,
    encoding: options.Encoding = None,
    plugins: options.Plugins = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    resume: options.Resume = False,
    overwrite: options.Overwrite = False,
) -> None:
    """Fit yearly counts, and find the risk of each quota."""
    from ..._files.source import study_name
    from ..._studies.forecast.api import forecast as fit

    folder = out or options.default_folder(
        f"{study_name(counts)}-forecast", reuse=overwrite or resume
    )
    found = forward(
        fit, locals(), remove=remove or (), hindcast=not no_hindcast, out=folder, progress=True
    )
    width = min(shutil.get_terminal_size().columns, 100)
    print(
        "\n\n".join(textwrap.fill(text, width, break_on_hyphens=False) for text in found.findings)
    )
    print(f"\nTables: {folder}\nReport: {folder / 'report.html'}")
