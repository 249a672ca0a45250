"""Loads a scenario: every variant resolved and checked, before anything runs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any

from .._core.catalogue import DEFAULT_MODEL, Catalogue, Plugin
from .._core.cautions import cautions, of_variants
from .._core.model_type import ModelType
from .._core.setup import Setup
from .._errors import InputError, notice, suggest
from .._io.cells import as_words
from .._io.frames import is_data_frame
from .._io.source import READING_OPTIONS, InputFile, storable, study_name
from .amending import AmendsDrafts
from .build_setup import build_setup
from .draft import Draft
from .idle_settings import (
    note_idle_steps,
    note_unplaced_plugin,
    note_unused_tables,
    spare_controls,
)
from .layers import FIELD, PAPERS, Layer, leaves, nest, read_layers
from .plan import PLAN_TABLES, Plan
from .plan_reading import read_plans
from .variants import cross_variants, refuse_file_keys


@dataclass(frozen=True)
class Scenario:
    name: str
    description: str
    model: ModelType
    setups: Mapping[str, Setup]
    #: What the scenario says of each variant.
    notes: Mapping[str, str]
    #: The variant that others are compared with.
    reference: str
    catalogue: Catalogue
    #: Each variant's dotted keys that the user set, and not a shipped scenario.
    own_keys: Mapping[str, frozenset[str]] = field(default_factory=dict)
    plans: Mapping[str, Plan] = field(default_factory=dict)
    rules: str = FIELD

    def plan(self, label: str) -> Plan:
        """That variant's aims, prices and search."""
        return self.plans.get(label) or Plan()

    def setup(self, label: str | None = None) -> Setup:
        """The variant with this label, or the first."""
        if label is None:
            return next(iter(self.setups.values()))
        return self.setups[known_variant(label, self.setups)]


def load_scenario(
    scenario: str | PathLike[str],
    *,
    settings: Mapping[str, Any] | None = None,
    without: Iterable[str] = (),
    plugins: Iterable[Plugin] | Plugin = (),
    variants: Iterable[str] = (),
    reference: str | None = None,
    quiet: bool = False,
    to_be_fitted: Mapping[str, Any] | None = None,
    **top_level: Any,
) -> Scenario:
    """`settings`, `without` and the `top_level` keys that are not None make the last layer.

    `quiet` is for a caller that shows the set-ups' `cautions` itself. `to_be_fitted` is for a
    fit, which makes its own start: these values stand in for any that the scenario leaves to it.
    """
    files = read_layers(scenario)
    flags = _flag_layer(settings or {}, as_words(without), top_level)
    catalogue = Catalogue(plugins)
    model = _model(files, catalogue)
    shelf = catalogue.steps(model)
    amender = model if isinstance(model, AmendsDrafts) else AmendsDrafts()
    rules = _rules(files)
    stand_ins = Layer(nest(to_be_fitted or {}), "the fit", is_shipped=True)
    crossed = cross_variants(files, flags)
    layers = {label: variant.layers for label, variant in crossed.items()}

    drafts = {label: Draft(model, shelf) for label in layers}
    for label, draft in drafts.items():
        for layer in (stand_ins, *files, *layers[label], flags):
            draft.apply(layer)
        if to_be_fitted is None:
            amender.after_files(draft, files)
    spare_controls(drafts, flags)
    own_keys = {label: draft.keys_set(shipped=False) for label, draft in drafts.items()}
    checks = {label: amender.before_building(draft) for label, draft in drafts.items()}
    placed = {name for draft in drafts.values() for name in draft.order.positions}
    for draft in drafts.values():
        draft.check_every_step_has_a_place(placed)
        if rules == PAPERS:
            draft.take_published_values()
    note_unplaced_plugin(shelf.handed_in, drafts)

    chosen = [label for name in as_words(variants) for label in _matching(name, list(layers))]
    chosen = chosen or list(layers)
    read_file = cache(InputFile.read)
    origin = files[-1].origin
    setups = {
        label: build_setup(drafts[label], label, crossed[label], origin, read_file)
        for label in chosen
    }
    for label, setup in setups.items():
        note_idle_steps(drafts[label], setup)
        if check := checks[label]:
            check(setup)
    if not quiet:
        note_unused_tables(drafts, setups, flags)
        for sentence in of_variants({label: cautions(setup) for label, setup in setups.items()}):
            notice(sentence)
    name = study_name(origin)
    return Scenario(
        name=name,
        description=_description(name, files, flags),
        model=model,
        setups=setups,
        notes={label: _text(layers[label], "description") for label in chosen},
        reference=_reference(files, reference, list(layers), chosen),
        catalogue=catalogue,
        own_keys=own_keys,
        plans=read_plans(drafts, setups, flags, read_file),
        rules=rules,
    )


