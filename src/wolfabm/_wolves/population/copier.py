"""`copy.deepcopy` for forks, quick for what a model usually holds. See also copier.pxd."""

from random import Random
from types import FunctionType, MethodType, NoneType
from typing import Any

import numpy as np

from ..._core.pydantic_state import copies_as_pydantic_does, fill_copy
from ..._core.running_step import RunningStep
from ..._core.setup import Setup
from ..._core.stream import Stream, with_state
from ..._io.source import InputFile
from ..hooks import Hooks
from .weak_references import WeakAwareMemo

_FIXED = {NoneType, bool, int, float, str, bytes, type, FunctionType, InputFile, Setup}
_FIXED |= {np.float64, np.int64, np.bool_}


class Copier:
    """Copies each thing once, so that what is shared within a model is shared within its fork."""

    def __init__(self) -> None:
        #: The copies of the model's own objects, by the original.
        self.twins: dict[Any, Any] = {}
        #: Other copies, by the original's id.
        self.memo: dict[int, Any] = {}
        self._twins_in_memo = 0

    def copy(self, value: Any) -> Any:
        if _is_fixed(value):
            return value
        kind, key = type(value), id(value)
        twin = self.memo.get(key)
        if twin is None and kind.__hash__ is object.__hash__:
            twin = self.twins.get(value)
        return self._copy_anew(value, kind, key) if twin is None else twin

    def entries(self, values: dict[Any, Any]) -> dict[Any, Any]:
        """A copy of a dictionary that has text for keys, and that nothing else points at."""
        twin = values.copy()
        for name, value in values.items():
            if not _is_fixed(value):
                twin[name] = self.copy(value)
        return twin

    def _copy_anew(self, value: Any, kind: Any, key: int) -> Any:
        if kind is dict:
            entries = self.memo[key] = {}
            for name, item in value.items():
                entries[self.copy(name)] = self.copy(item)
            return entries
        if kind is list:
            items = self.memo[key] = []
            for item in value:
                items.append(self.copy(item))
            return items
        if kind is set:
            return self.memo.setdefault(key, {self.copy(item) for item in value})
        if kind is tuple:
            return self.memo.setdefault(key, tuple([self.copy(item) for item in value]))
        if kind is MethodType:
            return MethodType(value.__func__, self.copy(value.__self__))
        if kind is Stream or kind is Random:
            twin = self.memo[key] = with_state(kind, value.getstate())
            twin.__dict__ = self.entries(value.__dict__)
            return twin
        if kind is RunningStep or kind is Hooks:
            twin = self.memo[key] = object.__new__(kind)
            twin.__dict__ = self.entries(value.__dict__)
            return twin
        if copies_as_pydantic_does(kind):
            twin = self.memo[key] = object.__new__(kind)
            fill_copy(twin, value, self.copy)
            return twin
        if self._twins_in_memo < len(self.twins):
            self.memo.update({id(original): twin for original, twin in self.twins.items()})
            self._twins_in_memo = len(self.twins)
        if (memo := self.memo.get(id(self))) is None:
            memo = self.memo[id(self)] = WeakAwareMemo(self.memo, self.twins, self.copy)
        return memo.deepcopy(value)


def _is_fixed(value: Any) -> bool:
    kind = type(value)
    return value is None or kind is float or kind is int or kind is str or kind in _FIXED
