"""`wolfabm.forecast`."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, replace
from functools import partial
from os import PathLike
from pathlib import PurePath
from typing import Any

import pandas as pd

from .._core.catalogue import Plugin
from .._core.whole_numbers import taking_whole_floats
from .._io.source import InputFile, Source
from .._report.page import command_line
from .._run.results.stored import StudyResults
from .._run.study import Study, StudyOptions
from .._run.workers.job import Job
from .._wolves.start.fit_folder import PARAMETERS, WOLVES
from .cautions import cautions
from .counts.reading import read_counts
from .counts.state_space import fit_state_space
from .examples import NOT_REAL, example_or_file, is_example
from .island import Task, fit_island
from .life_cycle import LifeCycle, load_life_cycle
from .memory import check_memory
from .pooled import Pooled
from .question import ISLANDS, USUAL_PARTICLES, make_question, share
from .report import forecast_report

_TABLES = (
    *("forecast", "quota", "risk", "population", "parameters", "baselines", "warnings"),
    *("hindcast", "hindcast_forecasts", PARAMETERS, WOLVES),
)


@taking_whole_floats
def forecast(
    counts: Source,
    *,
    scenario: str | PathLike[str] | None = None,
    years: int = 5,
    remove: int | Iterable[int] = (),
    risk: float = 0.1,
    hindcast: bool = True,
    timing: str = "after-births",
    removals: str = "before-count",
    interval: float = 0.95,
    particles: int = USUAL_PARTICLES,
    seed: int | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    ignore: Iterable[str] | None = None,
    settings: Mapping[str, Any] | None = None,
    without: Iterable[str] = (),
    plugins: Iterable[Plugin] = (),
    variant: str | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
    out: str | PathLike[str] | None = None,
    overwrite: bool = False,
    resume: bool = False,
    progress: bool = False,
) -> StudyResults:
    """Fits the pack model to yearly counts and gives each quota's risk, as `wolfabm forecast` does.

    For a quick look, pass `particles=50, hindcast=False`.

    Args:
        counts: A table with `year`, `wolves` or `packs`, and optionally `removed`, `released`,
            and `se` or `lower` and `upper`: a path or a data frame. "example" is a simulated one.
        scenario: The life cycle to fit: a shipped scenario's name, or the path of a .toml file.
        years: How many years after the last count to forecast.
        remove: Wolves removed every year: one number, or several to compare. By default, the
            table's rows after the last count.
        risk: The highest acceptable chance of decline.
        hindcast: Whether to test the models on past counts.
        timing: When removals fall: "before-births", "after-births", "year-end" or "spread".
        removals: Whether a row's removals and releases came "before-count" or "after-count".
        interval: The level of the table's intervals.
        particles: Simulated populations on each of the four islands.
        seed: Fixes every random draw, in place of the scenario's.
        columns: The table's own names for columns, as {our name: theirs}.
        sheet: The sheet of its workbook.
        encoding: The encoding of its text.
        ignore: The columns of the table to leave out on purpose.
        settings: Values or priors by dotted key, such as {"fit.count_error": 0.1}.
        without: Steps to leave out.
        plugins: Python files or classes with your own steps.
        variant: The variant to fit; by default the scenario's reference.
        jobs: Worker processes. With 1 the fit stays in this process; None takes every core.
        scheduler: The address of a Dask cluster to run on.
        out: The result folder, from which runs can start. Without it nothing is written.
        overwrite: Replaces the forecast in `out`.
        resume: Continues the forecast in `out`.
        progress: Whether to show a progress bar.

    Returns:
        Results whose `findings` are the advice, the answers and the warnings, and whose `table`
        gives "forecast", "quota", "risk", "population", "parameters", "baselines", "warnings"
        and "hindcast". `wolfabm.report` draws their report.
    """
    question = make_question(years, remove, risk, timing, particles, hindcast)
    study_options = StudyOptions(jobs, scheduler, progress, out, overwrite, resume)
    file = InputFile.read(example_or_file(counts), sheet=sheet, encoding=encoding, ignore=ignore)
    level = share("interval", interval, "0.95 for 95%")
    series, account = read_counts(file, columns, removals=removals, interval=level)
    if is_example(file):
        series = replace(series, doubts=(NOT_REAL,))
    check_memory(series, question, study_options)
    cycle = load_life_cycle(
        scenario,
        series,
        question.years,
        seed=seed,
        settings=settings or {},
        without=without,
        plugins=plugins,
        variant=variant,
    )
    flags: dict[str, list[Any]] = {
        "years": [question.years],
        "remove": list(question.quotas),
        "risk": [question.risk],
        "timing": [question.timing],
        "particles": [question.particles],
        "removals": [removals],
        "interval": [level] * bool("lower" in account.columns or series.stated_error.any()),
        "column": [f"{ours}={theirs}" for ours, theirs in (columns or {}).items()],
        "sheet": [file.sheet] * (file.sheet is not None),
        "encoding": [file.encoding] * (file.encoding is not None),
        "ignore": list(file.ignore),
    }
    name = PurePath(file.name).stem
    with Study(
        "forecast",
        name,
        study_options,
        scenario=cycle.scenario,
        inputs=[file],
        read=[account],
        options=flags | {"hindcast": [question.hindcast]},
        writes=[f"{table}.csv" for table in _TABLES],
    ) as study:
        job = Job(cycle.setup, cycle.scenario.catalogue.files)
        task = Task(job, cycle.priors, series, question, out is not None)
        islands = study.evaluate("Fitting", partial(fit_island, task), range(ISLANDS))
        beliefs = fit_state_space(series, cycle.setup.settings.seed, list(range(series.last + 1)))
        flags["plugin"] = list(study.record.plugins)
        start = ("forecast", study.input_names.add(file), "--scenario", "scenario.toml")
        command = command_line(*start, flags=flags) + " --no-hindcast" * (not question.hindcast)
        found = Pooled(series, question, cycle.priors, islands, beliefs)
        return _finish(study, found, cycle, command)


def _finish(study: Study, found: Pooled, cycle: LifeCycle, command: str) -> StudyResults:
    warnings = cautions(found)
    sentences = [f"{kind.capitalize()}. {text}" for kind, text in warnings]
    tables = {
        "forecast": found.forecast,
        "quota": found.quota,
        "population": found.population,
        "baselines": found.simple_forecasts,
        "warnings": pd.DataFrame(warnings, columns=["kind", "warning"]),
    }
    if found.question.hindcast:
        tables |= {"hindcast": found.scores, "hindcast_forecasts": found.hindcasts}
    entries: dict[str, object] = {"command": command, "advised_quota": found.advised}
    if study.folder is not None:
        tables |= found.stored_fit()
        entries["fitted"] = asdict(cycle.for_runs(found.last_year, list(tables[PARAMETERS])))
    report = forecast_report(found, study.record.name, sentences, cycle.about(), command)
    findings = [report.lead, *report.paragraphs, *(f"Warning: {s}" for s in sentences)]
    return study.finish(report, tables, None, findings=findings, **entries)
