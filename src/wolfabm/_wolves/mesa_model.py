"""What makes the wolf model a Mesa model: its agent sets, its collector and `mesa.batch_run`."""

import multiprocessing
from collections.abc import Callable
from functools import cached_property, partial
from types import SimpleNamespace
from typing import Any, Self

import mesa
import numpy as np

from .._errors import InputError, notice
from .population.population import Population
from .population.wolf import Wolf

# These versions' batch_run reads as many records as there were steps, but year 0 has one too.
_BATCH_DROPS_A_RECORD = mesa.__version__.startswith(("3.3.", "3.4."))
_ADD_REPLICATES = (
    "In mesa.batch_run, leave out iterations and put replicates among the parameters, "
    'as in {"config": "alps", "replicate": range(4)}.'
)
_batch_runs: set[int] = set()


class MesaModel(mesa.Model):
    """Mesa learns of the wolves when its agent sets are first read, and is kept up from then on.

    `mesa.batch_run` does not announce itself. A model takes itself for a run of a batch if it
    got every argument by name, and was asked whether it is `running` before its first step.
    """

    population: Population
    history: list[dict[str, float | None]]
    _make_rng: Callable[[], np.random.Generator]
    _registered: dict[int, Wolf] | None = None
    _other_agents = 0
    _collector: mesa.DataCollector | None = None
    _collector_is_users = False
    _collected_year: int | None = None
    _last_record_is_automatic = False
    #: Its arguments and seed as text, for as long as it may be a run of a batch.
    _call: str | None = None
    _is_in_batch = _is_checked_for_twins = _has_own_seed = _steps_count_the_start = False
    _running = True

    def __new__(cls, *by_position: Any, **by_name: Any) -> Self:
        model = super().__new__(cls)
        if not by_position:
            model._call, model._has_own_seed = f"{cls}{by_name}", "replicate" in by_name
        return model

    @cached_property
    def rng(self) -> np.random.Generator:
        """Mesa's numpy generator, from which no step draws. A fork makes its own on first use."""
        return self._make_rng()

    @property
    def running(self) -> bool:
        """False once the scenario's last year is counted."""
        self._is_in_batch |= self._call is not None and not self.steps
        has_ended = self._is_in_batch and not self._running
        if has_ended and _BATCH_DROPS_A_RECORD and not self._steps_count_the_start:
            self._collect_year()
            self._steps_count_the_start = True
            self.steps += 1
        return self._running

    @running.setter
    def running(self, value: bool) -> None:
        self._running = value

    def run_model(self) -> None:
        """Runs the years that are left."""
        self._leave_batch()
        super().run_model()

    @property
    def datacollector(self) -> mesa.DataCollector:
        """The census as Mesa's collector, from year 0.

        Assign your own to replace it. It is then collected once a year, from the year that was
        last counted. If you call its `collect` yourself, that is the year's record.
        """
        if self._is_in_batch and not self._is_checked_for_twins:
            self._check_for_twins()
        if self._collector is None:
            reporters = {name: Fixed(_latest, name) for name in self.history[0]}
            self._collector = mesa.DataCollector(model_reporters=reporters)
            for year, row in enumerate(self.history):
                past = SimpleNamespace(steps=year, time=float(year), history=[row])
                self._collector.collect(past)
        return self._collector

    @datacollector.setter
    def datacollector(self, collector: mesa.DataCollector | None) -> None:
        if collector is self._collector:
            return
        self._collector, self._collector_is_users = collector, collector is not None
        self._collected_year, self._last_record_is_automatic = None, False
        if collector is not None:
            collector.collect = partial(_collect_on_request, collector)
            # After a subclass's whole step, which may set what the reporters read.
            self.__dict__["step"] = partial(self._step_and_collect, self.step)

    @property
    def agents(self) -> Any:
        """Mesa's set of all agents: the living wolves, and any that you have added."""
        self._register_living()
        return super().agents

    @property
    def agent_types(self) -> list[type]:
        """The classes of those agents."""
        self._register_living()
        return super().agent_types

    @property
    def agents_by_type(self) -> Any:
        """Mesa's set of agents for each of those classes."""
        self._register_living()
        return super().agents_by_type

    def register_agent(self, agent: mesa.Agent) -> None:
        """Adds an agent. Wolves are numbered from 1 up, so your own agents get -1, -2 and so on.

        Args:
            agent: The agent, whose `mesa.Agent.__init__` makes this call.
        """
        number = agent.unique_id
        if not isinstance(agent, Wolf) and not (isinstance(number, int) and number < 0):
            self._other_agents += 1
            number = -self._other_agents
        super().register_agent(agent)
        agent.unique_id = number  # Mesa 3.5 hands out an id of its own.

    def remove_all_agents(self) -> None:
        """Removes every agent. The wolves die, with the cause "removed"."""
        self._register_living()
        super().remove_all_agents()

    def _register_living(self) -> None:
        if not hasattr(self, "population"):
            return  # Mesa is still setting itself up.
        registered = self._registered = self._registered or {}
        for wolf in [wolf for wolf in registered.values() if not wolf.is_alive]:
            self._unregister(wolf)
        for wolf in self.population.wolves:
            if wolf.unique_id not in registered:
                registered[wolf.unique_id] = wolf
                self.register_agent(wolf)

    def _unregister(self, wolf: Wolf) -> None:
        if self._registered and self._registered.pop(wolf.unique_id, None):
            self.deregister_agent(wolf)

    def _step_and_collect(self, step: Callable[[], None]) -> None:
        self._collect_year()
        step()
        self._collect_year()

    def _collect_year(self) -> None:
        """Gives a user's collector the year that was last counted, unless it has it."""
        if self._collector_is_users and self._collected_year != len(self.history) - 1:
            self._collector.collect(self)  # type: ignore[union-attr]
            self._last_record_is_automatic = True

    def _collects_into(self, collector: mesa.DataCollector) -> bool:
        return self._collector is collector

    def _after_census(self) -> None:
        if self._steps_count_the_start:  # It was stepped on past its end.
            self.steps -= 1
            self._steps_count_the_start = False
            self._leave_batch()
        self._last_record_is_automatic = False
        if self._collector is not None and not self._collector_is_users:
            self._collector.collect(self)

    def _note_seed(self, seed: int, replicate: int, is_chosen: bool) -> None:
        if self._call is not None:
            self._has_own_seed |= is_chosen
            self._call += f"{seed}/{replicate}"

    def _leave_batch(self) -> None:
        self._call, self._is_in_batch = None, False

    def _check_for_twins(self) -> None:
        is_twin = hash(self._call) in _batch_runs
        _batch_runs.add(hash(self._call))
        # A worker cannot know what the others have run.
        if not self._has_own_seed and (is_twin or multiprocessing.parent_process()):
            raise InputError(
                "Runs with the same parameters all take the scenario's seed, and so give the same "
                f"results. {_ADD_REPLICATES} For a single run, give replicate=0."
            )
        self._is_checked_for_twins = True
        if is_twin:
            notice(
                "This run repeats an earlier one, with the same parameters, seed and replicate, "
                f"so its results are the same. {_ADD_REPLICATES}"
            )


def _collect_on_request(collector: mesa.DataCollector, model: Any) -> None:
    """A record that the user asks for takes the place of the model's own of that year."""
    if isinstance(model, MesaModel) and model._collects_into(collector):
        if model._last_record_is_automatic:
            for values in collector.model_vars.values():
                values.pop()
        model._collected_year, model._last_record_is_automatic = len(model.history) - 1, False
    type(collector).collect(collector, model)


class Fixed(partial[Any]):
    """A function with arguments that never change. Unlike a lambda, it can be pickled."""

    def __deepcopy__(self, memo: Any) -> "Fixed":
        return self


def _latest(column: str, model: MesaModel) -> float | None:
    return model.history[-1][column]
