"""`wolfabm search`."""

import textwrap
from pathlib import Path
from typing import Annotated, Any

import typer

from .. import options
from ..options import ScenarioOptions, WorkOptions, also_taking, option


def register(app: typer.Typer) -> None:
    app.command()(search)


@also_taking(ScenarioOptions, WorkOptions)
def search(
    scenario: options.ScenarioName,
    out: Annotated[
        Path | None, option("DIR", "Result folder; by default results/NAME-search.")
    ] = None,
    years: options.Years = None,
    replicates: Annotated[
        int | None, option("N", "Runs that confirm a finalist; by default enough.")
    ] = None,
    **shared: Any,
) -> None:
    """Find the cheapest strategy, or the largest quota, that meets a scenario's aims."""
    from ..._decision.search.api import BEST, NEAREST
    from ..._decision.search.api import search as work
    from ..._io.source import study_name

    folder = options.study_folder(out, f"{study_name(scenario)}-search", shared)
    found = work(
        scenario,
        years=years,
        replicates=replicates,
        out=folder,
        progress=True,
        **options.scenario_arguments(**shared),
    )
    for text in found.findings:
        print(textwrap.fill(text, 100), end="\n\n")
    has_won = found.table()["winner"].any()
    print(f"Winner:  {folder / BEST}" if has_won else f"Nearest: {folder / NEAREST}")
    print(f"Brief:   {folder / 'brief.html'}\nReport:  {folder / 'report.html'}")
