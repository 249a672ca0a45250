"""Runs tasks on a Dask cluster, which repeats those of a worker that dies."""

import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager, suppress

from ..._errors import InputError, RunError, StepError, how_to_install, notice
from .pool import InProcess, Result

_CONNECT_SECONDS = 10
_SECONDS_BETWEEN_COUNTS = 5


class Cluster(InProcess):
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(
                f"--scheduler needs the cluster extra. {how_to_install('cluster')}"
            ) from None
        try:
            # Dask reads an empty address as a wish for a cluster of its own.
            self._client = distributed.Client(
                address.strip() or "?", timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError, RuntimeError):
            raise InputError(
                f"No Dask scheduler answers at '{address}'. Give the address that `dask scheduler` "
                "printed, such as tcp://HOST:8786."
            ) from None
        self._address = address
        self._executor = self._client.get_executor(pure=False)
        self._threads, self._counted_at = 0, -float("inf")
        # Dask logs a traceback for every task of a lost cluster; one message says it all.
        self._levels = {log: log.level for log in map(logging.getLogger, _CHATTY)}
        for log in self._levels:
            log.setLevel(logging.CRITICAL + 1)

    def window(self) -> int:
        """Keeps every thread busy as workers come and go."""
        with self._losses():
            if self._client.status != "running":
                raise OSError
            if time.monotonic() - self._counted_at > _SECONDS_BETWEEN_COUNTS:
                counts = self._client.nthreads(callback_timeout=6 * _CONNECT_SECONDS)
                self._threads, self._counted_at = sum(counts.values()), time.monotonic()
                if not self._threads:
                    notice("The cluster has no workers at the moment; waiting for them.")
        return 2 * self._threads + 2

    def submit(self, task: Callable[[], Result]) -> "Future[Result]":
        with self._losses():
            return self._executor.submit(task)

    def result(self, future: "Future[Result]") -> Result:
        with self._losses():
            return future.result()

    def close(self) -> None:
        with suppress(Exception):
            self._client.close(timeout=_CONNECT_SECONDS)
        for log, level in self._levels.items():
            log.setLevel(level)

    @contextmanager
    def _losses(self) -> Iterator[None]:
        from distributed import KilledWorker

        try:
            yield
        except (InputError, StepError, RunError):
            raise
        except KilledWorker:
            raise RunError("The same cases killed several workers; check their memory.") from None
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, OSError | CancelledError):
                raise
            raise RunError(f"The Dask scheduler at {self._address} was lost.") from None


_CHATTY = ("distributed", "distributed.client", "tornado.application", "asyncio")
