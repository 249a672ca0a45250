"""Warnings about a set-up that will run, but probably not as its author thinks."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from .._errors import StepError
from .assumption import breach
from .failures import describe_failure
from .parameters import Parameters, parameters_of
from .regions import own_parameters
from .setup import Setup
from .step import is_shipped
from .wording import joined, listed

WHOLE_STEP = "*"
#: Gives a census column of one variant, with a row a replicate and a column a year from 0.
Yearly = Callable[[str], Any]
Idle = dict[str, str]


def cautions(setup: Setup) -> list[str]:
    """What its order of steps breaks, and which of its values can have no effect."""
    return [*order_cautions(setup), *_idle_sentences(setup, _idle_in_every_year(setup), "no")]


def cautions_after_run(setup: Setup, yearly: Yearly) -> list[str]:
    """Which of its values and steps turned out to do little or nothing, beyond `cautions`."""
    if not setup.settings.years:
        return []
    known = _idle_in_every_year(setup)
    found = _ask(setup, "idle_in_run", yearly)
    new = {key: reason for key, reason in found.items() if key not in known}
    return _idle_sentences(setup, new, "little or no")


def of_variants(found: Mapping[str, Iterable[str]]) -> list[str]:
    """Each sentence once, with the variants that it is about unless it is about them all."""
    labels: dict[str, list[str]] = {}
    for label, sentences in found.items():
        for sentence in sentences:
            labels.setdefault(sentence, []).append(f"'{label}'")
    return [
        sentence
        if len(some) == len(found)
        else f"In {listed(some, 3, rest='more variants')}: {sentence}"
        for sentence, some in labels.items()
    ]


def order_cautions(setup: Setup) -> list[str]:
    """What the steps assume of each other that does not hold."""
    cycle = [(name, setup.known_as(name)) for name in setup.steps]
    broken: dict[tuple[str, str], list[str]] = {}
    for position, (name, step) in enumerate(setup.steps.items()):
        for assumption in step.assumes:
            if how := breach(assumption, position, cycle):
                broken.setdefault((how, assumption.otherwise.rstrip(".")), []).append(name)
    sentences = []
    for (how, otherwise), names in broken.items():
        doubt = how.startswith("without") and _has_users_steps(setup)
        unless = ", unless a step of yours does that work" if doubt else ""
        verb = "runs" if len(names) == 1 else "run"
        sentences.append(f"{joined(names)} {verb} {how}, so {otherwise}{unless}.")
    return sentences


def _has_users_steps(setup: Setup) -> bool:
    return not all(map(is_shipped, setup.steps.values()))


def _idle_in_every_year(setup: Setup) -> Idle:
    first, *others = (_ask(each, "idle_parameters") for each in setup.distinct_years().values())
    return {key: why for key, why in first.items() if all(key in other for other in others)}


def _ask(setup: Setup, hook: str, *more: Any) -> Idle:
    """What the steps say is idle, by dotted key."""
    answers: dict[str, Idle] = {}
    for name, step in setup.steps.items():
        try:
            answers[name] = answer = dict(getattr(step, hook)(setup, *more))
            for there in map(setup.in_region, own_parameters(setup, name)):
                # A value that one region uses is not idle.
                for key in answer.keys() - dict(getattr(there.steps[name], hook)(there, *more)):
                    del answer[key]
        except Exception as error:
            raise StepError(f"Step '{name}' failed in {hook}: {describe_failure(error)}") from error
    idle = {}
    for name, answer in answers.items():
        copies = [answers[n] for n, s in setup.steps.items() if type(s) is type(setup.steps[name])]
        for key, reason in answer.items():
            if key.partition(".")[0] not in setup.tables or "." not in key:
                idle[f"{name}.{key}"] = reason
            # A step can speak for a shared table only if nobody else may be reading it.
            elif all(key in other for other in copies) and not _others_unknown(setup, name):
                idle[key] = reason
    return idle


def _others_unknown(setup: Setup, name: str) -> bool:
    return _has_users_steps(setup) and is_shipped(setup.steps[name])


def _idle_sentences(setup: Setup, idle: Idle, how_much: str) -> list[str]:
    if not idle:
        return []
    changed = _changed_keys(setup)
    steps: dict[str, list[str]] = {}
    keys: dict[str, list[str]] = {}
    for key, reason in idle.items():
        name, _, rest = key.partition(".")
        if rest == WHOLE_STEP:
            was_set = any(other.startswith(f"{name}.") for other in changed)
            if was_set or name not in setup.model.life_cycle:
                steps.setdefault(reason.rstrip("."), []).append(name)
        elif key in changed and f"{name}.{WHOLE_STEP}" not in idle:
            keys.setdefault(reason.rstrip("."), []).append(key)
    return [
        f"{joined(names)} {'has' if len(names) == 1 else 'have'} {how_much} effect: {reason}."
        for reason, names in (*steps.items(), *keys.items())
    ]


def _changed_keys(setup: Setup) -> set[str]:
    """A stored scenario spells out every value, so only those unlike the default count as set."""
    tables: dict[str, Parameters] = {**setup.tables, **setup.steps}
    changed = {
        parameter.key
        for name, table in tables.items()
        for parameter in parameters_of(table, name)
        if parameter.value not in (None, parameter.default, parameter.published)
    }
    return (changed | setup.draws.keys() | setup.by_year.keys()) - setup._shipped
