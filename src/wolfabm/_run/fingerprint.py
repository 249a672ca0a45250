"""Everything that fixes a study's results, so that two different ones are never joined.

Each key completes the sentence "it was made with another ...".
"""

import ast
import hashlib
import inspect
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder
from importlib.metadata import packages_distributions, version
from importlib.util import find_spec, resolve_name
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

from .._core.catalogue import import_plugin
from .._io.source import InputFile
from .._scenario.scenario import Scenario
from .record import LIBRARIES, StudyRecord

_DIGEST = "sha256:"
_NO_SOURCE = "no source"
_PLAIN = (bool, int, float, str, bytes)


def fingerprint(
    record: StudyRecord,
    scenario: Scenario | None,
    inputs: Iterable[InputFile],
    options: Mapping[str, object],
) -> dict[str, str]:
    """It leaves out the number of replicates, so that a run can be extended."""
    variants = [
        (label, list(v.steps.items()), sorted(i for i in v.values.items() if i[0] != "replicates"))
        for label, v in record.variants.items()
    ]
    found = {f"version of {name}": number for name, number in record.versions.items()}
    found |= {"scenario": digest(repr(variants).encode())}
    found |= {f"value of {name}": _short(value) for name, value in options.items()}
    for file in inputs:
        key = f"input file ({file.name})"
        reading = digest(file.content), file.sheet, file.encoding
        found[key] = digest(found.get(key, "").encode() + repr(reading).encode())
    if scenario is not None:
        found |= _Code(scenario).found
    return found | {"build of wolfabm": _own_code()}


def difference(earlier: StudyRecord, now: StudyRecord) -> str | None:
    """The first thing that the earlier study had otherwise."""
    if earlier.study != now.study:
        return f"command ({earlier.study})"
    for what in now.fingerprint | earlier.fingerprint:
        old, new = earlier.fingerprint.get(what, "none"), now.fingerprint.get(what, "none")
        if new == _NO_SOURCE:
            return what
        if old != new and what == "scenario":
            return what + _scenario_difference(earlier, now)
        if old != new:
            return what if _DIGEST in old + new else f"{what} ({old}, now {new})"
    return None


def lacks_source(record: StudyRecord) -> bool:
    """Whether it runs code whose changes could not be noticed, as that typed at a prompt."""
    return _NO_SOURCE in record.fingerprint.values()


def digest(content: bytes) -> str:
    return _DIGEST + hashlib.sha256(content).hexdigest()


def _short(value: object) -> str:
    text = str(value)
    return text if len(text) <= 80 else digest(text.encode())


def _scenario_difference(earlier: StudyRecord, now: StudyRecord) -> str:
    if list(earlier.variants) != list(now.variants):
        return " (the variants differ)"
    for old, new in zip(earlier.variants.values(), now.variants.values(), strict=True):
        if list(old.steps.items()) != list(new.steps.items()):
            return " (the life cycle differs)"
        for key in old.values | new.values:
            if key != "replicates" and old.values.get(key) != new.values.get(key):
                return f" ({key} was {old.values.get(key, 'not set')})"
    return ""


@cache
def _own_code() -> str:
    """The version stays the same between releases, though the code moves."""
    specs = [find_spec(f"wolfabm{part}") for part in ("", ".submodels", ".plugins")]
    folders = [Path(spec.origin).parent for spec in specs if spec and spec.origin]
    sources = {path.read_bytes() for folder in folders for path in folder.rglob("*.py")}
    return digest(b"".join(sorted(sources)))


