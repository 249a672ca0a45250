"""The strategies that a search may try."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice, product
from math import ceil, prod
from typing import Any, NamedTuple

from ..._core.building import as_text
from ..._core.labels import BASE, join_label
from ..._core.setup import Setup
from ..._errors import InputError
from ..._scenario.plan import Axis, Plan, split_key
from ..._scenario.scenario import Scenario
from ..._scenario.search_reading import MAX_STRATEGIES
from ..ranking import Setting

MAX_PARAMETERS, MAX_CHOICES, MAX_SETTINGS = 6, 500, 16
_MOST_AT_FIRST = 200


class Candidate(NamedTuple):
    """A variant's name, and a position on each of its axes."""

    family: str
    point: tuple[int, ...] = ()


#: What the strategies are shown beside, where no variant serves. It cannot win.
BASELINE = Candidate("\0")


@dataclass(frozen=True)
class _Family:
    axes: Mapping[str, Axis]
    #: The scenario's label for it under each setting.
    labels: Mapping[Setting, str]


class Space:
    """Each named variant is searched over the parameters of the steps that it has."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        labels: dict[str, dict[Setting, str]] = {}
        for label, setup in scenario.setups.items():
            labels.setdefault(setup.name, {})[tuple(setup.cell.items())] = label
        self._families = {
            name: _Family(_axes(scenario, next(iter(own.values()))), own)
            for name, own in labels.items()
        }
        self._reference = scenario.setups[scenario.reference].name
        self.settings = list(labels[self._reference])
        self.baseline = BASELINE if self.axes(self._reference) else Candidate(self._reference)
        self.keys = list(dict.fromkeys(k for each in self._families.values() for k in each.axes))
        self.size = sum(prod(self._lengths(name)) for name in self._families)
        self._setups: dict[tuple[Candidate, Setting], Setup] = {}
        self._check_size()
        for name in self._families:
            self._check_values(name)

    def axes(self, family: str) -> Mapping[str, Axis]:
        return self._families[family].axes if family in self._families else {}

    def values(self, candidate: Candidate) -> dict[str, Any]:
        axes = self.axes(candidate.family).items()
        return {key: axis.values[at] for (key, axis), at in zip(axes, candidate.point, strict=True)}

    def name(self, candidate: Candidate) -> str:
        if candidate == BASELINE:
            removed = self._added_steps()
            return f"no {' or '.join(removed)}" if removed else "no change"
        values = self.values(candidate)
        short = [".".join(filter(None, split_key(key)[::2])) for key in values]
        keys = short if len(set(short)) == len(short) else list(values)
        texts = [v if isinstance(v, str) else as_text(v) for v in values.values()]
        family = "" if candidate.family == BASE else candidate.family
        return join_label(family, dict(zip(keys, texts, strict=True)))

    def source(self, candidate: Candidate, setting: Setting) -> str:
        """The label of the scenario's variant that it is made from."""
        family = self._reference if candidate == BASELINE else candidate.family
        return self._families[family].labels[setting]

    def plan(self, candidate: Candidate, setting: Setting) -> Plan:
        plan = self._scenario.plan(self.source(candidate, setting))
        return plan.model_copy(update={"search": None})

    def setup(self, candidate: Candidate, setting: Setting) -> Setup:
        if (candidate, setting) not in self._setups:
            setup = self._scenario.setups[self.source(candidate, setting)]
            if candidate == BASELINE:
                setup = setup.reordered([s for s in setup.steps if s not in self._added_steps()])
            unsaved: dict[str, Any] = {"save": []} if getattr(setup.settings, "save", None) else {}
            setup = setup.with_values(self.values(candidate) | unsaved)
            if candidate != BASELINE:
                setup.check()
            name = self.name(candidate)
            label = join_label(name, dict(setting))
            self._setups[candidate, setting] = replace(setup, label=label, name=name)
        return self._setups[candidate, setting]

    def problem(self, candidate: Candidate) -> InputError | None:
        """Why its values do not go together, as with a first year after the last."""
        try:
            for setting in self.settings:
                self.setup(candidate, setting)
        except InputError as error:
            return error
        return None

    def coarse(self) -> dict[Candidate, int]:
        """Every choice, at a few values of each range. With each, how finely those are spaced."""
        found: dict[Candidate, int] = {}
        for name, family in self._families.items():
            ranges = sum(axis.is_ordered and len(axis.values) > 2 for axis in family.axes.values())
            for parts in (4, 2, 1)[ranges > 1 :]:
                spread = [
                    sorted({round(at * (len(axis.values) - 1) / parts) for at in range(parts + 1)})
                    if axis.is_ordered
                    else range(len(axis.values))
                    for axis in family.axes.values()
                ]
                if prod(map(len, spread)) <= _MOST_AT_FIRST:
                    break
            found |= {Candidate(name, point): parts for point in product(*spread)}
        return found

    def is_finest(self, candidate: Candidate, parts: int) -> bool:
        axes = self.axes(candidate.family).values()
        return all(len(axis.values) - 1 <= parts for axis in axes if axis.is_ordered)

    def neighbours(self, candidate: Candidate, parts: int) -> Iterator[Candidate]:
        """Those one of so many parts of a range away, along one range or two."""
        near = []
        for axis, at in zip(self.axes(candidate.family).values(), candidate.point, strict=True):
            last = len(axis.values) - 1
            stride = ceil(last / parts) if axis.is_ordered else 0
            near.append(sorted({max(at - stride, 0), at, min(at + stride, last)}))
        for point in product(*near):
            if 0 < sum(a != b for a, b in zip(point, candidate.point, strict=True)) <= 2:
                yield Candidate(candidate.family, point)

    def group(self, candidate: Candidate) -> tuple[object, ...]:
        """Shared by those that differ only along ranges."""
        axes = zip(self.axes(candidate.family).values(), candidate.point, strict=True)
        return candidate.family, *(at for axis, at in axes if not axis.is_ordered)

    def _lengths(self, family: str) -> list[int]:
        return [len(axis.values) for axis in self.axes(family).values()]

    def _added_steps(self) -> list[str]:
        """The searched steps that are no part of the model's own life cycle."""
        setup = self._scenario.setups[self._scenario.reference]
        tables = dict.fromkeys(split_key(key)[1] for key in self.axes(self._reference))
        return [t for t in tables if t in setup.steps and t not in setup.model.life_cycle]

    def _check_size(self) -> None:
        every = [family.axes.values() for family in self._families.values()]
        choices = sum(prod(len(a.values) for a in axes if not a.is_ordered) for axes in every)
        for count, limit, what in (
            (max(map(len, every)), MAX_PARAMETERS, "parameters"),
            (self.size, MAX_STRATEGIES, "strategies"),
            (choices, MAX_CHOICES, "combinations of choices that are not numbers"),
            (len(self.settings), MAX_SETTINGS, "settings in its grid"),
        ):
            if count > limit:
                raise InputError(
                    f"The search has {count:,} {what}, past the limit of {limit:,}. Use fewer "
                    "parameters or values, or give a range a larger step."
                )
        if any(list(family.labels) != self.settings for family in self._families.values()):
            raise InputError("A search needs every variant under the same settings of the grid.")
        for key in set(self.keys).intersection(dict(self.settings[0])):
            raise InputError(f"{key} is in both [grid] and [search]. Keep it in one.")

    def _check_values(self, name: str) -> None:
        """Every choice, and both ends of every range, must work beside some other values."""
        axes = self.axes(name).items()
        ends = [
            sorted({0, len(a.values) - 1}) if isinstance(a.written, dict) else range(len(a.values))
            for _, a in axes
        ]
        for position, own in enumerate(ends):
            for at in own:
                points = islice(product(*ends[:position], [at], *ends[position + 1 :]), 64)
                problems = []
                for point in points:
                    if (problem := self.problem(Candidate(name, point))) is None:
                        break
                    problems.append(problem)
                else:
                    raise InputError(f"In [search]: {problems[0]}")


def _axes(scenario: Scenario, label: str) -> dict[str, Axis]:
    setup, search = scenario.setups[label], scenario.plan(label).search
    tables = {*setup.steps, *setup.tables}
    axes = search.axes if search else {}
    for region, step, _ in map(split_key, axes):
        served = setup.value(f"{step}.regions") if region and step in setup.steps else None
        if served is not None and region not in served:
            raise InputError(f"In [search]: {step} does not run in {region}. See {step}.regions.")
    return {key: axis for key, axis in axes.items() if split_key(key)[1] in tables}