def model_of(scenario: str | PathLike[str], plugins: Iterable[Plugin] | Plugin = ()) -> ModelType:
    """The kind of model that a scenario is for."""
    return _model(read_layers(scenario), Catalogue(plugins))


def known_variant(label: str, labels: Iterable[str]) -> str:
    if label not in labels:
        raise InputError(f"There is no variant '{label}'. {suggest(label, labels)}")
    return label


def reference_variant(written: str, labels: Iterable[str]) -> str:
    """The variant with this label. A variant's name also stands for its first grid cell."""
    return _matching(written, list(labels))[0]


def _matching(name: str, labels: list[str]) -> list[str]:
    cells = [label for label in labels if label.startswith(f"{name} / ")]
    return cells if cells and name not in labels else [known_variant(name, labels)]


def _flag_layer(
    settings: Mapping[str, Any], without: list[str], top_level: Mapping[str, Any]
) -> Layer:
    given = {key: value for key, value in top_level.items() if value is not None}
    values = nest(_plain({**settings, **given}))
    if without:
        earlier = values.get("without", [])
        values["without"] = [*(earlier if isinstance(earlier, list) else [earlier]), *without]
    layer = Layer(values, "In the options given")
    refuse_file_keys(layer)
    return layer


def _plain(value: Any) -> Any:
    """Python callers pass tuples, ranges and numpy values where TOML has lists and numbers."""
    if is_data_frame(value):
        return InputFile.read(value)
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


def _model(files: list[Layer], catalogue: Catalogue) -> ModelType:
    try:
        return catalogue.model(_text(files, "model") or DEFAULT_MODEL)
    except InputError as error:
        raise _last_to_set(files, "model").error(("model",), str(error)) from None


def _rules(files: list[Layer]) -> str:
    rules = _text(files, "rules") or FIELD
    if rules not in (FIELD, PAPERS):
        wrong = f"rules is '{rules}'. {suggest(rules, (FIELD, PAPERS))}"
        raise _last_to_set(files, "rules").error(("rules",), wrong)
    return rules


def _reference(files: list[Layer], given: str | None, labels: list[str], chosen: list[str]) -> str:
    if given is not None:
        return reference_variant(given, chosen)
    try:
        written = reference_variant(_text(files, "reference") or labels[0], labels)
    except InputError as error:
        raise _last_to_set(files, "reference").error(("reference",), str(error)) from None
    return written if written in chosen else chosen[0]


def _description(name: str, files: list[Layer], flags: Layer) -> str:
    """The file's own words, with a note of the options that make them only partly true."""
    written = _text(files[-1:], "description")
    changed = [
        ".".join(key).removesuffix(".by_year")
        for key, _ in leaves(flags.values)
        if key[0] not in _LEAVE_IT_TRUE
    ]
    if "population" in changed:
        given = flags.values["population"]
        file = Path(str(given["file"] if isinstance(given, Mapping) else given))
        written = f"The population of {storable(file.name)}, with the settings of {name}."
        changed.remove("population")
    if "start.fitted" in changed:
        written = f"A population fitted to counts, with the settings of {name}."
        changed.remove("start.fitted")
    return f"{written} Changed for this run: {', '.join(changed)}.".strip() if changed else written


_LEAVE_IT_TRUE = (
    *PLAN_TABLES,
    "years",
    "replicates",
    "seed",
    "save",
    "columns",
    *READING_OPTIONS,
    "start_year",
)


def _last_to_set(layers: list[Layer], key: str) -> Layer:
    return next((layer for layer in reversed(layers) if key in layer.values), layers[-1])


def _text(layers: list[Layer], key: str) -> str:
    if not layers:
        return ""
    layer = _last_to_set(layers, key)
    value = layer.values.get(key, "")
    if not isinstance(value, str):
        raise layer.error((key,), f"{key} must be text in quotes.")
    return " ".join(value.split()) if key == "description" else value
