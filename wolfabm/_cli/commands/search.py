"""`wolfabm search`."""

import textwrap
from pathlib import Path
from typing import Annotated

import typer

from .. import options
from ..forwarding import forward


def register(app: typer.Typer) -> None:
    app.command()(search)


def search(
    scenario: options.ScenarioName,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Result folder; by default results/NAME-search."),
    ] = None,
    years: options.Years = None,
    replicates: Annotated[
        int | None,
        typer.Option(metavar="N", help="Runs that confirm a finalist; by default enough."),
    ] = None,
    seed: options.Seed = None,
    changes: options.Changes = None,
    without: options.Without = None,
    population: options.PopulationFile = None,
    columns: options.ColumnNames = None,
    sheet: options.Sheet = None,
    encoding: options.Encoding = None,
    plugins: options.Plugins = None,
    variants: options.Variants = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    resume: options.Resume = False,
    overwrite: options.Overwrite = False,
) -> None:
    """Find the cheapest strategy, or the largest quota, that meets a scenario's aims."""
    from ..._files.source import study_name
    from ..._studies.search.api import BEST, NEAREST, search

    name = f"{study_name(scenario)}-search"
    folder = out or options.default_folder(name, reuse=resume or overwrite)
    found = forward(search, locals(), out=folder, progress=True)
    for text in found.findings:
        print(textwrap.fill(text, 100), end="\n\n")
    has_won = found.table()["winner"].any()
    print(f"Winner:  {folder / BEST}" if has_won else f"Nearest: {folder / NEAREST}")
    print(f"Brief:   {folder / 'brief.html'}\nReport:  {folder / 'report.html'}")
