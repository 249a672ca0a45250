"""Results as bytes, in a form whose reading runs no code: a journal may come from anyone.

It holds Python's plain values, arrays, data frames, and wolfabm's data classes, named tuples and
enumerations.
"""

import dataclasses
import enum
import io
import pickle
from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd


def pack(value: object) -> bytes:
    stream = io.BytesIO()
    _Packer(stream, protocol=5).dump(value)
    return stream.getvalue()


def unpack(packed: bytes) -> Any:
    """Raises `pickle.UnpicklingError` for anything that `pack` does not write."""
    try:
        return _Unpacker(io.BytesIO(packed)).load()
    except Exception as error:
        raise pickle.UnpicklingError(str(error)) from error


class _Packer(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, np.ndarray | np.generic):
            content = value.ravel().tolist() if value.dtype.hasobject else value.tobytes()
            return _array, (value.dtype.str, value.shape, content, isinstance(value, np.generic))
        if isinstance(value, pd.DataFrame):
            return _frame, (value.columns, value.index, [cells for _, cells in value.items()])
        if isinstance(value, pd.Series):
            return _series, (value.to_numpy(), str(value.dtype), value.index, value.name)
        if isinstance(value, pd.Index):
            return _index, (value.tolist(), list(value.names))
        if (isinstance(value, type) or callable(value)) and not _is_harmless(value):
            raise TypeError(f"a study's results must be plain data, not {value!r}")
        return NotImplemented


class _Unpacker(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        is_ours = module.startswith("wolfabm.") and "__main__" not in module
        if is_ours or module == "builtins":
            found = getattr(import_module(module), name)
            if _is_harmless(found):
                return found
        raise pickle.UnpicklingError(f"it names {module}.{name}")


def _is_harmless(kind: Any) -> bool:
    if kind in (_array, _frame, _series, _index, range, complex, slice):
        return True
    if not (isinstance(kind, type) and kind.__module__.startswith("wolfabm.")):
        return False
    return dataclasses.is_dataclass(kind) or issubclass(kind, tuple | enum.Enum)


def _array(dtype: str, shape: tuple[int, ...], content: Any, is_scalar: bool) -> Any:
    if isinstance(content, list):
        return np.fromiter(content, object, len(content)).reshape(shape)
    values = np.frombuffer(content, dtype).reshape(shape).copy()
    return values[()] if is_scalar else values


def _index(values: list[Any], names: list[Any]) -> pd.Index:
    if len(names) > 1:
        return pd.MultiIndex.from_tuples(values, names=names)
    return pd.Index(values, name=names[0], tupleize_cols=False)


def _series(values: np.ndarray, dtype: str, index: pd.Index, name: Any) -> pd.Series:
    return pd.Series(values, index, dtype, name)


def _frame(names: pd.Index, index: pd.Index, columns: list[pd.Series]) -> pd.DataFrame:
    frame = pd.DataFrame({at: column.array for at, column in enumerate(columns)}, index)
    return frame.set_axis(names, axis="columns")
