"""How well a survey would estimate prevalence, found by simulating it many times."""

import warnings
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from ..._core.whole_numbers import check_whole, taking_whole_floats
from ..._errors import InputError
from ..._run.workers.evaluator import Evaluator, Workers
from ..fit import fit_model
from ..histories import Histories
from ..likelihood import Likelihood
from ..model import Model, uses_groups
from ..patterns import Floats, collapse
from ..prevalence import bootstrap as _bootstrap
from ..prevalence.abundance import classed_seen, naive_prevalence, point_estimate
from ..prevalence.checks import check_resampling
from ..prevalence.selection import fault
from .design import SurveyDesign, simulate, true_model

ESTIMATORS = ("model", "naive", "naive_by_capture")
_STARTS = 3


@dataclass(frozen=True, eq=False)
class SurveyPlan:
    """What `plan_survey` found.

    Attributes:
        design: The survey that was simulated.
        model: The model that was fitted.
        datasets: How many surveys were simulated.
        failed: How many of them could not be fitted. They are left out of every row.
        resamples: Bootstrap resamples of each.
        failed_refits: How many of all those gave no figure.
        summary: A row for each `estimator`, with `truth`, `bias`, `bias_se`, `rmse`, `coverage`,
            interval `width` and the `datasets` that gave a figure.
        by_occasion: The same for each `occasion`.
    """

    design: SurveyDesign
    model: Model
    datasets: int
    failed: int
    resamples: int
    failed_refits: int
    summary: pd.DataFrame
    by_occasion: pd.DataFrame


@taking_whole_floats
def plan_survey(
    design: SurveyDesign,
    *,
    model: Model | None = None,
    datasets: int = 100,
    bootstrap: int = 200,
    states: str = "posterior",
    seed: int = 1,
    jobs: int | None = 1,
    progress: bool = False,
    scheduler: str | None = None,
) -> SurveyPlan:
    """Simulates `datasets` surveys, and compares each estimator with the true prevalence.

    The estimators are "model", "naive" (among animals ever classed) and "naive_by_capture" (among
    those classed on the occasion).

    Args:
        design: The population and the effort.
        model: The model to fit; by default the true one.
        datasets: How many surveys. Fewer are the first ones of a longer run.
        bootstrap: Resamples of each survey, for coverage. 0 skips it.
        states: Unclassed animals get their "posterior" weights or, as published, "viterbi" path.
        seed: Fixes every random draw.
        jobs: Worker processes, or None for every core. Results do not depend on it.
        progress: Show a progress bar.
        scheduler: The address of a Dask cluster to run on instead.

    Returns:
        Bias, error and coverage, in all and by occasion.
    """
    check_plan(datasets, bootstrap, states, seed)
    with Evaluator(Workers(jobs, scheduler, progress)) as evaluate:
        return simulate_plan(design, evaluate, datasets, bootstrap, states, seed, model)


def check_plan(datasets: int, bootstrap: int, states: str, seed: int) -> None:
    check_whole("datasets", datasets, 1, 100_000)
    check_resampling(states, bootstrap, seed)


def simulate_plan(
    design: SurveyDesign,
    evaluate: Evaluator,
    datasets: int,
    bootstrap: int,
    states: str,
    seed: int,
    model: Model | None = None,
) -> SurveyPlan:
    model = model or true_model(design)
    if uses_groups(model):
        raise InputError(f"Simulated surveys have no groups, which {model} needs. Use another.")
    work = partial(_one_survey, design, model, states, bootstrap, seed)
    outcomes = evaluate("Surveys", work, range(datasets), quick=True)
    fitted = [outcome for outcome in outcomes if outcome is not None]
    if not fitted:
        raise InputError(
            f"None of the {datasets} simulated surveys gave data that can identify {model}. Plan "
            "for more animals, more occasions or better detection, or let less differ by state."
        )
    surveys = np.stack([figures for figures, _ in fitted], axis=2)
    by_occasion = [
        _score(surveys[..., [t]]).assign(occasion=t + 1) for t in range(design.occasions)
    ]
    table = pd.concat(by_occasion, ignore_index=True)
    table.insert(0, "occasion", table.pop("occasion"))
    failed_refits = sum(failed for _, failed in fitted)
    failed = datasets - len(fitted)
    return SurveyPlan(
        design, model, datasets, failed, bootstrap, failed_refits, _score(surveys), table
    )


def _one_survey(
    design: SurveyDesign, model: Model, states: str, resamples: int, seed: int, number: int
) -> tuple[Floats, int] | None:
    """[truth, estimate, lower, upper] by [estimator, occasion], and the count of failed refits."""
    events, truth = simulate(design, np.random.default_rng([seed, number]))
    if not ((events > 0).sum(axis=1) > 1).any():
        return None
    patterns = collapse(Histories(events), design.assignment)
    fit = fit_model(Likelihood(model, patterns), _STARTS)
    if fault(fit):
        return None
    figures = np.full((4, len(ESTIMATORS), design.occasions), np.nan)
    figures[0] = truth
    figures[1] = [
        point_estimate([fit], states)[0],
        naive_prevalence(patterns, patterns.counts, by_capture=False),
        naive_prevalence(patterns, patterns.counts, by_capture=True),
    ]
    if not resamples:
        return figures, 0
    draws = _bootstrap.bootstrap([fit], states, resamples, [seed, number], Evaluator())
    drawn = np.stack([draws.figures[0], draws.naive, draws.naive_by_capture])
    figures[2:] = _bootstrap.limits(figures[1], drawn, 1, share=True)
    known = classed_seen(patterns, patterns.counts, by_capture=fit.likelihood.moving)
    figures[2:, 0] = _bootstrap.allow_absence(figures[2:, 0], known, states)
    return figures, int(draws.failed.sum())


def _score(surveys: Floats) -> pd.DataFrame:
    """A row for each estimator, from [truth and figures, estimator, data set, occasion]."""
    truth, estimate, lower, upper = np.where(np.isnan(surveys[1]), np.nan, surveys)
    error, width = estimate - truth, upper - lower
    covered = np.where(np.isnan(width), np.nan, (lower <= truth) & (truth <= upper))
    datasets = (~np.isnan(error)).any(axis=2).sum(axis=1)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # a mean of nothing is NaN
        mean = partial(np.nanmean, axis=(1, 2))
        # Occasions of one data set are not independent, so the data set is the unit.
        spread = np.nanstd(np.nanmean(error, axis=2), axis=1, ddof=1)
        return pd.DataFrame(
            {
                "estimator": ESTIMATORS,
                "truth": mean(truth),
                "bias": mean(error),
                "bias_se": spread / np.sqrt(datasets),
                "rmse": np.sqrt(mean(error**2)),
                "coverage": mean(covered),
                "width": mean(width),
                "datasets": datasets,
            }
        )
