"""Bias and interval coverage of `wolfabm prevalence`, in simulated surveys with a known truth.

Usage: python benchmarks/prevalence_accuracy.py [SURVEYS] [STATES] [DESIGN ...]
"""

import sys
import warnings
from dataclasses import replace

import numpy as np

from wolfabm import Notice
from wolfabm._recapture.survey_plan.design import simulate
from wolfabm.recapture import Histories, SurveyDesign, estimate_prevalence

RESAMPLES = 200
LARGE = SurveyDesign(animals=600, survival=0.8, detection=0.6, classing=0.7, assignment="first")
SMALL = replace(LARGE, animals=60)
DESIGNS = {
    "large": LARGE,
    "small": SMALL,
    "rare": replace(LARGE, animals=100, initial=0.95),
    "shy": replace(LARGE, animals=100, detection=(0.6, 0.4)),
    "shy-large": replace(LARGE, detection=(0.6, 0.4)),
    "hard-to-class": replace(LARGE, animals=300, classing=(0.8, 0.5), assignment="every"),
    "hard-to-class-once": replace(LARGE, animals=300, classing=(0.8, 0.5)),
}


def score(design: SurveyDesign, states: str, number: int) -> list[float]:
    """One survey's error, hit and width for the mean, and its share of hits on single occasions."""
    events, truth = simulate(design, np.random.default_rng([2, number]))
    analysis = estimate_prevalence(
        Histories(events),
        assignment=design.assignment,
        states=states,
        bootstrap=RESAMPLES,
        seed=number,
    )
    table, (mean, lower, upper) = analysis.prevalence, analysis.mean_prevalence
    known = table["prevalence"].notna().to_numpy()
    hits = (table["prevalence_lower"] <= truth) & (truth <= table["prevalence_upper"])
    true_mean = truth[known].mean()
    return [mean - true_mean, lower <= true_mean <= upper, upper - lower, hits[known].mean()]


def main(surveys: str = "200", states: str = "posterior", *names: str) -> None:
    warnings.simplefilter("ignore", Notice)
    print("design, bias of the mean ± SE, its coverage, its width, coverage on single occasions")
    for name in names or DESIGNS:
        scores = np.array([score(DESIGNS[name], states, n) for n in range(int(surveys))])
        bias, covered, width, by_occasion = np.nanmean(scores, axis=0)
        error = np.nanstd(scores[:, 0], ddof=1) / np.sqrt(len(scores))
        figures = f"{bias:+.3f} ± {error:.3f}, {covered:.1%}, {width:.3f}, {by_occasion:.1%}"
        print(f"{name}, {figures}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
