"""Runs a step once for each region that has values of its own, and once for the rest."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import accumulate
from random import Random
from typing import Any, NamedTuple

from ..._core.regions import confinement, own_parameters
from ..._core.running_step import RunningStep
from ..._core.setup import Setup
from ..._landscape.land import Land
from .regional_view import RegionalView, views_of


class Part(NamedTuple):
    """Regions in which a step has the same values. `own` names those that are not inherited."""

    regions: frozenset[int]
    setup: Setup
    own: frozenset[str]


class RegionalSteps:
    """The steps that differ between regions, or serve only some, under one year's values."""

    def __init__(self, setup: Setup, land: Land) -> None:
        self._setup, self._region_of = setup, land.region_of
        self._in_force: dict[str, Setup] = {}
        self.parts: dict[str, list[Part]] = {}
        for name in setup.steps:
            own, served = own_parameters(setup, name), confinement(setup, name)
            if own or served is not None:
                rest = set(map(land.region_number, land.regions if served is None else served))
                parts = self.parts[name] = []
                for number in sorted(rest):
                    if (region := land.regions[number]) in own:
                        parts.append(
                            Part(frozenset([number]), setup.in_region(region), own[region])
                        )
                        rest.remove(number)
                parts += [Part(frozenset(rest), setup, frozenset())] * bool(rest)

    def run(self, running: RunningStep, pop: Any) -> None:
        if due := self.due(running.name, pop.year):
            Round(self, running, pop, due).run()

    def due(self, name: str, year: int) -> list[Part]:
        return [part for part in self.parts[name] if part.setup.steps[name].is_due(year)]

    def serving(self, running: RunningStep, year: int, sites: list[int]) -> Iterator[list[int]]:
        """For a hook: the positions of the sites that each part serves, under the part's values."""
        regions = [self._region_of[site] for site in sites]
        for part in self.due(running.name, year):
            if served := [at for at, region in enumerate(regions) if region in part.regions]:
                with self.values_of(part, running):
                    yield served

    @contextmanager
    def values_of(self, part: Part, running: RunningStep) -> Iterator[None]:
        """Gives the step a part's values for a while. It has one state for all regions."""
        before = self._in_force.get(running.name, self._setup)
        self._in_force[running.name] = part.setup
        running.adopt(part.setup)
        try:
            yield
        finally:
            self._in_force[running.name] = before
            running.adopt(before)


def regional_steps(setup: Setup, land: Land) -> RegionalSteps | None:
    """None if every step is the same everywhere."""
    steps = RegionalSteps(setup, land)
    return steps if steps.parts else None


class Round:
    """One step in one year, with what its runs have in common."""

    def __init__(
        self, steps: RegionalSteps, running: RunningStep, pop: Any, parts: list[Part]
    ) -> None:
        self._steps, self._running, self._pop = steps, running, pop
        self._parts = dict(zip(views_of(pop, [p.regions for p in parts]), parts, strict=True))
        for view, part in self._parts.items():
            view._round, view._part = self, part
        self._shares: dict[str, Counter[RegionalView]] = {}
        self._common: list[Any] = []
        self._asked = 0

    def run(self) -> None:
        views = list(self._parts)
        # No region always has the first pick of mates and territories.
        self._pop._places.stream.shuffle(views)
        for view in views:
            self._asked = 0
            with self._steps.values_of(self._parts[view], self._running):
                self._running.run(view, self._pop.year)

    def common(self, drawn: Any) -> Any:
        if self._asked == len(self._common):
            self._common.append(drawn)
        self._asked += 1
        return self._common[self._asked - 1]

    def share(
        self,
        asker: RegionalView,
        parameter: str,
        total: int,
        rng: Random,
        claim: Callable[[Any], int] | None,
    ) -> int:
        if parameter not in self._shares:
            views = [view for view, part in self._parts.items() if parameter not in part.own]
            if len(views) == 1 and claim is not None:
                return total
            ends = list(accumulate(self._claim(view, claim) for view in views))
            if claim is None:
                drawn = rng.choices(range(ends[-1]), k=total) if ends[-1] else []
            else:  # As if the animals were drawn from one list.
                drawn = rng.sample(range(ends[-1]), min(total, ends[-1]))
            self._shares[parameter] = Counter(views[bisect_right(ends, at)] for at in drawn)
            self._shares[parameter][asker] += 0 if claim is None else total - len(drawn)
        return self._shares[parameter][asker]

    def _claim(self, view: RegionalView, claim: Callable[[Any], int] | None) -> int:
        if claim is None:
            totals = self._pop._places.land.entries(view._regions)[1]
            return totals[-1] if totals else 0
        with self._steps.values_of(self._parts[view], self._running):
            return claim(view)
