"""The whole analysis in one call, and its result."""

import os
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..._core.whole_numbers import check_whole, taking_whole_floats
from ..._errors import InputError, notice
from ..._run.study import StudyOptions
from ..._run.workers.evaluator import Evaluator
from ..fit import Fit
from ..goodness import overdispersion, run_tests
from ..histories import Histories
from ..layout import Layout
from ..model import Model, moves, uses_groups
from ..patterns import Floats, Patterns, collapse
from . import bootstrap as _bootstrap
from . import output as _output
from .abundance import QUANTITIES, classed_seen, naive_prevalence, point_estimate
from .bootstrap import Resamples, allow_absence, limits
from .checks import check_resampling
from .estimates import estimate_table
from .findings import failed_refits
from .selection import default_candidates, fit_candidates, model_table, supported, weighted_mean
from .unclassed import unclassed_table

STARTS = 10
_USUAL_RESAMPLES = 1000
_QUICK = 300_000  # histories × occasions × parameters, for which they take a few seconds


class Analysis:
    """What `estimate_prevalence` found. The tables are pandas DataFrames.

    Args:
        histories: The data.
        fits: The fitted models, best first.
        states: How unclassed animals are counted: "viterbi" or "posterior".
        resamples: The bootstrap's figures, if there was one.
        seed: The bootstrap's seed.

    Attributes:
        assignment: "first" or "every": the captures at which animals were taken as classed.
        best_model: The model that ranks first; `deviance`, `aicc` and `qaicc` are its own.
        c_hat: The overdispersion that was allowed for, or 1.
        resamples: How many resamples were drawn; `failed_refits` of them gave no figure.
    """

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
        self.aicc, self.qaicc, self.c_hat = fits[0].aicc, fits[0].qaicc, fits[0].c_hat
        self.resamples = len(resamples.failed) if resamples else 0
        self.failed_refits = int(resamples.failed.sum()) if resamples else 0

    @cached_property
    def models(self) -> pd.DataFrame:
        """A row for each model, best first, with its AICc and QAICc, its weight and its faults."""
        return model_table(self._fits)

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """The parameters, averaged over the supported models, with 95% intervals."""
        return estimate_table(self._averaged)

    @cached_property
    def prevalence(self) -> pd.DataFrame:
        """A row for each occasion: `seen`, `prevalence`, `naive`, `parentals`, `hybrids` and
        `abundance`. The last five have `_lower` and `_upper` limits, empty without a bootstrap."""
        patterns = self._patterns
        columns: dict[str, Any] = {
            "occasion": np.arange(1, patterns.occasions + 1),
            "label": self.histories.occasions,
            "seen": (patterns.counts @ patterns.seen).astype(int),
        }
        known = classed_seen(patterns, patterns.counts, by_capture=self._fits[0].likelihood.moving)
        # There were at least as many animals as were seen.
        least = {"parentals": known[:, 0], "hybrids": known[:, 1], "abundance": columns["seen"]}
        for name, (values, draws) in self._figures.items():
            found = limits(values, draws, self.c_hat, share=name not in least)
            if name == "prevalence":
                found = allow_absence(found, known, self.states)
            lower, upper = np.maximum(found, least.get(name, 0))
            columns |= {name: values, f"{name}_lower": lower, f"{name}_upper": upper}
        return pd.DataFrame(columns)

    @cached_property
    def mean_prevalence(self) -> tuple[float, float, float]:
        """The mean over the occasions that have an estimate, and its lower and upper 95% limit."""
        values, draws = self._figures["prevalence"]
        known = ~np.isnan(values)
        mean, means = (weighted_mean(each[known], np.ones(1)) for each in (values, draws))
        lower, upper = limits(mean, means, self.c_hat, share=True)
        return float(mean), float(lower), float(upper)

    @cached_property
    def _figures(self) -> dict[str, tuple[Floats, Floats]]:
        """Each figure by occasion, and by occasion and resample."""
        patterns, moving = self._patterns, self._fits[0].likelihood.moving
        prevalence, *numbers = point_estimate(self._averaged, self.states)
        naive = naive_prevalence(patterns, patterns.counts, by_capture=moving)
        draws = [np.full((patterns.occasions, 1), np.nan)] * 5
        if drawn := self._resamples:
            draws = [drawn.figures[0], drawn.naive, *drawn.figures[1:]]
        pairs = zip((prevalence, naive, *numbers), draws, strict=True)
        return dict(zip(("prevalence", "naive", *QUANTITIES[1:]), pairs, strict=True))

    @cached_property
    def unclassed(self) -> pd.DataFrame:
        """The four best paths of each unclassed animal under the best model, a row for each."""
        return unclassed_table(self.histories, self._fits[0])

    @cached_property
    def goodness_of_fit(self) -> pd.DataFrame:
        """The Cormack–Jolly–Seber tests; within groups if the best model has groups."""
        searched = self._fits[0].likelihood.layout.searched
        return run_tests(self.histories, searched, uses_groups(self.best_model))

    def to_dict(self) -> dict[str, Any]:
        """The result as plain data.

        Returns:
            What `wolfabm prevalence --json` prints: the settings, the headline and each table.
        """
        return _output.as_dict(self)

    def write(self, folder: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Writes report.html, result.json and each table as CSV.

        Args:
            folder: Where to write them. It is made if need be.
            overwrite: Replace an earlier result there.
        """
        study_options = StudyOptions(out=folder, overwrite=overwrite)
        with _output.open_study(self, self.resamples, study_options) as study:
            _output.store(self, study)

    def __str__(self) -> str:
        return _output.summary(self)

    def __repr__(self) -> str:
        return f"<Analysis of {self.histories.source}: best model {self.best_model}>"


@taking_whole_floats
def estimate_prevalence(
    histories: Histories,
    models: Model | Iterable[Model] | None = None,
    *,
    assignment: str | None = None,
    states: str = "posterior",
    c_hat: float | str = 1,
    bootstrap: int | None = 0,
    seed: int = 1,
    starts: int = STARTS,
    jobs: int | None = 1,
    progress: bool = False,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    resume: bool = False,
) -> Analysis:
    """Fits one model, several, or the default candidates, and estimates prevalence by occasion.

    Args:
        histories: The data.
        models: A model, or several to average. By default survival and detection are each tried
            as constant, by state and by time. With unclassed captures and an assignment of
            "every", classing is tried as constant and by state.
        assignment: Whether animals are classed at "first" capture or at "every" capture. Left
            out, it is read from the codes.
        states: Unclassed animals get their "posterior" weights or, as published, "viterbi" path.
        c_hat: Overdispersion, or "auto" to take it from the goodness-of-fit tests. Above 1,
            models are ranked by QAICc, and errors and intervals are widened.
        bootstrap: The number of resamples for intervals. None gives 1,000 if that is quick.
        seed: Fixes the resamples.
        starts: The least number of starting points for each fit.
        jobs: Worker processes, or None for every core. Results do not depend on it.
        progress: Show a progress bar for the bootstrap.
        scheduler: The address of a Dask cluster to run the bootstrap on.
        out: A folder for the report and the tables.
        overwrite: Replace an earlier result there.
        resume: Continue the bootstrap that was interrupted there.

    Returns:
        The estimates and tests.

    Raises:
        InputError: If the data are too thin to fit.
    """
    if not isinstance(histories, Histories):
        raise InputError("Give `Histories(array)` or `read_histories(path)` as the histories.")
    check_resampling(states, 0 if bootstrap is None else bootstrap, seed)
    check_whole("starts", starts, 1, 1000)
    study_options = StudyOptions(jobs, scheduler, progress, out, overwrite, resume)
    candidates = _list_models(histories, models, assignment)
    patterns = collapse(
        histories,
        assignment,
        moving=all(map(moves, candidates)),
        grouped=any(map(uses_groups, candidates)),
    )
    inflation = _settle_c_hat(c_hat, histories, patterns, candidates)
    fits = fit_candidates(histories, patterns, candidates, starts, inflation)
    averaged, size = supported(fits), bootstrap
    if size is None:
        work = patterns.events.size * sum(fit.parameters for fit in averaged)
        size, study_options = (
            _USUAL_RESAMPLES * (work <= _QUICK),
            replace(study_options, jobs=1, progress=False),
        )
    analysis = Analysis(histories, fits, states, None, seed)
    with ExitStack() as stack:
        stored = out is not None or resume
        study = (
            stack.enter_context(_output.open_study(analysis, size, study_options))
            if stored
            else None
        )
        if size:
            evaluate = study.evaluate if study else stack.enter_context(Evaluator(study_options))
            resamples = _bootstrap.bootstrap(averaged, states, size, [seed], evaluate)
            analysis = Analysis(histories, fits, states, resamples, seed)
        if study:
            _output.store(analysis, study)
    if bootstrap and (text := failed_refits(analysis)):
        notice(text)
    return analysis


def _settle_c_hat(
    given: float | str, histories: Histories, patterns: Patterns, models: Sequence[Model]
) -> float:
    if str(given).lower() == "auto":
        searched = Layout(models[0], patterns).searched
        found = overdispersion(run_tests(histories, searched, bool(patterns.group_names)))
        if np.isnan(found):
            raise InputError(
                f"{histories.source}: the data are too sparse for the goodness-of-fit tests, so "
                "c-hat cannot be estimated. Give --c-hat a number, or leave it out."
            )
        return max(found, 1.0)
    with suppress(TypeError, ValueError):
        if 1 <= float(given) <= 100:
            return float(given)
    raise InputError(f"c-hat is {given!r}. Give a number from 1 to 100, or auto.")


def _list_models(
    histories: Histories, models: Model | Iterable[Model] | None, assignment: str | None
) -> list[Model]:
    if models is None:
        return default_candidates(histories, assignment)
    listed = [models] if isinstance(models, Model) else list(models)
    if not listed or not all(isinstance(model, Model) for model in listed):
        raise InputError("Give `models` as a Model or a list of them, such as Model('state').")
    return list(dict.fromkeys(listed))
