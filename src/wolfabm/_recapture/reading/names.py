"""Names that tables of histories and of samples have in common."""

import unicodedata
from collections.abc import Iterable

from ..._io.cells import NO, YES, fold, is_missing
from ..._io.grid import Grid

_WORDS = ("animal", "individual", "ind", "indiv", "wolf", "genotype")
ANIMAL = ("id", "name", *_WORDS, *(f"{word} id" for word in _WORDS))
GROUP = ("pack", "pack id", "pack name", "group id")
_SEX = {"sex", "gender"}


def is_sex(name: str, cells: Iterable[str]) -> bool:
    values = {fold(cell) for cell in cells if not is_missing(cell)}
    return fold(name) in {*_SEX, "male", "female"} or values <= {"m", "f", "male", "female", "u"}


def is_flag(name: str, cells: Iterable[str]) -> bool:
    """Whether the column says yes for some animals, and no or nothing for the others."""
    values = {"no" if is_missing(cell) else cell.lower() for cell in cells}
    said_yes, said_no = values.intersection(YES), values.intersection(NO)
    return bool(said_yes and said_no) and values == said_yes | said_no and fold(name) not in _SEX


def place_of(grid: Grid, line: int) -> str:
    """The line or row alone, without the file's name."""
    return grid.place(line).removeprefix(f"{grid.name}, ")


def name_key(name: str) -> str:
    """The same for names that differ only in letter case, spacing or a closing full stop."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def tidy_groups(cells: Iterable[str]) -> list[str]:
    """Each group in its first spelling, however else it was typed. No group is a group too."""
    spellings: dict[str, str] = {}
    return [
        "unknown" if is_missing(cell) else spellings.setdefault(name_key(cell), cell)
        for cell in cells
    ]
