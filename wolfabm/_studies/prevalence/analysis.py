"""The whole analysis in one call, and its result."""

import os
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..._errors import InputError, notice, suggest
from ..._execution.pool import count_jobs
from ..._models.recapture.fit import Fit
from ..._models.recapture.goodness import goodness_of_fit
from ..._models.recapture.histories import Histories
from ..._models.recapture.model import Model, moves, uses_groups
from ..._models.recapture.patterns import collapse
from ..._models.recapture.states import METHODS
from . import bootstrap as _bootstrap
from . import output as _output
from .abundance import QUANTITIES, naive_prevalence, point_estimate
from .bootstrap import Resamples, percentiles
from .estimates import estimate_table
from .selection import default_candidates, fit_candidates, model_table, supported
from .tasks import MAX_SEED, check_whole
from .unclassed import unclassed_table

MAX_RESAMPLES = 100_000
STARTS = 10


class Analysis:
    """What `estimate_prevalence` found. The tables are pandas DataFrames."""

    def __init__(
        self,
        histories: Histories,
        fits: Sequence[Fit],
        states: str,
        resamples: Resamples | None,
        seed: int,
    ) -> None:
        self._fits, self._averaged, self._resamples = fits, supported(fits), resamples
        self._patterns = fits[0].likelihood.patterns
        self.histories = histories
        self.assignment = self._patterns.assignment
        self.states = states
        self.seed = seed
        self.best_model = fits[0].likelihood.model
        self.deviance = fits[0].deviance
        self.aicc = fits[0].aicc
        self.resamples = len(resamples.failed) if resamples else 0
        self.failed_refits = int(resamples.failed.sum()) if resamples else 0

    @cached_property
    def models(self) -> pd.DataFrame:
        """A row for each model, best first, with its AICc, its weight and its faults."""
        return model_table(self._fits)

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """The parameters, averaged over the supported models, with 95% intervals."""
        return estimate_table(self._averaged)

    @cached_property
    def prevalence(self) -> pd.DataFrame:
        """A row for each occasion: `seen`, `prevalence`, `naive`, `parentals`, `hybrids` and
        `abundance`. The last five have `_lower` and `_upper` limits, empty without a bootstrap."""
        patterns, moving = self._patterns, self._fits[0].likelihood.moving
        figures = dict(zip(QUANTITIES, point_estimate(self._averaged, self.states), strict=True))
        naive = naive_prevalence(patterns, patterns.counts[:, None], by_capture=moving)[:, 0]
        figures = {"prevalence": figures["prevalence"], "naive": naive} | figures
        draws = {}
        if self._resamples:
            draws = dict(zip(QUANTITIES, self._resamples.figures, strict=True))
            draws["naive"] = self._resamples.naive
        columns: dict[str, Any] = {
            "occasion": np.arange(1, patterns.occasions + 1),
            "label": self.histories.occasions,
            "seen": (patterns.counts @ patterns.seen).astype(int),
        }
        for name, values in figures.items():
            limits = percentiles(draws[name]) if draws else np.nan
            lower, upper = np.where(np.isnan([values, values]), np.nan, limits)
            columns |= {name: values, f"{name}_lower": lower, f"{name}_upper": upper}
        return pd.DataFrame(columns)

    @cached_property
    def unclassed(self) -> pd.DataFrame:
        """The four best paths of each unclassed animal under the best model, a row for each."""
        return unclassed_table(self.histories, self._fits[0])

    @cached_property
    def goodness_of_fit(self) -> pd.DataFrame:
        """The Cormack–Jolly–Seber tests; within groups if the best model has groups."""
        return goodness_of_fit(self.histories, by_group=uses_groups(self.best_model))

    def to_dict(self) -> dict[str, Any]:
        """What `wolfabm prevalence --json` prints."""
        return _output.as_dict(self)

    def write(self, folder: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Writes report.html, result.json and each table as CSV."""
        _output.write_folder(self, folder, overwrite=overwrite)

    def __str__(self) -> str:
        return _output.summary(self)

    def __repr__(self) -> str:
        return f"<Analysis of {self.histories.source}: best model {self.best_model}>"


def estimate_prevalence(
    histories: Histories,
    models: Model | Iterable[Model] | None = None,
    *,
    assignment: str | None = None,
    states: str = "viterbi",
    bootstrap: int = 0,
    seed: int = 1,
    starts: int = STARTS,
    jobs: int | None = 1,
    progress: bool = False,
) -> Analysis:
    """Fits one model, several, or the default candidates, and estimates prevalence by occasion.

    `assignment` says whether animals are classed at "first" capture or at "every" capture; left
    out, it is read from the codes. `states` gives unclassed animals their "viterbi" path or their
    "posterior" weights. `bootstrap` is the number of resamples for intervals; they depend on `seed`
    but not on `jobs` (None for every core). Data too thin to fit raise `InputError`.
    """
    if not isinstance(histories, Histories):
        raise InputError("Give `Histories(array)` or `read_histories(path)` as the histories.")
    check_method(states)
    check_whole("bootstrap", bootstrap, 0, MAX_RESAMPLES)
    check_whole("seed", seed, 0, MAX_SEED)
    check_whole("starts", starts, 1, 1000)
    count_jobs(jobs)
    candidates = _list_models(histories, models)
    patterns = collapse(
        histories,
        assignment,
        moving=all(map(moves, candidates)),
        grouped=any(map(uses_groups, candidates)),
    )
    fits = fit_candidates(histories, patterns, candidates, starts, 1)
    resamples = None
    if bootstrap:
        resamples = _bootstrap.bootstrap(supported(fits), states, bootstrap, [seed], jobs, progress)
        if resamples.failed.mean() > 0.025:
            notice(
                f"{resamples.failed.sum()} of {bootstrap} bootstrap refits failed, so the "
                "intervals may be too narrow. A simpler model may do better."
            )
    return Analysis(histories, fits, states, resamples, seed)


def check_method(states: str) -> None:
    if states not in METHODS:
        raise InputError(f"states is '{states}'. {suggest(str(states), METHODS)}")


def _list_models(histories: Histories, models: Model | Iterable[Model] | None) -> list[Model]:
    if models is None:
        return default_candidates(histories)
    listed = [models] if isinstance(models, Model) else list(models)
    if not listed or not all(isinstance(model, Model) for model in listed):
        raise InputError("Give `models` as a Model or a list of them, such as Model('state').")
    return list(dict.fromkeys(listed))
