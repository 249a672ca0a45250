"""Hands out the replicates that are still to run, and passes on each batch as it finishes."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from math import ceil

from ..._execution.dispatch import dispatch
from ..._execution.progress import progress_bar
from ..._scenario.scenario import Scenario
from .job import Job
from .task import Product, Task, perform

# Long enough to dwarf the cost of sending a task, short enough that little is lost in a crash.
_SECONDS_A_TASK = 0.3
_MOST_REPLICATES_A_TASK = 200


@dataclass(frozen=True)
class Workers:
    """Where replicates run. None of it affects the results."""

    jobs: int
    scheduler: str | None
    progress: bool


def all_replicates(scenario: Scenario) -> dict[str, list[range]]:
    return {label: [range(setup.settings.replicates)] for label, setup in scenario.setups.items()}


def run_replicates(
    scenario: Scenario,
    missing: Mapping[str, Sequence[range]],
    columns: Sequence[str],
    workers: Workers,
    keep: Callable[[Task, Product], None],
    *,
    as_text: bool,
) -> None:
    batch = scenario.model.batch
    total = sum(setup.settings.replicates for setup in scenario.setups.values())
    gaps = [gap for stretches in missing.values() for gap in stretches]
    left = sum(map(len, gaps))
    jobs = max(1, min(workers.jobs, sum(ceil(len(gap) / batch) for gap in gaps)))
    seconds_each = _SECONDS_A_TASK

    def tasks() -> Iterator[Task]:
        for label, stretches in missing.items():
            job = Job(scenario.setups[label], scenario.catalogue.files)
            for gap in stretches:
                while gap:
                    # Tasks shrink toward the end, so that the workers finish together.
                    wish = min(_SECONDS_A_TASK / seconds_each, _MOST_REPLICATES_A_TASK)
                    wish = min(wish, left / (2 * jobs)) if jobs > 1 else wish
                    size = max(1, int(wish / batch)) * batch - gap.start % batch
                    yield Task(job, label, gap[:size], columns, as_text)
                    gap = gap[size:]

    with (
        progress_bar("Replicates", total, done=total - left, show=workers.progress) as advance,
        closing(dispatch(perform, tasks(), jobs, workers.scheduler)) as finished,
    ):
        for task, product in finished:
            keep(task, product)
            seconds_each = max(product.seconds / len(task.replicates), 1e-6)
            left -= len(task.replicates)
            advance(len(task.replicates))
