"""Where a task runs on this machine: in this process, or in workers."""

import faulthandler
import multiprocessing
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future
from typing import Any, TypeVar

import loky

from ..._core.garbage import leave_inherited_objects_alone
from ..._errors import InputError, Notice, RunError
from .closed_streams import open_standard_streams

Result = TypeVar("Result")

MAX_JOBS = 1024


def count_jobs(jobs: int | None) -> int:
    """The number of worker processes: every core this process may use, unless given."""
    if jobs is None:
        return int(loky.cpu_count())
    if isinstance(jobs, bool) or not isinstance(jobs, int) or not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"jobs is {jobs!r}. Give a whole number from 1 to {MAX_JOBS}.")
    return jobs


def can_fork() -> bool:
    """A forked worker imports nothing again, but is safe only on Linux with no other thread."""
    return sys.platform == "linux" and len(os.listdir("/proc/self/task")) == 1  # noqa: PTH208


class InProcess:
    """Runs a task at once. The other places for tasks offer the same methods."""

    def window(self) -> int:
        """How many tasks to keep under way."""
        return 1

    def submit(self, task: Callable[[], Result]) -> "Future[Result]":
        future: Future[Result] = Future()
        future.set_result(task())
        return future

    def result(self, future: "Future[Result]") -> Result:
        return future.result()

    def close(self) -> None:
        pass


class LocalPool(InProcess):
    def __init__(self, jobs: int) -> None:
        open_standard_streams()
        self.jobs = jobs
        start: dict[str, Any] = {"env": {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}}
        if can_fork():
            start = {"context": multiprocessing.get_context("fork")}
        # Unlike the standard pool, loky does not run the user's script again in each worker.
        self._executor = loky.ProcessPoolExecutor(
            jobs, initializer=_prepare_worker, initargs=(os.getpid(),), **start
        )

    def window(self) -> int:
        return 2 * self.jobs

    def submit(self, task: Callable[[], Result]) -> "Future[Result]":
        try:
            return self._executor.submit(task)
        except BrokenExecutor:
            raise RunError(_DIED) from None

    def result(self, future: "Future[Result]") -> Result:
        try:
            return future.result()
        except BrokenExecutor:
            raise RunError(_DIED) from None

    def close(self) -> None:
        self._executor.shutdown(kill_workers=True)


_DIED = "A worker process died, perhaps for lack of memory."


def _prepare_worker(parent: int) -> None:
    """Leaves Ctrl-C to the parent, and ends the worker if the parent is killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    leave_inherited_objects_alone()
    warnings.simplefilter("ignore", Notice)  # The parent gave them when it read the input.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # loky would enable it on sys.stderr, and die if the parent had redirected that to no file.
    faulthandler.enable(2)
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
