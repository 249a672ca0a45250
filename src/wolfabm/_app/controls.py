"""Controls for parameters, made from their declarations."""

import tomllib
from collections.abc import Iterator
from contextlib import suppress
from math import floor, isfinite, log10
from pathlib import PurePath
from typing import Any, Literal, get_args, get_origin

from .._core.building import as_text
from .._core.parameters import Parameter, accepts
from .._core.step import SCHEDULE
from .._errors import InputError
from .._io.source import InputFile
from .words import title


def control(parameter: Parameter, original: Any, varying: str = "") -> dict[str, Any]:
    """A switch, a menu or a text box. A number with a known range has a slider too."""
    value, name = parameter.value, parameter.key.split(".", 1)[-1]
    described = {
        "key": parameter.key,
        "label": title(name),
        "help": parameter.description + (f" ({parameter.source})" if parameter.source else ""),
        "text": "" if value is None else value if isinstance(value, str) else as_text(value),
        "was": "" if original == value else as_text(original),
        "varying": varying,
        "schedule": name in SCHEDULE,
    }
    if choices := _choices(parameter):
        return described | {"kind": "menu", "choices": choices}
    if isinstance(value, bool):
        return described | {"kind": "switch"}
    if isinstance(value, InputFile):
        return described | {"kind": "fixed"}
    return described | {"kind": "box", "slider": _slider(parameter)}


def read_value(parameter: Parameter, text: str) -> Any:
    """What was typed, as a scenario file would hold it. The loader checks it."""
    value: Any = text
    if text not in _choices(parameter) and not accepts(parameter.field, str):
        with suppress(ValueError, RecursionError):
            value = tomllib.loads(f"value = {'0' * text.startswith('.')}{text}")["value"]
    # A page, perhaps on another computer, must not name the server's files; a table could.
    parts = list(_parts(value))
    if any(isinstance(part, dict) for part in parts):
        value, parts = text, [text]
    if any(isinstance(part, str) for part in parts) and _takes_a_file(parameter.field.annotation):
        raise InputError(
            f"{parameter.key} must be {parameter.expected}, and only a scenario can name a file."
        )
    return value


def _parts(value: Any) -> Iterator[Any]:
    if isinstance(value, list):
        for item in value:
            yield from _parts(item)
    else:
        yield value


def _takes_a_file(annotation: Any) -> bool:
    is_file = isinstance(annotation, type) and issubclass(annotation, InputFile | PurePath)
    return is_file or any(map(_takes_a_file, get_args(annotation)))


def _choices(parameter: Parameter) -> list[str]:
    annotation = parameter.field.annotation
    options = [annotation, *get_args(annotation)] if get_origin(annotation) is not list else []
    words = [word for o in options if get_origin(o) is Literal for word in get_args(o)]
    if not words or not all(isinstance(word, str) for word in words):
        return []
    return ["", *words] if parameter.default is None else words


def _slider(parameter: Parameter) -> dict[str, float] | None:
    """A chance runs over all of 0 to 1, so that a class can try the extremes."""
    if not (accepts(parameter.field, float) or accepts(parameter.field, int)):
        return None
    low, high = parameter.limits
    known = [v for v in (parameter.value, parameter.default) if type(v) in (int, float)]
    known = [value for value in known if isfinite(value)]
    if parameter.plausible and (low, high) != (0, 1):
        low, high = parameter.plausible
    elif low is None or high is None or high - low > 100:
        # With no declared range, slide from nothing to twice the default.
        default = parameter.default
        if type(default) not in (int, float) or abs(default) <= parameter.is_whole:
            return None
        bottom, top = sorted((0, 2 * default))
        low = bottom if low is None else max(low, bottom)
        high = top if high is None else min(high, top)
    low, high = min(low, *known, high), max(high, *known, low)
    if not isfinite(high - low) or low == high:
        return None
    step = 1 if parameter.is_whole else 10 ** floor(log10((high - low) / 20))
    return {"min": low, "max": high, "step": step}
