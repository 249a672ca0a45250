"""Summarises replicates year by year, holding one column of one variant in memory at a time."""

from collections.abc import Callable, Iterator, Sequence
from tempfile import SpooledTemporaryFile
from typing import Any

import numpy as np
import pandas as pd

from ..record import Record

QUANTILES = {"lower": 0.025, "q25": 0.25, "median": 0.5, "q75": 0.75, "upper": 0.975}
SUMMARY_COLUMNS = ("variant", "year", "metric", "n", "mean", "sd", "se", *QUANTILES)
CHUNK_ROWS = 10_000


def summarise(record: Record, next_rows: Callable[[int], pd.DataFrame]) -> pd.DataFrame:
    """`next_rows(n)` gives the next n rows of the yearly table, in its stored order."""
    metrics = list(record.columns)
    parts = []
    for label, variant in record.variants.items():
        years = variant.years + 1
        columns = _whole_columns(next_rows, metrics, variant.replicates * years)
        statistics = [_statistics(column.reshape(-1, years)) for column in columns]
        index: dict[str, Any] = {"year": np.tile(np.arange(years), len(metrics))}
        if any(other.start_year is not None for other in record.variants.values()):
            start = pd.array([variant.start_year] * len(index["year"]), "Int64")
            index["calendar_year"] = start + index["year"]
        index["metric"] = np.repeat(metrics, years)
        values = {name: np.concatenate([s[name] for s in statistics]) for name in statistics[0]}
        parts.append(pd.DataFrame({"variant": label, **index, **values}))
    return pd.concat(parts, ignore_index=True)


def absent_columns(record: Record, summary: pd.DataFrame) -> set[str]:
    """The columns about a harm that the run never had, such as hybrids. Summaries leave them out.

    A headline column that is better lower stayed at 0, and nothing else in its section moved.
    """
    columns = record.columns
    means = summary.groupby("metric")["mean"]
    lowest, highest = means.min(), means.max()
    harms = [name for name in record.headline if columns[name].better == "lower"]
    sections = {columns[name].section for name in harms if highest[name] == 0}
    sections -= {column.section for name, column in columns.items() if highest[name] > lowest[name]}
    absent = {name for name, column in columns.items() if column.section in sections}
    return set() if absent.issuperset(record.headline) else absent


def _whole_columns(
    next_rows: Callable[[int], pd.DataFrame], names: list[str], rows: int
) -> Iterator[np.ndarray]:
    """Turns rows into columns by way of a temporary file."""
    with SpooledTemporaryFile(max_size=2**22) as spill:
        for start in range(0, rows, CHUNK_ROWS):
            chunk = next_rows(min(CHUNK_ROWS, rows - start))[names].to_numpy(float)
            for position in range(len(names)):
                spill.seek(8 * (position * rows + start))
                spill.write(chunk[:, position].tobytes())
        spill.seek(0)
        for _ in names:
            yield np.frombuffer(spill.read(8 * rows))


def _statistics(values: np.ndarray) -> dict[str, np.ndarray]:
    """Over the replicates (rows) that have a value, for each year (columns)."""
    ordered = np.sort(values, axis=0)  # Empty cells sort last.
    count = np.sum(~np.isnan(ordered), axis=0)
    with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
        mean = np.nansum(ordered, axis=0) / count
        variance = np.nansum((ordered - mean) ** 2, axis=0) / (count - 1)
        sd = np.where(count > 1, np.sqrt(variance), np.nan)
        found = {"n": count, "mean": mean, "sd": sd, "se": sd / np.sqrt(count)}
        ends = quantiles(ordered.T, list(QUANTILES.values()))
    return found | dict(zip(QUANTILES, ends, strict=True))


def quantiles(ordered: np.ndarray, shares: Sequence[float]) -> np.ndarray:
    """A row for each share, along the last axis. That must be sorted, with any NaN at its end."""
    # np.nanquantile gives the same, but loops in Python over the other axes.
    ranks = np.maximum((~np.isnan(ordered)).sum(axis=-1) - 1, 0)[..., None] * np.array(shares)
    below, above = (
        np.take_along_axis(ordered, f(ranks).astype(int), -1) for f in (np.floor, np.ceil)
    )
    return np.moveaxis(below + (above - below) * (ranks % 1), -1, 0)
