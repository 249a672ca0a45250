"""`wolfabm.sensitivity`."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ..._core.catalogue import Plugin
from ..._errors import notice
from ..._execution.pool import count_jobs
from ..._scenario.scenario import load_scenario
from ..run.runner import Workers
from .methods import METHODS
from .planning import plan
from .study import Answer, Study


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """What a sensitivity analysis found."""

    #: A row for each output and each parameter or change, the strongest first.
    table: pd.DataFrame = field(repr=False)
    #: A row for each run, with the values that were changed and the outputs.
    runs: pd.DataFrame = field(repr=False)
    #: The results in plain sentences.
    findings: list[str]
    #: Changes that could not be made, and runs that were left out.
    notes: list[str]


def sensitivity(
    scenario: str | PathLike[str],
    *,
    method: str = "oat",
    parameters: Iterable[str] = (),
    ranges: Mapping[str, tuple[float, float]] | None = None,
    outputs: Iterable[str] = (),
    samples: int | None = None,
    percent: float | None = None,
    years: int | None = None,
    replicates: int | None = None,
    seed: int | None = None,
    population: str | PathLike[str] | None = None,
    settings: Mapping[str, Any] | None = None,
    without: Iterable[str] = (),
    plugins: Iterable[Plugin] = (),
    variant: str | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    out: str | PathLike[str] | None = None,
    overwrite: bool = False,
    progress: bool = False,
) -> Sensitivity:
    """Finds what a scenario's last year depends on, as `wolfabm sensitivity` does.

    `method` is "oat", "morris", "sobol", "logistic" or "structure". `parameters` are dotted keys
    or whole tables, and `ranges` gives (low, high) by key. Without `jobs` or `scheduler` the
    analysis stays in this process, and without `out` it writes nothing.
    """
    loaded = load_scenario(
        scenario,
        years=years,
        replicates=replicates,
        seed=seed,
        population=population,
        settings=settings,
        without=without,
        plugins=plugins,
        variants=variant or (),
    )
    study = plan(
        loaded,
        method,
        Workers(count_jobs(jobs), scheduler, progress),
        parameters=_names(parameters),
        ranges=ranges or {},
        outputs=_names(outputs),
        samples=samples,
        percent=percent,
        keep_replicates=replicates is not None or "replicates" in (settings or {}),
    )
    return carry_out(study, out, overwrite=overwrite)


def carry_out(study: Study, out: str | PathLike[str] | None, *, overwrite: bool) -> Sensitivity:
    module, function = METHODS[study.method].function.split(".")
    analyse: Callable[[Study], Answer] = getattr(import_module(f".{module}", __package__), function)
    if out is None:
        answer = analyse(study)
    else:
        from .output import reserved, write_folder

        folder = Path(out).expanduser()
        with reserved(folder, overwrite=overwrite):
            answer = analyse(study)
            write_folder(folder, study, answer)
    for note in study.notes:
        notice(note)
    return Sensitivity(answer.table, study.runs, answer.findings, study.notes)


def _names(names: Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)
