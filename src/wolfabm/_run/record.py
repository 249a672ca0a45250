"""A study's record: what was run, in enough detail to read and report it without its code."""

import hashlib
import json
import math
import platform
import re
from functools import cache
from importlib.metadata import version
from inspect import getattr_static
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from .._core.building import as_text
from .._core.cautions import cautions, of_variants
from .._core.outputs import Column, Premise
from .._core.parameters import Parameter, parameters_of
from .._core.setup import Setup
from .._core.step import SCHEDULE, Step, citation_of, rule_of
from .._errors import damaged
from .._scenario.plan import Plan
from .._scenario.scenario import Scenario
from .._scenario.writing import InputNames, setup_values
from .._version import FORMAT_VERSION, __version__, check_format
from .descriptions import Action, actions_in, premises_in
from .format_1 import migrate

RUN = "run"
REPORT = "report.html"
BRIEF = "brief.html"
SCENARIO = "scenario.toml"
INPUTS, PLUGINS = "inputs", "plugins"
LIBRARIES = ("mesa", "numpy", "scipy", "pandas")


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


class VariantRecord(_Entry):
    #: The label's parts: the name in the scenario, and the values of the grid.
    name: str
    cell: dict[str, str]
    description: str
    years: int
    replicates: int
    seed: int
    #: The calendar year of year 0.
    start_year: int | None = None
    #: Each step's name, in order, with the name of its rule.
    steps: dict[str, str]
    #: Every value that is set, under its dotted key.
    values: dict[str, Any]
    plan: Plan = Plan()
    #: What its steps and its model say of themselves. Format 1 has neither.
    actions: dict[str, Action] = {}
    premises: list[Premise] = []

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


class StudyRecord(_Entry):
    """Stored as STUDY.json. A study may add entries of its own."""

    model_config = ConfigDict(frozen=True, extra="allow")

    format: int = FORMAT_VERSION
    #: The kind of study.
    study: str = RUN
    name: str = ""
    versions: dict[str, str] = {}
    plugins: list[str] = []
    variants: dict[str, VariantRecord] = {}
    #: The account of how each input file was read.
    inputs: list[dict[str, Any]] = []
    #: What is doubtful about the set-up.
    cautions: list[str] = []
    #: All that fixes the results, which a resumed study must match.
    fingerprint: dict[str, str] = {}
    complete: bool = False
    #: The study's tables, the main one first. The values are not read.
    tables: dict[str, str] = {}
    #: The digest of each file that the study wrote, which tells it from the user's.
    digests: dict[str, str] = {}
    #: Format 1 has no digests, only these names of files and folders.
    written: list[str] = Field(default=[], exclude=True)
    findings: list[str] = []
    page: str = REPORT
    #: The report's sections as drawn. A run's are drawn from its tables instead.
    report: dict[str, Any] | None = None
    #: Likewise its brief, if it has one.
    brief: dict[str, Any] | None = None


class Record(StudyRecord):
    """The record of a run."""

    description: str
    model: str
    about_model: Rule
    reference: str
    headline: list[str]
    columns: dict[str, Column]
    rules: dict[str, Rule]
    declarations: dict[str, Declaration]
    #: The rules that add sections to the report.
    analysts: list[str] = []


def parse_record(text: str | bytes, path: Path) -> StudyRecord:
    try:
        content = json.loads(text)
        found = content["format"]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise damaged(path, "it is not a study's record in JSON") from None
    check_format(found, f"{path}: ")
    content.setdefault("study", path.stem)
    if found == 1:
        migrate(content)
    try:
        return (Record if content["study"] == RUN else StudyRecord).model_validate(content)
    except ValidationError as error:
        problem = error.errors()[0]
        raise damaged(path, f"{'.'.join(map(str, problem['loc']))}: {problem['msg']}") from None


def listed_files(record: StudyRecord, folder: Path) -> dict[str, str | None]:
    """The files that the record lists, each with its digest if that is known."""
    names = list(record.written)
    if names:  # Format 1 left these out.
        names += [record.page, *["summary.csv", BRIEF] * (record.study == RUN)]
    stems = {replicate_stem(label): v.replicates for label, v in record.variants.items()}
    for subfolder in (name for name in record.written if re.fullmatch(r"[\w-]+", name)):
        names.remove(subfolder)
        for path in (folder / subfolder).glob("*.*"):
            stem, _, number = path.stem.rpartition("-")
            if number.isdecimal() and int(number) < stems.get(stem, 0):
                names.append(f"{subfolder}/{path.name}")
    listed: dict[str, str | None] = {**dict.fromkeys(names), **record.digests}
    # A record that someone edited must not lead outside the folder.
    return {name: listed[name] for name in listed if _is_inside(name)}


