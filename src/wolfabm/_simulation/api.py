"""`wolfabm.run`."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from os import PathLike
from typing import Any

import pandas as pd

from .._core.catalogue import Plugin
from .._core.limits import MAX_ROWS, MAX_ROWS_IN_MEMORY
from .._core.outputs import Analysis
from .._core.whole_numbers import taking_whole_floats
from .._decision.costs import apply_plan
from .._errors import InputError, notice
from .._io.source import Source
from .._run.record import BRIEF, REPORT, RUN, Record
from .._run.replicates import Product, perform
from .._run.results.results import Results
from .._run.results.tables import with_whole_numbers
from .._run.study import Study, StudyOptions
from .._run.workers.evaluator import Cases
from .._run.workers.job import Job
from .._scenario.scenario import Scenario, load_scenario
from .analyses import analyses_of, store_analyses
from .idle_values import note_idle_parameters
from .stacking import take_in, write_tables


@taking_whole_floats
def run(
    scenario: str | PathLike[str],
    *,
    years: int | None = None,
    replicates: int | None = None,
    seed: int | None = None,
    population: "Source | None" = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    ignore: Iterable[str] | None = None,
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
    """Runs a scenario, as `wolfabm run` does.

    Args:
        scenario: A shipped scenario's name, or the path of a .toml file.
        years: Years to simulate, in place of the scenario's.
        replicates: Runs of each variant, in place of the scenario's.
        seed: Fixes every random draw, in place of the scenario's.
        population: A table of the wolves to start from: a path or a data frame.
        columns: That table's own names for columns, such as {"mother": "Mutter"}.
        sheet: The sheet of that table's workbook.
        encoding: The encoding of that table's text.
        ignore: The columns of the table to leave out on purpose.
        save: Further tables to keep: "wolves", "events" or "pedigree".
        settings: Parameters by dotted key, such as {"mortality.pup": 0.5}.
        without: Steps to leave out.
        plugins: Python files or classes with your own steps.
        variants: The variants to run; by default all.
        reference: The variant that the others are compared with.
        jobs: Worker processes. With 1 the run stays in this process.
        scheduler: The address of a Dask cluster to run on.
        out: The result folder. Without it nothing is written.
        overwrite: Replaces the results in `out`.
        resume: Continues or extends the run in `out`.
        report: Whether to draw `report.html` and `brief.html`.
        progress: Whether to show a progress bar.

    Returns:
        The results.
    """
    loaded = load_scenario(
        scenario,
        years=years,
        replicates=replicates,
        seed=seed,
        population=population,
        columns=columns,
        sheet=sheet,
        encoding=encoding,
        ignore=ignore,
        save=[save] if isinstance(save, str) else save,
        settings=settings,
        without=without,
        plugins=plugins,
        variants=variants,
        reference=reference,
    )
    study_options = StudyOptions(jobs, scheduler, progress, out, overwrite, resume)
    return run_scenario(loaded, study_options, report=report)[0]


def run_scenario(
    scenario: Scenario, study_options: StudyOptions, *, report: bool = True
) -> tuple[Results, list[Analysis]]:
    """The analyses are those that were stored; a run in memory has none yet."""
    _check_rows(scenario, is_stored=study_options.out is not None)
    if any(plan.search for plan in scenario.plans.values()):
        notice("A run leaves [search] aside. To search, use `wolfabm search`.")
    # Aims are left out: a resumed run is judged anew.
    prices = [plan.costs for plan in scenario.plans.values() if plan.costs]
    options = {"[costs]": prices} if prices else None
    writes = _known_files(scenario, report=report)
    with Study(
        RUN, scenario.name, study_options, scenario=scenario, options=options, writes=writes
    ) as study:
        record, folder = study.record, study.folder
        assert isinstance(record, Record)
        if folder is not None:
            take_in(folder)
        work = partial(perform, list(record.columns), folder is not None)
        series = [
            Cases(
                setup.settings.replicates,
                partial(
                    partial,
                    work,
                    Job(setup, scenario.catalogue.files),
                    partial(apply_plan, scenario.plan(label)),
                ),
                stride=scenario.model.batch,
            )
            for label, setup in scenario.setups.items()
        ]
        readers = study.evaluate.stretches("Replicates", series)
        study.evaluate.close()

        def products() -> Iterator[Product]:
            return (product for read in readers for product in read())

        if folder is None:
            analyse = partial(analyses_of, catalogue=scenario.catalogue)
            results = Results(record, tables=_frames(products()), analyse=analyse)
        else:
            results = write_tables(folder, products)
        note_idle_parameters(results, scenario.setups)
        if folder is None:
            return results, []
        return results, store_analyses(
            results, scenario.catalogue, report=report, folder=folder, jobs=study_options.jobs
        )


def _known_files(scenario: Scenario, *, report: bool) -> list[str]:
    """What a run will write, but for the tables that its steps and analyses add."""
    setups = scenario.setups.values()
    tables = ["yearly", "summary", *["comparison"] * (len(setups) > 1)]
    tables += [name for setup in setups for name in getattr(setup.settings, "save", ())]
    tables += scenario.model.analysis_tables
    tables += ["draws"] * any(setup.draws for setup in setups)
    tables += ["aims"] * any(plan.aims for plan in scenario.plans.values())
    return [*(f"{name}.csv" for name in tables), *[REPORT, BRIEF] * report]


def _frames(products: Iterable[Product]) -> dict[str, pd.DataFrame]:
    pieces: dict[str, list[pd.DataFrame]] = {}
    for product in products:
        for name, frame in product.frames.items():
            pieces.setdefault(name, []).append(frame)
    return {
        name: with_whole_numbers(pd.concat(frames, ignore_index=True))
        for name, frames in pieces.items()
    }


def _check_rows(scenario: Scenario, *, is_stored: bool) -> None:
    limit, fix = MAX_ROWS, "Run fewer variants, replicates or years at a time."
    if not is_stored:
        limit, fix = MAX_ROWS_IN_MEMORY, "That is for a run in memory: give a folder as out=."
    rows = sum(s.settings.replicates * (s.settings.years + 1) for s in scenario.setups.values())
    if rows > limit:
        raise InputError(
            f"Variants × replicates × years make {rows:,} rows, past the limit of {limit:,}. {fix}"
        )
