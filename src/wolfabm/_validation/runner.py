"""Does the runs that the chosen models ask for, and judges every check."""

import shutil
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from .._errors import InputError, Notice, notice, suggest
from .._io.source import InputFile
from .._report.page import Report
from .._run.study import Study, StudyOptions
from .._scenario.scenario import Scenario, load_scenario
from . import MODELS
from .checks import DataFile, Judged, Options, Run, Section
from .report import validation_report, validation_table

PAGE, TABLE = "validation.html", "validation.csv"
_LONG_RUNS = ".validation-runs"


def validate(
    names: Sequence[str],
    options: Options,
    study_options: StudyOptions,
    *,
    full_for: Sequence[str] = (),
) -> tuple[list[Judged], Report]:
    """The models in `full_for` run their published design, whatever the options say."""
    for name in names:
        if name not in MODELS:
            raise InputError(f"There is no model '{name}' to validate. {suggest(name, MODELS)}")
    models = [name for name in MODELS if name in names or not names]
    changed = _changed_scenario(options.changes, models)
    sections = [
        (model, section)
        for model in models
        for section in sections_of(model, replace(options, full=options.full or model in full_for))
    ]
    wanted = _runs_of(section for _, section in sections)
    files = _read_data(options.data, {file for run in wanted for file in run.needs})
    with Study(
        "validation",
        "validation",
        study_options,
        scenario=changed,
        inputs=files.values(),
        options={"models": models, "full": options.full, "set": dict(options.changes)},
        writes=[TABLE],
        page=PAGE,
        shares_folder=True,
    ) as study:
        # Runs on the user's files go first: a bad file then stops the work early, and the longest
        # runs are among them.
        runs = [run for run in wanted if files.keys() >= set(run.needs)]
        runs.sort(key=lambda run: not run.needs)
        calls = {run: partial(run.work, *(files[file] for file in run.needs)) for run in runs}
        short = [run for run in runs if not run.is_long]
        results = study.evaluate("Runs", _quietly, [calls[run] for run in short])
        found = dict(zip(short, results, strict=True))
        study.evaluate.close()
        for number, run in enumerate(run for run in runs if run.is_long):
            found[run] = _quietly(partial(calls[run], _venue_within(study_options, number)))
        parts = [Judged(model, section, found) for model, section in sections]
        report = validation_report(parts, options)
        study.finish(report, {"validation": validation_table(parts)})
        if study_options.out is not None:
            shutil.rmtree(Path(study_options.out, _LONG_RUNS).expanduser(), ignore_errors=True)
    return parts, report


def sections_of(model: str, options: Options) -> list[Section]:
    return list(import_module(f".{model}", __package__).sections(options))


def data_files() -> list[DataFile]:
    sections = (section for model in MODELS for section in sections_of(model, Options()))
    return sorted({file for run in _runs_of(sections) for file in run.needs})


def _runs_of(sections: Iterable[Section]) -> list[Run]:
    checks = (check for section in sections for check in section.checks)
    return list(dict.fromkeys(run for check in checks for run in check.runs))


def _changed_scenario(changes: Mapping[str, Any], models: Sequence[str]) -> Scenario | None:
    """One of the scenarios that --set changes, once all have accepted it."""
    if not changes:
        return None
    names = [getattr(import_module(f".{model}", __package__), "SCENARIO", "") for model in models]
    if not any(names):
        raise InputError("--set changes the wolf simulation. Add wolves, apennines or maps.")
    for key in ("years", "replicates"):
        if key in changes:
            raise InputError(f"--set {key}: each row fixes that. For more runs, pass --full.")
    scenarios = [load_scenario(name, settings=changes) for name in names if name]
    return scenarios[0]


def _read_data(folder: Path | None, needed: set[DataFile]) -> dict[DataFile, InputFile]:
    if folder is None:
        return {}
    if not folder.is_dir():
        raise InputError(f"--data {folder}: no such folder. Name the folder with the field data.")
    known = data_files()
    present = [file for file in known if (folder / file.name).is_file()]
    if not present:
        raise InputError(
            f"--data {folder}: it has none of the field data. Name the folder that holds "
            f"{', '.join(file.name for file in known)}."
        )
    if missing := sorted(file.name for file in needed.difference(present)):
        notice(f"{folder} lacks {', '.join(missing)}. The rows that need them are skipped.")
    return {file: InputFile.read(folder / file.name) for file in present if file in needed}


def _venue_within(study_options: StudyOptions, number: int) -> StudyOptions:
    out = study_options.out and Path(study_options.out, _LONG_RUNS, str(number))
    return replace(study_options, out=out, overwrite=not study_options.resume)


def _quietly(call: partial[Any]) -> Any:
    # They would be about the published designs, which the user cannot change.
    with warnings.catch_warnings(action="ignore", category=Notice):
        return call()
