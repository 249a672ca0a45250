"""Does the runs that the chosen models ask for, and judges every check."""

import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from ..._errors import InputError, Notice, notice, suggest
from ..._execution.dispatch import dispatch
from ..._execution.progress import progress_bar
from ..._scenario.scenario import load_scenario
from . import apennines, matrix, pedigree, recapture, salamanders, wolves
from .checks import Check, Options, Row, Run, Section
from .targets import Verdict

MODELS = {
    "wolves": wolves.sections,
    "apennines": apennines.sections,
    "pedigree": pedigree.sections,
    "recapture": recapture.sections,
    "matrix": matrix.sections,
    "salamanders": salamanders.sections,
}
_CHANGEABLE = {"wolves": "alps-variants", "apennines": "apennines-management"}


@dataclass(frozen=True)
class Judged:
    model: str
    section: Section
    rows: list[Row]


@dataclass(frozen=True)
class Validation:
    options: Options
    parts: list[Judged]
    found: Mapping[Run, Any]

    @property
    def rows(self) -> list[Row]:
        return [row for part in self.parts for row in part.rows]

    def count(self, model: str | None = None) -> Counter[Verdict]:
        parts = [part for part in self.parts if model in (None, part.model)]
        return Counter(row.verdict for part in parts for row in part.rows)


def choose_models(names: Iterable[str]) -> list[str]:
    names = list(names)
    for name in names:
        if name not in MODELS:
            raise InputError(f"There is no model '{name}' to validate. {suggest(name, MODELS)}")
    return [name for name in MODELS if name in names or not names]


def validate(
    models: Sequence[str], options: Options, *, full_for: Sequence[str] = (), progress: bool = False
) -> Validation:
    """The models in `full_for` run their published design, whatever the options say."""
    _check_changes(options.changes, models)
    sections = [
        (model, section)
        for model in models
        for section in MODELS[model](replace(options, full=options.full or model in full_for))
    ]
    runs = _runs_of(section for _, section in sections)
    found = dict(_perform(_possible(runs, options.data), options, progress))
    parts = [
        Judged(model, section, [_row(check, found) for check in section.checks])
        for model, section in sections
    ]
    return Validation(options, parts, found)


def data_files() -> list[str]:
    sections = (section for build in MODELS.values() for section in build(Options()))
    return sorted({name for run in _runs_of(sections) for name in run.needs})


def _runs_of(sections: Iterable[Section]) -> list[Run]:
    checks = (check for section in sections for check in section.checks)
    return list(dict.fromkeys(run for check in checks for run in check.runs))


def _check_changes(changes: Mapping[str, Any], models: Sequence[str]) -> None:
    if not changes:
        return
    scenarios = [scenario for model, scenario in _CHANGEABLE.items() if model in models]
    if not scenarios:
        raise InputError("--set changes the wolf simulation. Add the model wolves or apennines.")
    for key in ("years", "replicates"):
        if key in changes:
            raise InputError(f"--set {key}: each row fixes that. For more runs, pass --full.")
    for scenario in scenarios:
        load_scenario(scenario, settings=changes)


def _possible(runs: list[Run], data: Path | None) -> list[Run]:
    """The runs whose files are at hand."""
    if data is None:
        return [run for run in runs if not run.needs]
    if not data.is_dir():
        raise InputError(f"--data {data}: no such folder. Name the folder with the field data.")
    wanted = data_files()
    present = {name for name in wanted if (data / name).is_file()}
    if not present:
        raise InputError(
            f"--data {data}: it has none of the field data. Name the folder that holds "
            f"{', '.join(wanted)}."
        )
    if missing := sorted({name for run in runs for name in run.needs} - present):
        notice(f"{data} lacks {', '.join(missing)}. The rows that need them are skipped.")
    return [run for run in runs if present.issuperset(run.needs)]


def _perform(runs: list[Run], options: Options, progress: bool) -> Iterator[tuple[Run, Any]]:
    # Runs on the user's files go first: a bad file then stops the work early, and the longest
    # runs are among them.
    runs = sorted(runs, key=lambda run: not run.needs)
    jobs = max(1, min(options.jobs, len(runs)))
    work = partial(_work, options.data or Path())
    with (
        progress_bar("Runs", len(runs), show=progress) as advance,
        closing(dispatch(work, runs, jobs, scheduler=None)) as finished,
    ):
        for done in finished:
            advance(1)
            yield done


def _work(data: Path, run: Run) -> Any:
    with warnings.catch_warnings():
        # They would be about the published designs, which the user cannot change.
        warnings.simplefilter("ignore", Notice)
        return run.work(*(data.absolute() / name for name in run.needs))


def _row(check: Check, found: Mapping[Run, Any]) -> Row:
    if not all(run in found for run in check.runs):
        return Row(check, None)
    return Row(check, check.measure(*(found[run] for run in check.runs)))
