"""`wolfabm run` and `wolfabm report`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from .. import options
from ..options import ScenarioOptions, also_taking, argument, option


def register(app: typer.Typer) -> None:
    app.command()(run)
    app.command()(report)


@also_taking(ScenarioOptions)
def run(
    scenario: options.ScenarioName,
    out: Annotated[Path | None, option("DIR", "Result folder; by default results/NAME.")] = None,
    years: options.Years = None,
    replicates: options.Replicates = None,
    reference: options.Reference = None,
    save: Annotated[
        list[str] | None, option("TABLE", "Also write wolves, events or pedigree.")
    ] = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    no_report: Annotated[
        bool, typer.Option("--no-report", help="Skip report.html and brief.html.")
    ] = False,
    resume: Annotated[
        bool, typer.Option("--resume", help="Continue or extend the run in the folder.")
    ] = False,
    overwrite: options.Overwrite = False,
    **shared: Any,
) -> None:
    """Simulate a scenario, and write its results and report."""
    from ..._run.study import StudyOptions
    from ..._scenario.scenario import load_scenario
    from ..._simulation.api import run_scenario
    from ..printing import print_outcome

    tables = [name for names in save for name in names.split(",")] if save else None
    loaded = load_scenario(
        scenario,
        years=years,
        replicates=replicates,
        reference=reference,
        save=tables,
        **options.scenario_arguments(**shared),
    )
    folder = out or options.default_folder(loaded.name, reuse=resume or overwrite)
    study_options = StudyOptions(jobs, scheduler, True, folder, overwrite, resume)
    results, analyses = run_scenario(loaded, study_options, report=not no_report)
    print_outcome(results, analyses)
    print(f"\nResults: {folder}")
    if not no_report:
        print(f"Brief:   {folder / 'brief.html'}\nReport:  {folder / 'report.html'}")


def report(
    folder: Annotated[Path, argument("DIR", "A result folder.")],
    out: Annotated[
        Path | None, option("FILE", "Write here, and leave the folder as it is.")
    ] = None,
    reference: options.Reference = None,
    plugins: options.Plugins = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace the --out file.")] = False,
) -> None:
    """Draw the report again from the stored results of any study."""
    from ..._simulation.analyses import report as draw

    path = draw(folder, out, reference=reference, plugins=plugins or (), overwrite=overwrite)
    print(f"Report: {path}")
