"""Turns a draft into a checked set-up: reads the files it names and validates every table."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, cast

from .._core.building import Path as Key
from .._core.building import build
from .._core.by_year import ByYear, is_by_year, parse_by_year
from .._core.draws import Draw
from .._core.model_type import Settings
from .._core.parameters import Parameter, Parameters, accepts, field_at
from .._core.regions import REGIONS, Confinement, RegionalKey
from .._core.setup import Setup
from .._core.step import Step
from .._errors import InputError, Message, Phrase, message_of
from .._io.source import InputFile
from .draft import TOP, Draft
from .layers import Layer, is_draw
from .uncertainty import parse_draw
from .variants import Variant

ReadFile = Callable[[Path], InputFile]


def build_setup(
    draft: Draft, label: str, variant: Variant, origin: str, read_file: ReadFile
) -> Setup:
    step_names = draft.order.names()
    shared_by_name = draft.shared_in_use()
    draft.shared |= shared_by_name

    settings = cast(Settings, _build_table(draft, TOP, _Reader(read_file), origin))
    special: dict[str, Draw | ByYear] = {}
    reader = _Reader(read_file, special, settings.start_year)
    in_use = [*shared_by_name, *step_names]
    # Tables of removed steps are checked too, so that a mistake in one does not lie in wait.
    discarding = replace(reader, special={})
    built = {
        name: _build_table(draft, name, reader if name in in_use else discarding, origin)
        for name in dict.fromkeys([*in_use, *(name for name in draft.values if draft.values[name])])
        if name != TOP
    }
    regional = _regional(draft, reader, in_use)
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
        draft.keys_set(shipped=True),
        _regional=regional,
        _confined=_confined(draft, step_names),
    )
    for key in regional:
        try:
            setup.in_region(key.region)
        except InputError as error:
            blamed = next((other for other in regional if str(other) in str(error)), key)
            raise InputError(
                _locate(draft.regions.values[blamed][1], blamed) + message_of(error)
            ) from None
    try:
        setup.check_years()
    except InputError as error:
        raise InputError(_place_of(draft, setup, str(error)) + message_of(error)) from None
    setup = draft.model.complete(setup)
    setup.check({name: layer.locate((name,)) for name, layer in draft.touched_by.items()})
    return setup


def _place_of(draft: Draft, setup: Setup, complaint: str) -> str:
    """Where the values by year that a complaint is about were written."""
    keys = list(setup.by_year)
    named = [key for key in keys if key in complaint]
    named += [key for key in keys if f"{key.partition('.')[0]}:" in complaint]
    for key, (_, layer) in draft.regions.values.items():
        if str(key) == (named or keys)[0]:
            return _locate(layer, key)
    name, *path = (named or keys)[0].split(".")
    return draft.values[name][tuple(path)][1].locate((name, *path))


def _build_table(draft: Draft, name: str, reader: "_Reader", origin: str) -> Parameters:
    """The table in year 0. The reader keeps its draws and values by year."""
    kind = draft.table_class(name)
    written = draft.values.get(name, {})
    prefix = (name,) if name != TOP else ()

    def locate(key: Key) -> str:
        setters = [layer for path, (_, layer) in written.items() if path[: len(key)] == key]
        layer = setters[-1] if setters else draft.touched_by.get(name) if name != TOP else None
        return layer.locate((*prefix, *key)) if layer else Message(Phrase("place", f"{origin}: "))

    values = {
        key: reader.value(kind, key, ".".join((*prefix, *key)), *given, locate(key))
        for key, given in written.items()
    }
    return build(kind, name, values, locate)


@dataclass(frozen=True)
class _Reader:
    """Reads the files that values name, and keeps draws and values by year in `special`."""

    read_file: ReadFile
    special: dict[str, Draw | ByYear] | None = None
    start_year: int | None = None

    def value(
        self, kind: type[Parameters], key: Key, dotted: str, value: Any, layer: Layer, place: str
    ) -> Any:
        """What holds in year 0."""
        field, special = field_at(kind, key), self.special
        try:
            if special is not None and is_by_year(kind, key, value):
                read = partial(layer.file, read=self.read_file)
                series = special[dotted] = parse_by_year(kind, key, value, read)
                return series.value(0, self.start_year)
            if field and special is not None and is_draw(value):
                if "table" in value and accepts(field, InputFile):
                    raise InputError(f'to read it from a file, write {key[-1]} = "FILE".')
                if "table" in value:
                    value = {**value, "table": layer.file(value["table"], self.read_file)}
                draw = special[dotted] = parse_draw(Parameter(dotted, None, field), value)
                return draw.quantile(0.5)
            if field and accepts(field, InputFile):
                return layer.file(value, self.read_file)
        except InputError as error:
            raise InputError(place + f"{dotted}: " + message_of(error)) from None
        return value


def _regional(draft: Draft, reader: _Reader, in_use: list[str]) -> dict[RegionalKey, Any]:
    return {
        key: reader.value(
            draft.table_class(key.table), key.path, str(key), value, layer, _locate(layer, key)
        )
        for key, (value, layer) in draft.regions.values.items()
        if key.table in in_use and value is not None
    }


def _confined(draft: Draft, steps: list[str]) -> dict[str, Confinement]:
    return {
        step: build(Confinement, step, {(REGIONS,): names}, layer.locator(step))
        for step, names, layer in draft.regions.confinements()
        if step in steps
    }


def _locate(layer: Layer, key: RegionalKey) -> str:
    return layer.locate(tuple(str(key).split(".")))
