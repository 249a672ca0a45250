"""The errors and notices that reach users as plain messages."""

import warnings
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path
from typing import Any, Literal, NamedTuple, Self

PhraseKind = Literal[
    "place",  # the scenario file and line that a message starts with
    "aside",  # advice that is of use only with a terminal or a scenario file
    "option",  # the name of an option
    "menu",  # how to give the sheet or the encoding
    "column",  # how to name the column for a role
    "rename",  # the same, as a whole sentence
    "no_column",  # how to say that no column has a role
    "ignore",  # how to leave columns out
]


class Phrase(NamedTuple):
    """Words of a message that suit a terminal. A page words them anew from `kind` and `subject`."""

    kind: PhraseKind
    text: str
    subject: str = ""


class Message(str):
    """A terminal's text, which keeps its phrases apart from the words that suit any reader.

    `+` keeps them apart too. An f-string gives only the terminal's text.
    """

    parts: tuple[str | Phrase, ...]

    def __new__(cls, *pieces: str | Phrase) -> Self:
        parts: list[str | Phrase] = []
        for piece in pieces:
            for part in piece.parts if isinstance(piece, Message) else [piece]:
                if isinstance(part, str) and parts and isinstance(parts[-1], str):
                    parts[-1] += part
                else:
                    parts.append(part)
        message = super().__new__(cls, "".join(p if isinstance(p, str) else p.text for p in parts))
        message.parts = tuple(parts)
        return message

    def __add__(self, other: str) -> "Message":
        return Message(self, other)

    def __radd__(self, other: str) -> "Message":
        return Message(other, self)

    def as_data(self) -> list[Any]:
        return [part if isinstance(part, str) else part._asdict() for part in self.parts]

    @classmethod
    def from_data(cls, parts: Iterable[Any]) -> Self:
        return cls(*(part if isinstance(part, str) else Phrase(**part) for part in parts))


def option(name: str) -> Message:
    """As in "--years". A page leaves out the dashes."""
    return Message(Phrase("option", f"--{name}", name))


def message_of(raised: BaseException | str) -> Message:
    """What an error or a notice says, with its phrases."""
    said = raised.args[0] if isinstance(raised, BaseException) and raised.args else raised
    return said if isinstance(said, Message) else Message(str(raised))


class InputError(ValueError):
    """Something the user gave is wrong. The message names the file, the place and the fix."""


class StepError(RuntimeError):
    """A step raised. The message names the step, the year and the replicate."""


class RunError(RuntimeError):
    """The machine, not the input, stopped the work: a full disk or a dead worker."""


class Stopped(KeyboardInterrupt):
    """Ctrl-C in a study that has a folder."""

    def __init__(self, folder: Path, has_work: bool) -> None:
        super().__init__(f"Pass resume=True to continue the work in {folder}." if has_work else "")
        self.folder, self.has_work = folder, has_work


class Notice(UserWarning):
    """Something the user should know, though the work goes on."""


def notice(message: str) -> None:
    warnings.warn(Notice(message), stacklevel=3)


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence with the nearest valid name, if one is near, and a list of them all."""
    names = list(choices)
    by_lower_case = {name.lower(): name for name in names}
    nearest = get_close_matches(word.lower(), by_lower_case, n=1)
    guess = f"Did you mean '{by_lower_case[nearest[0]]}'? " if nearest else ""
    return f"{guess}Choose from: {', '.join(names)}." if names else "There are none to choose from."


def how_to_install(extra: str) -> str:
    """We are not on PyPI, so a command with our name could fetch a stranger's package."""
    return f'In the folder that you installed wolfabm from, run: pip install ".[{extra}]"'


def damaged(path: Path, reason: str) -> InputError:
    reason = " ".join(reason.split())[:200]
    return InputError(
        f"{path} is not as wolfabm wrote it ({reason}). Restore it, or run the scenario again."
    )
