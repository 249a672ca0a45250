"""The four goodness-of-fit tests of the Cormack–Jolly–Seber model, as U-CARE defines them."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import chdtrc, chdtri, gammaln

from .histories import Histories

Table = NDArray[np.int64]
TESTS = ("2.CT", "3.SR", "3.Sm", "2.CL")
_LEAST_EXPECTED = 2


def goodness_of_fit(histories: Histories, *, by_group: bool = False) -> pd.DataFrame:
    """Tests whether all animals survive and are seen alike, without fitting a model.

    Occasions with no search are left out. The lengths of the intervals do not matter.

    Args:
        histories: The data. Any code but 0 counts as seen.
        by_group: Test each group apart, and add the results up.

    Returns:
        A row for each `test` and one for their sum, with `chi_square`, `df` and `p_value`.
    """
    return run_tests(histories, np.ones(len(histories.occasions), bool), by_group)


def overdispersion(tests: pd.DataFrame) -> float:
    """c-hat: the sum of the tests over its degrees of freedom. NaN if there are none."""
    statistic, df = tests["chi_square"].iloc[-1], tests["df"].iloc[-1]
    return float(statistic / df) if df else np.nan


def run_tests(histories: Histories, searched: NDArray[np.bool_], by_group: bool) -> pd.DataFrame:
    numbers = np.arange(1, len(searched) + 1)
    seen = histories.events[:, searched & ~np.isin(numbers, histories.not_searched)] > 0
    groups = np.array(histories.groups if by_group and histories.groups else [""])
    totals = {test: np.zeros(2) for test in TESTS}
    for group in np.unique(groups):
        members = np.broadcast_to(groups == group, histories.counts.shape)
        for test, table in _tables(seen[members], histories.counts[members]):
            totals[test] += chi_square(pool_columns(table))
    totals["sum"] = np.sum(list(totals.values()), axis=0)
    statistic, df = np.array(list(totals.values())).T
    p_value = np.where(df > 0, chdtrc(np.maximum(df, 1), statistic), np.nan)
    return pd.DataFrame(
        {"test": list(totals), "chi_square": statistic, "df": df.astype(int), "p_value": p_value}
    )


def pool_columns(table: Table) -> Table:
    """Merges end columns inward while an expected count is small."""
    from_right = True
    while table.shape[1] > 2 and table.any() and _expected(table).min() < _LEAST_EXPECTED:
        end, neighbour = (-1, -2) if from_right else (0, 1)
        table = table.copy()
        table[:, neighbour] += table[:, end]
        table = np.delete(table, end, axis=1)
        left, right = table[:, 0].sum(), table[:, -1].sum()
        if left != right:
            from_right = bool(right < left)
    return table


def chi_square(table: Table) -> tuple[float, int]:
    """One table's statistic and degrees of freedom."""
    if table.shape[1] < 2 or not (table.sum(axis=0).all() and table.sum(axis=1).all()):
        return 0.0, 0
    expected = _expected(table)
    if expected.min() < _LEAST_EXPECTED:
        return float(chdtri(1, np.clip(_fisher_p(table), 1e-300, 1))), 1
    return float(((table - expected) ** 2 / expected).sum()), table.shape[1] - 1


def _fisher_p(table: Table) -> float:
    """Two-sided. Importing scipy.stats for it would take longer than most analyses."""
    (a, b), (c, d) = table.tolist()
    shifts = np.arange(-min(a, d), min(b, c) + 1)
    logs = -gammaln(1 + np.array([a + shifts, b - shifts, c - shifts, d + shifts])).sum(axis=0)
    chances = np.exp(logs - logs.max())
    return float(chances[logs <= logs[min(a, d)] + 1e-7].sum() / chances.sum())


def _expected(table: Table) -> NDArray[np.float64]:
    return np.outer(table.sum(axis=1, dtype=float), table.sum(axis=0)) / table.sum()


def _tables(seen: NDArray[np.bool_], counts: NDArray[np.int64]) -> Iterator[tuple[str, Table]]:
    occasions = seen.shape[1]
    for now in range(1, occasions - 1):
        earlier, here, later = seen[:, :now].any(axis=1), seen[:, now], seen[:, now + 1 :]
        again = later.any(axis=1)
        # The last column is "never". Animals that were not released say nothing about returning.
        wait = np.where(again, later.argmax(axis=1), later.shape[1])
        animals = np.abs(counts) * (again | (counts > 0))
        new, old, missed = (
            np.bincount(wait, animals * members, later.shape[1] + 1).astype(np.int64)
            for members in (here & ~earlier, here & earlier, earlier & ~here)
        )
        by_age, by_capture = np.stack([new, old]), np.stack([missed, new + old])[:, :-1]
        yield "3.SR", np.column_stack([by_age[:, :-1].sum(axis=1), by_age[:, -1]])
        yield "3.Sm", by_age[:, :-1]
        yield "2.CT", np.column_stack([by_capture[:, 0], by_capture[:, 1:].sum(axis=1)])
        yield "2.CL", by_capture[:, 1:]
