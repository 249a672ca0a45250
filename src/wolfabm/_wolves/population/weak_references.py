"""Makes a fork's weak references point into the fork. `copy.deepcopy` leaves them as they are."""

import gc
import weakref
from collections.abc import Callable, Iterable, Iterator, MutableMapping
from copy import deepcopy
from functools import cached_property
from types import BuiltinFunctionType, FunctionType, ModuleType
from typing import Any

import mesa

from ..._core.setup import Setup

_SETS_AND_DICTIONARIES = (weakref.WeakSet, weakref.WeakKeyDictionary, weakref.WeakValueDictionary)
_WEAK: Any = (weakref.ref, *weakref.ProxyTypes, *_SETS_AND_DICTIONARIES)
_SHARED = (type, ModuleType, FunctionType, BuiltinFunctionType, Setup)


class WeakAwareMemo(MutableMapping[int, Any]):
    """A memo for `deepcopy` that makes the copy of a weak reference when it is asked for.

    By then the objects that hold it are in the memo, so it may point back at them.
    """

    def __init__(self, memo: dict[int, Any], own: Iterable[Any], copy: Callable[[Any], Any]):
        self._memo, self._own, self._copy = memo, own, copy
        self._searched: set[int] = set()
        self._waiting: dict[int, Any] = {}

    def deepcopy(self, value: Any) -> Any:
        for part in _parts([value], self._searched, self._memo):
            if issubclass(type(part), _WEAK):
                self._waiting[id(part)] = part
        memo: Any = self if self._waiting else self._memo
        return deepcopy(value, memo)

    def __getitem__(self, key: int) -> Any:
        if key not in self._memo:
            self._memo[key] = self._copy_weak(self._waiting[key])
        return self._memo[key]

    def __setitem__(self, key: int, twin: Any) -> None:
        self._memo[key] = twin

    def __delitem__(self, key: int) -> None:
        del self._memo[key]

    def __iter__(self) -> Iterator[int]:
        return iter(self._memo)

    def __len__(self) -> int:
        return len(self._memo)

    def _copy_weak(self, weak: Any) -> Any:
        kind = type(weak)
        if kind in weakref.ProxyTypes:
            try:
                return weakref.proxy(self._target(weak.__repr__.__self__))
            except ReferenceError:
                return weak
        if issubclass(kind, _SETS_AND_DICTIONARIES):
            return self._copy_collection(weak)
        if (target := weak()) is None:
            return weak
        if issubclass(kind, weakref.WeakMethod):
            return kind(target.__func__.__get__(self._target(target.__self__)))
        return weakref.ref(self._target(target), self._copy(weak.__callback__))

    def _copy_collection(self, weak: Any) -> Any:
        twin = self._memo[id(weak)] = type(weak)()
        if isinstance(weak, weakref.WeakSet):
            twin.update([self._target(item) for item in weak])
        elif isinstance(weak, weakref.WeakKeyDictionary):
            twin.update([(self._target(key), self._copy(item)) for key, item in weak.items()])
        else:
            twin.update([(self._copy(key), self._target(item)) for key, item in weak.items()])
        return twin

    def _target(self, target: Any) -> Any:
        """What the model does not hold is shared, since nothing would keep a copy of it alive."""
        is_own = id(target) in self._memo or isinstance(target, mesa.Agent)
        return self._copy(target) if is_own or id(target) in self._held else target

    @cached_property
    def _held(self) -> set[int]:
        return set(map(id, _parts(list(self._own), set(), {})))


def _parts(left: list[Any], seen: set[int], copied: dict[int, Any]) -> Iterator[Any]:
    """All that some objects hold strongly, but what is seen, copied already or never copied."""
    while left:
        part = left.pop()
        if id(part) not in seen and id(part) not in copied and not issubclass(type(part), _SHARED):
            seen.add(id(part))
            yield part
            left += gc.get_referents(part)
