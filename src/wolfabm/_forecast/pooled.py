"""The islands pooled equally, beside the count models, as tables."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .._wolves.start.fit_folder import NUMBER, PARAMETERS, WOLVES
from .._wolves.start.fitted import populations_table
from .counts import baselines, hindcast, state_space
from .counts.hindcast import LOWER, MEDIAN, UPPER
from .counts.series import Array, Series
from .futures import chances_of_decline, search
from .island import Island, quotas_to_show
from .priors import COUNT_ERROR, HEADROOM, MAX_PACKS, Priors
from .question import Question

PACK, STATE_SPACE = "pack", "state_space"
MODELS = (PACK, STATE_SPACE)
_ENDS = (MEDIAN, LOWER, UPPER)
_INTERVAL = ["median", "lower", "upper"]


@dataclass(frozen=True, eq=False)
class Pooled:
    """Everything that a forecast found. Each table is worked out when first asked for."""

    series: Series
    question: Question
    priors: Priors
    islands: list[Island]
    beliefs: Mapping[int, state_space.Belief]

    @property
    def last_year(self) -> int:
        """The year of the last count."""
        return self.series.first_year + self.series.last

    @cached_property
    def plans(self) -> dict[str, list[Array]]:
        """Each model's paths under each plan, with a row a year from the last count."""
        plans = self.question.plans(self.series)
        pack = [np.hstack([each.plans[at][0] for each in self.islands]) for at in range(len(plans))]
        return {PACK: pack, STATE_SPACE: [self._count_paths(plan) for plan in plans]}

    @cached_property
    def growth(self) -> dict[str, Array]:
        """Each model's median and interval of the next year's growth, if none were removed."""
        released = self.series.after(self.series.last, 1)[1]
        pack = np.hstack([each.unharvested for each in self.islands])
        paths = {PACK: pack, STATE_SPACE: self._count_paths(np.zeros(1, int))}
        return {
            model: np.quantile(own[1] / np.maximum(own[0] + released, 1), _ENDS)
            for model, own in paths.items()
        }

    @cached_property
    def forecast(self) -> pd.DataFrame:
        """The true number in each coming year, by model and plan."""
        rows = [
            (model, removed, self.last_year + ahead, *_ends(paths[ahead]), round(chance, 4))
            for model in MODELS
            for plan, paths in zip(self.question.plans(self.series), self.plans[model], strict=True)
            for ahead, (removed, chance) in enumerate(
                zip(plan, chances_of_decline(paths), strict=True), 1
            )
        ]
        columns = ["model", "removed", "year", *_INTERVAL, "chance_of_decline"]
        return pd.DataFrame(rows, columns=columns)

    @cached_property
    def population(self) -> pd.DataFrame:
        """The true number in each year, by the counts up to that year."""
        series, first = self.series, self.series.first_year
        draws = {
            (PACK, at): np.concatenate([each.wolves[at] for each in self.islands])
            for at in range(series.last + 1)
        } | {(STATE_SPACE, at): belief.wolves for at, belief in self.beliefs.items()}
        rows = [(m, first + at, series.wolves[at], *_ends(own)) for (m, at), own in draws.items()]
        return pd.DataFrame(rows, columns=["model", "year", "count", *_INTERVAL])

    @cached_property
    def simple_forecasts(self) -> pd.DataFrame:
        """The coming counts by the two baselines that know no removals."""
        counts = self.series.counts[: self.series.last + 1]
        rows = [
            (model.__name__, self.last_year + ahead, *_ends(np.expm1(np.minimum(ys, 30))))
            for model in (baselines.trend, baselines.last_value)
            for ahead, ys in enumerate(model(counts, self.question.years), 1)
        ]
        return pd.DataFrame(rows, columns=["model", "year", *_INTERVAL])

    @cached_property
    def hindcasts(self) -> pd.DataFrame:
        """Every forecast of the past with its score; empty if there was no hindcast."""
        pack = {
            at: np.hstack([each.hindcasts[at] for each in self.islands])
            for at in self.islands[0].hindcasts
        }
        simple = hindcast.simple_predictions(self.series, self.beliefs) if pack else {}
        return hindcast.scored(self.series, {PACK: pack, **simple})

    @cached_property
    def scores(self) -> pd.DataFrame:
        """Each model's mean score and coverage."""
        return hindcast.scores(self.hindcasts)

    @cached_property
    def risk(self) -> pd.DataFrame:
        """The chance of decline at the horizon by quota, with the range of the islands."""
        quotas = sorted({*quotas_to_show(self.series, self.question), self.advised or 0})
        quotas = sorted({*quotas, *(quota for quota in self.quotas.values() if quota)})
        pack = self._island_curves(np.array(quotas))
        rows: list[tuple[Any, ...]] = [
            (PACK, quota, each.mean(), each.min(), each.max())
            for quota, each in zip(quotas, pack.T, strict=True)
            if quota <= self._reach
        ]
        rows += [(STATE_SPACE, quota, self._count_chance(quota), None, None) for quota in quotas]
        columns = ["model", "quota", "chance_of_decline", "lowest_island", "highest_island"]
        return pd.DataFrame(rows, columns=columns).round(4)

    @cached_property
    def quotas(self) -> dict[str, int | None]:
        """Each model's largest quota within the risk; None if even no removals exceed it."""
        series, risk = self.series, self.question.risk
        first = quotas_to_show(series, self.question)
        curve = search(self._count_chance, first, risk, series.sizes[series.last], within=1)
        every = np.arange(self._reach + 1)
        return {
            PACK: _largest(every, self._island_curves(every).mean(axis=0), risk),
            STATE_SPACE: _largest(np.array(list(curve)), np.array(list(curve.values())), risk),
        }

    @cached_property
    def island_quotas(self) -> list[int | None]:
        """The pack model's quota on each island, from the lowest."""
        every = np.arange(max(max(each.curve) for each in self.islands) + 1)
        found = [
            _largest(every[: max(each.curve) + 1], curve[: max(each.curve) + 1], self.question.risk)
            for each, curve in zip(self.islands, self._island_curves(every), strict=True)
        ]
        return sorted(found, key=lambda quota: -1 if quota is None else quota)

    @property
    def advised(self) -> int | None:
        """The smaller of the two quotas."""
        known = [quota for quota in self.quotas.values() if quota is not None]
        return min(known) if len(known) == len(MODELS) else None

    @property
    def quota(self) -> pd.DataFrame:
        """Each model's quota, and whether it is the one advised."""
        islands = {PACK: (self.island_quotas[0], self.island_quotas[-1]), STATE_SPACE: (None, None)}
        rows = [
            (model, quota, "yes" if quota == self.advised else "no", *islands[model])
            for model, quota in self.quotas.items()
        ]
        columns = ["model", "quota", "advised", "lowest_island", "highest_island"]
        numbers = dict.fromkeys(["quota", *columns[-2:]], float)
        return pd.DataFrame(rows, columns=columns).astype(numbers)

    @cached_property
    def values(self) -> dict[str, Array]:
        """The particles' parameters, by dotted key."""
        keys = self.islands[0].values
        return {key: np.concatenate([each.values[key] for each in self.islands]) for key in keys}

    @cached_property
    def parameters(self) -> pd.DataFrame:
        """Each posterior beside its prior. z is the Normal score of a value's prior quantile."""
        prior = ["prior_median", "prior_lower", "prior_upper"]
        columns = ["model", "parameter", *_INTERVAL, *prior, "mean_z", "sd_z"]
        return pd.DataFrame(self._parameter_rows(), columns=columns).round(4)

    def stored_fit(self) -> dict[str, pd.DataFrame]:
        """The two tables from which a run can start."""
        kept = [(each, at) for each in self.islands for at in each.populations]
        keys = [key for key in self.values if key not in (COUNT_ERROR, HEADROOM)]
        rows = [[n, *(each.values[k][at] for k in keys)] for n, (each, at) in enumerate(kept, 1)]
        return {
            PARAMETERS: pd.DataFrame(rows, columns=[NUMBER, *keys]),
            WOLVES: populations_table([each.populations[at] for each, at in kept]),
        }

    def _parameter_rows(self) -> Iterator[tuple[Any, ...]]:
        z, none = np.vstack([each.z for each in self.islands]), (np.nan,) * 5
        for key, axis in self.priors.axes.items():
            prior = map(self.priors.draws[key].quantile, _ENDS)
            own = np.quantile(self.values[key], _ENDS)
            yield PACK, key, *own, *prior, z[:, axis].mean(), z[:, axis].std()
        for key, values in self.values.items():
            if key not in self.priors.draws and (key == MAX_PACKS or key in self.priors.fixed):
                yield PACK, key, *np.quantile(values, _ENDS), *none
        belief, (mean, sd) = self.beliefs[self.series.last], state_space.RATE_PRIOR
        shares = np.array(_ENDS)
        for name, draws, ends in (
            ("growth", np.exp(belief.rate), np.exp(mean + sd * np.array([0, -1.645, 1.645]))),
            ("year_sd", belief.noise, state_space.log_uniform(state_space.NOISE_PRIOR, shares)),
            (
                "count_error",
                belief.count_error,
                state_space.log_uniform(state_space.COUNT_ERROR_PRIOR, shares),
            ),
        ):
            yield STATE_SPACE, name, *np.quantile(draws, _ENDS), *ends, *none[:2]

    @property
    def _reach(self) -> int:
        """The largest quota that every island has tried."""
        return min(max(each.curve) for each in self.islands)

    def _island_curves(self, quotas: Array) -> Array:
        curves = [each.curve for each in self.islands]
        return np.array([np.interp(quotas, list(own), list(own.values())) for own in curves])

    def _count_paths(self, removed: Array) -> Array:
        released = self.series.after(self.series.last, len(removed))[1]
        return self.beliefs[self.series.last].paths(removed, released)

    def _count_chance(self, quota: int) -> float:
        return float(chances_of_decline(self._count_paths(np.full(self.question.years, quota)))[-1])


def _ends(draws: Array) -> Array:
    return np.asarray(np.quantile(draws, _ENDS).round(1))


def _largest(quotas: Array, chances: Array, risk: float) -> int | None:
    """The last quota before the first that is too risky."""
    safe = np.maximum.accumulate(chances) <= risk
    return int(quotas[safe][-1]) if safe.any() else None