class _Code:
    """The source of the plugins and of their local modules, and their libraries' versions."""

    def __init__(self, scenario: Scenario) -> None:
        self.found: dict[str, str] = {}
        self._seen: set[object] = set()
        self._plugins = {import_plugin(file).__name__: file for file in scenario.catalogue.files}
        steps = [step for setup in scenario.setups.values() for step in setup.steps.values()]
        kinds = dict.fromkeys(map(type, (scenario.model, *steps)))
        # An installed package of steps is read as a user's own files are.
        self._own_packages = {kind.__module__.partition(".")[0] for kind in kinds}
        for name in self._plugins:
            self._module(name)
        for kind in kinds:
            self._value(kind)

    def _module(self, name: str) -> None:
        top = name.partition(".")[0]
        if name in self._seen or top in (*sys.stdlib_module_names, "wolfabm", *LIBRARIES):
            return
        self._seen.add(name)
        if plugin := self._plugins.get(name):
            key, source, package = f"plugin ({plugin.name})", plugin.content, ""
        elif (spec := _spec(name)) is None or not Path(spec.origin or "").is_file():
            return
        elif top not in self._own_packages and (libraries := _libraries(top, spec)):
            self.found |= {f"version of {library}": version(library) for library in libraries}
            return
        else:
            key, source = f"version of the module {name}", Path(str(spec.origin)).read_bytes()
            package = spec.parent or ""
        self.found[key] = digest(self.found.get(key, "").encode() + source)
        for imported in _imports(source, package):
            self._module(imported)
        # These show the modules that it loaded by other means.
        for value in list(vars(sys.modules[name]).values()) if name in sys.modules else ():
            if isinstance(value, ModuleType | FunctionType | type):
                self._value(value)

    def _value(self, value: Any) -> None:
        if isinstance(value, ModuleType):
            if (path := Path(getattr(value, "__file__", None) or "")).is_file():
                if value.__name__ in sys.modules:
                    self._module(value.__name__)
                else:
                    self.found[f"version of the module {path.stem}"] = digest(path.read_bytes())
        elif value.__module__ != "__main__" and "<locals>" not in value.__qualname__:
            self._module(value.__module__ or "builtins")
        elif value not in self._seen and not value.__module__.startswith("wolfabm."):
            self._seen.add(value)
            self._in_script(value)

    def _in_script(self, value: type | FunctionType) -> None:
        """Of a script or notebook only what a step names counts, so the rest may be edited."""
        key = f"plugin ({value.__qualname__})"
        used: list[Any] = [*getattr(value, "__bases__", ())]
        members = vars(value).values() if isinstance(value, type) else [value]
        for function in filter(inspect.isfunction, (getattr(m, "__func__", m) for m in members)):
            try:
                source = _source_of(function)
            except (OSError, SyntaxError):
                if function.__name__.startswith("__"):  # Such as a dataclass writes for itself.
                    continue
                self.found[key] = _NO_SOURCE
                return
            used += [source, *_globals_named(source, inspect.unwrap(function).__globals__)]
            for imported in _imports(source.encode(), ""):
                self._module(imported)
        self.found[key] = digest(repr([each for each in used if _is_plain(each)]).encode())
        for each in used:
            if isinstance(each, ModuleType | FunctionType | type):
                self._value(each)


def _is_plain(value: object) -> bool:
    return isinstance(value, _PLAIN) or (isinstance(value, tuple) and all(map(_is_plain, value)))


def _source_of(function: FunctionType) -> str:
    """Without its comments, and as a statement that stands alone."""
    source = inspect.getsource(function)
    return ast.unparse(ast.parse(f"if True:\n{source}" if source[0].isspace() else source))


def _globals_named(source: str, known: Mapping[str, Any]) -> list[Any]:
    nodes = list(ast.walk(ast.parse(source)))
    names = [node for node in nodes if isinstance(node, ast.Name)]
    local = {name.id for name in names if isinstance(name.ctx, ast.Store)}
    local |= {node.arg for node in nodes if isinstance(node, ast.arg)}
    return [known[name.id] for name in names if name.id in known and name.id not in local]


def _imports(source: bytes, package: str) -> Iterator[str]:
    """Every module that the source may import, those inside functions too."""
    names: list[str] = []
    with suppress(SyntaxError, ValueError, ImportError):
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import):
                names += [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                base = resolve_name("." * node.level + (node.module or ""), package)
                names += [f"{base}.{alias.name}" for alias in node.names]
    for parts in (name.split(".") for name in names):
        yield from (".".join(parts[: length + 1]) for length in range(len(parts)))


def _spec(name: str) -> ModuleSpec | None:
    """Where a module is, found without running any."""
    if name in sys.modules:
        return getattr(sys.modules[name], "__spec__", None)
    if "." not in name:
        return find_spec(name)
    parent = _spec(name.rpartition(".")[0])
    folders = parent and parent.submodule_search_locations
    return PathFinder.find_spec(name, folders) if folders else None


def _libraries(top: str, spec: ModuleSpec) -> list[str]:
    """The installed distributions that a module belongs to, unless it is edited in place."""
    installed = str(spec.origin).startswith(sysconfig.get_path("purelib"))
    is_library = installed or {"site-packages", "dist-packages"} & {*Path(str(spec.origin)).parts}
    return _distributions().get(top, []) if is_library else []


_distributions = cache(packages_distributions)
