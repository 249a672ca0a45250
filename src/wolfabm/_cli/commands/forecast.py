"""`wolfabm forecast`."""

import shutil
import textwrap
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

from .. import options
from ..options import WorkOptions, also_taking, argument, option


def register(app: typer.Typer) -> None:
    app.command()(forecast)


@also_taking(WorkOptions)
def forecast(
    counts: Annotated[
        str,
        argument(
            "COUNTS",
            "A table with year, wolves or packs, and removed; or `example`, a simulated one.",
        ),
    ],
    remove: Annotated[
        list[int] | None, option("N", "Wolves removed every year. Repeat to compare.")
    ] = None,
    years: Annotated[int, option("N", "Years to forecast.")] = 5,
    risk: Annotated[float, option("P", "The highest acceptable chance of decline.")] = 0.1,
    timing: Annotated[
        str, option("WHEN", "Removals fall before-births, after-births, year-end or spread.")
    ] = "after-births",
    removals: Annotated[
        str, option("WHEN", "A row's removals came before-count or after-count.")
    ] = "before-count",
    interval: Annotated[float, option("P", "The level of the table's lower and upper.")] = 0.95,
    no_hindcast: Annotated[
        bool, Option("--no-hindcast", help="Do not test the models on past counts.")
    ] = False,
    particles: Annotated[int, option("N", "Simulated populations on each of four islands.")] = 400,
    scenario: Annotated[
        str | None, option("NAME", "The life cycle to fit; by default the published.")
    ] = None,
    variant: Annotated[str | None, option("LABEL", "Its variant to fit.")] = None,
    out: Annotated[
        Path | None, option("DIR", "Result folder; by default results/NAME-forecast.")
    ] = None,
    seed: options.Seed = None,
    changes: options.Changes = None,
    without: options.Without = None,
    columns: Annotated[
        list[str] | None,
        option("OURS=THEIRS", "Name a column of the table: removed=Shot.", "--column"),
    ] = None,
    sheet: options.Sheet = None,
    encoding: options.Encoding = None,
    ignore: options.Ignore = None,
    plugins: options.Plugins = None,
    **shared: Any,
) -> None:
    """Fit yearly counts, and find the risk of each quota."""
    from ..._forecast.api import forecast as work
    from ..._io.source import study_name

    folder = options.study_folder(out, f"{study_name(counts)}-forecast", shared)
    found = work(
        counts,
        remove=remove or (),
        years=years,
        risk=risk,
        timing=timing,
        removals=removals,
        interval=interval,
        hindcast=not no_hindcast,
        particles=particles,
        scenario=scenario,
        variant=variant,
        seed=seed,
        settings=options.parse_changes(changes),
        without=without or (),
        columns=options.parse_columns(columns),
        sheet=sheet,
        encoding=encoding,
        ignore=ignore,
        plugins=plugins or (),
        out=folder,
        progress=True,
        **shared,
    )
    width = min(shutil.get_terminal_size().columns, 100)
    print(
        "\n\n".join(textwrap.fill(text, width, break_on_hyphens=False) for text in found.findings)
    )
    print(f"\nTables: {folder}\nReport: {folder / 'report.html'}")
