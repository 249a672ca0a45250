"""`run.json`: what was run, in enough detail to read and report the results without its code."""

import math
import platform
from functools import cache
from importlib.metadata import version
from typing import Any

from pydantic import BaseModel, ConfigDict

from ..._core.outputs import Column
from ..._core.parameters import Parameter, parameters_of
from ..._core.setup import Setup
from ..._core.step import SCHEDULE, rule_of
from ..._core.validation import as_text
from ..._scenario.scenario import Scenario
from ..._scenario.writing import InputNames, setup_values
from ..._version import FORMAT_VERSION, __version__


class _Entry(BaseModel):
    model_config = ConfigDict(frozen=True)


class Rule(_Entry):
    rule: str
    details: str
    citation: str


class Declaration(_Entry):
    description: str
    source: str
    default: str


class Variant(_Entry):
    description: str
    years: int
    replicates: int
    seed: int
    #: Each step's name, in order, with the name of its rule.
    steps: dict[str, str]
    #: Every value that is set, under its dotted key.
    values: dict[str, Any]

    def declaration_key(self, key: str) -> str:
        table, dot, rest = key.partition(".")
        return f"{self.steps.get(table, table)}{dot}{rest}"

    def shown_values(self) -> dict[str, Any]:
        """The values but for schedules that say "every year"."""
        usual = dict(zip(SCHEDULE, (1, None, 1), strict=True))
        return {
            key: value
            for key, value in self.values.items()
            if key.partition(".")[0] not in self.steps or usual.get(key.partition(".")[2]) != value
        }


class Record(_Entry):
    format: int
    name: str
    description: str
    model: str
    about_model: Rule
    versions: dict[str, str]
    plugins: list[str]
    reference: str
    headline: list[str]
    columns: dict[str, Column]
    rules: dict[str, Rule]
    declarations: dict[str, Declaration]
    variants: dict[str, Variant]
    #: Digests of all that fixes the results, which a resumed run must match.
    fingerprint: dict[str, str] = {}
    complete: bool = False
    #: The digest of each table that the replicates wrote, once the run is complete.
    tables: dict[str, str] = {}
    #: The digest of the stored scenario, and of each input file and plugin.
    copies: dict[str, str] = {}
    #: The files and folders that the run wrote, but for the summary and the report.
    written: list[str] = []


def make_record(scenario: Scenario, inputs: InputNames, plugins: list[str]) -> Record:
    columns: dict[str, Column] = {}
    rules: dict[str, Rule] = {}
    declarations: dict[str, Declaration] = {}
    variants: dict[str, Variant] = {}
    for label, setup in scenario.setups.items():
        columns = columns | setup._columns() | columns
        variant = variants[label] = _variant(setup, scenario.notes[label], inputs)
        for name, step in setup.steps.items():
            if variant.steps[name] not in rules:
                rules[variant.steps[name]] = _rule(type(step), step.citation)
        for parameter in (*parameters_of(setup.settings, ""), *setup.parameters()):
            if (key := variant.declaration_key(parameter.key)) not in declarations:
                declarations[key] = _declaration(parameter)
    return Record(
        format=FORMAT_VERSION,
        name=scenario.name,
        description=scenario.description,
        model=scenario.model.name,
        about_model=_rule(type(scenario.model), scenario.model.citation),
        versions=library_versions(),
        plugins=plugins,
        reference=scenario.reference,
        headline=[name for name in scenario.model.headline if name in columns],
        columns=columns,
        rules=rules,
        declarations=declarations,
        variants=variants,
    )


def _variant(setup: Setup, description: str, inputs: InputNames) -> Variant:
    values = setup_values(setup, inputs)
    placement = {"life_cycle", *(f"{name}.use" for name in setup.steps)}
    return Variant(
        description=description,
        years=setup.settings.years,
        replicates=setup.settings.replicates,
        seed=setup.settings.seed,
        steps=dict(setup._uses),
        values={key: _for_json(value) for key, value in values.items() if key not in placement},
    )


def _for_json(value: Any) -> Any:
    return repr(value) if isinstance(value, float) and not math.isfinite(value) else value


def _rule(declared: type, citation: str) -> Rule:
    rule, details = rule_of(declared)
    return Rule(rule=rule, details=details, citation=citation)


def _declaration(parameter: Parameter) -> Declaration:
    return Declaration(
        description=parameter.description,
        source=parameter.source,
        default=as_text(parameter.default),
    )


@cache
def library_versions() -> dict[str, str]:
    libraries = {name: version(name) for name in ("mesa", "numpy", "scipy", "pandas")}
    return {"wolfabm": __version__, "python": platform.python_version(), **libraries}
