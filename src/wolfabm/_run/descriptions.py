"""Asks a model and its steps what they do and assume, for a record to keep."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from .._core.building import as_text
from .._core.failures import describe_failure
from .._core.outputs import Premise
from .._core.parameters import parameters_of
from .._core.regions import confinement, own_parameters
from .._core.setup import Setup
from .._core.step import SCHEDULE, Step, defining_class, is_ours, is_shipped, rule_of
from .._core.wording import listed
from .._errors import StepError

_FIRST_DRAWS_TRIED = 4


@dataclass(frozen=True)
class Action:
    """What one step does.

    Attributes:
        text: In words, with its regions and years.
        is_order: Whether those are the step's own words, and so can follow "to".
        is_management: Whether it is a manager's doing.
        circumstances: Its parameters that a manager does not choose.
    """

    text: str
    is_order: bool
    is_management: bool
    circumstances: tuple[str, ...]


def actions_in(setup: Setup, priced: Collection[str]) -> dict[str, Action]:
    """Of the steps that are management, have a price or are the user's own."""
    found = {}
    for name, step in setup.steps.items():
        is_management = name in priced or _asked(name, step.is_management)
        if is_management or not is_shipped(step):
            own = _own_words(setup, name)
            text = own or _quoted_rule(setup, name)
            found[name] = Action(text, bool(own), is_management, step.circumstances)
    return found


def premises_in(setup: Setup) -> list[Premise]:
    """Those that hold in every year, region and draw: the model's, and then its steps'."""
    forms = list(_forms(setup))
    found = _common([_asked(setup.model.name, f.model.describe_assumptions, f) for f in forms])
    for name, step in setup.steps.items():
        if not _speaks_for_itself(step, "describe_assumptions"):
            continue
        regions = own_parameters(setup, name)
        places = [*forms, *(form.in_region(region) for form in forms for region in regions)]
        found += _common([_asked(name, p.steps[name].describe_assumptions, p) for p in places])
    return list(dict.fromkeys(found))


def _speaks_for_itself(step: Step, method: str) -> bool:
    """A shipped step's words may be untrue of a class that derives from it and has its own rule."""
    kind = type(step)
    return is_ours(defining_class(kind, "step")) or not is_ours(defining_class(kind, method))


def _forms(setup: Setup) -> Iterator[Setup]:
    """The set-up with each year's values, and with those of a few replicates."""
    yield from setup.distinct_years().values()
    for replicate in _telling_replicates(setup):
        yield setup.for_replicate(replicate).in_year(1)


def _telling_replicates(setup: Setup) -> list[int]:
    """The first few, and enough others to show two values of each draw that varies in the run."""
    seed, found = setup.settings.seed, set(range(_FIRST_DRAWS_TRIED if setup.draws else 0))
    for draw in setup.draws.values():
        first = draw.value(seed, 0)
        differing = (r for r in range(setup.settings.replicates) if draw.value(seed, r) != first)
        found.add(next(differing, 0))
    return sorted(found)


def _common(answers: list[Sequence[str | Premise]]) -> list[Premise]:
    first, *others = ([Premise(p) if isinstance(p, str) else p for p in each] for each in answers)
    return [premise for premise in first if all(premise in other for other in others)]


def _own_words(setup: Setup, name: str) -> str:
    """Empty if the step has none, or if no one text holds for all years and draws."""
    if not _speaks_for_itself(setup.steps[name], "describe_action"):
        return ""
    texts = {_in_all_regions(form, name) for form in _forms(setup)}
    return texts.pop() if len(texts) == 1 else ""


def _in_all_regions(setup: Setup, name: str) -> str:
    own, served = own_parameters(setup, name), confinement(setup, name)
    places = {f"in {region} ": setup.in_region(region) for region in own}
    if served is None:
        places["elsewhere " * bool(own)] = setup
    elif rest := [region for region in served if region not in own]:
        places[f"in {listed(rest)} "] = setup
    orders = {where: _asked(name, p.steps[name].describe_action, p) for where, p in places.items()}
    if not all(orders.values()):
        return ""
    return "; ".join(where + orders[where] + _years(p, name) for where, p in places.items())


def _years(setup: Setup, name: str) -> str:
    step, start = setup.steps[name], setup.settings.start_year
    ends = {"from": step.from_year if step.from_year > 1 else None, "until": step.to_year}
    told = [
        f"{word} year {year}" if start is None else f"{word} {start + year}"
        for word, year in ends.items()
        if year is not None
    ]
    return f", {' '.join(told)}" if told else ""


def _quoted_rule(setup: Setup, name: str) -> str:
    """Its docstring's rule, with the values that say how much."""
    step = setup.steps[name]
    rule = rule_of(type(step))[0].rstrip(".")
    values = {}
    # A brief may cut the list short, so the values that were changed come first.
    for parameter in sorted(parameters_of(step, name), key=lambda each: each.value == each.default):
        key = parameter.key.removeprefix(f"{name}.")
        is_usual = parameter.value == parameter.default and (is_shipped(step) or key in SCHEDULE)
        if parameter.key in setup.draws:
            values[key] = "uncertain"
        elif parameter.key in setup.by_year:
            values[key] = "by year"
        elif parameter.value is not None and not is_usual:
            values[key] = as_text(parameter.value).strip('"')
    told = [f"{key.replace('_', ' ')} {text}" for key, text in values.items()]
    told += [f"other values in {region}" for region in own_parameters(setup, name)]
    told += [f"only in {listed(served)}"] if (served := confinement(setup, name)) else []
    text = rule[:1].lower() + rule[1:] if rule else name.replace("_", " ")
    return f"{text} ({', '.join(told)})" if told else text


def _asked(owner: str, method: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return method(*arguments)
    except Exception as error:
        raise StepError(
            f"'{owner}' failed in {method.__name__}: {describe_failure(error)}"
        ) from error
