"""Keeps Python's search for cycles away from wolves that it could not free."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# Well above the objects that a model of some tens of packs holds.
_OBJECTS_BETWEEN_SEARCHES = 50_000


class gc_paused:
    """For a year: each spring's pups would set off searches, but dead wolves leave no cycles."""

    def __enter__(self) -> None:
        self._was_on = gc.isenabled()
        gc.disable()

    def __exit__(self, *failure: object) -> None:
        if self._was_on:
            gc.enable()


@contextmanager
def gc_delayed() -> Iterator[None]:
    """For a replicate: a model that no search has met alive is freed by the next, quick one."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_SEARCHES)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
