"""Writes resolved set-ups as one scenario file that depends on no other."""

from collections.abc import Iterable, Mapping
from pathlib import PurePath
from typing import Any

import tomli_w
from pydantic_core import to_jsonable_python

from .._core.labels import BASE
from .._core.parameters import parameters_of
from .._core.regions import REGIONS
from .._core.setup import Setup
from .._io.source import InputFile
from .._version import FORMAT_VERSION
from .layers import PAPERS, nest, written_file
from .scenario import Scenario


class InputNames:
    """Gives each distinct input file a name of its own within one folder."""

    def __init__(self, folder: str) -> None:
        self.contents: dict[str, bytes] = {}
        self.files: list[InputFile] = []
        self._folder = folder

    def add(self, file: InputFile) -> str:
        if file not in self.files:
            self.files.append(file)
        name, number = PurePath(file.name), 1
        path = f"{self._folder}/{name}"
        # Some file systems do not tell letter case apart.
        taken = {known.lower(): known for known in self.contents}
        while path.lower() in taken and self.contents[taken[path.lower()]] != file.content:
            number += 1
            path = f"{self._folder}/{name.stem}-{number}{name.suffix}"
        path = taken.get(path.lower(), path)
        self.contents[path] = file.content
        return path


def scenario_text(scenario: Scenario, inputs: InputNames) -> str:
    """Every value is spelt out, so that the file keeps its meaning if a default changes."""
    variants = {label: setup_values(setup, inputs) for label, setup in scenario.setups.items()}
    for label, values in variants.items():
        values |= _plain(scenario.plan(label).written(), inputs)
    common = _common(list(variants.values()))
    top: dict[str, Any] = {"format": FORMAT_VERSION, "model": scenario.model.name}
    if scenario.rules == PAPERS:
        top["rules"] = PAPERS
    if scenario.description:
        top["description"] = scenario.description
    if list(variants) == [BASE]:
        return tomli_w.dumps(top | nest(common))
    top["reference"] = scenario.reference
    own = {
        label: ({"description": scenario.notes[label]} if scenario.notes[label] else {})
        | nest(_own(values, common, scenario.model.brings))
        for label, values in variants.items()
    }
    return tomli_w.dumps(top | nest(common) | {"variants": own})


def setup_values(setup: Setup, inputs: InputNames) -> dict[str, Any]:
    """All that defines a set-up, as plain values under dotted keys."""
    values = {parameter.key: parameter.value for parameter in parameters_of(setup.settings, "")}
    values["life_cycle"] = list(setup.steps)
    values |= {f"{name}.use": use for name, use in setup.uses.items() if use != name}
    values |= {parameter.key: parameter.value for parameter in setup.parameters()}
    values |= {key: draw.written for key, draw in setup.draws.items()}
    values |= {key: series.written for key, series in setup.by_year.items()}
    return {key: _plain(value, inputs) for key, value in values.items() if value not in (None, {})}


def _own(values: dict[str, Any], common: dict[str, Any], brings: Iterable[str]) -> dict[str, Any]:
    own = {key: value for key, value in values.items() if common.get(key) != value}
    # With its steps listed, a variant's map adds none.
    return own if own.keys().isdisjoint(brings) else {"life_cycle": values["life_cycle"]} | own


def _common(variants: list[dict[str, Any]]) -> dict[str, Any]:
    first = variants[0]
    common = {k: v for k, v in first.items() if all(other.get(k) == v for other in variants)}
    own_keys = {key for values in variants for key in values} - common.keys()
    # A variant that swaps a step's rule inherits none of that step's parameters.
    swapped = {key.split(".")[0] for key in own_keys if key.endswith(".use")}
    common = {key: value for key, value in common.items() if key.split(".")[0] not in swapped}
    regional = [[item for item in each.items() if _is_regional(item[0])] for each in variants]
    if swapped or "life_cycle" not in common or any(each != regional[0] for each in regional):
        # Linked regions keep their order, and no region's table adds a step at the top.
        common = {key: value for key, value in common.items() if not _is_regional(key)}
    if "life_cycle" not in common:
        # An order at the top keeps steps from being added at default places that may not exist.
        named = {key.split(".")[0] for key in common}
        common["life_cycle"] = [name for name in first["life_cycle"] if name in named]
    return common


def _is_regional(key: str) -> bool:
    return key.startswith(f"{REGIONS}.") and key.count(".") > 2


def _plain(value: Any, inputs: InputNames) -> Any:
    if isinstance(value, InputFile):
        return written_file(value, inputs.add(value))
    if isinstance(value, Mapping):
        return {str(key): _plain(item, inputs) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item, inputs) for item in value]
    if isinstance(value, set | frozenset):
        return sorted(_plain(item, inputs) for item in value)
    if type(value) in (bool, int, float, str):
        return value
    return _plain(to_jsonable_python(value, fallback=str), inputs)
