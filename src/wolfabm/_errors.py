"""The errors and notices that reach users as plain messages."""

import warnings
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path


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
    warnings.warn(message, Notice, stacklevel=3)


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
