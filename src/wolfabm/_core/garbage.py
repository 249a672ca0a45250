"""The only tuning of Python's search for cycles, which births would set off again and again."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# Well above the objects that a model of some hundreds of animals holds.
_OBJECTS_BETWEEN_SEARCHES = 100_000


@contextmanager
def collecting_rarely() -> Iterator[None]:
    """For a whole simulation. The dead leave no cycles, so a search finds little to free."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_SEARCHES, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def leave_inherited_objects_alone() -> None:
    """For a forked worker: a search would touch, and so copy, all of its parent's memory."""
    gc.freeze()
