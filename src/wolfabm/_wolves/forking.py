"""Copies a living model, changes one in place, and frees one."""

from collections.abc import Mapping
from copy import deepcopy
from random import Random
from typing import TYPE_CHECKING, Any, TypeVar

import mesa
import numpy as np

from .._core.regions import has_regional_values
from .._core.setup import Setup
from .._core.stream import fork_stream
from .._core.whole_numbers import as_whole
from .._errors import InputError
from .._io.source import READING_OPTIONS
from .gives_genes import GivesGenes
from .mesa_model import Fixed
from .parameters import Start
from .population.copier import Copier
from .space.land import check_land, land_for

if TYPE_CHECKING:
    from .model import WolfModel

Model = TypeVar("Model", bound="WolfModel")

_SETTLED_AT_THE_START = ("population", "columns", *READING_OPTIONS, "start_year", "q_values")


def fork_of(model: Model, rng: Any, settings: Mapping[str, Any] | None) -> Model:
    """See `WolfModel.fork`."""
    setup, streams = _prepare(model, rng, settings)
    twin = _copy(model, streams)
    _apply(twin, setup, streams)
    return twin


def change(model: "WolfModel", rng: Any = None, settings: Mapping[str, Any] | None = None) -> None:
    """Makes a model into what its `fork` with these arguments would be, and spares the copy."""
    setup, streams = _prepare(model, rng, settings)
    if streams:
        if places := model.population._places:
            places.stream = streams.pop()
        *of_steps, model.registry._size_stream, mesas = streams
        for running, stream in zip(model._cycle, of_steps, strict=True):
            running.rng = stream
        model.random.setstate(mesas.getstate())  # Mesa's agent sets hold it too.
    _apply(model, setup, streams)


def discard(model: "WolfModel") -> None:
    """Frees a model now, not at the next search for cycles. It cannot be used again."""
    model.population._discard()
    model.__dict__.clear()


def seed_from(rng: Any) -> Any:
    """Mesa passes a generator or a seed sequence, Solara digits as text, and R a float."""
    if isinstance(rng, (np.random.Generator, np.random.BitGenerator, np.random.SeedSequence)):
        return int(np.random.default_rng(rng).integers(2**63))
    if rng is not None and not str(rng := as_whole(rng)).strip().isdecimal():
        raise InputError(f"rng is {rng!r}. Give a whole number from 0, or a numpy generator.")
    return None if rng is None else int(rng)


def _prepare(
    model: "WolfModel", rng: Any, settings: Mapping[str, Any] | None
) -> tuple[Setup, list[Any]]:
    """The checked set-up, and any new streams: the steps', the size limits', Mesa's, a map's."""
    if model.population._log.step != "user":
        raise ValueError("a model forks between its steps, not within one or after one failed")
    for key in settings or ():
        if key == "seed":
            raise InputError("A fork takes its seed as rng, as in model.fork(rng=2).")
        name = key.partition(".")[0]
        if name in _SETTLED_AT_THE_START or isinstance(model.setup.tables.get(name), Start):
            raise InputError(f"{key} belongs to the start of a run. A fork cannot change it.")
    setup = model.setup.with_values(settings) if settings else model.setup
    if settings:
        _check_land_stays(model, setup)
        for name, step in model.setup.steps.items():
            if isinstance(step, GivesGenes):
                step.check_fork(setup.steps[name])
    if rng is None:
        return setup, []
    seed = seed_from(rng)
    # With the moment in their names, one seed used every year does not repeat a year's draws.
    stem = f"{seed}/{model.year}/{model._steps_done}/"
    return setup, [
        *[fork_stream(f"{stem}step/{running.name}") for running in model._cycle],
        fork_stream(f"{stem}model/pack size limits"),
        fork_stream(f"{stem}model/mesa", Random),
        *([fork_stream(f"{stem}model/places")] if model.population._places else ()),
    ]


def _check_land_stays(model: "WolfModel", setup: Setup) -> None:
    land = land_for(setup)
    if (land.sites if land else ()) != model.population.sites:
        raise InputError("A fork cannot change the map, or which regions there are.")
    if land or has_regional_values(setup):
        check_land(setup)


def _apply(model: "WolfModel", setup: Setup, streams: list[Any]) -> None:
    if streams:
        model.__dict__.pop("rng", None)
        model._make_rng = Fixed(np.random.default_rng, model.random.getrandbits(63))
    if setup is not model.setup:
        if setup.settings.years != model.setup.settings.years:
            model.running = model._steps_done is not None or model.year < setup.settings.years
        model.setup = setup
        model._adopt(setup.in_year(model.year))


def _copy(model: Model, streams: list[Any]) -> Model:
    copier, pop, parts = Copier(), model.population, vars(model).copy()
    twin = copier.twins[model] = object.__new__(type(model))
    memo, generator = copier.memo, parts.pop("rng", None)
    for fixed in (*pop._setup.steps.values(), parts.get("_make_rng")):
        memo[id(fixed)] = fixed
    old = [*[running.rng for running in model._cycle], model.registry._size_stream, model.random]
    old += [pop._places.stream] if pop._places else []
    memo.update(zip(map(id, old), streams, strict=False))
    twin_pop = pop._fork(twin, copier)
    memo[id(model.history)] = list(map(dict.copy, model.history))
    _copy_mesas_parts(parts, copier)
    twin.__dict__ = copier.entries(parts)
    twin._leave_batch()
    twin_pop._fork_states(pop, copier)
    twin_pop.registry._kinship.finish_fork([*copier.twins.values(), *memo.values()])
    if generator is not None and not streams:
        if id(generator) in memo or not isinstance(generator, np.random.Generator):
            twin.rng = deepcopy(generator, memo)
        else:
            bits = generator.bit_generator
            seeds = getattr(bits.seed_seq, "state", {})
            twin._make_rng = Fixed(_generator, type(bits), seeds, bits.state)
    return twin


def _generator(kind: type, seeds: dict[str, Any], state: dict[str, Any]) -> np.random.Generator:
    bits = kind(np.random.SeedSequence(**seeds))
    bits.state = state
    return np.random.Generator(bits)


def _copy_mesas_parts(parts: dict[str, Any], copier: Copier) -> None:
    """Short cuts for what `deepcopy` would take longer over than over all the wolves."""
    for part in parts.values():
        kind = type(part)
        if kind is _AGENT_SET and not len(part):
            copier.memo[id(part)] = kind([], random=copier.copy(part.random))
        elif kind is mesa.DataCollector and id(part) not in copier.memo:
            collector = copier.memo[id(part)] = object.__new__(kind)
            collector.__dict__ = copier.entries(vars(part))


_AGENT_SET = mesa.agent.AgentSet
