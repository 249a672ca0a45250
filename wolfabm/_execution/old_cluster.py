"""Runs tasks on a Dask cluster, which repeats those of a worker that dies."""

import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from typing import Any

from .._errors import InputError, RunError, notice
from .old_pool import Result, Task, run_on

_CONNECT_SECONDS = 10
_SECONDS_BETWEEN_COUNTS = 5


def run_on_cluster(
    function: Callable[[Task], Result], tasks: Iterable[Task], address: str
) -> Iterator[tuple[Task, Result]]:
    try:
        import distributed
    except ImportError:
        raise InputError(
            '--scheduler needs the cluster extra. Install it with: pip install "wolfabm[cluster]"'
        ) from None
    try:
        # Dask reads an empty address as a wish for a cluster of its own.
        client = distributed.Client(
            address.strip() or "?", timeout=_CONNECT_SECONDS, set_as_default=False
        )
    except (OSError, ValueError, RuntimeError):
        raise InputError(
            f"No Dask scheduler answers at '{address}'. Give the address that `dask scheduler` "
            "printed, such as tcp://HOST:8786."
        ) from None
    with client:
        try:
            yield from run_on(client.get_executor(pure=False), function, tasks, _window(client))
        except distributed.KilledWorker:
            raise RunError(
                "The same replicates killed several workers; check their memory."
            ) from None
        except (OSError, CancelledError) as error:
            raise RunError(f"The cluster at {address} was lost ({error}).") from None


def _window(client: Any) -> Callable[[], int]:
    """Keeps every thread busy as workers come and go."""
    threads, counted_at = 0, None

    def window() -> int:
        nonlocal threads, counted_at
        if client.status != "running":
            raise OSError("the scheduler stopped")
        if counted_at is None or time.monotonic() - counted_at > _SECONDS_BETWEEN_COUNTS:
            threads, counted_at = sum(client.nthreads().values()), time.monotonic()
            if not threads:
                notice("The cluster has no workers at the moment; waiting for them.")
        return 2 * threads + 2

    return window
