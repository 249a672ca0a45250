"""Tells effects from sampling noise, and ranks them."""

from functools import partial

import numpy as np
import pandas as pd
from scipy.stats import false_discovery_control, wilcoxon

from .._core import wording
from .plan import CHANCE

_FALSE_DISCOVERY_RATE = 0.05
_MOST_NAMED = 5
listed = partial(wording.listed, most=_MOST_NAMED, shown=_MOST_NAMED)


def p_against_chance(effects: np.ndarray, chance: np.ndarray) -> float:
    """How likely a parameter's effects, sample by sample, are if it does nothing.

    Effects can stand out in two ways: by being larger than those of chance, or by having a steady
    sign. Ranks are tested, as a few crashed populations would swamp a mean.
    """
    larger = _signed_rank_p(np.abs(effects) - np.abs(chance), "greater")
    return min(1, 2 * larger, 2 * _signed_rank_p(effects, "two-sided"))


def _signed_rank_p(differences: np.ndarray, alternative: str) -> float:
    telling = differences[np.abs(differences) > 0]
    # Below ten the normal approximation fails, and no result could be convincing.
    if len(telling) < 10:
        return 1
    return float(wilcoxon(telling, alternative=alternative, method="approx").pvalue)


def judged(table: pd.DataFrame, size: str) -> pd.DataFrame:
    """Turns the column `p` into `clear`, and ranks each output's rows by the column `size`.

    Among hundreds of 95% intervals a dozen miss zero by luck, so all are judged together.
    """
    is_tested = (table.iloc[:, 1] != CHANCE) & table["p"].notna()
    clear = pd.Series(False, index=table.index)
    if is_tested.any():
        adjusted = false_discovery_control(table["p"][is_tested].to_numpy(float))
        clear[is_tested] = adjusted <= _FALSE_DISCOVERY_RATE
    sizes = table[size].abs().where(is_tested)
    rank = sizes.groupby(table["output"]).rank(method="first", ascending=False).astype("Int64")
    ranked = table.drop(columns="p").assign(clear=clear, rank=rank)
    groups = [rows.sort_values("rank", kind="stable") for _, rows in by_output(ranked)]
    return pd.concat(groups, ignore_index=True) if groups else ranked


def by_output(table: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    return [(str(name), rows) for name, rows in table.groupby("output", sort=False)]
