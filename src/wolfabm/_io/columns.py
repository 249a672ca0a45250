"""Which of a user's columns is which of ours."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from itertools import pairwise

from .._errors import InputError, Message, Phrase, suggest
from .cells import Line, as_words, fold, is_missing, quote

Names = Iterable[str] | Mapping[str, Iterable[str]]
#: For a role, whether a column with these values could have it.
Evidence = Mapping[str, Callable[[set[str]], bool]]

HEADER_DEPTH = 100  # how many lines may stand above a header
# "Age (years)" and "Sex (M/F)" explain a column; "Age (months)" would change its meaning.
_REMARK = re.compile(r"[(\[] *(?:y|yrs?|years?|\w+ ?/ ?\w+|0 ?[-–] ?1) *[)\]]$", re.IGNORECASE)
_FILLERS = {"of", "the", "number", "no", "nr", "wolf", "wolves"}
_MISSPELT = 0.82
_SHORTEST_MISSPELT = 7  # among shorter synonyms likeness is chance, as of "site" to "sire"


class Wanted:
    """The columns that a reader asks for, and the user's own word on where they are."""

    def __init__(
        self,
        required: Names,
        optional: Names,
        given: Mapping[str, str],
        evidence: Evidence | None = None,
    ) -> None:
        self.required = _synonyms(required)
        self._optional, self._evidence = _synonyms(optional), evidence or {}
        synonyms = self.required | self._optional
        self.spellings = {name: set(map(fold, [name, *more])) for name, more in synonyms.items()}
        ours = {fold(name): name for name in self.spellings}
        self.given = {
            ours.get(fold(name), name): _as_name(theirs) for name, theirs in given.items()
        }
        for name, theirs in self.given.items():
            if name in self.spellings:
                self.spellings[name] = {fold(theirs)} if theirs else set()
        self._ours = {word: name for name, words in self.spellings.items() for word in words}
        self._vocabulary = {
            name: _FILLERS.union(*map(words_in, [name, *more]))
            for name, more in synonyms.items()
            if name not in self.given
        }

    def with_given(self, given: Mapping[str, str]) -> "Wanted":
        return type(self)(self.required, self._optional, given, self._evidence)

    def role_of(self, heading: str) -> str | None:
        """The role that a heading spells out, or else that all of its words belong to."""
        if role := self._ours.get(_key(heading)):
            return role
        words = words_in(heading)
        core = "".join(word for word in words if word not in _FILLERS)
        phrases = (*words, *map("".join, pairwise(words)), core)
        roles = {self._ours[phrase] for phrase in phrases if phrase in self._ours}
        roles = {role for role in roles if self._vocabulary.get(role, set()).issuperset(words)}
        return roles.pop() if len(roles) == 1 else None

    def count(self, line: Line) -> int:
        return len(set(map(self.role_of, set(line.filled))) - {None})

    def score(self, lines: Sequence[Line]) -> int:
        return max(map(self.count, lines[:HEADER_DEPTH]), default=0)

    def locate(
        self,
        header: Sequence[str],
        place: str,
        rows: Sequence[Line] | None = None,
    ) -> dict[str, int]:
        """The position of each wanted column that is there. `rows` are the evidence."""
        found = self.locate_given(header, place)
        for name in self._vocabulary:
            free = {at: cell for at, cell in enumerate(header) if at not in found.values()}
            if (position := self.find(name, name, free, place)) is not None:
                found[name] = position
        spare = {at: cell for at, cell in enumerate(header) if cell and at not in found.values()}
        for name in self.required:
            if name not in found:
                raise missing_column(name, header, list(spare.values()), place)
        for name in self._vocabulary:
            for at, cell in () if name in found else spare.items():
                if self._suggests(cell, name) and self._could_hold(name, at, rows):
                    raise InputError(
                        f"{place}: is the column {quote(cell)} meant to be '{name}'? "
                        + how_to_name(name, cell)
                        + " If it is something else, "
                        + Message(Phrase("no_column", f'set {name}="" instead', name), ".")
                    )
        return found

    def locate_given(self, header: Sequence[str], place: str) -> dict[str, int]:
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
            or [at for at, cell in cells.items() if self.role_of(cell) == name]
        )
        if len(fits) > 1:
            rivals = " and ".join(f"{quote(cells[at])} (column {at + 1})" for at in fits[:5])
            alike = len({cells[at] for at in fits}) == 1
            fix = "Rename or remove one." if alike else how_to_name(name, cells[fits[0]])
            raise InputError(f"{place}: {rivals} could each be '{name}'. " + fix)
        return fits[0] if fits else None

    def _suggests(self, heading: str, name: str) -> bool:
        long = [word for word in self.spellings[name] if len(word) >= _SHORTEST_MISSPELT]
        is_misspelt = any(_likeness(heading, word) >= _MISSPELT for word in (fold(name), *long))
        return is_misspelt or fold(name) in words_in(heading)

    def _could_hold(self, name: str, at: int, rows: Sequence[Line] | None) -> bool:
        if rows is None:
            return True
        values = {row.cells[at] for row in rows if not is_missing(row.cells[at])}
        return bool(values) and self._evidence.get(name, bool)(values)


