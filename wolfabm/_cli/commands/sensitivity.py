"""`wolfabm sensitivity`."""

import re
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from ..._errors import InputError
from .. import options
from ..forwarding import forward

_NUMBER = r"\s*([+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?)\s*"
_RANGE = re.compile(rf"\s*([^=]+?)\s*=\s*\[?{_NUMBER}(?:\.\.(?!\.)|[,:]){_NUMBER}\]?\s*")


def register(app: typer.Typer) -> None:
    app.command()(sensitivity)


def sensitivity(
    scenario: options.ScenarioName,
    method: Annotated[
        str,
        Option(metavar="NAME", help="oat (one at a time), morris, sobol, logistic or structure."),
    ] = "oat",
    parameters: Annotated[
        list[str] | None,
        Option("--parameter", metavar="KEY", help="Vary only this parameter, or this step's."),
    ] = None,
    ranges: Annotated[
        list[str] | None,
        Option("--range", metavar="KEY=LOW..HIGH", help="Vary a parameter over your own range."),
    ] = None,
    outputs: Annotated[
        list[str] | None,
        Option("--output", metavar="COLUMN", help="A column of yearly.csv, in the last year."),
    ] = None,
    samples: Annotated[
        int | None, Option(metavar="N", help="Morris paths, Sobol base samples or logistic draws.")
    ] = None,
    percent: Annotated[
        float | None, Option(metavar="P", help="How far oat moves a parameter; by default 5.")
    ] = None,
    replicates: Annotated[
        int | None, Option(metavar="N", help="Runs of each set of values or order of steps.")
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Result folder; by default results/NAME-METHOD.")
    ] = None,
    years: options.Years = None,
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
    """Find which parameters and steps matter."""
    from ..._files.source import study_name
    from ..._studies.sensitivity.api import sensitivity as analyse

    folder = out or options.default_folder(
        f"{study_name(scenario)}-{method}", reuse=overwrite or resume
    )
    found = forward(
        analyse,
        locals(),
        parameters=_split(parameters),
        ranges=dict(map(_range, ranges or ())),
        outputs=_split(outputs),
        out=folder,
        progress=True,
    )
    print("\n\n".join(found.findings))
    print(f"\nTable:  {folder / 'sensitivity.csv'}\nReport: {folder / 'report.html'}")


def _split(lists: list[str] | None) -> list[str]:
    return [name.strip() for names in lists or () for name in names.split(",") if name.strip()]


def _range(text: str) -> tuple[str, tuple[float, float]]:
    match = _RANGE.fullmatch(text)
    if not match:
        raise InputError(f"--range {text}: write KEY=LOW..HIGH, such as mortality.pup=0.4..0.7.")
    return match[1], (float(match[2]), float(match[3]))
