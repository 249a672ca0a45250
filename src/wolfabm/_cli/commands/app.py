"""`wolfabm app`."""

from contextlib import suppress
from typing import Annotated

import typer

from .. import options


def register(program: typer.Typer) -> None:
    program.command()(app)


def app(
    scenario: options.ScenarioName = "alps",
    port: Annotated[
        int, typer.Option(metavar="N", min=0, max=65535, help="0 takes any free port.")
    ] = 8765,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="0.0.0.0 lets other computers in.")
    ] = "localhost",
    plugins: options.Plugins = None,
    population: options.PopulationFile = None,
    columns: options.ColumnNames = None,
    changes: options.Changes = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
) -> None:
    """In a browser: plan from a spreadsheet, or watch the packs in four lessons."""
    from ..._app.edited_scenario import Source
    from ..._app.server import serve
    from ..._io.source import InputFile

    source = Source(
        scenario,
        tuple(map(InputFile.read, plugins or ())),
        InputFile.read(population) if population else None,
        options.parse_changes(changes, columns),
    )
    with suppress(KeyboardInterrupt):
        serve(source, host, port, open_browser=not no_browser)
