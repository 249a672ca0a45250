"""One replicate of the wolf model, as a Mesa model."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from os import PathLike
from types import SimpleNamespace
from typing import Any

import mesa
import numpy as np

from ..._core.catalogue import Plugin
from ..._core.setup import Setup
from ..._core.step import Step
from ..._errors import InputError
from ..._scenario.scenario import load_scenario
from .census import take_census
from .garbage import gc_paused
from .population import Population
from .start import populate, starting_population
from .tables import WolfSettings
from .wolf import Wolf


class WolfModel(mesa.Model):
    """A population that `step()` takes through one year.

    `config` is a scenario's name or path, and `rng` the seed (the scenario's, if left out). The
    model lives exactly as that `replicate` of that `variant` does in `wolfabm.run`. `settings`
    changes parameters by dotted key, as `--set` does.
    """

    def __init__(
        self,
        config: str | PathLike[str] | Setup = "alps",
        *,
        rng: Any = None,
        replicate: int = 0,
        variant: str | None = None,
        settings: Mapping[str, Any] | None = None,
        without: Iterable[str] = (),
        population: str | PathLike[str] | None = None,
        plugins: Iterable[Plugin] = (),
        keep_events: bool = True,
    ) -> None:
        self._registered: dict[int, Wolf] | None = None
        setup = _setup(
            config, variant, _seed(rng), settings, without, population=population, plugins=plugins
        )._for_replicate(replicate)
        # Mesa's own generators are left to users' code; no step draws from them.
        super().__init__(rng=setup.stream(replicate, "mesa").getrandbits(63))
        self.setup = setup
        self.population = Population(self, setup, replicate, keep_events)
        self.registry = self.population.registry
        populate(self.population, starting_population(setup), setup.stream(replicate, "start"))
        self.population._step = "user"
        #: The census of each year so far, as column -> value.
        self.history: list[dict[str, float | None]] = []
        self._cycle = setup.start_steps(replicate)
        self._counting = [running for running in self._cycle if running.step.census_columns]
        self._steps_done: int | None = None  # None between years
        self._collector: mesa.DataCollector | None = None
        self._close_year()

    @property
    def year(self) -> int:
        return self.population.year

    @property
    def life_cycle(self) -> dict[str, Step]:
        """The steps in their order, by name."""
        return {running.name: running.step for running in self._cycle}

    @property
    def next_step(self) -> str | None:
        """The name of the step that `advance` would run."""
        return self._cycle[self._steps_done or 0].name if self._cycle else None

    def step(self) -> None:
        """Runs a year, or the rest of one that `advance` began, and takes the census."""
        with gc_paused():
            self._run_steps(len(self._cycle))
            self._close_year()

    def advance(self) -> None:
        """Runs one step of the life cycle. The census follows the year's last."""
        upcoming = (self._steps_done or 0) + 1
        if upcoming >= len(self._cycle):
            self.step()
        else:
            self._run_steps(upcoming)

    def _run_steps(self, until: int) -> None:
        pop = self.population
        if self._steps_done is None:
            pop._start_year()
        for running in self._cycle[self._steps_done or 0 : until]:
            pop._step = running.name
            running.run(pop, pop.year)
        pop._step = "user"  # Whatever happens between steps.
        self._steps_done = until
        if self._registered is not None:
            self._register_living()

    def _close_year(self) -> None:
        pop = self.population
        row: dict[str, float | None] = dict.fromkeys(pop._column_names, 0)
        row.update(pop._tallies)
        row |= take_census(pop, bool(self.history and self.history[-1]["extinct"]))
        for running in self._counting:
            row |= running.census(pop, pop.year)
        self.history.append(row)
        self._steps_done = None
        self.running = pop.year < self.setup.settings.years
        if self._collector is not None:
            self._collector.collect(self)

    @cached_property
    def datacollector(self) -> mesa.DataCollector:
        """The census as Mesa's collector, from year 0. Assign your own to replace it."""
        reporters = {name: _reporter(name) for name in self.history[0]}
        self._collector = mesa.DataCollector(model_reporters=reporters)
        for year, row in enumerate(self.history):
            self._collector.collect(SimpleNamespace(steps=year, time=float(year), history=[row]))
        return self._collector

    # Mesa learns of the wolves when its agent sets are first read, and is kept up from then on.

    @property
    def agents(self) -> Any:
        self._register_living()
        return super().agents

    @property
    def agent_types(self) -> list[type]:
        self._register_living()
        return super().agent_types

    @property
    def agents_by_type(self) -> Any:
        self._register_living()
        return super().agents_by_type

    def remove_all_agents(self) -> None:
        self._register_living()
        super().remove_all_agents()

    def _register_living(self) -> None:
        if not hasattr(self, "population"):
            return  # Mesa is still setting itself up.
        registered = self._registered = self._registered or {}
        for wolf in [wolf for wolf in registered.values() if not wolf.is_alive]:
            self._unregister(wolf)
        for wolf_id, wolf in self.population._wolves.items():
            if wolf_id not in registered:
                registered[wolf_id] = wolf
                self.register_agent(wolf)
                wolf.unique_id = wolf_id  # Mesa 3.5 hands out an id of its own.

    def _unregister(self, wolf: Wolf) -> None:
        if self._registered and self._registered.pop(wolf.unique_id, None):
            self.deregister_agent(wolf)


def _reporter(column: str) -> Any:
    return lambda model: model.history[-1][column]


def _seed(rng: Any) -> Any:
    """Mesa passes a generator or a seed sequence, and Solara the digits as text."""
    if isinstance(rng, np.random.Generator | np.random.BitGenerator | np.random.SeedSequence):
        return int(np.random.default_rng(rng).integers(2**63))
    return rng


def _setup(
    config: str | PathLike[str] | Setup,
    variant: str | None,
    seed: Any,
    settings: Mapping[str, Any] | None,
    without: Iterable[str],
    **more: Any,
) -> Setup:
    if isinstance(config, Setup):
        if variant or without or any(more.values()):
            raise InputError("A resolved set-up takes only rng, replicate and settings.")
        changes = {**(settings or {}), **({} if seed is None else {"seed": seed})}
        setup = config.with_values(changes) if changes else config
    else:
        scenario = load_scenario(
            config, seed=seed, settings=settings, without=without, variants=variant or (), **more
        )
        setup = scenario.setup()
    if not isinstance(setup.settings, WolfSettings):
        raise InputError(f"{config} is for the {setup.model.name} model. Use wolfabm.run for it.")
    return setup
