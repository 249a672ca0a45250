"""Puts off running the parts of Mesa that wolves do not use, until somebody looks into them.

`import mesa` runs them all, and they import scipy.spatial and networkx. This is for the command
line alone: a library must leave its host's imports as they are.
"""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.metadata import version
from types import ModuleType
from typing import Any

_UNUSED = ("mesa.experimental", "mesa.space")


@contextmanager
def deferring_unused_mesa() -> Iterator[None]:
    sys.meta_path.insert(0, finder := _Finder())
    try:
        yield
    finally:
        sys.meta_path.remove(finder)


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        # Another release may depend on the order in which its parts run.
        if name not in _UNUSED or not version("mesa").startswith("3.3."):
            return None
        spec = PathFinder.find_spec(name, path)
        if spec and spec.origin and type(spec.loader) is SourceFileLoader:
            spec.loader = _Loader(name, spec.origin)
        return spec


class _Loader(SourceFileLoader):
    """importlib's LazyLoader would not do: Mesa reads every module's `__file__` as it starts."""

    def exec_module(self, module: ModuleType) -> None:
        names = vars(module)

        def whole() -> ModuleType:
            del names["__getattr__"], names["__dir__"]
            SourceFileLoader.exec_module(self, module)
            return module

        def attribute(name: str) -> Any:
            return getattr(whole(), name)

        names.update(__getattr__=attribute, __dir__=lambda: dir(whole()))
