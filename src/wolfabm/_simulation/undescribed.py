"""Format 1 did not store what steps say of themselves, so a report asks them again."""

import warnings
from collections.abc import Iterable
from pathlib import Path

from .._core.building import as_text
from .._core.catalogue import Plugin
from .._errors import InputError
from .._run.descriptions import Action
from .._run.record import INPUTS, SCENARIO, Record, VariantRecord, make_record
from .._scenario.scenario import load_scenario
from .._scenario.writing import InputNames


def with_descriptions(record: Record, folder: Path, plugins: Iterable[Plugin]) -> Record:
    """The words come from the folder's scenario, if that loads and is still what was run."""
    try:
        with warnings.catch_warnings(action="ignore"):
            scenario = load_scenario(folder / SCENARIO, plugins=plugins, quiet=True)
        loaded = make_record(scenario, InputNames(INPUTS)).variants
    except InputError:
        loaded = {}
    variants = {}
    for label, stored in record.variants.items():
        now = loaded.get(label)
        if now is not None and _is_unchanged(stored, now):
            words = {"actions": now.actions, "premises": now.premises}
        else:
            words = {"actions": _by_name(record, stored)}
        variants[label] = stored.model_copy(update=words)
    return record.model_copy(update={"variants": variants})


def _is_unchanged(stored: VariantRecord, now: VariantRecord) -> bool:
    same = all(now.values.get(key, value) == value for key, value in stored.values.items())
    return same and stored.steps == now.steps


def _by_name(record: Record, variant: VariantRecord) -> dict[str, Action]:
    """The steps that have a price or that some variant lacks, with the values set in them."""
    found = {}
    for step in variant.steps:
        is_shared = all(step in other.steps for other in record.variants.values())
        if step in variant.plan.priced_steps or not is_shared:
            told = [
                f"{key.partition('.')[2].replace('_', ' ')} {text}"
                for key, value in variant.shown_values().items()
                if key.startswith(f"{step}.")
                and (declared := record.declarations.get(variant.declaration_key(key)))
                and (text := as_text(value)) != declared.default
            ]
            name = step.replace("_", " ")
            found[step] = Action(f"{name} ({', '.join(told)})" if told else name, False, True, ())
    return found
