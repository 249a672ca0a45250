"""Work for this process while it waits for its workers."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress


@contextmanager
def sideline(prepare: Callable[[], object]) -> Iterator[Callable[[], None]]:
    """Yields `start`, whose first call runs `prepare` in a thread. Leaving waits for that.

    Start it only once the workers are there, since a thread rules out forking them. `prepare`
    may only save time later: whatever fails here fails again where it is needed.
    """

    def quietly() -> None:
        with suppress(Exception):
            prepare()

    thread = threading.Thread(target=quietly)

    def start() -> None:
        if thread.ident is None:
            thread.start()

    try:
        yield start
    finally:
        if thread.is_alive():
            thread.join()