def _is_inside(name: str) -> bool:
    """Whether it names a file of a folder, or of a folder directly in that."""
    parts = Path(name).parts
    return 0 < len(parts) <= 2 and not Path(name).anchor and ".." not in parts


def is_copy(name: str) -> bool:
    """Whether the file repeats an input. Users edit those to run the study again."""
    return name == SCENARIO or name.startswith((f"{INPUTS}/", f"{PLUGINS}/"))


def replicate_stem(label: str) -> str:
    """How the names begin of a variant's files, where each replicate has one."""
    stem = re.sub(r"[^a-z0-9_-]+", "_", label.lower())[:60]
    # Labels that differ only in case or punctuation must not share a file.
    return stem if stem == label else f"{stem}-{hashlib.sha256(label.encode()).hexdigest()[:6]}"


def study_record(kind: str, scenario: Scenario | None, inputs: InputNames) -> StudyRecord:
    """What the record of any study says of its scenario."""
    if scenario is None:
        return StudyRecord(study=kind)
    variants = {label: _variant(scenario, label, inputs) for label in scenario.setups}
    doubts = of_variants({label: cautions(setup) for label, setup in scenario.setups.items()})
    return StudyRecord(study=kind, variants=variants, cautions=doubts)


def make_record(scenario: Scenario, inputs: InputNames) -> Record:
    shared = study_record(RUN, scenario, inputs)
    columns: dict[str, Column] = {}
    rules: dict[str, Rule] = {}
    declarations: dict[str, Declaration] = {}
    analysts: list[str] = []
    for setup, variant in zip(scenario.setups.values(), shared.variants.values(), strict=True):
        columns = columns | setup.columns() | columns
        for name, step in setup.steps.items():
            if variant.steps[name] not in rules:
                rules[variant.steps[name]] = _rule(type(step), citation_of(type(step)))
                if getattr_static(step, "analyse") is not getattr_static(Step, "analyse"):
                    analysts.append(variant.steps[name])
        for parameter in (*parameters_of(setup.settings, ""), *setup.parameters()):
            if (key := variant.declaration_key(parameter.key)) not in declarations:
                declarations[key] = _declaration(parameter)
    for variant in shared.variants.values():
        columns |= variant.plan.columns()
    return Record(
        name=scenario.name,
        description=scenario.description,
        model=scenario.model.name,
        about_model=_rule(type(scenario.model), scenario.model.citation),
        versions=library_versions(),
        cautions=shared.cautions,
        reference=scenario.reference,
        headline=[name for name in scenario.model.headline if name in columns],
        columns=columns,
        rules=rules,
        declarations=declarations,
        analysts=analysts,
        variants={
            label: _described(v, scenario.setup(label)) for label, v in shared.variants.items()
        },
    )


def _described(variant: VariantRecord, setup: Setup) -> VariantRecord:
    actions = actions_in(setup, variant.plan.priced_steps)
    return variant.model_copy(update={"actions": actions, "premises": premises_in(setup)})


def _variant(scenario: Scenario, label: str, inputs: InputNames) -> VariantRecord:
    setup = scenario.setups[label]
    values = setup_values(setup, inputs)
    placement = {"life_cycle", *(f"{name}.use" for name in setup.steps)}
    return VariantRecord(
        name=setup.name,
        cell=dict(setup.cell),
        description=scenario.notes[label],
        years=setup.settings.years,
        replicates=setup.settings.replicates,
        seed=setup.settings.seed,
        start_year=setup.settings.start_year,
        steps=dict(setup.uses),
        values={key: _for_json(value) for key, value in values.items() if key not in placement},
        plan=scenario.plan(label),
    )


def _for_json(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_for_json, value))
    if isinstance(value, dict):
        return {key: _for_json(item) for key, item in value.items()}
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
    libraries = {name: version(name) for name in LIBRARIES}
    return {"wolfabm": __version__, "python": platform.python_version(), **libraries}
