"""Runs changed copies of one set-up, and keeps only their outputs in the last year."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from .._core.outputs import Outcome
from .._core.setup import Setup
from .._errors import InputError, Notice, StepError
from .._run.workers.evaluator import Cases, Evaluator
from .._run.workers.job import Job, simulate

_RUNS_A_TASK = 20


@dataclass(frozen=True, eq=False)
class Series:
    """Replicates 0 and on of a changed set-up. All series share each run's random numbers."""

    label: str
    size: int
    #: For each changed parameter, its value in each run.
    values: Mapping[str, np.ndarray] = field(default_factory=dict)
    #: Another life cycle.
    order: tuple[str, ...] | None = None
    #: Gives the series random numbers of its own instead.
    other_seed: bool = False


@dataclass(frozen=True, eq=False)
class Outputs:
    """A row a run and a column an output. A run with a problem is all NaN."""

    numbers: np.ndarray
    problems: dict[int, str]


def checked(setup: Setup, values: Mapping[str, float]) -> Setup:
    """The set-up with these values. Raises `InputError` if they break any rule."""
    changed = setup.with_values(values)
    changed.check()
    return changed


def objection(setup: Setup, values: Mapping[str, float]) -> str:
    """Why the values cannot be run, or nothing."""
    try:
        checked(setup, values)
    except InputError as error:
        return str(error)
    return ""


def reseeded(setup: Setup) -> Setup:
    return setup.with_values({"seed": setup.settings.seed ^ 1 << 62})


def run_series(
    evaluate: Evaluator, job: Job, outputs: Sequence[str], series: Sequence[Series]
) -> list[Outputs]:
    batch = job.setup.model.batch
    size = max(1, _RUNS_A_TASK // batch) * batch

    def task(whole: Series, runs: range) -> Callable[[], Outputs]:
        values = {key: column[runs.start : runs.stop] for key, column in whole.values.items()}
        part = replace(whole, size=len(runs), values=values)
        return partial(_perform, job, outputs, runs.start, part)

    cases = [Cases(each.size, partial(task, each), size, size) for each in series]
    return [
        Outputs(
            np.concatenate([part.numbers for part in read()]),
            {row: problem for part in read() for row, problem in part.problems.items()},
        )
        for read in evaluate.stretches("Runs", cases)
    ]


def _perform(job: Job, outputs: Sequence[str], first: int, part: Series) -> Outputs:
    # A model's notice about a value would come once a run.
    with warnings.catch_warnings(action="ignore", category=Notice):
        return _outputs(job, outputs, first, part)


def _outputs(job: Job, outputs: Sequence[str], first: int, part: Series) -> Outputs:
    setups, problems = _setups(job.setup, part)
    numbers = np.full((len(setups), len(outputs)), np.nan)
    batch = setups[0].model.batch
    for start in range(0, len(setups), batch):
        rows = range(len(setups))[start : start + batch]
        if all(row in problems for row in rows):
            continue
        try:
            outcomes = simulate(setups[start : start + batch], first + start)
        except (InputError, StepError) as error:
            problems = dict.fromkeys(rows, str(error)) | problems
            continue
        numbers[rows] = [[_last(outcome, name) for name in outputs] for outcome in outcomes]
    numbers[list(problems)] = np.nan
    numbers[np.isinf(numbers)] = np.nan
    return Outputs(numbers, {first + row: problem for row, problem in problems.items()})


def _last(outcome: Outcome, name: str) -> float:
    """Rounded, so that the last bits of a sum cannot pass for an effect."""
    # A step that was dropped takes its own columns with it.
    value = outcome.yearly.get(name, [None])[-1]
    return np.nan if value is None else float(f"{value:.12g}")


def _setups(setup: Setup, part: Series) -> tuple[list[Setup], dict[int, str]]:
    """A set-up for each run. The unchanged one holds an invalid run's place in its batch."""
    plain = reseeded(setup) if part.other_seed else setup
    start = plain if part.order is None else plain.reordered(part.order)
    columns = {key: column.tolist() for key, column in part.values.items()}
    setups, problems = [], {}
    latest: tuple[dict[str, float], Setup] | None = None
    for row in range(part.size):
        values = {key: column[row] for key, column in columns.items()}
        try:
            if latest is None or latest[0] != values:
                latest = values, checked(start, values)
            setups.append(latest[1])
        except InputError as error:
            problems[row] = str(error)
            setups.append(plain)
    return setups, problems
