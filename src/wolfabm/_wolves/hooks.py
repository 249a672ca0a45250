"""Finds the hooks that steps have, and calls them."""

import inspect
from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import inf
from operator import mul
from typing import TYPE_CHECKING, Any, TypeVar

from .._core.running_step import RunningStep
from .._errors import StepError

if TYPE_CHECKING:
    from .population.population import Population
    from .population.wolf import Wolf

HOOKS = {
    "on_birth": ("pop", "pups", "rng"),
    "mate_weight": ("pop", "chooser", "candidate"),
    "death_odds": ("pop", "wolf"),
    "survival_factor": ("pop", "wolf"),
    "litter_factor": ("pop", "mother"),
    "settlement_factor": ("pop", "wolf"),
    "on_emigration": ("pop", "wolf"),
}
Method = TypeVar("Method")


class Hooks:
    """The steps of one replicate that have each hook."""

    def __init__(self, cycle: Sequence[RunningStep]) -> None:
        self._steps = [running for running in cycle if hooks_of(type(running.step))]
        self._acting: list[RunningStep] = []
        self._due: dict[str, list[RunningStep]] = {hook: [] for hook in HOOKS}

    def plan(self, year: int, regional: Any) -> list[bool] | None:
        """Notes whose hooks act in this year.

        Returns whether anyone's do, for each of `HOOKS`, or None if nothing has changed.
        """
        acting = []
        for running in self._steps:
            if running.step.is_due(year) or (regional and running.name in regional.parts):
                acting.append(running)
        if acting == self._acting:
            return None
        self._acting = acting
        for hook in HOOKS:
            self._due[hook] = [each for each in acting if hook in hooks_of(type(each.step))]
        return list(map(bool, self._due.values()))

    def of_step(self, name: str) -> "Hooks":
        """The hooks of one step alone, as they act now."""
        alone = Hooks([])
        for hook, due in self._due.items():
            alone._due[hook] = [running for running in due if running.name == name]
        return alone

    def on_birth(self, pop: "Population", pups: "list[Wolf]") -> "list[Wolf]":
        """Returns the pups that are left."""
        bearing = pop._log.step
        for running in self._due["on_birth"]:
            pop._log.step = running.name
            try:
                step: Any = running.step
                if pop._regional and running.name in pop._regional.parts:
                    for _ in pop._regional.serving(running, pop.year, [pups[0]._site]):
                        step.on_birth(pop, pups.copy(), running.rng)
                else:
                    step.on_birth(pop, pups.copy(), running.rng)
            except StepError:
                raise
            except (Exception, SystemExit) as error:
                raise running.failure(error, f"in on_birth in year {pop.year}") from error
            finally:
                pop._log.step = bearing
            if not (pups := [pup for pup in pups if pup.is_alive]):
                break
        return pups

    def mate_weights(self, pop: "Population", chooser: "Wolf", wolves: "list[Wolf]") -> list[float]:
        return self._products("mate_weight", wolves, pop, chooser)

    def factors(self, hook: str, pop: "Population", wolves: "list[Wolf]") -> list[float]:
        return self._products(hook, wolves, pop)

    def on_emigration(self, pop: "Population", wolf: "Wolf") -> None:
        for running in self._due["on_emigration"]:
            step: Any = running.step
            is_regional = pop._regional and running.name in pop._regional.parts
            try:
                for _ in (
                    pop._regional.serving(running, pop.year, [wolf._site]) if is_regional else [0]
                ):
                    step.on_emigration(pop, wolf)
            except StepError:
                raise
            except (Exception, SystemExit) as error:
                raise running.failure(error, f"in on_emigration in year {pop.year}") from error

    def _products(self, hook: str, wolves: "list[Wolf]", pop: Any, *more: Any) -> list[float]:
        products = [1.0] * len(wolves)
        for running in self._due[hook]:
            ask = getattr(running.step, hook)
            try:
                if pop._regional and running.name in pop._regional.parts:
                    # A choice of a mate follows the chooser's region.
                    sites = [(more[0] if more else wolf)._site for wolf in wolves]
                    factors = [1.0] * len(wolves)
                    for served in pop._regional.serving(running, pop.year, sites):
                        for at in served:
                            factors[at] = _factor(ask(pop, *more, wolves[at]), wolves[at])
                else:
                    factors = [_factor(ask(pop, *more, wolf), wolf) for wolf in wolves]
            except (Exception, SystemExit) as error:
                raise running.failure(error, f"in {hook} in year {pop.year}") from error
            products = list(map(mul, products, factors))
        return products


def _factor(answer: Any, wolf: "Wolf") -> float:
    try:
        if 0 <= answer < inf:
            return float(answer)
    except TypeError:
        pass
    raise ValueError(f"it gave {answer!r} for {wolf}. Return a finite number of 0 or more")


def unused(method: Method) -> Method:
    """Marks a hook's default, which is never called."""
    method.is_unused = True  # type: ignore[attr-defined]
    return method


@lru_cache(maxsize=256)
def hooks_of(kind: type) -> frozenset[str]:
    """A step's hooks: the methods that have a hook's name and take its arguments."""
    return frozenset(hook for hook in _written(kind) if _fits(kind, hook))


def doubts_about_hooks(kind: type) -> Iterator[str]:
    """What to tell an author who may have meant a method as a hook, where it is not one."""
    for hook in _written(kind):
        if not _fits(kind, hook):
            wanted = ", ".join(("self", *HOOKS[hook]))
            yield (
                f"wolfabm never calls its {hook}. As a hook it must be {hook}({wanted}). "
                "If it is not meant as one, give it another name."
            )


def _written(kind: Any) -> list[str]:
    return [
        hook
        for hook in HOOKS
        if inspect.isroutine(method := getattr(kind, hook, None))
        and not hasattr(method, "is_unused")
    ]


def _fits(kind: type, hook: str) -> bool:
    method = getattr(kind, hook)
    takes_self = not isinstance(inspect.getattr_static(kind, hook), staticmethod | classmethod)
    try:
        inspect.signature(method).bind(*["self"] * takes_self, *HOOKS[hook])
    except (TypeError, ValueError):
        return False
    return True
