"""The commands' messages, for a page that has menus where they have options."""

from collections.abc import Iterable
from pathlib import Path

from ..._core.wording import capital
from ..._errors import Message, PhraseKind

#: What the page says for each kind of phrase. The braces take the phrase's subject.
_PHRASES: dict[PhraseKind, str] = {
    "place": "",
    "aside": "",
    "option": "{}",
    "menu": "the {} menu",
    "column": "in the menu for '{}'",
    "rename": "Choose the column for '{}' in its menu.",
    "no_column": "choose (none) for '{}'",
    "ignore": "the boxes under 'Leave out'",
}


def in_menus(message: str) -> str:
    """The message with the page's own words for its remedies."""
    return "".join(
        part if isinstance(part, str) else _PHRASES[part.kind].format(part.subject)
        for part in Message(message).parts
    )


def for_the_page(message: str, files: Iterable[Path] = ()) -> str:
    """As a sentence that names these files without their folders on the server."""
    text = in_menus(message)
    for file in files:
        text = text.replace(str(file), file.name).replace(file.as_posix(), file.name)
    starts_with_a_name = "." in text.partition(" ")[0].rstrip(".")
    return text if starts_with_a_name else capital(text)


def notes_for_the_page(notes: Iterable[str], files: list[Path]) -> list[str]:
    """Without those about the table, which its account shows."""
    tables = [file for file in files if file.parent.name == "inputs"]
    starts = (*map(str, tables), *map(Path.as_posix, tables))
    worded = [for_the_page(note, files) for note in notes if not note.startswith(starts)]
    return list(dict.fromkeys(filter(None, worded)))
