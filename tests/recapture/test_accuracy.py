"""The default analysis against a known truth. benchmarks/prevalence_accuracy.py measures more."""

import json
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.stats import beta

from wolfabm._recapture.survey_plan.design import simulate
from wolfabm.recapture import Histories, Model, SurveyDesign, estimate_prevalence, plan_survey
from wolfabm.submodels.survey import Survey

pytestmark = pytest.mark.filterwarnings("ignore::wolfabm._errors.Notice")

DESIGN = SurveyDesign(animals=600, survival=0.8, detection=0.6, classing=0.7, assignment="first")


def survey(**changes):
    events, truth = simulate(replace(DESIGN, **changes), np.random.default_rng(1))
    return events, truth.mean()


def test_animals_unclassed_at_random_give_no_bias_and_intervals_that_hold():
    model = plan_survey(DESIGN, datasets=30, bootstrap=100).summary.iloc[0]
    assert abs(model["bias"]) < 0.015 and model["coverage"] >= 0.9
    assert (
        plan_survey(DESIGN, datasets=10, bootstrap=0, states="viterbi").summary["bias"][0] < -0.07
    )


def test_the_command_and_the_survey_step_share_unclassed_animals(cli):
    events, truth = survey(animals=6000)
    np.savetxt("histories.txt", events, fmt="%d")
    result = json.loads(cli("prevalence", "histories.txt", "--bootstrap", "0", "--json").stdout)
    assert np.mean([row["prevalence"] for row in result["prevalence"]]) == approx(truth, abs=0.025)
    assert result["states"] == Survey().states == "posterior"


def test_an_occasion_without_hybrids_has_jeffreys_upper_limit():
    histories = Histories(["111", "110", "101", "011", "220"], counts=[10, 10, 10, 10, 3])
    last = estimate_prevalence(histories, Model(), bootstrap=2000).prevalence.iloc[-1]
    assert last["prevalence"] == last["prevalence_lower"] == last["hybrids_lower"] == 0
    assert last["prevalence_upper"] == approx(beta.ppf(0.975, 0.5, 30.5), rel=0.2)
    assert last["hybrids_upper"] > 2


def test_unclassed_animals_alone_do_not_prove_that_hybrids_were_there():
    histories = Histories(["133", "130", "103", "230", "333"], counts=[10, 10, 10, 8, 10])
    table = estimate_prevalence(histories, Model(), bootstrap=200).prevalence
    assert table["prevalence"][2] > 0 == table["prevalence_lower"][2] < table["prevalence_lower"][0]


def test_repeated_attempts_correct_for_hybrids_that_are_hard_to_class():
    events, truth = survey(animals=6000, classing=(0.8, 0.4), assignment="every")
    assert estimate_prevalence(Histories(events)).mean_prevalence[0] == approx(truth, abs=0.02)


def test_a_single_attempt_gets_the_range_that_the_unclassed_allow():
    histories = Histories(["133", "103", "230", "203", "330"], counts=[30, 30, 10, 10, 20])
    text = " ".join(str(estimate_prevalence(histories, Model())).split())
    assert "20% of the animals seen if none of the unclassed is one, and 40% if all" in text
