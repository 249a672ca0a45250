"""The one loop over workers."""

import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from functools import partial
from itertools import islice
from math import ceil
from typing import Any, Self, TypeVar

from .journal import Journal, MemoryJournal
from .pool import InProcess, LocalPool, can_fork, count_jobs
from .progress import progress_bar

Case = TypeVar("Case")
Result = TypeVar("Result")

# Long enough to dwarf the cost of sending a task, short enough that little is lost in a crash.
_SECONDS_A_TASK = 0.3
_SECONDS_TO_START_WORKERS = 1.5


@dataclass(frozen=True)
class Workers:
    """Where cases run. None of it affects the results."""

    #: Processes on this machine; None takes every core.
    jobs: int | None = 1
    #: The address of a Dask cluster to use instead.
    scheduler: str | None = None
    progress: bool = False

    def __post_init__(self) -> None:
        count_jobs(self.jobs)


@dataclass(frozen=True)
class Cases:
    """A series of cases numbered from 0, such as replicates, that workers take a stretch at a time.

    What the stretches give together must not depend on where they are cut.
    """

    count: int
    #: Gives the function that a worker calls for a stretch.
    task: Callable[[range], Callable[[], Any]]
    #: Stretches end at multiples of this, and hold about `most` cases at the longest.
    stride: int = 1
    most: int = 200
    #: How far each case moves the progress bar, if not by 1.
    sizes: Sequence[int] | None = None

    def size(self, stretch: range) -> int:
        return sum(self.sizes[stretch.start : stretch.stop]) if self.sizes else len(stretch)


class Evaluator:
    """Evaluates round after round of cases on workers that stay warm until it is closed.

    The journal knows a round by its number, so a study that is resumed must ask for the same
    rounds in the same order. Results are plain data: see `packing`.
    """

    def __init__(
        self, workers: Workers | None = None, journal: Callable[[], Journal] | None = None
    ) -> None:
        self.workers = workers or Workers()
        self._journal = journal or MemoryJournal
        self._rounds = 0
        self._pool: InProcess | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        if self._pool is not None:
            self._pool.close()
            self._pool = None

    def __call__(
        self,
        label: str,
        work: Callable[[Case], Result],
        cases: Sequence[Case],
        *,
        sizes: Sequence[int] | None = None,
        quick: bool = False,
    ) -> list[Result]:
        """`work(case)` for each case, in order.

        `quick` says that each case takes under a second. They then travel several at a time, and
        unless the user chose the jobs, workers start only where they would save time.
        """

        def task(stretch: range) -> Callable[[], list[Result]]:
            return partial(_each, work, cases[stretch.start : stretch.stop])

        whole = Cases(len(cases), task, most=200 if quick else 1, sizes=sizes)
        (read,) = self.stretches(label, [whole], quick=quick)
        return [result for stretch in read() for result in stretch]

    def stretches(
        self, label: str, series: Sequence[Cases], *, quick: bool = False
    ) -> list[Callable[[], Iterator[Any]]]:
        """Runs what the journal lacks. Each function reads one series' results back, in order."""
        journal, number = self._journal(), self._rounds
        self._rounds += 1
        gaps = [
            (at, gap)
            for at, each in enumerate(series)
            for gap in journal.missing((number, at), each.count)
        ]
        total = sum(each.size(range(each.count)) for each in series)
        done = total - sum(series[at].size(gap) for at, gap in gaps)
        with progress_bar(label, total, done=done, show=self.workers.progress) as advance:
            try:
                for at, stretch, result in self._finished(series, gaps, quick):
                    journal.add([((number, at), stretch, result)])
                    advance(series[at].size(stretch))
            except BaseException:
                self.close()
                raise
        return [partial(journal.results, (number, at)) for at in range(len(series))]

    def _finished(
        self, series: Sequence[Cases], gaps: list[tuple[int, range]], quick: bool
    ) -> Iterator[tuple[int, range, Any]]:
        jobs = count_jobs(self.workers.jobs)
        pieces = sum(ceil(len(gap) / series[at].stride) for at, gap in gaps)
        unsent, seconds_each = sum(len(gap) for _, gap in gaps), _SECONDS_A_TASK

        def cuts() -> Iterator[tuple[int, range]]:
            nonlocal unsent
            for at, gap in gaps:
                while gap:
                    wish = min(_SECONDS_A_TASK / seconds_each, series[at].most)
                    # Tasks shrink toward the end, so that the workers finish together.
                    wish = min(wish, unsent / (2 * jobs)) if jobs > 1 else wish
                    stride = series[at].stride
                    stretch = gap[: max(1, int(wish / stride)) * stride - gap.start % stride]
                    gap, unsent = gap[len(stretch) :], unsent - len(stretch)
                    yield at, stretch

        is_on_trial = quick and self.workers.jobs is None and not can_fork()
        waiting = cuts()
        running: dict[Future[tuple[float, Any]], tuple[int, range]] = {}
        while unsent or running:
            pool = self._pool_for(1 if is_on_trial else min(jobs, pieces))
            for at, stretch in islice(waiting, max(0, pool.window() - len(running))):
                running[pool.submit(partial(_timed, series[at].task(stretch)))] = at, stretch
            # The timeout lets Ctrl-C through on Windows, and a lost cluster be noticed.
            finished, _ = wait(running, timeout=1, return_when=FIRST_COMPLETED)
            # Results come before failures, so that finished work is kept.
            for future in sorted(finished, key=lambda f: f.cancelled() or bool(f.exception())):
                at, stretch = running.pop(future)
                seconds, result = pool.result(future)
                seconds_each = max(seconds / len(stretch), 1e-6)
                is_on_trial &= unsent * seconds_each < 2 * _SECONDS_TO_START_WORKERS
                yield at, stretch, result

    def _pool_for(self, useful: int) -> InProcess:
        if self._pool is None and self.workers.scheduler is not None:
            from .cluster import Cluster

            self._pool = Cluster(self.workers.scheduler)
        elif self._pool is None and useful > 1:
            self._pool = LocalPool(useful)
        elif isinstance(self._pool, LocalPool) and useful > self._pool.jobs:
            self._pool.close()
            self._pool = LocalPool(useful)
        return self._pool or InProcess()


def call_side_by_side(calls: Sequence[Callable[[], Result]], jobs: int | None) -> list[Result]:
    """For calls that cannot be pickled: forked workers inherit them, or else they run here."""
    if jobs == 1 or not can_fork():
        return [call() for call in calls]
    _INHERITED[:] = calls
    try:
        with Evaluator(Workers(jobs)) as evaluate:
            return evaluate("", _call_inherited, range(len(calls)))
    finally:
        _INHERITED.clear()


_INHERITED: list[Callable[[], Any]] = []


def _call_inherited(position: int) -> Any:
    return _INHERITED[position]()


def _each(work: Callable[[Case], Result], cases: Sequence[Case]) -> list[Result]:
    return [work(case) for case in cases]


def _timed(task: Callable[[], Result]) -> tuple[float, Result]:
    started = time.perf_counter()
    result = task()
    return time.perf_counter() - started, result
