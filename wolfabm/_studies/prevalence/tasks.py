"""Checks on the sizes of jobs, and running them where they finish soonest."""

import time
from collections.abc import Callable, Sequence
from contextlib import closing
from numbers import Integral
from typing import TypeVar

from ..._errors import InputError
from ..._execution.pool import count_jobs, run_tasks
from ..._execution.progress import progress_bar

Result = TypeVar("Result")

MAX_SEED = 2**63 - 1
_SECONDS_TO_START_WORKERS = 3.0


def check_whole(name: str, value: object, low: int, high: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(f"{name} is {value!r}. Give a whole number from {low} to {high:,}.")


def run_numbered(
    work: Callable[[int], Result], sizes: Sequence[int], label: str, jobs: int | None, show: bool
) -> list[Result]:
    """`work(0)`, `work(1)`... in order. Task `i` moves the progress bar by `sizes[i]`.

    With `jobs=None`, workers start only if the first task shows that they will save time.
    """
    workers = min(count_jobs(jobs), max(1, len(sizes) - 1))
    with progress_bar(label, sum(sizes), show=show) as advance:
        started = time.perf_counter()
        results = {0: work(0)}
        advance(sizes[0])
        remaining = (time.perf_counter() - started) * (len(sizes) - 1)
        if jobs is None and remaining < _SECONDS_TO_START_WORKERS:
            workers = 1
        with closing(run_tasks(work, range(1, len(sizes)), workers)) as finished:  # type: ignore[type-var]
            for number, result in finished:
                results[number] = result
                advance(sizes[number])
    return [results[number] for number in range(len(sizes))]
