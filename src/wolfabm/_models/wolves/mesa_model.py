"""What makes the wolf model a Mesa model: its agent sets, its collector and `mesa.batch_run`."""

import inspect
import multiprocessing
import sys
from collections.abc import Callable
from functools import cached_property, partial
from types import FrameType, SimpleNamespace
from typing import Any

import mesa
import numpy as np

from ..._errors import notice
from .population import Population
from .wolf import Wolf


class MesaModel(mesa.Model):
    """Mesa learns of the wolves when its agent sets are first read, and is kept up from then on."""

    population: Population
    history: list[dict[str, float | None]]
    _make_rng: Callable[[], np.random.Generator]
    _registered: dict[int, Wolf] | None = None
    _collector: mesa.DataCollector | None = None

    @cached_property
    def rng(self) -> np.random.Generator:
        """Mesa's numpy generator, from which no step draws. A fork makes its own on first use."""
        return self._make_rng()

    @cached_property
    def datacollector(self) -> mesa.DataCollector:
        """The census as Mesa's collector, from year 0. Assign your own to replace it."""
        reporters = {name: Fixed(_latest, name) for name in self.history[0]}
        self._collector = mesa.DataCollector(model_reporters=reporters)
        for year, row in enumerate(self.history):
            self._collector.collect(SimpleNamespace(steps=year, time=float(year), history=[row]))
        return self._collector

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
            if (wolf_id := wolf.unique_id) not in registered:
                registered[wolf_id] = wolf
                self.register_agent(wolf)
                wolf.unique_id = wolf_id  # Mesa 3.5 hands out an id of its own.

    def _unregister(self, wolf: Wolf) -> None:
        if self._registered and self._registered.pop(wolf.unique_id, None):
            self.deregister_agent(wolf)

    def _serve_batch_run(self, rng: Any, replicate: int) -> None:
        """Only the calling frame tells a run of a batch from a model that is built on purpose."""
        frame: FrameType | None = sys._getframe(1)
        while frame is not None and frame.f_code.co_name == "__init__":
            frame = frame.f_back
        if frame is None or frame.f_globals.get("__name__") != "mesa.batchrunner":
            return
        if _is_twin(frame, rng, replicate):
            notice(
                "mesa.batch_run is repeating one run: every iteration has the same seed, and so "
                "the same results. In place of iterations, put replicates among the parameters, "
                'as in {"config": "alps", "replicate": range(3)}.'
            )
        if not hasattr(mesa.DataCollector(), "_collection_steps"):
            self.__dict__["step"] = partial(self._step_and_count_the_start, self.step)
            self._count_the_start()

    def _step_and_count_the_start(self, step: Any) -> None:
        step()
        self._count_the_start()

    def _count_the_start(self) -> None:
        """Mesa 3.3's batch reads as many records as there were steps, but year 0 has one too."""
        if not self.running:
            records = self.datacollector.model_vars.values()
            if min(map(len, records), default=0) > self.steps:
                self.steps += 1


def _is_twin(frame: FrameType, rng: Any, replicate: int) -> bool:
    """Whether an earlier run of the batch was this very run."""
    given = frame.f_locals.get("kwargs", {})
    if rng is not given.get("rng") or replicate != given.get("replicate", 0):
        return False  # A subclass chooses for itself.
    is_repeat = frame.f_locals.get("iteration", 0) > 0
    if "rng" in inspect.signature(mesa.batch_run).parameters:
        # From Mesa 3.4 on each iteration may have a seed, which replaces any among the parameters.
        batch = frame.f_back.f_locals if frame.f_back else {}
        return rng is None and (is_repeat or "rng" in batch.get("parameters", ()))
    # A generator gives a new seed each time, unless each run gets a copy of it.
    moves_on = isinstance(rng, np.random.Generator) and not multiprocessing.parent_process()
    return is_repeat and not moves_on


class Fixed(partial[Any]):
    """A function with arguments that never change. Unlike a lambda, it can be pickled."""

    def __deepcopy__(self, memo: Any) -> "Fixed":
        return self


def _latest(column: str, model: MesaModel) -> float | None:
    return model.history[-1][column]
