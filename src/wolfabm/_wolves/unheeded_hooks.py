"""Refuses a step whose hooks would change the run, if only some step obeyed them."""

from dataclasses import replace
from typing import Any, NamedTuple

from .._core.parameters import snake_case
from .._core.setup import Setup
from .._core.step import Step, is_shipped
from .._errors import InputError, StepError
from .fit_step import Fit
from .hooks import hooks_of


class Obeying(NamedTuple):
    """What a hook changes, the call that obeys it, and the shipped rules that always make it."""

    changes: str
    call: str
    rules: tuple[str, ...]


_SETTLING = ("pairing", "budding", "lone_settlement")
_REPLACING = ("female_replacement", "disperser_replacement", "male_replacement")
OBEYING = {
    "death_odds": Obeying("the odds of death", "death_trials", ("mortality",)),
    "survival_factor": Obeying("the chance to survive", "death_trials", ("mortality",)),
    "litter_factor": Obeying("litter sizes", "litter_factor", ("reproduction",)),
    "settlement_factor": Obeying("the chance to settle", "vacancy_trials", _SETTLING),
    "mate_weight": Obeying(
        "the choice of mates", "choose_mate or pop.mate_pool", ("pairing", "budding", *_REPLACING)
    ),
}
_FEWEST_TRIALS, _MOST_TRIALS = 3, 10
_MATES_TRIED = 30


def check_hooks_are_obeyed(setup: Setup, name: str) -> None:
    """Only running a user's rule shows whether it asks a hook, so trial replicates decide."""
    step = setup.steps[name]
    # A fit scales the odds of death, which count just where that hook does.
    would_act = {"death_odds"} if isinstance(step, Fit) and step.shifts_odds else set()
    hooks = hooks_of(type(step)) | would_act
    rules = {snake_case(type(step).__name__) for step in setup.steps.values() if is_shipped(step)}
    unasked = {hook for hook in hooks & OBEYING.keys() if rules.isdisjoint(OBEYING[hook].rules)}
    if not unasked:
        return
    watched = _with_watchers(setup, name, unasked, would_act)
    for trial in range(1, _MOST_TRIALS + 1):
        try:
            setup.model.simulate(watched, trial - 1)
        except StepError:
            return  # All are obeyed, or a step has failed, which the run itself will report.
        if trial >= _FEWEST_TRIALS and unasked & would_act:
            break
    for hook in sorted(unasked & would_act):
        changes, call, usual = OBEYING[hook]
        raise InputError(
            f"step '{name}' changes {changes}, but no step in the life cycle obeys the hook "
            f"{hook}, so that would have no effect. Use the shipped step '{usual[0]}', or call "
            f"pop.{call} in the step that takes its place, or leave '{name}' out."
        )


def _with_watchers(setup: Setup, name: str, unasked: set[str], would_act: set[str]) -> Setup:
    """The set-up with a step after each of its own, which keeps the two sets up to date."""

    def look(self: Step, pop: Any, rng: Any) -> None:
        if not unasked:
            raise StepError("The trial has its answer.")
        for hook in unasked - would_act:
            if any(answer != 1 for answer in _answers(pop, name, hook)):
                would_act.add(hook)

    def listener(hook: str) -> Any:
        def listen(self: Step, *asked: Any) -> float:
            unasked.discard(hook)
            return 1

        return listen

    members = {"__module__": __name__, "step": look}
    looking = type("Looking", (Step,), members)()
    listening = type("Listening", (Step,), members | {hook: listener(hook) for hook in unasked})()
    steps = {"(listening)": listening}
    for each, step in setup.steps.items():
        steps |= {each: step, f"(after {each})": looking}
    return replace(setup, steps=steps)


def _answers(pop: Any, name: str, hook: str) -> list[float]:
    """What one step's hook says of the wolves that it could be asked about."""
    hooks, adults = pop._hooks.of_step(name), pop.mature(pop.wolves)
    females, males = pop.mature(adults, "F"), pop.mature(adults, "M")
    if hook == "mate_weight":
        return [
            weight
            for choosers, candidates in ((females, males), (males, females))
            for chooser in choosers[:_MATES_TRIED]
            for weight in hooks.mate_weights(pop, chooser, candidates[:_MATES_TRIED])
        ]
    mothers = [wolf for wolf in females if wolf.is_breeder]
    settlers = [wolf for wolf in adults if wolf.pack is None]
    wolves = {"litter_factor": mothers, "settlement_factor": settlers}.get(hook, pop.wolves)
    return hooks.factors(hook, pop, wolves)
