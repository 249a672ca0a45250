"""Runs tasks in this process, in worker processes or on a cluster, a few at a time."""

import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from itertools import islice
from typing import TypeVar

import loky

from .._errors import InputError, Notice, RunError

Task = TypeVar("Task")
Result = TypeVar("Result")

MAX_JOBS = 1024


def count_jobs(jobs: int | None) -> int:
    """The number of worker processes: every core this process may use, unless given."""
    if jobs is None:
        return int(loky.cpu_count())
    if isinstance(jobs, bool) or not isinstance(jobs, int) or not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"jobs is {jobs!r}. Give a whole number from 1 to {MAX_JOBS}.")
    return jobs


def run_tasks(
    function: Callable[[Task], Result], tasks: Iterable[Task], jobs: int
) -> Iterator[tuple[Task, Result]]:
    """Yields each task with its result as it finishes, in no fixed order.

    Tasks are drawn lazily, so memory does not grow with their number. One job stays in this
    process. Callers that may stop early should close the iterator, which stops the workers.
    """
    if jobs == 1:
        yield from ((task, function(task)) for task in tasks)
        return
    with _local_workers(jobs) as executor:
        try:
            yield from run_on(executor, function, tasks, lambda: 2 * jobs)
        except BrokenExecutor:
            raise RunError("A worker process died, perhaps for lack of memory.") from None


def run_on(
    executor: Executor,
    function: Callable[[Task], Result],
    tasks: Iterable[Task],
    window: Callable[[], int],
) -> Iterator[tuple[Task, Result]]:
    """Keeps `window()` tasks under way on the executor."""
    waiting = iter(tasks)
    running: dict[Future[Result], Task] = {}
    while True:
        for task in islice(waiting, max(0, window() - len(running))):
            running[executor.submit(function, task)] = task
        if not running:
            return
        # The timeout lets Ctrl-C through on Windows.
        finished, _ = wait(running, timeout=1, return_when=FIRST_COMPLETED)
        # Results come before failures, so that finished work is kept.
        for future in sorted(finished, key=lambda future: future.exception() is not None):
            yield running.pop(future), future.result()


@contextmanager
def _local_workers(jobs: int) -> Iterator[Executor]:
    # Unlike the standard pool, loky does not run the user's script again in each worker.
    executor = loky.ProcessPoolExecutor(
        jobs,
        initializer=_prepare_worker,
        initargs=(os.getpid(),),
        env={"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
    )
    try:
        yield executor
    finally:
        executor.shutdown(kill_workers=True)


def _prepare_worker(parent: int) -> None:
    """Leaves Ctrl-C to the parent, and ends the worker if the parent is killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    warnings.simplefilter("ignore", Notice)  # The parent gave them when it read the input.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
