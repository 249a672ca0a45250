"""Builds tables of parameters from plain values, and words the complaint when one is wrong."""

import json
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from .._errors import InputError, suggest
from .._io.source import InputFile
from .parameters import Parameter, Parameters, field_at, table_at

Table = TypeVar("Table", bound=Parameters)
Path = tuple[str, ...]


def build(
    kind: type[Table],
    name: str,
    values: Mapping[Path, Any],
    locate: Callable[[Path], str] = lambda path: "",
    base: Table | None = None,
) -> Table:
    """The table `name` from values by path, over those that `base` was given.

    `locate` gives the file and line that set a path.
    """
    nested = {} if base is None else given_values(base)
    for path, value in values.items():
        if _has_bool(value) and "number" in _expected(kind, path):
            # pydantic would read true as 1.
            raise InputError(locate(path) + _wrong_value(kind, name, path, value))
        inner = nested
        for part in path[:-1]:
            inner[part] = inner = _opened(inner.get(part))
        inner[path[-1]] = value
        for other in alternatives_to(kind, path) if base is not None else ():
            if other not in values:
                inner.pop(other[-1], None)
    try:
        return kind.model_validate(nested)
    except ValidationError as error:
        # A misspelt key also shows up as a missing one; the misspelling is the cause.
        first = min(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
        path, complaint = _complaint(kind, name, nested, first)
        raise InputError(locate(path) + complaint) from None


def given_values(table: Parameters) -> dict[str, Any]:
    """The values that a table was built from, without the defaults."""
    given = table.model_fields_set
    values = vars(table) | (table.model_extra or {})
    return {key: value for key, value in values.items() if key in given}


@lru_cache(maxsize=1024)
def alternatives_to(kind: type[Parameters], path: Path) -> list[Path]:
    """The paths that setting this one clears."""
    owner, rest = table_at(kind, path)
    groups = [group for group in owner.alternatives if len(rest) == 1 and rest[0] in group]
    return [(*path[:-1], other) for group in groups for other in group if other != path[-1]]


def as_text(value: Any) -> str:
    """A value as a scenario file would spell it."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str | InputFile):
        return json.dumps(value if isinstance(value, str) else value.name, ensure_ascii=False)
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(as_text, value)) + "]"
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key} = {as_text(item)}" for key, item in value.items()) + "}"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "not set" if value is None else str(value)


def _opened(inner: Any) -> dict[str, Any]:
    """A nested table as a new dictionary that can take changes."""
    if isinstance(inner, Parameters):
        return given_values(inner)
    return dict(inner) if isinstance(inner, dict) else {}


def _has_bool(value: Any) -> bool:
    return any(map(_has_bool, value)) if isinstance(value, list) else isinstance(value, bool)


def _expected(kind: type[Parameters], path: Path) -> str:
    field = field_at(kind, path)
    return "a valid value" if field is None else Parameter("", None, field).expected


def _complaint(
    kind: type[Parameters], name: str, nested: dict[str, Any], problem: ErrorDetails
) -> tuple[Path, str]:
    # pydantic's location goes on into list positions and union members; stop at the user's key.
    path: Path = ()
    value: Any = nested
    for part in problem["loc"]:
        if not isinstance(value, dict) or part not in value:
            break
        path, value = (*path, str(part)), value[part]
    if problem["type"] == "extra_forbidden":
        known = table_at(kind, path)[0].model_fields
        return path, f"{_key(name, path)} is not a parameter. {suggest(path[-1], known)}"
    if problem["type"] == "missing" and isinstance(value, dict):
        lacking = (*path, str(problem["loc"][-1]))
        return path, f"{_key(name, lacking)} is missing. Give {_expected(kind, lacking)}."
    if problem["loc"] and not path:
        name = _key(name, (str(problem["loc"][0]),))
        return path, f"the default of {name} does not fit its own declaration: {problem['msg']}."
    if problem["type"] in ("value_error", "assertion_error"):
        reason = problem["msg"].partition(", ")[2].rstrip(".")
        return path, f"{_key(name, path) or 'settings'}: {reason}."
    if problem["type"] == "too_short" and value == []:
        return path, f"{_key(name, path)} is empty. Give at least one value."
    return path, _wrong_value(kind, name, path, value, problem["msg"])


def _wrong_value(
    kind: type[Parameters], name: str, path: Path, value: Any, reason: str = ""
) -> str:
    expected = _expected(kind, path)
    shown = as_text(value)
    start = f"{_key(name, path)} is {shown if len(shown) < 80 else shown[:77] + '...'}"
    if expected in ("a valid value", "a table") and reason:
        return f"{start}. {reason}."
    hint = ""
    numbers = [
        v for v in (value if isinstance(value, list) else [value]) if type(v) in (int, float)
    ]
    if expected.endswith("from 0 to 1") and numbers and 1 < max(numbers) <= 100:
        hint = f" If that is a percentage, write {max(numbers) / 100:g} for {max(numbers):g}%."
    return f"{start}, but must be {expected}.{hint}"


def _key(name: str, path: Path) -> str:
    return ".".join(filter(None, (name, *path)))
