"""What is counted each year, and the figures that sum up a run."""

from collections.abc import Mapping, Sequence
from math import ceil, exp, nan

import numpy as np

from wolfabm import Column

from ._population import SalamanderPopulation

COLUMNS = {
    "salamanders": Column("Salamanders", "Metamorphs and adults", "Population"),
    "adults": Column(
        "Adults", "All but the metamorphs, mature or not", "Population", size="individuals"
    ),
    "metamorphs": Column("Metamorphs", "The young of the last breeding season", "Population"),
    "adult_his": Column(
        "Hybrid index of adults", "Mean; 0 is native", "Hybridisation", better="lower"
    ),
    "extinct": Column(
        "Extinct", "1 once adults have been fewer than pond.extinct_below", "Extinction", "risk"
    ),
}
#: Earlier years show the starting population more than its growth.
FIRST_YEAR_OF_GROWTH = 3


def take_census(pop: SalamanderPopulation, was_extinct: bool) -> dict[str, float | None]:
    adult_his = pop.his[~pop.is_metamorph]
    adults = np.rint(len(adult_his) * pop.scale)
    metamorphs = np.rint((len(pop) - len(adult_his)) * pop.scale)
    # Not in year 0, when a population may be all metamorphs.
    too_few = pop.year > 0 and adults < pop.pond.extinct_below
    return {
        "salamanders": adults + metamorphs,
        "adults": adults,
        "metamorphs": metamorphs,
        "adult_his": adult_his.sum() / len(adult_his) if len(adult_his) else nan,
        "extinct": int(was_extinct or too_few),
    }


def sum_up(yearly: Mapping[str, Sequence[float]]) -> dict[str, float]:
    adults = yearly["adults"]
    return {
        "lambda": _growth_rate(yearly["salamanders"][FIRST_YEAR_OF_GROWTH:]),
        "stable_adults": float(np.median(adults[ceil(0.75 * (len(adults) - 1)) :])),
        "extinct": yearly["extinct"][-1],
        "adult_his": yearly["adult_his"][-1],
    }


def _growth_rate(counts: Sequence[float]) -> float:
    if len(counts) < 2:
        return nan
    if min(counts) == 0:
        return 0.0
    return exp(np.polyfit(np.arange(len(counts)), np.log(counts), 1)[0])
