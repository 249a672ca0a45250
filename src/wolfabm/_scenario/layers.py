"""A layer is one set of changes: a file, a variant, a grid cell or the flags."""

import json
import re
import tomllib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from importlib.resources import files
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from .._core.building import Path as Key
from .._core.by_year import is_by_year
from .._core.parameters import Parameters
from .._errors import InputError, Message, Phrase, suggest
from .._io.frames import is_data_frame
from .._io.source import READING_OPTIONS, InputFile
from .._io.text import decode_text
from .._version import FORMAT_VERSION, check_format

#: The values of `rules`.
FIELD, PAPERS = "field", "papers"
_SLASHES = "Write file paths with / rather than \\."


@dataclass(frozen=True)
class Layer:
    """Values as nested tables, and where they were written."""

    values: Mapping[str, Any]
    origin: str
    #: Where its relative file names start.
    folder: Path = Path()
    #: The line of each key in the file, and this layer's place among those keys.
    lines: Mapping[Key, int] = field(default_factory=dict)
    prefix: Key = ()
    is_shipped: bool = False
    #: Whether it is a result folder's scenario, and was named by that folder.
    is_folder: bool = False

    def locate(self, key: Key = ()) -> str:
        """The start of a message about a key."""
        whole = (*self.prefix, *key)
        for length in range(len(whole), 0, -1):
            if whole[:length] in self.lines:
                return Message(
                    Phrase("place", f"{self.origin}, line {self.lines[whole[:length]]}: ")
                )
        return Message(Phrase("place", f"{self.origin}: "))

    def locator(self, *table: str) -> Callable[[Key], str]:
        """`locate`, for the keys within a table."""
        return lambda key: self.locate((*table, *key))

    def error(self, key: Key, message: str) -> InputError:
        return InputError(self.locate(key) + message)

    def file(self, value: Any, read: Callable[[Path], InputFile]) -> Any:
        """The file that a value names or holds. Any other value comes back as it is."""
        if _is_file(value):
            options = {name: value.get(name) for name in READING_OPTIONS}
            return InputFile.read(self.file(value["file"], read), **options)
        if isinstance(value, str) and re.search(r"[\b\t\n\f\r]", value):
            typed = json.dumps(value, ensure_ascii=False)
            raise InputError(f"in {typed}, a backslash starts a special character. {_SLASHES}")
        if isinstance(value, str | PathLike):
            return read(self.folder / value)
        return InputFile.read(value) if is_data_frame(value) else value

    def part(self, prefix: Key, values: Mapping[str, Any]) -> "Layer":
        return replace(self, values=nest(values), prefix=(*self.prefix, *prefix))


@cache
def shipped_scenarios() -> Mapping[str, Path]:
    folder = Path(str(files("wolfabm.scenarios")))
    return {path.stem: path for path in sorted(folder.glob("*.toml"), key=lambda p: p.stem)}


def read_layers(scenario: str | PathLike[str]) -> list[Layer]:
    """A scenario's file, after the files that it extends."""
    name, folder = fspath(scenario), Path()
    path = _find(name, folder)
    chain: dict[Path, Layer] = {}
    while True:
        is_folder = path.parent == folder / name
        layer = chain[path.resolve()] = replace(_read_layer(path), is_folder=is_folder)
        parent = layer.values.get("extends")
        if parent is None:
            return list(reversed(chain.values()))
        if not isinstance(parent, str):
            raise layer.error(("extends",), 'extends must be one name in quotes, such as "field".')
        name, folder = parent, path.parent
        try:
            path = _find(name, folder)
        except InputError as error:
            raise layer.error(("extends",), str(error)) from None
        if path.resolve() in chain:
            circle = " -> ".join([*(link.origin for link in chain.values()), str(path)])
            raise layer.error(
                ("extends",), f"scenarios extend each other in a circle: {circle}. Remove one link."
            )


def nest(values: Mapping[str, Any]) -> dict[str, Any]:
    """Turns keys such as "mortality.pup" into nested tables."""
    nested: dict[str, Any] = {}
    for key, value in values.items():
        first, dot, rest = str(key).partition(".")
        if dot:
            value = {rest: value}
        if isinstance(value, Mapping) and first not in ("variants", "grid"):
            before = nested.get(first)
            value = _merge(before if isinstance(before, dict) else {}, nest(value))
        nested[first] = value
    return nested


def leaves(values: Mapping[str, Any], key: Key = ()) -> Iterator[tuple[Key, Any]]:
    """Each value under its whole key. The inline table of an uncertain parameter is one value."""
    for name, value in values.items():
        if isinstance(value, Mapping) and not is_draw(value) and not _is_file(value):
            yield from leaves(value, (*key, name))
        else:
            yield (*key, name), value


