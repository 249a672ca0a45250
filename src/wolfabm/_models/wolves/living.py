"""The living wolves in the order of their ids. living.pxd gives the C types."""

# Some functions come from the .pxd file, and Cython drops only a lone `if cython.compiled`.
# ruff: noqa: F821, SIM102
# mypy: disable-error-code="name-defined, no-any-return, assignment"

import cython

from .wolf import Wolf

if not cython.compiled:
    from operator import getitem as wolf_at

    from ..._core.lists import keep, swap

# A year's dead of some 3,000 packs, in about 6 MB.
_MOST_SPARES = 30_000

_wolf_class = Wolf
#: Dead wolves that nobody can reach. Making and freeing an object is most of what a pup costs.
_spares: list[Wolf] = []


class Living:
    """A list from which the dead are swept when it is next read: quicker than a dictionary.

    Whoever ends a wolf's life lowers `size`.
    """

    def __init__(self) -> None:
        self._wolves: list[Wolf] = []
        self.size = 0

    def add(self, wolf: Wolf) -> None:
        """Its id must be higher than any so far."""
        keep(self._wolves, wolf)
        self.size += 1

    def all(self) -> list[Wolf]:
        """The list itself, which the caller must not change, hand out or keep past a death."""
        if len(self._wolves) != self.size:
            self._sweep()
        return self._wolves

    def _sweep(self) -> None:
        wolves, kept = self._wolves, 0
        for index in range(len(wolves)):
            wolf = wolf_at(wolves, index)
            swap(wolves, kept, index)
            kept += wolf.is_alive
        wolf = None
        set_aside(wolves, kept)

    def find(self, wolf_id: int) -> Wolf | None:
        low, high = 0, len(self._wolves)
        while low < high:
            middle = (low + high) // 2
            wolf = self._wolves[middle]
            if wolf.unique_id == wolf_id:
                return wolf if wolf.is_alive else None
            if wolf.unique_id < wolf_id:
                low = middle + 1
            else:
                high = middle
        return None


def set_aside(wolves: list[Wolf], kept: int) -> None:
    """Cuts a list short. Wolves that only it held, and that have no state, become spares."""
    if cython.compiled:
        while len(wolves) > kept:
            is_spare = is_forgotten(wolves, len(wolves) - 1, _wolf_class)
            wolf = take_last(wolves)
            if is_spare and len(_spares) < _MOST_SPARES:
                wolf.model = wolf.pack = wolf._lineage = wolf._genome = None
                keep(_spares, wolf)
    else:
        del wolves[kept:]


def blank_wolf() -> Wolf:
    """A wolf of which every field has yet to be set."""
    if cython.compiled:
        if _spares:
            return take_last(_spares)
    return _wolf_class.__new__(_wolf_class)


def young_blank_wolf() -> Wolf:
    """For a fork: an old spare would keep a dropped fork until Python's fullest search."""
    wolf = blank_wolf()
    if cython.compiled:
        make_young(wolf)
    return wolf
