"""The scenario that a plan extends."""

import tomllib
from dataclasses import replace
from typing import Any

import tomli_w

from ..._core.labels import BASE
from ..._core.setup import Setup
from ..._io.source import READING_OPTIONS
from ..._scenario.layers import shipped_scenarios
from ..._scenario.plan import PLAN_TABLES
from ..._scenario.writing import InputNames, scenario_text
from ..edited_scenario import Source
from ..lessons import lessons

_SHIPPED = {
    "field": "Wolves only: the default rules, with no immigrants unless you add them",
    "alps": "Wolves only: the published rules for the Alps (Bauduin et al. 2020)",
    "apennines": "Wolves that may mate with dogs: the rates for the Apennines (Santostasi 2020)",
}
_GIVEN_BY_THE_PLAN = ("population", "columns", *READING_OPTIONS, "start", *PLAN_TABLES)


def bases(home: Source) -> list[Source]:
    """Three that are shipped, and the one that the app was started with."""
    own = {} if home.name in lessons() else {home.name: home}
    return list(({name: Source(name) for name in _SHIPPED} | own).values())


def label_of(source: Source) -> str:
    if is_shipped(source) and source.name in _SHIPPED:
        return _SHIPPED[source.name]
    return f"As the app was started: {source.scenario.name}"


def is_shipped(source: Source) -> bool:
    """Whether its name alone says what it is, on any computer."""
    is_plain = source == Source(source.name) and source.name in shipped_scenarios()
    return is_plain and list(source.scenario.setups) == [BASE]


def setup_of(source: Source) -> Setup:
    return source.scenario.setup(source.scenario.reference)


def lacks_territories(source: Source) -> bool:
    """Whether its territories are only an example's, so that a plan must give its own."""
    setup = setup_of(source)
    is_given = "max_packs" in setup.tables["habitat"].model_fields_set or setup.model.sites(setup)
    return not is_given


def files_of(source: Source, inputs: InputNames) -> tuple[str, dict[str, bytes]]:
    """What `extends` names, and the files behind that. They leave out the scenario's own wolves."""
    if is_shipped(source):
        return source.name, {}
    alone = replace(source.scenario, setups={BASE: setup_of(source)}, reference=BASE)
    written: dict[str, Any] = tomllib.loads(scenario_text(alone, inputs))
    text = tomli_w.dumps({k: v for k, v in written.items() if k not in _GIVEN_BY_THE_PLAN})
    named = {
        path: content
        for path, content in inputs.contents.items()
        if tomli_w.dumps({"_": path})[4:-1] in text
    }
    return "base.toml", named | {"base.toml": text.encode()}
