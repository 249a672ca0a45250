"""Finds models and steps by name: in entry points, in plugin files, or handed in as classes."""

import hashlib
import inspect
import sys
from collections.abc import Iterable, Mapping
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from os import PathLike
from types import ModuleType
from typing import Any

from .._errors import InputError, suggest
from .._io.source import InputFile
from .assumption import Assumption
from .failures import describe_failure
from .model_type import ModelType
from .outputs import Column
from .parameters import snake_case
from .regions import REGIONS
from .step import Step

Plugin = str | PathLike[str] | InputFile | type
DEFAULT_MODEL = "wolf"
PLACEMENT_KEYS = ("after", "before", "use")


def as_plugins(given: Iterable[Plugin] | Plugin) -> list[Plugin]:
    """One plugin or several, as a list that can be read more than once."""
    return [given] if isinstance(given, str | PathLike | InputFile | type) else list(given)


class Catalogue:
    """An entry point is imported only when it is asked for, so a broken one stops nobody else."""

    def __init__(self, plugins: Iterable[Plugin] | Plugin = ()) -> None:
        self.files: list[InputFile] = []
        self._classes: dict[type, str] = {}
        for plugin in as_plugins(plugins):
            if isinstance(plugin, type):
                if not _is_usable(plugin):
                    raise InputError(f"{plugin.__name__} is no step. {_HOW_TO_WRITE_A_STEP}")
                self._classes[plugin] = f"the class {plugin.__name__}"
            elif (file := InputFile.read(plugin)).content not in [f.content for f in self.files]:
                self.files.append(file)
                self._classes |= dict.fromkeys(_classes_in(file), file.path)

    def model_names(self) -> list[str]:
        return list(self._model_offers())

    def model(self, name: str) -> ModelType:
        offers = self._model_offers()
        if name not in offers:
            raise InputError(f"there is no model '{name}'. {suggest(name, offers)}")
        return _load("model", name, offers[name], ModelType)()

    def steps(self, model: ModelType) -> "StepShelf":
        offers: dict[str, dict[str, Any]] = {}
        for kind in model.steps:
            offers[snake_case(kind.__name__)] = {f"the {model.name} model": kind}
        for entry in _entry_points("wolfabm.submodels"):
            owner, _, name = entry.name.rpartition(".")
            if (owner or DEFAULT_MODEL) == model.name:
                offers.setdefault(name, {})[entry.value] = entry
        shelf = StepShelf(model, offers)
        for given, origin in self._classes.items():
            if issubclass(given, model.step_base):
                name = snake_case(given.__name__)
                offers.setdefault(name, {})[origin] = given
                shelf.handed_in.append(name)
        # A user who hands in a step expects it to be used, so a clash cannot wait.
        for name in shelf.handed_in:
            shelf.get(name)
        return shelf

    def _model_offers(self) -> dict[str, dict[str, Any]]:
        offers: dict[str, dict[str, Any]] = {}
        for entry in _entry_points("wolfabm.models"):
            offers.setdefault(entry.name, {})[entry.value] = entry
        for given, origin in self._classes.items():
            if issubclass(given, ModelType):
                offers.setdefault(given.name, {})[origin] = given
        return offers


class StepShelf:
    """The steps that one model can use."""

    def __init__(self, model: ModelType, offers: dict[str, dict[str, Any]]) -> None:
        self.handed_in: list[str] = []
        self._model = model
        self._offers = offers
        self._loaded: dict[str, type[Step]] = {}

    def __contains__(self, name: str) -> bool:
        return name in self._offers

    def names(self) -> list[str]:
        return list(dict.fromkeys([*self._model.life_cycle, *self._offers]))

    def get(self, name: str) -> type[Step]:
        if name not in self._loaded:
            kind = _load("step", name, self._offers[name], self._model.step_base)
            if flaw := _flaw_in(kind, self._model):
                raise InputError(f"step '{name}' {flaw}")
            self._loaded[name] = kind
        return self._loaded[name]


def import_plugin(file: InputFile) -> ModuleType:
    """Runs a plugin's source once a process, under a name that is the same in every worker."""
    name = f"_wolfabm_plugin_{hashlib.sha256(file.content).hexdigest()[:16]}"
    if name not in sys.modules:
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = file.path
        try:
            exec(compile(file.content, file.path, "exec"), vars(module))
        except (Exception, SystemExit) as error:
            del sys.modules[name]
            raise InputError(
                f"{file.path}: the plugin failed to load: {describe_failure(error)}"
            ) from None
    return sys.modules[name]


_HOW_TO_WRITE_A_STEP = (
    "A step derives from wolfabm.SubModel and has a method step(self, pop, rng). "
    "`wolfabm new plugin NAME` writes one."
)


def _classes_in(file: InputFile) -> list[type]:
    module = import_plugin(file)
    found = [
        value
        for name, value in vars(module).items()
        if _is_usable(value) and value.__module__ == module.__name__ and not name.startswith("_")
    ]
    if not found:
        raise InputError(f"{file.path} defines no step. {_HOW_TO_WRITE_A_STEP}")
    return found


def _flaw_in(kind: type[Step], model: ModelType) -> str | None:
    reserved = {*PLACEMENT_KEYS, REGIONS} if model.regional_keys else set(PLACEMENT_KEYS)
    for key in sorted(reserved & kind.model_fields.keys()):
        return f"has a parameter '{key}', which scenarios reserve. Rename it."
    if "__init__" in vars(kind):
        return "defines __init__. Declare parameters with Field, and state as `_count: int = 0`."
    columns = kind.census_columns
    if not isinstance(columns, Mapping) or not all(
        isinstance(name, str) and isinstance(column, str | Column)
        for name, column in columns.items()
    ):
        return 'needs census_columns in the form {"column": "Its label"}.'
    if not isinstance(kind.assumes, tuple | list) or not all(
        isinstance(each, Assumption) for each in kind.assumes
    ):
        return "needs assumes in the form (Assumption(...),). Rename it if it means something else."
    return None


def _is_usable(value: Any) -> bool:
    if not inspect.isclass(value):
        return False
    return issubclass(value, ModelType) or (issubclass(value, Step) and value.step is not Step.step)


@cache
def _entry_points(group: str) -> tuple[EntryPoint, ...]:
    return tuple(entry_points(group=group))


def _load(what: str, name: str, offers: dict[str, Any], base: type) -> Any:
    if len(offers) > 1:
        raise InputError(
            f"two {what}s are named '{name}', from {' and from '.join(offers)}. "
            "Rename or remove one."
        )
    ((origin, offer),) = offers.items()
    try:
        # Once Dask has imported the importlib_metadata backport, entry points are of its class.
        loaded = offer if isinstance(offer, type) else offer.load()
    except (Exception, SystemExit) as error:
        raise InputError(
            f"{what} '{name}' ({origin}) failed to load: {type(error).__name__}: {error}. "
            "Repair or reinstall its package."
        ) from None
    if not (_is_usable(loaded) and issubclass(loaded, base)):
        raise InputError(
            f"{what} '{name}' ({origin}) is not a working subclass of {base.__name__}."
        )
    return loaded
