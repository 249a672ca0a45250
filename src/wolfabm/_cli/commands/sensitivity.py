"""`wolfabm sensitivity`."""

import re
from pathlib import Path
from typing import Annotated, Any

import typer

from ..._errors import InputError
from .. import options
from ..options import ScenarioOptions, WorkOptions, also_taking, option

_NUMBER = r"\s*([+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?)\s*"
_RANGE = re.compile(rf"\s*([^=]+?)\s*=\s*\[?{_NUMBER}(?:\.\.(?!\.)|[,:]){_NUMBER}\]?\s*")


def register(app: typer.Typer) -> None:
    app.command()(sensitivity)


@also_taking(ScenarioOptions, WorkOptions)
def sensitivity(
    scenario: options.ScenarioName,
    method: Annotated[
        str, option("NAME", "oat (one at a time), morris, sobol, logistic or structure.")
    ] = "oat",
    parameters: Annotated[
        list[str] | None, option("KEY", "Vary only this parameter, or this step's.", "--parameter")
    ] = None,
    ranges: Annotated[
        list[str] | None,
        option("KEY=LOW..HIGH", "Vary a parameter over your own range.", "--range"),
    ] = None,
    outputs: Annotated[
        list[str] | None, option("COLUMN", "A column of yearly.csv, in the last year.", "--output")
    ] = None,
    samples: Annotated[
        int | None, option("N", "Morris paths, Sobol base samples or logistic draws.")
    ] = None,
    percent: Annotated[
        float | None, option("P", "How far oat moves a parameter; by default 5.")
    ] = None,
    replicates: Annotated[
        int | None, option("N", "Runs of each set of values or order of steps.")
    ] = None,
    out: Annotated[
        Path | None, option("DIR", "Result folder; by default results/NAME-METHOD.")
    ] = None,
    years: options.Years = None,
    **shared: Any,
) -> None:
    """Find which parameters and steps matter."""
    from ..._io.source import study_name
    from ..._sensitivity.api import sensitivity as work
    from ..printing import print_findings

    folder = options.study_folder(out, f"{study_name(scenario)}-{method}", shared)
    found = work(
        scenario,
        method=method,
        parameters=_split(parameters),
        ranges=dict(map(_range, ranges or ())),
        outputs=_split(outputs),
        samples=samples,
        percent=percent,
        years=years,
        replicates=replicates,
        out=folder,
        progress=True,
        **options.scenario_arguments(**shared),
    )
    print_findings(found.findings, folder, "sensitivity.csv")


def _split(lists: list[str] | None) -> list[str]:
    return [name.strip() for names in lists or () for name in names.split(",") if name.strip()]


def _range(text: str) -> tuple[str, tuple[float, float]]:
    match = _RANGE.fullmatch(text)
    if not match:
        raise InputError(f"--range {text}: write KEY=LOW..HIGH, such as mortality.pup=0.4..0.7.")
    return match[1], (float(match[2]), float(match[3]))