def parameters_in(kind: type[Parameters], table: Mapping[str, Any]) -> Iterator[tuple[Key, Any]]:
    """Each value under its whole key. Values by year are one value."""
    found = dict(leaves(table))
    whole: dict[Key, Any] = {}
    for key, value in found.items():
        if key[-1] == "by_year" and key[:-1] and is_by_year(kind, key[:-1], {"by_year": value}):
            whole[key[:-1]] = {k[-1]: v for k, v in found.items() if k[:-1] == key[:-1]}
    yield from ((key, value) for key, value in found.items() if key[:-1] not in whole)
    yield from whole.items()


def is_draw(value: Any) -> bool:
    return isinstance(value, Mapping) and ("distribution" in value or "table" in value)


def _is_file(value: Any) -> bool:
    """Whether it is a file with the way to read it: { file = "x.xlsx", sheet = "2024" }."""
    keys = set(value) if isinstance(value, Mapping) else set()
    return {"file"} < keys <= {"file", *READING_OPTIONS}


def written_file(file: InputFile, path: str) -> str | dict[str, Any]:
    """How a scenario names the file, once it is stored at this path."""
    options = {"sheet": file.sheet, "encoding": file.encoding, "ignore": list(file.ignore) or None}
    given = {name: value for name, value in options.items() if value is not None}
    return {"file": path, **given} if given else path


def _merge(old: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
    both = {k for k in old.keys() & new if isinstance(old[k], dict) and isinstance(new[k], dict)}
    return old | new | {key: _merge(old[key], new[key]) for key in both}


def _find(name: str, folder: Path) -> Path:
    shipped = shipped_scenarios()
    if name in shipped:
        return shipped[name]
    if "\0" not in name:
        for path in (folder / name, folder / f"{name}.toml", folder / name / "scenario.toml"):
            if path.is_file():
                return path
    if re.search(r"[\b\t\n\f\r]", name):
        raise InputError(
            f"in {json.dumps(name)}, a backslash starts a special character. {_SLASHES}"
        )
    if name.endswith(".toml") or "/" in name or "\\" in name:
        raise InputError(f"{folder / name}: no such scenario file. Check the name and the folder.")
    raise InputError(f"there is no scenario or file '{name}'. {suggest(name, shipped)}")


def _read_layer(path: Path) -> Layer:
    text = decode_text(InputFile.read(path))
    try:
        values = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}. {_hint(text, error)}") from None
    is_shipped = path in shipped_scenarios().values()
    origin = path.name if is_shipped else str(path)
    layer = Layer(nest(values), origin, path.parent, _key_lines(text), is_shipped=is_shipped)
    check_format(values.get("format", FORMAT_VERSION), layer.locate(("format",)))
    if values.get("format") == 1:  # Its defaults were the papers' values.
        return replace(layer, values={"rules": PAPERS, **layer.values})
    return layer


def _hint(text: str, error: Exception) -> str:
    number = re.search(r"line (\d+)", str(error))
    line = text.split("\n")[int(number[1]) - 1] if number else ""
    hints = {
        "[\u00a0\u200b\u202f]": "The line has a non-breaking or invisible space. Type it again.",
        "[“”‘’]": 'Use straight quotes ("), not curly ones.',
        r"=\s*-?\d+,\d": "Write decimals with a point, and lists in square brackets.",
        r"=\s*-?\.\d": "Write a zero before the decimal point.",
        r"=\s*(TRUE|FALSE|True|False|Inf)\b": "Write true, false and inf in lower case.",
        r'"[^"]*\\': _SLASHES,
        r"<-|=\s*c\(": "Write name = value, and lists as [1, 2, 3].",
    }
    general = "Each line is name = value or [table], each appears once, and text goes in quotes."
    return next((hint for pattern, hint in hints.items() if re.search(pattern, line)), general)


@lru_cache(maxsize=32)
def _key_lines(text: str) -> dict[Key, int]:
    """Where each table and key first stands. tomllib keeps no positions."""

    def split(key: str) -> Key:
        return tuple(part.strip(" \t\"'") for part in key.split("."))

    lines: dict[Key, int] = {}
    table: Key = ()
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        if line.startswith("[") and "]" in line:
            table = split(line[1 : line.index("]")])
            lines.setdefault(table, number)
        elif "=" in line and not line.startswith("#"):
            key = (*table, *split(line.partition("=")[0]))
            for length in range(1, len(key) + 1):
                lines.setdefault(key[:length], number)
    return lines