@lru_cache(maxsize=4096)
def words_in(heading: str) -> tuple[str, ...]:
    """The words of a heading, folded: "Total_wolves" and "TotalWolves" have the same two."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _REMARK.sub("", heading[:100]))
    return tuple(map(fold, re.findall(r"[^\W_]+", spaced)))


def missing_column(name: str, header: Sequence[str], spare: list[str], place: str) -> InputError:
    nearest = max(spare, key=lambda cell: _likeness(cell, fold(name)), default="")
    near = _likeness(nearest, fold(name)) >= 0.6
    shown = ", ".join([quote(cell) for cell in header if cell][:20])
    fix = f"Is it {quote(nearest)}? " if near else "Add it. Or is it there under another name? "
    return InputError(
        f"{place}: there is no column '{name}' among {shown}. "
        + fix
        + how_to_name(name, nearest if near else "NAME")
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


def how_to_name(name: str, theirs: str) -> Message:
    theirs = pasteable(theirs)
    text = (
        f"Rename the column to '{name}', or name it with --column {name}={theirs} "
        f"(in a scenario, {name} = {theirs} under [columns])."
    )
    return Message(Phrase("rename", text, name))


def with_column(name: str, theirs: str) -> Message:
    """Ends a sentence such as "Name it ...". `theirs` stands as it would be typed."""
    return Message(Phrase("column", f"with --column {name}={theirs}", name))


def column_as_in(name: str, theirs: str) -> Message:
    """Ends a sentence such as "Name a column of wolves", with an example."""
    example = f"as in --column {name}={pasteable(theirs)}"
    return Message(Phrase("aside", ","), " ", Phrase("column", example, name))


def without_column(name: str) -> Message:
    text = f'go on with --column {name}= (in a scenario, {name} = "")'
    return Message(Phrase("no_column", text, name))


def how_to_ignore(*headings: str) -> Message:
    names = list(map(pasteable, headings))
    flags = " ".join(f"--ignore {name}" for name in names)
    text = f"{flags} (in Python, R or a scenario, list {', '.join(names)} under ignore)"
    return Message(Phrase("ignore", text))


def pasteable(heading: str) -> str:
    """A heading in quotes, without the marks that a shell would act on. It still matches."""
    return '"' + " ".join(re.sub(r'["“”„$`\\!\x00-\x1f]', " ", heading[:200]).split()) + '"'


def _synonyms(names: Names) -> dict[str, list[str]]:
    synonyms = names if isinstance(names, Mapping) else dict.fromkeys(as_words(names), ())
    return {name: as_words(more) for name, more in synonyms.items()}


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
