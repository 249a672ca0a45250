"""Which of a user's columns is which of ours."""

import re
from collections.abc import Iterable, Mapping, Sequence
from difflib import SequenceMatcher

from .._errors import InputError, suggest
from .account import Account
from .cells import Line, as_words, fold, quote

Names = Iterable[str] | Mapping[str, Iterable[str]]

HEADER_DEPTH = 100  # how many lines may stand above a header
# "Age (years)" and "Sex (M/F)" explain a column; "Age (months)" would change its meaning.
_REMARK = re.compile(r"[(\[] *(?:y|yrs?|years?|\w+ ?/ ?\w+|0 ?[-–] ?1) *[)\]]$", re.IGNORECASE)
_MISSPELT, _SIMILAR = 0.82, 0.75


class Wanted:
    """The columns that a reader asks for, and the user's own word on where they are."""

    def __init__(self, required: Names, optional: Names, given: Mapping[str, str]) -> None:
        self.required = _spellings(required)
        self._asked = self.required, _spellings(optional)
        self.spellings = self.required | self._asked[1]
        ours = {fold(name): name for name in self.spellings}
        self.given = {
            ours.get(fold(name), name): _as_name(theirs) for name, theirs in given.items()
        }
        for name, theirs in self.given.items():
            if name in self.spellings:
                self.spellings[name] = {fold(theirs)} if theirs else set()
        self._ours = {word: name for name, words in self.spellings.items() for word in words}

    def with_given(self, given: Mapping[str, str]) -> "Wanted":
        return Wanted(*self._asked, given)

    def count(self, line: Line) -> int:
        return len({self._ours.get(_key(cell)) for cell in line.filled} - {None})

    def score(self, lines: Sequence[Line]) -> int:
        return max(map(self.count, lines[:HEADER_DEPTH]), default=0)

    def locate(
        self, header: Sequence[str], place: str, account: Account | None = None
    ) -> dict[str, int]:
        """The position of each wanted column that is there."""
        found = self._locate_given(header, place)
        absent = []
        for name in self.spellings:
            if name not in self.given:
                free = {at: cell for at, cell in enumerate(header) if at not in found.values()}
                position = self.find(name, name, free, place)
                if position is None:
                    absent.append(name)
                else:
                    found[name] = position
        spare = [cell for at, cell in enumerate(header) if cell and at not in found.values()]
        for name in self.required:
            if name not in found:
                raise missing_column(name, header, spare, place)
        for name in absent:
            self._check_spelling(name, spare, place, account or Account())
        return found

    def _locate_given(self, header: Sequence[str], place: str) -> dict[str, int]:
        found: dict[str, int] = {}
        for name, theirs in self.given.items():
            if name not in self.spellings:
                raise InputError(
                    f"{place}: {quote(theirs)} was named as the column for {quote(name)}, but no "
                    f"such column is read. {suggest(name, self.spellings)}"
                )
            if not theirs:
                continue
            position = self.find(name, theirs, dict(enumerate(header)), place)
            if position is None:
                raise InputError(
                    f"{place}: there is no column {quote(theirs)}, which was named for '{name}'. "
                    + suggest(theirs, filter(None, header[:40]))
                )
            if position in found.values():
                raise InputError(f"{place}: {quote(theirs)} was named twice. Give it one meaning.")
            found[name] = position
        return found

    def find(self, name: str, exact: str, cells: Mapping[int, str], place: str) -> int | None:
        fits = [at for at, cell in cells.items() if {fold(cell), _key(cell)} & self.spellings[name]]
        fits = (
            [at for at in fits if cells[at] == exact]
            or [at for at in fits if fold(cells[at]) == fold(exact)]
            # A column with the very name of another wanted one is not ours by a synonym.
            or [at for at in fits if cells[at] not in self.spellings]
        )
        if len(fits) > 1:
            rivals = " and ".join(f"{quote(cells[at])} (column {at + 1})" for at in fits[:5])
            alike = len({cells[at] for at in fits}) == 1
            fix = "Rename or remove one." if alike else how_to_name(name, cells[fits[0]])
            raise InputError(f"{place}: {rivals} could each be '{name}'. {fix}")
        return fits[0] if fits else None

    def _check_spelling(self, name: str, spare: list[str], place: str, account: Account) -> None:
        for cell in spare:
            if _likeness(cell, fold(name)) >= _MISSPELT:
                raise InputError(
                    f"{place}: is the column {quote(cell)} meant to be '{name}'? "
                    f'{how_to_name(name, cell)} If it is something else, set {name}="" instead.'
                )
            # Among short synonyms, likeness is chance: "dead" is no slip for "dad".
            # Nor is "fate" one for "father": a slip drops one letter at most.
            words = [word for word in self.spellings[name] if 3 < len(word) <= len(_key(cell)) + 1]
            likeness = max((_likeness(cell, word) for word in words), default=0)
            if likeness >= _SIMILAR or fold(name) in map(fold, re.split(r"[\W_]", cell)):
                account.assume(
                    f"{place}: the column {quote(cell)} is not read. Is it '{name}'? "
                    + how_to_name(name, cell)
                )


def missing_column(name: str, header: Sequence[str], spare: list[str], place: str) -> InputError:
    nearest = max(spare, key=lambda cell: _likeness(cell, fold(name)), default="")
    near = _likeness(nearest, fold(name)) >= 0.6
    shown = ", ".join([quote(cell) for cell in header if cell][:20])
    fix = f"Is it {quote(nearest)}? " if near else "Add it. Or is it there under another name? "
    return InputError(
        f"{place}: there is no column '{name}' among {shown}. "
        f"{fix}{how_to_name(name, nearest if near else 'NAME')}"
    )


def parse_column_options(options: Iterable[str]) -> dict[str, str]:
    """The mapping that `--column OURS=THEIRS` options spell out."""
    columns = {}
    for option in options:
        ours, equals, theirs = option.partition("=")
        if not equals or not ours.strip() or ours.strip() in columns:
            raise InputError(
                f"--column {option}: give each of our names once, with your column's name after "
                "it, as in --column mother=Mutter."
            )
        columns[ours.strip()] = theirs
    return columns


def how_to_name(name: str, theirs: str) -> str:
    theirs = quote(theirs)[1:-1]
    return (
        f"Rename the column to '{name}', or name it with --column {name}=\"{theirs}\" "
        f'(in a scenario, {name} = "{theirs}" under [columns]).'
    )


def _spellings(names: Names) -> dict[str, set[str]]:
    synonyms = names if isinstance(names, Mapping) else dict.fromkeys(as_words(names), ())
    return {name: set(map(fold, [name, *as_words(more)])) for name, more in synonyms.items()}


def _key(cell: str) -> str:
    return fold(_REMARK.sub("", cell) or cell)


def _likeness(cell: str, word: str) -> float:
    # Typing slips seldom touch the first letter, and "other" is no slip for "mother".
    key = _key(cell)[:100]
    return SequenceMatcher(None, key, word).ratio() if key[:1] == word[:1] else 0.0


def _as_name(theirs: object) -> str:
    """From Python and R, a column's position can come as a number, and no column as None."""
    if isinstance(theirs, float):
        return f"{theirs:.15g}"
    return "" if theirs is None else str(theirs).strip()
