"""The one CSV writer, and writing that never leaves half a file or replaces one unasked."""

import errno
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from itertools import chain
from numbers import Integral, Real
from pathlib import Path
from typing import Any
from uuid import uuid4

from .._errors import InputError, RunError

# Apostrophes already in front count too, so that the guard can always be undone.
_FORMULA = re.compile(r"'*+(?![+-]\d+(?:\.\d+)?\Z)(?:[\t\r]|\s*[=+@-])")
_NEEDS_QUOTES = re.compile(r'[,;"\t\r\n]')


def format_rows(rows: Iterable[Sequence[object]]) -> str:
    """CSV text, a line a row. None and NaN are empty, and no text can run as a formula."""
    formatter = _FORMATTERS.get
    lines = [
        ",".join([formatter(type(value), _format_other)(value) for value in row]) or '""'
        for row in rows
    ]
    return "\n".join([*lines, ""])


def format_cells(values: list[Any]) -> list[str]:
    """Each value as `format_rows` would write it, but quicker where all are of one type."""
    kinds = set(map(type, values))
    if len(kinds) == 1:
        return list(map(_FORMATTERS.get(kinds.pop(), _format_other), values))
    return [_FORMATTERS.get(type(value), _format_other)(value) for value in values]


def unguard(text: str) -> str:
    """The text as it was before `format_rows` shielded it from spreadsheets."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return format_rows(chain([header], rows))


def write_text(path: str | os.PathLike[str], text: str, *, overwrite: bool) -> None:
    write_files({path: text}, overwrite=overwrite)


def write_files(contents: Mapping[Any, str | bytes], *, overwrite: bool) -> None:
    """Writes the content of each path, or else leaves them all as they were."""
    for path in contents:
        check_writable(path, overwrite=overwrite)
    targets, mark = list(map(_resolve, contents)), uuid4().hex[:8]
    new = [(path.with_name(f".wolfabm-{mark}-{at}.tmp"), path) for at, path in enumerate(targets)]
    # The last file is replaced in one step, after which there is nothing to undo.
    old = [(p, p.with_name(f"{p.name}.old-{mark}")) for p in targets[:-1] if p.exists()]
    try:
        for (draft, _), (path, content) in zip(new, contents.items(), strict=True):
            with writing_to(path):
                save(draft, [as_bytes(content)])
        move_all([*old, *new])
    finally:
        for draft, _ in new:
            draft.unlink(missing_ok=True)
    for _, replaced in old:
        replaced.unlink()


def as_bytes(content: str | bytes) -> bytes:
    return content if isinstance(content, bytes) else content.encode("utf-8", "backslashreplace")


def save(path: Path, pieces: Iterable[bytes], *, durably: bool = True) -> None:
    """Writes a draft; `durably`, so that it outlasts a power cut."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as stream:
        stream.writelines(pieces)
        stream.flush()
        if durably:
            os.fsync(stream.fileno())


def move_all(moves: Sequence[tuple[Path, Path]]) -> None:
    """Renames each source to its target, or none. The last move makes them all final."""
    try:
        for source, target in moves:
            # The message names the file that the user knows, and not our draft.
            with writing_to(target if ".wolfabm-" in str(source) else source):
                target.parent.mkdir(parents=True, exist_ok=True)
                source.replace(target)
    except BaseException:
        if moves[-1][0].exists():
            move_back(moves)
        raise


def move_back(moves: Sequence[tuple[Path, Path]]) -> None:
    """Undoes as many of the moves as were made. It can itself be cut off and repeated."""
    for source, target in reversed(moves):
        if target.exists() and not source.exists():
            with writing_to(source):
                source.parent.mkdir(parents=True, exist_ok=True)
                target.replace(source)


@contextmanager
def writing_to(path: str | os.PathLike[str]) -> Iterator[None]:
    """Turns the system's errors into messages about this path."""
    try:
        yield
    except OSError as error:
        problem = f"{path} cannot be written: {error.strerror}."
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise RunError(f"{problem} Free some space.") from None
        raise InputError(f"{problem} Close it if it is open, or choose another place.") from None


def is_among(path: str | os.PathLike[str], files: Iterable[str | os.PathLike[str]]) -> bool:
    """Whether it is one of these files, under whatever name."""
    for file in files:
        with suppress(OSError, ValueError):  # One of the two is no file.
            if Path(path).expanduser().samefile(Path(file).expanduser()):
                return True
    return False


def check_writable(path: str | os.PathLike[str], *, overwrite: bool) -> None:
    """Refuses now, before long work, what `write_text` would refuse after it."""
    try:
        target = _resolve(path)
        nearest = next(place for place in (target, *target.parents) if place.exists())
    except (OSError, ValueError, RuntimeError, StopIteration):
        raise InputError(f"{str(path)!r} cannot be used as a file name. Choose another.") from None
    if nearest != target:
        if not nearest.is_dir():
            raise InputError(f"{path}: {nearest} is a file, not a folder. Choose another place.")
    elif not target.is_file():
        raise InputError(f"{path} is a folder or a device. Name a file.")
    elif not overwrite:
        raise InputError(f"{path} exists. Choose another name, or pass --overwrite to replace it.")
    if not os.access(nearest, os.W_OK):
        raise InputError(f"{path} cannot be written: {nearest} is read-only. Choose another place.")


def _resolve(path: str | os.PathLike[str]) -> Path:
    return Path(path).expanduser().resolve()


def _format_float(value: float) -> str:
    # Adding zero turns -0.0 into 0.0.
    return repr(value + 0.0).removesuffix(".0") if value == value else ""


@lru_cache(maxsize=4096)
def _format_text(text: str) -> str:
    if _FORMULA.match(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _format_other(value: Any) -> str:
    if isinstance(value, Integral):
        return str(int(value))
    if isinstance(value, Real):
        return _format_float(float(value))
    if getattr(value, "dtype", None) == "bool":
        return _FORMATTERS[bool](value)
    is_pandas_gap = type(value).__name__ in ("NAType", "NaTType")
    return "" if is_pandas_gap else _format_text(str(value))


# Numbers are most of what is written, so each type goes straight to its own function.
_FORMATTERS: dict[type, Callable[[Any], str]] = {
    int: repr,
    float: _format_float,
    str: _format_text,
    bool: lambda value: "TRUE" if value else "FALSE",
    type(None): lambda value: "",
}
