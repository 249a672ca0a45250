"""Capture–recapture: known answers on field data, and the published simulation study."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...recapture import (
    Model,
    SurveyDesign,
    estimate_prevalence,
    goodness_of_fit,
    plan_survey,
    read_histories,
)
from .checks import Check, Known, Options, Run, Section, exact
from .targets import Estimate, Figure, share_of

_WOLVES = "apennine-wolves-histories.txt"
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
    Figure("0.87", n=_DATASETS),
    "About two hybrids are seen on the last occasion, and with none the interval is 0 to 0. The "
    "row is held to our own run of 100 data sets.",
)
_LONG_SURVEY = Known(
    Figure("-0.0076", se=0.0006),
    "Viterbi's algorithm counts most unclassed animals as parental, which lowers the estimate. The "
    "paper draws one truth for all data sets, so its figure is probably noisier than ours. The row "
    "is held to our own run of 2,000 data sets, with seed 7.",
)


def sections(options: Options) -> list[Section]:
    return [_wolves(), _shearwaters(), _dippers(), _goodness(), _simulation_study(options)]


def _wolves() -> Section:
    def fit(model: Model | None) -> Run:
        return Run(partial(_fit, model, "first"), [_WOLVES])

    constant, averaged = fit(Model()), fit(None)
    survival, detection = fit(Model(survival="state")), fit(Model(detection="state"))
    occasions = [f"occasion {number}" for number in range(1, 6)]
    checks = [
        *_estimates(
            "constant", constant, "deviance π φ p δ", "176.494 0.3030 0.7534 0.4594 0.8462"
        ),
        Check("constant: AICc", Figure("185.172"), exact("aicc"), [constant]),
        *_estimates(
            "φ by state", survival, "deviance π φ1 φ2 p", "175.456 0.3084 0.6305 0.8097 0.4576"
        ),
        *_estimates(
            "p by state", detection, "deviance π φ p1 p2", "175.615 0.3042 0.7727 0.3191 0.4932"
        ),
        *_series(
            "constant: prevalence,",
            constant,
            "prevalence",
            occasions,
            "0.727 0.667 0.800 0.800 0.818",
        ),
        *_series(
            "naive prevalence,", constant, "naive", occasions, "0.667 0.600 0.750 0.786 0.800"
        ),
        *_series(
            "averaged prevalence,",
            averaged,
            "prevalence",
            occasions,
            "0.705 0.642 0.781 0.781 0.800",
        ),
        *(
            Check(
                f"history 30000: path {path}",
                Figure(p),
                exact("paths", f"30000 {path}"),
                [constant],
            )
            for path, p in {
                "2DDDD": "0.40",
                "1DDDD": "0.17",
                "22DDD": "0.16",
                "11DDD": "0.07",
            }.items()
        ),
    ]
    method = (
        "39 wolves of the Appennino Tosco-Emiliano National Park, classed at first capture. State "
        "1 is parental and 2 hybrid. The paths are from the thesis's table S6. The other targets "
        "are reference fits of its model to its data, with more digits than it prints."
    )
    return Section("Prevalence among Apennine wolves", "Santostasi 2020", method, checks)


def _shearwaters() -> Section:
    model = Model("state", "state", classing="state", transition="state")
    checks = _estimates(
        "all but π by state",
        Run(partial(_fit, model, "every"), ["shearwater-histories.txt"]),
        "deviance π φ1 φ2 p1 p2 δ1 δ2 ψ1 ψ2",
        "7064.669 0.7042 0.8140 0.8375 0.5646 0.5977 0.1878 0.7376 0.2194 0.2265",
    )
    method = "Classed at every capture, with moves between the two states."
    return Section("Shearwaters", "Gimenez et al. 2012", method, list(checks))


def _dippers() -> Section:
    run = Run(partial(_fit, Model(), None), ["dipper.inp"])
    checks = [
        Check("constant: φ", Figure("0.5602"), exact("by_name", "survival"), [run]),
        Check("constant: p", Figure("0.9026"), exact("by_name", "detection"), [run]),
    ]
    method = "The Cormack–Jolly–Seber model, with both groups pooled."
    return Section("European dippers", "RMark package", method, checks)


def _goodness() -> Section:
    published = {
        ("Apennine wolves", _WOLVES): {"0.536": 2, "3.338": 3, "1.913": 1, "0.708": 1, "6.495": 7},
        ("French wolves", "french-wolves.inp"): (
            {"64.451": 31, "65.414": 29, "22.977": 25, "27.888": 30, "180.730": 115}
        ),
    }
    checks = []
    for (label, file), statistics in published.items():
        runs = [Run(_tests, [file])]
        tests = ("2.CT", "3.SR", "3.Sm", "2.CL", "sum")
        for test, (value, df) in zip(tests, statistics.items(), strict=True):
            chi_square, freedom = Figure(value, roundings=df), Figure(str(df), roundings=0)
            checks += [
                Check(f"{label}, {test}: χ²", chi_square, exact("chi_square", test), runs),
                Check(f"{label}, {test}: df", freedom, exact("df", test), runs),
            ]
    method = (
        "R2ucare rounds each table's χ² to three decimals before adding them up, and a test has "
        "at most as many tables as degrees of freedom."
    )
    return Section("Goodness of fit", "R2ucare package", method, checks)


def _simulation_study(options: Options) -> Section:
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
        "naive estimator is our naive_by_capture. Only --full has the designs with ten occasions."
    )
    return Section("Simulated surveys", "Santostasi et al. 2019", method, checks)


def _estimates(label: str, run: Run, names: str, values: str) -> Iterator[Check]:
    return _series(f"{label}:", run, "estimates", names.split(), values)


def _series(label: str, run: Run, key: str, names: Sequence[str], values: str) -> Iterator[Check]:
    for position, (name, value) in enumerate(zip(names, values.split(), strict=True)):
        yield Check(f"{label} {name}", Figure(value), exact(key, position), [run])


def _fit(model: Model | None, assignment: str | None, path: Path) -> dict[str, Any]:
    analysis = estimate_prevalence(read_histories(path), model, assignment=assignment)
    estimates, paths = analysis.estimates, analysis.unclassed
    return {
        "aicc": analysis.aicc,
        "estimates": [analysis.deviance, *estimates["estimate"]],
        "by_name": dict(zip(estimates["name"], estimates["estimate"], strict=True)),
        "prevalence": list(analysis.prevalence["prevalence"]),
        "naive": list(analysis.prevalence["naive"]),
        "paths": {f"{row.history} {row.path}": row.probability for row in paths.itertuples()},
    }


def _tests(path: Path) -> pd.DataFrame:
    return goodness_of_fit(read_histories(path)).set_index("test")


def _plan(design: SurveyDesign, datasets: int, resamples: int) -> pd.DataFrame:
    plan = plan_survey(design, datasets=datasets, bootstrap=resamples)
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
