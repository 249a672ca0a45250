"""Result tables as CSV text, and back."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..._errors import InputError, damaged
from ..._io.writing import format_cells, format_rows, unguard

INDEX = ["variant", "replicate", "year"]
# From pandas 3.1 on, reading is exact by itself and the option is deprecated.
_PANDAS = tuple(int(part) for part in pd.__version__.split(".")[:2])
_EXACT = {"float_precision": "round_trip"} if _PANDAS < (3, 1) else {}
_TEXT_COLUMNS = (
    *("variant", "reference", "metric", "name", "pack_name", "step", "cause"),
    *("region", "site", "from_region", "to_region"),
)


def with_whole_numbers(frame: pd.DataFrame) -> pd.DataFrame:
    """Makes integers of columns that hold only whole numbers, as reading the CSV would."""
    # A new frame costs a fraction of what pandas takes to convert each column of this one.
    columns = dict(enumerate(_whole_if_possible(column) for _, column in frame.items()))
    return pd.DataFrame(columns, frame.index).set_axis(frame.columns, axis="columns")


def body_text(frame: pd.DataFrame) -> str:
    """The rows without the header."""
    columns = [_cells(column) for _, column in frame.items()]
    return "\n".join([*map(",".join, zip(*columns, strict=True)), ""])


def table_text(frame: pd.DataFrame) -> str:
    return format_rows([list(frame.columns)]) + body_text(frame)


def read_stored(path: Path) -> pd.DataFrame:
    return pd.concat(read_in_chunks(path, 200_000), ignore_index=True)


def read_in_chunks(path: Path, rows: int, **options: Any) -> Iterator[pd.DataFrame]:
    try:
        with open_stored(path, chunksize=rows, **_EXACT, **options) as reader:
            for chunk in reader:
                for name in chunk.columns.intersection(_TEXT_COLUMNS):
                    guarded = [t for t in chunk[name].dropna().unique() if t.startswith("'")]
                    if guarded:
                        chunk[name] = chunk[name].replace({t: unguard(t) for t in guarded})
                yield chunk.rename(columns=unguard)
    except FileNotFoundError:
        raise InputError(f"{path} is missing. Restore it, or run the scenario again.") from None
    except ValueError as error:
        raise damaged(path, str(error)) from None


def open_stored(path: Path, **options: Any) -> Any:
    # Only an empty cell is missing: a variant may be called NA.
    text = dict.fromkeys(_TEXT_COLUMNS, str)
    return pd.read_csv(path, dtype=text, keep_default_na=False, na_values=[""], **options)


def _whole_if_possible(column: pd.Series) -> Any:
    if not isinstance(column.dtype, np.dtype) or column.dtype.kind not in "fi":
        return column
    values = column.to_numpy()
    return values.astype("int64") if _is_whole(values) else values


def _is_whole(values: np.ndarray) -> bool:
    if values.dtype.kind != "f":
        return False
    return bool(((values == np.trunc(values)) & (np.abs(values) < 1e15)).all())


def _cells(column: pd.Series) -> Any:
    """Each distinct value is formatted once: most columns have few."""
    if column.dtype == object:
        return format_cells(column.tolist())
    # For a short column, pandas' index of the distinct values costs more than finding them.
    is_plain = isinstance(column.dtype, np.dtype) and column.dtype.kind in "fi"
    codes, distinct = pd.factorize(column.to_numpy() if is_plain else column)
    if _is_whole(np.asarray(distinct)):
        distinct = distinct.astype("int64")
    # A missing value has the code -1.
    return np.array([*format_cells(distinct.tolist()), ""], dtype=object)[codes].tolist()
