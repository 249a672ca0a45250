"""Turns a draft into a checked set-up: reads the files it names and validates every table."""

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import cast

from .._core.by_year import ByYear, is_by_year, parse_by_year
from .._core.draws import Draw
from .._core.model_type import Settings, start_year_of
from .._core.parameters import Parameter, Parameters, accepts, field_at
from .._core.setup import Setup
from .._core.setups import by_year_of, check_setup, check_years
from .._core.step import Step
from .._core.validation import Path as Key
from .._core.validation import build
from .._errors import InputError
from .._files.source import InputFile
from .draft import TOP, Draft
from .layers import is_draw, shipped_scenarios
from .uncertainty import parse_draw
from .variants import Variant

ReadFile = Callable[[Path], InputFile]


def build_setup(
    draft: Draft, label: str, variant: Variant, origin: str, read_file: ReadFile
) -> Setup:
    step_names = draft.order.names()
    shared_by_name = draft.shared_in_use()
    draft.shared |= shared_by_name

    settings = cast(Settings, _build_table(draft, TOP, read_file, {}, origin, None))
    start = start_year_of(settings)
    special: dict[str, Draw | ByYear] = {}
    in_use = [*shared_by_name, *step_names]
    # Tables of removed steps are checked too, so that a mistake in one does not lie in wait.
    built = {
        name: _build_table(draft, name, read_file, special if name in in_use else {}, origin, start)
        for name in dict.fromkeys([*in_use, *(name for name in draft.values if draft.values[name])])
        if name != TOP
    }
    setup = Setup(
        label,
        draft.model,
        settings,
        {name: built[name] for name in shared_by_name},
        {name: cast(Step, built[name]) for name in step_names},
        {name: draft.uses.get(name, name) for name in step_names},
        {key: draw for key, draw in special.items() if isinstance(draw, Draw)},
        variant.name,
        variant.cell,
        {key: series for key, series in special.items() if isinstance(series, ByYear)},
        frozenset(
            ".".join((name, *key))
            for name, values in draft.values.items()
            for key, (_, layer) in values.items()
            if layer.folder == _shipped_folder()
        ),
    )
    if by_year_of(setup):
        try:
            check_years(setup)
        except InputError as error:
            raise InputError(f"{_place_of(draft, setup, str(error))}{error}") from None
    check_setup(setup, {name: layer.locate((name,)) for name, layer in draft.touched_by.items()})
    return setup


@cache
def _shipped_folder() -> Path:
    return next(iter(shipped_scenarios().values())).parent


def _place_of(draft: Draft, setup: Setup, complaint: str) -> str:
    """Where the values by year that a complaint is about were written."""
    keys = list(by_year_of(setup))
    named = [key for key in keys if key in complaint]
    named += [key for key in keys if f"{key.partition('.')[0]}:" in complaint]
    name, *path = (named or keys)[0].split(".")
    return draft.values[name][tuple(path)][1].locate((name, *path))


def _build_table(
    draft: Draft,
    name: str,
    read_file: ReadFile,
    special: dict[str, Draw | ByYear],
    origin: str,
    start_year: int | None,
) -> Parameters:
    """The table in year 0. Its draws and values by year go into `special`."""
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
            if name != TOP and is_by_year(kind, key, value):
                read = partial(layer.file, read=read_file)
                series = special[dotted] = parse_by_year(kind, key, value, read)
                value = series.value(0, start_year)
            elif field and name != TOP and is_draw(value):
                if "table" in value and accepts(field, InputFile):
                    raise InputError(f'to read it from a file, write {key[-1]} = "FILE".')
                if "table" in value:
                    value = {**value, "table": layer.file(value["table"], read_file)}
                draw = special[dotted] = parse_draw(Parameter(dotted, None, field), value)
                value = draw.quantile(0.5)
            elif field and accepts(field, InputFile):
                value = layer.file(value, read_file)
        except InputError as error:
            raise InputError(f"{locate(key)}{dotted}: {error}") from None
        values[key] = value
    return build(kind, name, values, locate)
