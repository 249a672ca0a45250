"""Turns a draft into a checked set-up: reads the files it names and validates every table."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any, cast

from .._core.draws import Draw
from .._core.model_type import Settings
from .._core.parameters import Parameter, Parameters, accepts, field_at, snake_case
from .._core.setup import Setup
from .._core.setups import check_setup
from .._core.step import Step
from .._core.validation import Path as Key
from .._core.validation import build
from .._errors import InputError
from .._files.source import InputFile
from .draft import TOP, Draft
from .layers import Layer, is_draw
from .uncertainty import parse_draw
from .variants import Variant

ReadFile = Callable[[Path], InputFile]


def build_setup(
    draft: Draft, label: str, variant: Variant, origin: str, read_file: ReadFile
) -> Setup:
    step_names = draft.order.names()
    shared = list(draft.model.shared_tables)
    for name in step_names:
        shared += draft.step_class(name).shared_tables
    shared_by_name = {snake_case(kind.__name__): kind for kind in shared}
    draft.shared |= shared_by_name

    draws: dict[str, Draw] = {}
    in_use = [TOP, *shared_by_name, *step_names]
    # Tables of removed steps are checked too, so that a mistake in one does not lie in wait.
    built = {
        name: _build_table(draft, name, read_file, draws if name in in_use else {}, origin)
        for name in dict.fromkeys([*in_use, *(name for name in draft.values if draft.values[name])])
    }
    setup = Setup(
        label,
        draft.model,
        cast(Settings, built[TOP]),
        {name: built[name] for name in shared_by_name},
        {name: cast(Step, built[name]) for name in step_names},
        {name: draft.uses.get(name, name) for name in step_names},
        draws,
        variant.name,
        variant.cell,
    )
    check_setup(setup, {name: layer.locate((name,)) for name, layer in draft.touched_by.items()})
    return setup


def _build_table(
    draft: Draft, name: str, read_file: ReadFile, draws: dict[str, Draw], origin: str
) -> Parameters:
    kind = draft.table_class(name)
    written = draft.values.get(name, {})
    prefix = (name,) if name != TOP else ()

    def locate(key: Key) -> str:
        setters = [layer for path, (_, layer) in written.items() if path[: len(key)] == key]
        layer = setters[-1] if setters else draft.touched_by.get(name) if name != TOP else None
        return layer.locate((*prefix, *key)) if layer else f"{origin}: "

    values = {}
    for key, (value, layer) in written.items():
        field = field_at(kind, key)
        dotted = ".".join((*prefix, *key))
        try:
            if field and name != TOP and is_draw(value):
                if "table" in value and accepts(field, InputFile):
                    raise InputError(f'to read it from a file, write {key[-1]} = "FILE".')
                if "table" in value:
                    value = {**value, "table": _file(value["table"], layer, read_file)}
                draws[dotted] = parse_draw(Parameter(dotted, None, field), value)
                value = draws[dotted].quantile(0.5)
            elif field and accepts(field, InputFile):
                value = _file(value, layer, read_file)
        except InputError as error:
            raise InputError(f"{locate(key)}{dotted}: {error}") from None
        values[key] = value
    return build(kind, name, values, locate)


def _file(value: Any, layer: Layer, read_file: ReadFile) -> Any:
    return read_file(layer.folder / value) if isinstance(value, str | PathLike) else value
