"""The scenario that a forecast fits."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from os import PathLike
from typing import Any

from .._core.catalogue import Plugin, as_plugins
from .._core.setup import Setup
from .._core.step import Step
from .._errors import InputError, notice
from .._scenario.scenario import Scenario, load_scenario, model_of
from .._wolves.fit_step import Fit, odds_factor
from .._wolves.model import WolfModel
from .._wolves.model_type import Wolves
from .._wolves.start.fit_folder import ANCESTRY, Fitted, plain_values, without_file
from .counts.series import Series
from .particle_year import MORTALITY
from .priors import MAX_PACKS, PACK_SIZE, Priors, priors_of

USUAL_SCENARIO = "field"
_START = ("start.wolves", "start.packs", "start.fitted", "start.fitted_number")
# `removed` and `released` stand for the first two, and a survey changes no wolf.
_MODULES_LEFT_OUT = ("submodels.management", "plugins.translocation", "submodels.survey")


@dataclass(frozen=True)
class LifeCycle:
    """A scenario, made ready for a fit.

    Attributes:
        scenario: As it is stored: one variant, with no value for what is left to the fit.
        setup: What the particles live by.
        priors: What is fitted.
        own_keys: The dotted keys that the user has set.
        switched_off: The steps that the fit leaves out.
    """

    scenario: Scenario
    setup: Setup
    priors: Priors
    own_keys: frozenset[str]
    switched_off: list[str]

    def about(self) -> list[str]:
        """Sentences for the report."""
        told = (
            f"The life cycle and its other values are those of the scenario {self.scenario.name}."
        )
        arrivals = getattr(self.setup.steps.get("immigration"), "counts", ())
        told += " It lets wolves immigrate." if any(arrivals) else " No wolf immigrates."
        if self.switched_off:
            told += f" Left out, as the table stands for them: {', '.join(self.switched_off)}."
        return [told]

    def for_runs(self, last_year: int, columns: list[str]) -> Fitted:
        """What a run that starts from the fit needs to know."""
        changing = {*columns, *self.setup.by_year}
        values = {
            key: value
            for key, value in plain_values(self.setup).items()
            if key not in changing and key not in _START
        }
        priors = {k: without_file(d.written) for k, d in self.priors.draws.items() if d.written}
        own = sorted(self.own_keys & values.keys() - {ANCESTRY})
        return Fitted(last_year, columns, priors, values, own, list(self.setup.steps))


def load_life_cycle(
    name: str | PathLike[str] | None,
    series: Series,
    years: int,
    *,
    seed: int | None,
    settings: Mapping[str, Any],
    without: Iterable[str],
    plugins: Iterable[Plugin],
    variant: str | None,
) -> LifeCycle:
    """Loads the scenario with the counts as its start, and with their first year as year 0."""
    name = USUAL_SCENARIO if name is None else name
    for key in settings:
        if key in ("population", "years", "replicates", "start_year", *_START):
            raise InputError(f"{key} cannot be set: a forecast starts from the first count.")
    plugins = as_plugins(plugins)
    if (model := model_of(name, plugins)).name != Wolves.name:
        raise InputError(f"{name} is for the {model.name} model, and a forecast fits wolves.")
    loaded = load_scenario(
        name,
        seed=seed,
        settings={**settings, "start.wolves": 2, "start.packs": 1},
        without=without,
        plugins=plugins,
        variants=variant or (),
        quiet=True,
        to_be_fitted={MAX_PACKS: 30},
    )
    label = loaded.reference
    if len(loaded.setups) > 1:
        notice(f"Fitting the variant '{label}' only. Choose another with --variant.")
    given, own = loaded.setups[label], loaded.own_keys[label]
    if given.model.sites(given):
        raise InputError(
            f"{name} has a map or regions, but a forecast fits one population without."
        )
    if MORTALITY not in given.steps:
        raise InputError(
            f"A fit shifts the chances of the step '{MORTALITY}', so it needs that step."
        )
    off = [step for step, rule in given.steps.items() if _is_left_out(rule)]
    kept = [s for s, rule in given.steps.items() if s not in off and not isinstance(rule, Fit)]
    span = {"start_year": series.first_year, "years": series.last + years}
    setup = given.reordered(kept).with_values(span)
    setup.check()
    _check_that_odds_act(setup)
    priors = priors_of(given.reordered([s for s in given.steps if s not in off]), own, series)
    stored = given.left_open(({MAX_PACKS, PACK_SIZE} - own) | {*_START})
    scenario = replace(loaded, setups={label: stored}, description="")
    return LifeCycle(scenario, setup, priors, own, off)


def _is_left_out(step: Step) -> bool:
    """Deaths that are no effort, such as poaching, are not among the legal removals."""
    homes = {kind.__module__.removeprefix("wolfabm.") for kind in type(step).__mro__}
    return bool(homes.intersection(_MODULES_LEFT_OUT)) and getattr(step, "counts_as_effort", True)


def _check_that_odds_act(setup: Setup) -> None:
    """A user's own mortality may ignore the odds, and the fit would then be the prior."""
    start = WolfModel(setup.with_values({"start.wolves": 100, "start.packs": 20, MAX_PACKS: 40}))
    sizes = set()
    for shift in (-5, 5):
        model = start.fork()
        for _ in range(max(setup.steps[MORTALITY].from_year, 1)):
            model.population.scale_death_odds(odds_factor(shift))
            model.step()
        sizes.add(model.population.size)
    if len(sizes) == 1:
        raise InputError(
            f"A fit shifts the odds of death, but that changes nothing in the step '{MORTALITY}'. "
            "In a step of your own, choose who dies with pop.death_trials."
        )
