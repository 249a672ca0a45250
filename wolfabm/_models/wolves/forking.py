"""Copies a living model."""

from random import Random
from typing import TYPE_CHECKING, Any, TypeVar

import mesa
import numpy as np

from ..._core.stream import quick_stream
from .copier import Copier

if TYPE_CHECKING:
    from .model import WolfModel

Model = TypeVar("Model", bound="WolfModel")


def fork_of(model: Model, seed: int | None) -> Model:
    """A copy, which has new streams if it is given a seed."""
    copier, pop = Copier(), model.population
    twin = copier.twins[model] = object.__new__(type(model))
    memo = copier.memo
    for declared in pop._setup.steps.values():
        memo[id(declared)] = declared
    if seed is None:
        memo[id(model.rng)] = _copy_generator(model.rng)
    else:
        _give_new_streams(model, seed, memo)
    twin_pop = pop._fork(twin, copier)
    memo[id(model.history)] = list(map(dict.copy, model.history))
    _copy_mesas_parts(model, copier)
    twin.__dict__ = copier.entries(vars(model))
    twin_pop._fork_states(pop, copier)
    twin_pop.registry._kinship.finish_fork([*copier.twins.values(), *memo.values()])
    return twin


def _give_new_streams(model: "WolfModel", seed: int, memo: dict[int, Any]) -> None:
    # With the moment in their names, one seed used every year does not repeat a year's draws.
    stem = f"{seed}/{model.year}/{model._steps_done}/"
    for running in model._cycle:
        memo[id(running.rng)] = quick_stream(f"{stem}step/{running.name}")
    memo[id(model.registry._size_stream)] = quick_stream(f"{stem}model/pack size limits")
    random = memo[id(model.random)] = quick_stream(f"{stem}model/mesa", Random)
    memo[id(model.rng)] = np.random.default_rng(random.getrandbits(63))


def _copy_generator(rng: np.random.Generator) -> np.random.Generator:
    source = rng.bit_generator
    seeds = source.seed_seq
    bits = type(source)(np.random.SeedSequence(**seeds.state) if hasattr(seeds, "state") else 0)
    bits.state = source.state
    return np.random.Generator(bits)


def _copy_mesas_parts(model: "WolfModel", copier: Copier) -> None:
    """Short cuts for what `deepcopy` would take longer over than over all the wolves."""
    for part in vars(model).values():
        if type(part) is mesa.agent.AgentSet and not len(part):
            copier.memo[id(part)] = type(part)([], random=copier.copy(part.random))
        elif type(part) is mesa.DataCollector and id(part) not in copier.memo:
            collector = copier.memo[id(part)] = object.__new__(type(part))
            collector.__dict__ = copier.entries(vars(part))
