"""`wolfabm.run`."""

from collections.abc import Iterable, Mapping
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ..._core.catalogue import Plugin
from ..._core.limits import MAX_ROWS, MAX_ROWS_IN_MEMORY
from ..._core.outputs import Analysis
from ..._errors import InputError
from ..._execution.pool import count_jobs
from ..._output.reports.analyses import analysis_tables, store_analyses
from ..._output.results.record import make_record
from ..._output.results.results import Results
from ..._output.results.tables import with_whole_numbers
from ..._scenario.scenario import Scenario, load_scenario
from ..._scenario.writing import InputNames
from .runner import Workers, all_replicates, run_replicates
from .storing import stored_run
from .task import Product, Task


def run(
    scenario: str | PathLike[str],
    *,
    years: int | None = None,
    replicates: int | None = None,
    seed: int | None = None,
    population: str | PathLike[str] | None = None,
    columns: Mapping[str, str] | None = None,
    save: Iterable[str] | None = None,
    settings: Mapping[str, Any] | None = None,
    without: Iterable[str] = (),
    plugins: Iterable[Plugin] = (),
    variants: Iterable[str] = (),
    reference: str | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    out: str | PathLike[str] | None = None,
    overwrite: bool = False,
    resume: bool = False,
    report: bool = True,
    progress: bool = False,
) -> Results:
    """Runs a scenario, given by name or path. The arguments are the flags of `wolfabm run`.

    `settings` changes parameters by dotted key, such as {"mortality.pup": 0.5}. `plugins` are
    Python files or step classes. Without `jobs` or `scheduler` the run stays in this process, and
    without `out` it writes nothing.
    """
    loaded = load_scenario(
        scenario,
        years=years,
        replicates=replicates,
        seed=seed,
        population=population,
        columns=columns,
        save=[save] if isinstance(save, str) else save,
        settings=settings,
        without=without,
        plugins=plugins,
        variants=variants,
        reference=reference,
    )
    workers = Workers(count_jobs(jobs), scheduler, progress)
    if out is not None:
        return run_to_folder(
            loaded, out, workers, overwrite=overwrite, resume=resume, report=report
        )[0]
    if resume:
        raise InputError("resume needs the folder of the earlier run. Name it with out=.")
    return run_in_memory(loaded, workers)


def run_to_folder(
    scenario: Scenario,
    out: str | PathLike[str],
    workers: Workers,
    *,
    overwrite: bool,
    resume: bool,
    report: bool,
) -> tuple[Results, list[Analysis]]:
    if overwrite and resume:
        raise InputError("--overwrite starts anew and --resume continues. Pass only one of them.")
    _check_rows(scenario, MAX_ROWS, "Run fewer variants, replicates or years at a time.")
    folder = Path(out).expanduser()
    with stored_run(scenario, folder, workers, overwrite=overwrite, resume=resume) as store:
        results = Results(store.record, folder.absolute())
        analyses = store_analyses(results, scenario.catalogue, report=report, claim=store.claim)
    return results, analyses


def run_in_memory(scenario: Scenario, workers: Workers) -> Results:
    _check_rows(scenario, MAX_ROWS_IN_MEMORY, "That is for a run in memory: give a folder as out=.")
    record = make_record(scenario, InputNames("inputs"), [f.name for f in scenario.catalogue.files])
    positions = {label: position for position, label in enumerate(scenario.setups)}
    pieces: dict[str, dict[tuple[int, int], pd.DataFrame]] = {}

    def keep(task: Task, product: Product) -> None:
        for name, frame in product.frames.items():
            pieces.setdefault(name, {})[positions[task.label], task.replicates.start] = frame

    missing = all_replicates(scenario)
    run_replicates(scenario, missing, list(record.columns), workers, keep, as_text=False)
    tables = {
        name: with_whole_numbers(pd.concat([frames[k] for k in sorted(frames)], ignore_index=True))
        for name, frames in pieces.items()
    }
    results = Results(record, tables=tables)
    results._analysis_tables = partial(analysis_tables, catalogue=scenario.catalogue)
    return results


def _check_rows(scenario: Scenario, limit: int, fix: str) -> None:
    rows = sum(s.settings.replicates * (s.settings.years + 1) for s in scenario.setups.values())
    if rows > limit:
        raise InputError(
            f"Variants × replicates × years make {rows:,} rows, past the limit of {limit:,}. {fix}"
        )
