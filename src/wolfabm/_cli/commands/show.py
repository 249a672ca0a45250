"""`wolfabm list` and `wolfabm show`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from .. import options
from ..options import ScenarioOptions, also_taking, option


def register(app: typer.Typer) -> None:
    app.command("list")(list_all)
    app.command()(show)


def list_all(plugins: options.Plugins = None) -> None:
    """List the shipped scenarios, and the steps of each model."""
    from ..._core.catalogue import Catalogue
    from ..describing import print_catalogue

    print_catalogue(Catalogue(plugins or ()))


@also_taking(ScenarioOptions)
def show(
    scenario: options.ScenarioName,
    years: options.Years = None,
    replicates: options.Replicates = None,
    odd: Annotated[
        bool, typer.Option("--odd", help="Write the model description that journals ask for.")
    ] = False,
    out: Annotated[Path | None, option("FILE", "With --odd: save it as an HTML page.")] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace the --out file.")] = False,
    **shared: Any,
) -> None:
    """Show a scenario's order of steps and every parameter, or one step's parameters."""
    from ..._core.catalogue import Catalogue
    from ..._errors import InputError
    from ..._io.writing import is_among, write_text
    from ..._scenario.layers import read_layers
    from ..._scenario.scenario import load_scenario
    from ..._scenario.writing import InputNames, scenario_text
    from ..describing import print_scenario, print_step_if_known

    if out and not odd:
        raise InputError("--out saves the ODD description. Add --odd.")
    if not odd and print_step_if_known(scenario, Catalogue(shared["plugins"] or ())):
        return
    loaded = load_scenario(
        scenario, years=years, replicates=replicates, **options.scenario_arguments(**shared)
    )
    if not odd:
        print_scenario(loaded)
        return
    from ..._run.report.odd import odd_page, odd_text

    if out is None:
        print(odd_text(loaded))
        typer.echo("For a page with a drawn diagram, add --out odd.html.", err=True)
    else:
        scenario_text(loaded, tables := InputNames(""))
        read = [file.path for file in (*tables.files, *loaded.catalogue.files)]
        if is_among(out, [*read, *(layer.origin for layer in read_layers(scenario))]):
            raise InputError(f"{out} is one of the scenario's own files. Choose another name.")
        write = odd_page if out.suffix.lower() in (".html", ".htm") else odd_text
        write_text(out, write(loaded), overwrite=overwrite)
        print(f"Description: {out}")
