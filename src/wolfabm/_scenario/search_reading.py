"""Reads [search]: what to make least or most, and the values to try."""

import math
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from .._core.building import as_text
from .._core.parameters import Parameter, accepts, field_at, table_at
from .._errors import InputError, notice, suggest
from .._io.source import InputFile
from .draft import Draft
from .layers import Layer, leaves
from .plan import Axis, Search, split_key

MAX_STRATEGIES = 100_000
_DIRECTIONS = {"minimise": False, "minimize": False, "maximise": True, "maximize": True}
_STEPS_IN_A_RANGE = 20
_FORMS = "Give a range such as { from = 0, to = 60 }, or a list of choices."


def read_search(
    layers: list[Layer], draft: Draft, flags: Layer, read_file: Callable[[Path], InputFile]
) -> Search | None:
    objective, maximise = "cost", False
    written: dict[tuple[str, ...], tuple[Any, Layer]] = {}
    for layer in layers:
        table = layer.values["search"]
        if not isinstance(table, Mapping):
            raise layer.error(("search",), "search must be a table, written as [search].")
        directions = [name for name in table if name in _DIRECTIONS]
        if len(directions) > 1:
            raise layer.error(("search",), "[search] has both minimise and maximise. Keep one.")
        for name in directions:
            objective, maximise = table[name], _DIRECTIONS[name]
            if not isinstance(objective, str):
                raise layer.error(("search", name), f'{name} must be one name, such as "cost".')
        for key, value in _entries({k: v for k, v in table.items() if k not in directions}):
            old = written.get(key, (None,))[0]
            both_ranges = isinstance(old, Mapping) and isinstance(value, Mapping)
            written[key] = ({**old, **value} if both_ranges else value), layer  # type: ignore[dict-item]
    axes = {}
    fixed = dict(leaves(flags.values))
    for key, (value, layer) in written.items():
        dotted = ".".join(key)
        if value is False:
            continue
        try:
            if key in fixed:
                notice(f"{dotted} is set for the whole run, so a search tries no other value.")
                value, layer = [fixed[key]], flags
            axes[dotted] = _axis(_parameter(draft, key), value, layer, read_file)
        except InputError as error:
            raise layer.error(("search", *key), f"search: {dotted}: {error}") from None
    return Search(objective=objective, maximise=maximise, axes=axes) if layers else None


def _entries(table: Mapping[str, Any], key: tuple[str, ...] = ()) -> Iterator[tuple[Any, Any]]:
    for name, value in table.items():
        is_range = key and isinstance(value, Mapping) and value.keys() & {"from", "to", "step"}
        if isinstance(value, Mapping) and value and not is_range:
            yield from _entries(value, (*key, name))
        else:
            yield (*key, name), value


def _parameter(draft: Draft, key: tuple[str, ...]) -> Parameter:
    _, name, inner = split_key(".".join(key))
    path = tuple(inner.split("."))
    if not inner:
        raise InputError('this is no parameter of a step or table. Write "STEP.PARAMETER".')
    if not draft.is_taken(name) or not (draft.has_step(name) or name in draft.shared):
        raise InputError(f"there is no step or table '{name}'. {suggest(name, draft.names())}")
    kind = draft.table_class(name)
    if (field := field_at(kind, path)) is None:
        owner, rest = table_at(kind, path)
        if len(rest) > 1 and rest[0] in owner.model_fields:
            raise InputError(_FORMS)
        raise InputError(f"there is no such parameter. {suggest(path[-1], owner.model_fields)}")
    return Parameter(".".join(key), None, field)


def _axis(
    parameter: Parameter, written: Any, layer: Layer, read_file: Callable[[Path], InputFile]
) -> Axis:
    if isinstance(written, Mapping):
        return Axis(values=_range(parameter, written), written=dict(written))
    if not isinstance(written, list) or not written:
        raise InputError(_FORMS)
    if len({as_text(value) for value in written}) < len(written):
        raise InputError("a choice is repeated.")
    if accepts(parameter.field, InputFile):
        written = [layer.file(value, read_file) for value in written]
    axis = Axis(values=written, written=written)
    return Axis(values=sorted(written), written=written) if axis.is_ordered else axis


def _range(parameter: Parameter, written: Mapping[str, Any]) -> list[Any]:
    if not {"from", "to"} <= written.keys() <= {"from", "to", "step"}:
        raise InputError(f"a range has from and to, and may have a step. {_FORMS}")
    for name, value in written.items():
        if type(value) not in (int, float) or not abs(value) < 1e18:
            raise InputError(f"{name} is {as_text(value)}, but must be a number.")
        if parameter.is_whole and value != int(value):
            raise InputError(f"{name} is {as_text(value)}, but must be a whole number.")
    low, high = written["from"], written["to"]
    if low > high:
        raise InputError(f"the range is reversed: from ({low}) is above to ({high}). Swap them.")
    step = written.get("step", 1 if parameter.is_whole else _round_step(high - low))
    if step <= 0:
        raise InputError(f"step is {step}, but must be above 0.")
    if (high - low) / step >= MAX_STRATEGIES:
        raise InputError(
            f"the range has more values than the limit of {MAX_STRATEGIES:,} strategies. "
            "Narrow it, or give a larger step."
        )
    inner = [low + at * step for at in range(math.ceil((high - low) / step - 1e-9))]
    return [int(v) if parameter.is_whole else float(f"{v:.12g}") for v in (*inner, high)]


def _round_step(span: float) -> float:
    """1, 2 or 5 times a power of ten, so that the answer is a round number."""
    if span < 1e-300:
        return 1
    most = span / _STEPS_IN_A_RANGE * (1 + 1e-9)
    power = 10.0 ** math.floor(math.log10(most))
    return max(factor * power for factor in (1, 2, 5) if factor * power <= most)
