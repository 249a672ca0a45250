"""`[start] fitted`: a forecast's folder as a start, and its parameters as a table of draws.

Once resolved, a scenario names the two tables and not the folder, so it is stored and travels
like any other.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import isfinite
from os import PathLike
from pathlib import Path
from typing import Any

from ..._core.building import alternatives_to
from ..._core.parameters import field_at
from ..._core.setup import Setup
from ..._errors import InputError, damaged, notice
from ..._io.cells import listing
from ..._io.source import InputFile
from ..._scenario.draft import TOP, Draft
from ..._scenario.layers import Layer, is_draw, nest

#: The step that holds what a forecast fits.
FIT = "fit"
WOLVES, PARAMETERS = "fitted_wolves", "fitted_parameters"
NUMBER, ANCESTRY = "start.fitted_number", "start.ancestry"
_RECORD = "forecast.json"


@dataclass(frozen=True)
class Fitted:
    """What a forecast's record keeps for the runs that start from it.

    Attributes:
        start_year: The year of the last count.
        columns: The dotted keys that the table of parameters has a column for.
        priors: The user's own priors, as written.
        values: The plain values of the scenario that was fitted.
        own: The keys among those that the user had set.
        steps: The life cycle that was fitted.
    """

    start_year: int
    columns: list[str]
    priors: dict[str, Any]
    values: dict[str, Any]
    own: list[str]
    steps: list[str]


def plain_values(setup: Setup) -> dict[str, Any]:
    """The parameters that are numbers, words or lists of them, by dotted key."""

    def is_plain(value: Any) -> bool:
        if isinstance(value, list | tuple):
            return all(map(is_plain, value))
        return type(value) in (bool, int, str) or (type(value) is float and isfinite(value))

    found = {each.key: each.value for each in setup.parameters() if is_plain(each.value)}
    return dict(json.loads(json.dumps(found)))


def start_from_extended_fit(draft: Draft, files: list[Layer]) -> None:
    """A scenario that extends the folder of a fit starts from that fit."""
    fits = [file for file in files if file.is_folder and (file.folder / _RECORD).is_file()]
    start = draft.values.get("start", {})
    if not fits or ("fitted",) in start:
        return
    folder = fits[-1].folder
    for key in (("wolves",), ("packs",), ("population",)):
        if given := start.get(key) or draft.values[TOP].get(key):
            raise given[1].error(
                key if given is not start.get(key) else ("start", *key),
                f"the scenario extends the fit in {folder}, but has a start of its own, so nothing "
                "that was fitted would be used. Remove that start. Or, for the unfitted life cycle "
                f"alone, extend {(folder / 'scenario.toml').as_posix()}.",
            )
    draft.apply(Layer({"start": {"fitted": folder}}, fits[-1].origin))


def apply_fit(draft: Draft) -> Callable[[Setup], None] | None:
    """Adds a layer for the fit, if the draft names a folder. Returns what checks its set-up."""
    if draft.uses.get(FIT, FIT) != FIT:
        raise draft.touched_by[FIT].error(
            (FIT,), f"'{FIT}' cannot name a step, as it holds what forecasts fit. Rename the step."
        )
    given, layer = draft.values.get("start", {}).get(("fitted",), (None, None))
    if layer is None or not isinstance(given, str | PathLike):
        return None
    folder = (layer.folder / Path(given).expanduser()) if "\0" not in str(given) else None
    if folder is None or folder.is_file():
        return None
    try:
        fitted = _read_record(folder)
        if ("sites",) in draft.values.get("habitat", {}) or draft.regions.values:
            raise InputError("a fit has no map or regions. Use it in a scenario without them.")
    except InputError as error:
        raise layer.error(("start", "fitted"), f"start.fitted: {error}") from None
    own = {key for key in draft.keys_set(shipped=False) if not _yields(draft, key, fitted)}
    table = str(folder / f"{PARAMETERS}.csv")
    # How the census classes wolves plays no part in a fit.
    kept = [key for key in fitted.values if not key.startswith(("census.", "start.ancestry"))]
    values = {key: fitted.values[key] for key in (*kept, *fitted.own)}
    values["start_year"] = fitted.start_year
    values |= {key: {"table": table, "column": key} for key in fitted.columns}
    values = {key: value for key, value in values.items() if _is_open(draft, key, own)}
    values["start.fitted"] = str(folder / f"{WOLVES}.csv")
    if draft.values["start"].get(("ancestry",), (None,))[0] == fitted.values.get(ANCESTRY, 1):
        values[ANCESTRY] = 1  # That was the first count's. The fit has carried it forward.
    if FIT not in draft.order.names():
        values[f"{FIT}.before"] = "mortality"
    draft.apply(Layer(nest(values), f"{layer.origin}, start.fitted"))
    return lambda setup: _note_differences(setup, fitted, own, given)


def _read_record(folder: Path) -> Fitted:
    path = folder / _RECORD
    if not path.is_file():
        what = "holds no finished forecast" if folder.is_dir() else "is no folder"
        raise InputError(f"{folder} {what}. Name the folder that `wolfabm forecast` wrote.")
    try:
        record = json.loads(InputFile.read(path).content)
        fitted = Fitted(**record["fitted"]) if record["complete"] else None
        if fitted and not {*fitted.own} <= fitted.values.keys():
            raise ValueError("it lacks values")
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise damaged(path, str(error)) from None
    if fitted is None:
        raise InputError(f"the forecast in {folder} is unfinished. Finish it with --resume.")
    return fitted


def _yields(draft: Draft, key: str, fitted: Fitted) -> bool:
    """The fit's own prior gives way to its posterior, as do the draws from an earlier fit."""
    name, *path = key.split(".") if "." in key else (TOP, key)
    value: Any = draft.values[name].get(tuple(path), (None,))[0]
    if not is_draw(value):
        return False
    is_prior = key in fitted.priors and without_file(value) == fitted.priors[key]
    return is_prior or Path(str(value.get("table"))).name.startswith(PARAMETERS)


def without_file(draw: Mapping[str, Any]) -> dict[str, Any]:
    """A draw as written, but for its table, whose path depends on where it is read from."""
    return {name: value for name, value in draw.items() if name != "table"}


def _is_open(draft: Draft, key: str, own: set[str]) -> bool:
    """Whether the scenario has this parameter, and the user has left it to the fit."""
    name, *path = key.split(".")
    if not path:
        return key not in own
    if name != FIT and name not in draft.tables_in_use():
        return False
    kind = draft.table_class(name)
    rivals = {".".join((name, *other)) for other in alternatives_to(kind, tuple(path))}
    return field_at(kind, tuple(path)) is not None and not own & {key, *rivals}


def _note_differences(setup: Setup, fitted: Fitted, own: set[str], given: object) -> None:
    now = plain_values(setup)
    if replaced := [key for key in fitted.columns if key in own]:
        notice(f"Your own {listing(replaced)} replaces what was fitted in {given}.")
    changed = [
        key
        for key, value in fitted.values.items()
        if now.get(key, value) != value and key not in {*own, ANCESTRY}
    ]
    if [name for name in setup.steps if name in fitted.steps] != fitted.steps:
        changed.insert(0, "life_cycle")
    if changed:
        notice(
            f"This scenario differs from the one fitted in {given} in {listing(changed)}, so its "
            f'growth is not that of the counts. To keep to the fit, use extends = "{given}".'
        )
