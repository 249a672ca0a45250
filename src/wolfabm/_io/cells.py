"""What a cell holds, and how words are compared."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple, TypeVar

from .._errors import suggest
from .writing import unguard

T = TypeVar("T")

_MISSING = {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "unknown", "unk"}
_MISSING |= {"?", ".", "-", "--", "–", "—"}
_ONLY_MARKS = re.compile(r"[-–—?._/]+")
_NOT_AVAILABLE = re.compile(r"#[^\W\d](?:/?[^\W\d])+")
_FAILED = re.compile(r"#[¡¿]?[^\W\d][\w/. ]*[!?]|#{3,}|Err:\d{3}")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\xad"))
_PLAIN_FORMS = _INVISIBLE | str.maketrans("\xa0０１２３４５６７８９．－", " 0123456789.-")

YES = ("yes", "y", "true", "t", "1", "x", "✓", "ja", "oui", "si", "wahr", "vrai", "vero")
NO = ("no", "n", "false", "f", "0", "nein", "nej", "non", "falsch", "faux", "falso")


class StoredNumber(str):
    """A cell that a workbook holds as a number: no doubt about its decimal mark, but any
    leading zeros may be lost."""


class StoredDate(str):
    """A cell that a workbook holds as a date, written year-month-day."""


class Formula(str):
    """A formula that no spreadsheet has worked out. It must not pass for an empty cell or 0."""

    cell: str

    def __new__(cls, text: str, cell: str = "") -> "Formula":
        formula = super().__new__(cls, text)
        formula.cell = cell
        return formula


class Line(NamedTuple):
    """One row of a file. `number` is what an editor or spreadsheet shows beside it."""

    number: int
    cells: tuple[str, ...]
    starts_quoted: bool = False

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


class CellError(ValueError):
    """A cell cannot be read. The message follows the value: "is not a number. Write ..."."""


def clean(cell: str) -> str:
    """The cell without stray spaces, invisible characters or our own formula guard."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_PLAIN_FORMS))
    return unguard(cell.strip()).strip()


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING or bool(_ONLY_MARKS.fullmatch(cell)) or is_not_available(cell)


def is_not_available(cell: str) -> bool:
    """Whether it is a spreadsheet's #N/A in any language: #NV, #N/D, #Н/Д."""
    return cell[:1] == "#" and cell.isupper() and bool(_NOT_AVAILABLE.fullmatch(cell))


def is_spreadsheet_error(cell: str) -> bool:
    """Whether it is the mark of a failed formula in any language: #REF!, #WERT!, #¿NOMBRE?."""
    return cell.startswith(("#", "Err:")) and bool(_FAILED.fullmatch(cell))


def cell_problem(cell: str) -> str | None:
    """Why nothing can be read from the cell, if that is so."""
    if isinstance(cell, Formula):
        return (
            f"the formula {quote(cell)} in {cell.cell} was never calculated. Open the file in a "
            "spreadsheet, recalculate it (Ctrl+Shift+F9 in LibreOffice) and save it."
        )
    if is_spreadsheet_error(cell):
        return f"{cell} is a spreadsheet's error. Mend the formula."
    return None


@lru_cache(maxsize=4096)
def fold(word: str) -> str:
    """The word without case, accents, spaces or punctuation: "Mère_ID" gives "mereid"."""
    plain = unicodedata.normalize("NFKD", word).casefold()
    return re.sub(r"[\W_]+", "", plain) or plain


def quote(text: str) -> str:
    """A user's text, short enough and on one line, for a message."""
    text = " ".join(text.split())
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"


def listing(names: Iterable[str], most: int = 5) -> str:
    """The first few names in quotes, and how many more there are."""
    names = list(names)
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(quote, names[:most])) + more


def as_words(words: Iterable[str]) -> list[str]:
    """One word given in place of a list of them is that word, not its letters."""
    return [words] if isinstance(words, str) else list(words)


def parse_choice(cell: str, choices: Mapping[T, Iterable[str]]) -> T:
    words = {word: key for key, more in choices.items() for word in (str(key), *as_words(more))}
    # Punctuation counts in a number: -1 is not 1, though 1.0 is.
    number = re.fullmatch(r"([-+]?[\d.,]*?\d)(?:[.,]0+)?", cell[:50])
    if (exact := number[1] if number and cell not in words else cell) in words:
        return words[exact]
    fits = {key for word, key in words.items() if not number and fold(word) == fold(cell)}
    if len(fits) == 1:
        return fits.pop()
    fix = "Write yes or no." if "yes" in words else suggest(cell, map(str, choices))
    raise CellError(f"is not understood. {fix}")
