"""The simulation study of Santostasi et al. (2019)."""

from functools import partial

import numpy as np
import pandas as pd

from .._recapture.survey_plan.design import SurveyDesign
from .._recapture.survey_plan.planning import plan_survey
from .checks import Check, Known, Options, Run, Section
from .targets import Estimate, Figure, share_of

_DATASETS = 100
_COVERAGE = Figure("0.89", roundings=0, or_more=True)
# By design, detection and occasions: the naive and the model's bias, as means over the occasions.
_BIAS = {
    (1, "high", 5): ("-0.062", "0.008"),
    (1, "low", 5): ("-0.044", "0.032"),
    (2, "high", 5): ("-0.050", "0.006"),
    (2, "low", 5): ("-0.052", "0.012"),
    (3, "high", 5): ("0.002", "-0.006"),
    (3, "low", 5): ("-0.002", "-0.002"),
    (1, "high", 10): ("-0.059", "0.006"),
    (1, "low", 10): ("-0.051", "-0.012"),
    (2, "high", 10): ("-0.042", "0.003"),
    (2, "low", 10): ("-0.037", "0.012"),
    (3, "high", 10): ("-0.002", "-0.004"),
    (3, "low", 10): ("0.004", "-0.008"),
}
# The paper rounds each occasion to two decimals, which is ten times as coarse as these means.
_TWO_DECIMALS = 10
_EMPTY_INTERVALS = Known(
    Figure("0.87", n=_DATASETS, own=True),
    "About two hybrids are seen on the last occasion, and with none the interval is 0 to 0. The "
    "row is held to our own run of 100 data sets.",
)
_LONG_SURVEY = Known(
    Figure("-0.0076", se=0.0006, own=True),
    "Viterbi's algorithm counts most unclassed animals as parental, which lowers the estimate. The "
    "paper draws one truth for all data sets, so its figure is probably noisier than ours. The row "
    "is held to our own run of 2,000 data sets, with seed 7.",
)


def simulation_study(options: Options) -> Section:
    datasets, resamples = options.size(12, _DATASETS), options.size(60, 200)
    checks = []
    for (number, detection, occasions), (naive, model) in _BIAS.items():
        if occasions > options.size(5, 10):
            continue
        design = SurveyDesign.published(number, detection, occasions)
        runs = [Run(partial(_plan, design, datasets, resamples))]
        label = f"design {number}, {detection} detection, {occasions} occasions:"
        printed = partial(Figure, n=_DATASETS, roundings=_TWO_DECIMALS)
        known = _expected_naive_bias(design) if (number, occasions) == (1, 5) else None
        by_capture = partial(_bias, "naive_by_capture")
        lower = _LONG_SURVEY if (number, detection, occasions) == (1, "high", 10) else None
        checks += [
            Check(f"{label} naive bias", printed(naive), by_capture, runs, known),
            Check(f"{label} model bias", printed(model), partial(_bias, "model"), runs, lower),
        ]
        if occasions == 5:
            known = _EMPTY_INTERVALS if (number, detection) == (1, "low") else None
            checks.append(Check(f"{label} coverage", _COVERAGE, _coverage, runs, known))
    method = (
        f"{datasets} data sets a design (published: {_DATASETS}), with {resamples} resamples of "
        "each. Figures are means over the occasions, which the paper rounds to two decimals. Its "
        "naive estimator is our naive_by_capture. Only --full has the designs with ten occasions. "
        "Unclassed animals are counted by the published method, Viterbi's algorithm (--states "
        "viterbi), which is not our default."
    )
    return Section("Simulated surveys", "Santostasi et al. 2019", method, checks)


def _plan(design: SurveyDesign, datasets: int, resamples: int) -> pd.DataFrame:
    plan = plan_survey(design, datasets=datasets, bootstrap=resamples, states="viterbi")
    return plan.summary.set_index("estimator")


def _bias(estimator: str, summary: pd.DataFrame) -> Estimate:
    row = summary.loc[estimator]
    return Estimate(row["bias"], row["bias_se"], int(row["datasets"]))


def _coverage(summary: pd.DataFrame) -> Estimate:
    row = summary.loc["model"]
    return share_of(row["coverage"], _COVERAGE.value, int(row["datasets"]))


def _expected_naive_bias(design: SurveyDesign) -> Known:
    intervals = np.arange(design.occasions)[:, None]
    alive = np.array([design.initial, 1 - design.initial]) * np.power(design.survival, intervals)
    seen = alive * design.detection
    bias = (seen[:, 1] / seen.sum(axis=1) - alive[:, 1] / alive.sum(axis=1)).mean()
    reason = (
        "The paper's stated rates imply a larger bias than it prints. The row is held to the "
        "expected share of hybrids among those seen, less that among those alive."
    )
    return Known(Figure(f"{bias:.3f}"), reason)
