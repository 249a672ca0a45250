"""Sends tasks to this machine's cores or to a Dask cluster."""

from collections.abc import Callable, Generator, Iterable

from .old_pool import Result, Task, run_tasks


def dispatch(
    function: Callable[[Task], Result], tasks: Iterable[Task], jobs: int, scheduler: str | None
) -> Generator[tuple[Task, Result], None, None]:
    """Like `run_tasks`, on the cluster at the address `scheduler` if there is one."""
    if scheduler is None:
        yield from run_tasks(function, tasks, jobs)
    else:
        from .old_cluster import run_on_cluster

        yield from run_on_cluster(function, tasks, scheduler)
