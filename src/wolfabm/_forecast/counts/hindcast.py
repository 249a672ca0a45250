"""The test on the past: forecasts from earlier years, scored against the counts that followed."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from .baselines import last_value, trend
from .series import Array, Series
from .state_space import Belief

HORIZON = 5
FIRST_ORIGIN = 9
#: The ends and the middle of every interval that a forecast gives.
LOWER, MEDIAN, UPPER = 0.05, 0.5, 0.95
_FEWEST_FOR_A_TREND = 3

#: By the origin's position: values of log(count + 1), with a row for each year ahead.
Predictions = Mapping[int, Array]


def origins(series: Series) -> dict[int, int]:
    """The counted years from the tenth on, each with the years to the last count within reach."""
    counted = np.flatnonzero(np.isfinite(series.counts))
    found = {}
    for at in counted[_FEWEST_FOR_A_TREND - 1 :]:
        later = counted[(counted > at) & (counted <= at + HORIZON)]
        if at >= FIRST_ORIGIN and later.size:
            found[int(at)] = int(later[-1] - at)
    return found


def simple_predictions(series: Series, beliefs: Mapping[int, Belief]) -> dict[str, Predictions]:
    """The hindcasts of the three baselines, by model."""
    found: dict[str, dict[int, Array]] = {"state_space": {}, "trend": {}, "last_value": {}}
    for at, years in origins(series).items():
        true = beliefs[at].paths(*series.after(at, years))[1:] / series.wolves_a_unit
        found["state_space"][at] = beliefs[at].counted(true, series.stated_error[at])
        found["trend"][at] = trend(series.counts[: at + 1], years)
        found["last_value"][at] = last_value(series.counts[: at + 1], years)
    return dict(found)


def crps(draws: Array, value: float) -> float:
    """mean |X - value| - mean |X - X'| / 2, over all ordered pairs with self-pairs."""
    ordered, size = np.sort(draws), len(draws)
    half_spread = (ordered * (2 * np.arange(size) - size + 1)).sum() / size**2
    return float(np.abs(ordered - value).mean() - half_spread)


def scored(series: Series, predictions: Mapping[str, Predictions]) -> pd.DataFrame:
    """A row for each model, origin and later count."""

    def rows() -> Iterator[tuple[object, ...]]:
        for model, own in predictions.items():
            for origin, draws in own.items():
                for at, ys in enumerate(draws, origin + 1):
                    if np.isfinite(count := series.counts[at]):
                        y, ends = np.log1p(count), np.quantile(ys, [MEDIAN, LOWER, UPPER])
                        years = (series.first_year + origin, series.first_year + at)
                        inside = int(ends[1] <= y <= ends[2])
                        yield model, *years, count, *np.expm1(ends).round(1), crps(ys, y), inside

    names = ["model", "origin", "year", "count", "median", "lower", "upper", "crps", "covered"]
    return pd.DataFrame(rows(), columns=names)


def scores(each: pd.DataFrame) -> pd.DataFrame:
    """A row a model, from the rows of `scored`."""
    summed = each.groupby("model", sort=False).agg(
        forecasts=("crps", "size"), crps=("crps", "mean"), coverage=("covered", "mean")
    )
    return summed.reset_index()
