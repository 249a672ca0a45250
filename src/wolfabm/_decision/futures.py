"""What a decision needs of each replicate, and the chance of an aim."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from .._core.intervals import Z_95, wilson
from .._core.outputs import Column
from .._errors import damaged
from .._run.record import Record
from .._run.results.collapse import EXTINCT, PopulationSizes, size_column
from .._scenario.plan import Aim

if TYPE_CHECKING:
    from .._run.results.results import Results

REGIONS = "regions"


def fewest_replicates(wanted: float) -> int:
    """That can show a chance below 1, if the aim holds in all of them."""
    return math.ceil(Z_95**2 * wanted / (1 - wanted))


@dataclass(frozen=True)
class Chance:
    aim: Aim
    #: For each replicate, how far inside its limits the value stayed. NaN if it had none.
    slack: np.ndarray

    @property
    def held(self) -> np.ndarray:
        return self.slack >= 0

    @property
    def share(self) -> float:
        return float(self.held.mean())

    @property
    def interval(self) -> tuple[float, float]:
        return wilson(self.share, len(self.slack))

    @property
    def met(self) -> str:
        low, high = self.interval
        return "yes" if low >= self.aim.chance else "no" if high < self.aim.chance else "unclear"

    @property
    def margin(self) -> float:
        return self.share - self.aim.chance

    @property
    def distance(self) -> float:
        """From 0 to 1: how far the misses fall from the limit. It orders hopeless cases."""
        missed_by = np.maximum(-self.slack, 0)
        return float(np.nan_to_num(missed_by / (missed_by + self._scale), nan=1).mean())

    @property
    def room(self) -> float:
        """The mean slack, as a share of the limit. It orders cases that never miss."""
        return float(np.nan_to_num(self.slack).mean() / self._scale)

    @property
    def _scale(self) -> float:
        return max(abs(self.aim.at_least or 0), abs(self.aim.at_most or 0)) or 1


class Futures:
    """One variant's figures, each an array with an entry for each replicate."""

    def __init__(self, aims: Mapping[str, Aim], columns: Mapping[str, Column]) -> None:
        self._aims, self.columns = aims, columns
        self._parts: dict[tuple[str, str], list[np.ndarray]] = {}

    def add(self, rows: pd.DataFrame, years: int) -> None:
        """Takes in rows of the yearly table that make whole replicates."""
        for name in self.columns:
            values = rows[name].to_numpy(float).reshape(-1, years + 1)
            self._keep("start", name, values[:, 0])
            self._keep("end", name, values[:, -1])
            self._keep("total", name, np.nansum(values[:, 1:], axis=1))
        for name, aim in self._aims.items():
            if aim.region is None:
                self._keep("slack", name, _slack(aim, rows, years))

    def add_regions(self, rows: pd.DataFrame, years: int) -> None:
        for name, aim in self._aims.items():
            if aim.region is not None:
                own = rows[rows["region"].astype(str) == aim.region]
                self._keep(
                    "slack", name, _slack(aim, own.sort_values(["replicate", "year"]), years)
                )

    def __call__(self, figure: str, name: str | None) -> np.ndarray:
        """A column's "start", "end" or "total". NaN if the model has no such column."""
        parts = self._parts.get((figure, name or ""))
        if parts is None:
            return np.full(len(self), np.nan)
        parts[:] = [np.concatenate(parts)] if len(parts) > 1 else parts
        return parts[0]

    def __len__(self) -> int:
        return sum(map(len, next(iter(self._parts.values()), [])))

    @property
    def chances(self) -> dict[str, Chance]:
        return {name: Chance(aim, self("slack", name)) for name, aim in self._aims.items()}

    def fates(self, count: int) -> PopulationSizes:
        size = size_column(self.columns)
        figures = (("start", size), ("end", size), ("end", EXTINCT))
        return PopulationSizes(*(self(*figure)[:count] for figure in figures))

    def _keep(self, figure: str, name: str, values: np.ndarray) -> None:
        self._parts.setdefault((figure, name), []).append(values.copy())


def _slack(aim: Aim, rows: pd.DataFrame, years: int) -> np.ndarray:
    values = rows[aim.column].to_numpy(float).reshape(-1, years + 1)
    if aim.total:
        is_empty = np.isnan(values[:, 1:]).all(axis=1, keepdims=True)
        judged = np.where(is_empty, np.nan, np.nansum(values[:, 1:], axis=1, keepdims=True))
    else:
        judged = values[:, 1:] if aim.every_year else values[:, -1:]
    above = np.inf if aim.at_least is None else judged - aim.at_least
    below = np.inf if aim.at_most is None else aim.at_most - judged
    return np.asarray(np.minimum(above, below).min(axis=1))


def decision_columns(record: Record, also: Sequence[str] = ()) -> dict[str, Column]:
    """The census columns that a decision may speak of."""
    plans = [variant.plan for variant in record.variants.values()]
    premises = [each for variant in record.variants.values() for each in variant.premises]
    names = [
        *(size_column(record.columns), EXTINCT, "shortfall"),
        *(record.headline or record.columns),
        *(name for name, column in record.columns.items() if column.better or column.is_effort),
        *(aim.column for plan in plans for aim in plan.aims.values()),
        *(plan.cost_column for plan in plans),
        *(name for each in premises for name in (each.only_with, each.only_without)),
        *also,
    ]
    return {name: record.columns[name] for name in names if name and name in record.columns}


def read_futures(results: "Results", also: Sequence[str] = ()) -> dict[str, Futures]:
    """In one pass over the yearly table, with a few replicates in memory at a time."""
    record = results.record
    columns = decision_columns(record, also)
    found = {label: Futures(v.plan.aims, columns) for label, v in record.variants.items()}
    try:
        for label, rows in _whole_replicates(results.yearly_chunks(columns), record):
            found[label].add(rows, record.variants[label].years)
        if any(len(found[label]) != v.replicates for label, v in record.variants.items()):
            raise ValueError
    except (KeyError, ValueError) as error:
        if type(error) not in (KeyError, ValueError):
            raise
        path = (results.folder or Path()) / "yearly.csv"
        raise damaged(path, "it has a variant, replicate or year of another run") from error
    if any(aim.region for v in record.variants.values() for aim in v.plan.aims.values()):
        # Not `table`, which for a run in memory would start the analyses again.
        regions = results.held_tables.get(REGIONS)
        regions = results.table(REGIONS) if regions is None else regions
        for name, rows in regions.groupby("variant", sort=False):
            found[str(name)].add_regions(rows, record.variants[str(name)].years)
    return found


def _whole_replicates(
    chunks: Iterable[pd.DataFrame], record: Record
) -> Iterator[tuple[str, pd.DataFrame]]:
    left: dict[str, pd.DataFrame] = {}
    for chunk in chunks:
        for key, rows in chunk.groupby("variant", sort=False):
            label = str(key)
            rows = pd.concat([left.pop(label), rows]) if label in left else rows
            whole = len(rows) - len(rows) % (record.variants[label].years + 1)
            if whole < len(rows):
                left[label] = rows.iloc[whole:]
            yield label, rows.iloc[:whole]
