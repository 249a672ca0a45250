"""Simulated surveys, and the published findings on a subsample."""

import numpy as np
import pandas as pd
from pytest import approx

from wolfabm._recapture.survey_plan.design import simulate
from wolfabm._recapture.survey_plan.planning import _score
from wolfabm.recapture import SurveyDesign, plan_survey


def test_published_designs():
    low = [SurveyDesign.published(number, "low", occasions=10) for number in (1, 2, 3)]
    assert [(design.detection, design.classing) for design in low] == [
        ((0.5, 0.3), 0.8),
        (0.5, (0.8, 0.6)),
        (0.5, 0.8),
    ]
    assert SurveyDesign.published(1) == SurveyDesign(
        animals=100, occasions=5, initial=0.7, survival=(0.8, 0.7), detection=(0.8, 0.5)
    )


def test_simulated_data_follow_the_design():
    design = SurveyDesign(animals=50_000, detection=(0.8, 0.5), classing=(0.9, 0.6))
    events, truth = simulate(design, np.random.default_rng(1))
    parental, hybrid = 0.7 * 0.8**2, 0.3 * 0.7**2
    assert truth[2] == approx(hybrid / (parental + hybrid), abs=0.01)
    shares = [(events[:, 2] == code).sum() / 50_000 for code in (1, 2)]
    assert shares == approx([parental * 0.8 * 0.9, hybrid * 0.5 * 0.6], rel=0.05)


def test_scores_of_two_surveys():
    # truth, estimate, lower and upper, for two data sets of one occasion
    figures = np.array([[0.3, 0.3], [0.4, 0.1], [0.2, 0.0], [0.6, 0.2]])
    row = _score(np.repeat(figures[:, None, :, None], 3, axis=1)).iloc[0]
    expected = {"bias": -0.05, "bias_se": 0.15, "rmse": 0.025**0.5, "coverage": 0.5, "width": 0.3}
    assert dict(row[list(expected)]) == approx(expected)


def test_the_model_removes_the_naive_bias():
    for number in (1, 2):
        plan = plan_survey(SurveyDesign.published(number), datasets=20, bootstrap=60)
        summary = plan.summary.set_index("estimator")
        assert summary.loc["naive_by_capture", "bias"] < -0.03
        assert abs(summary.loc["model", "bias"]) < 0.025
        assert summary.loc["model", "coverage"] >= 0.89


def test_plans_repeat_and_count_their_failures():
    design = SurveyDesign(animals=8, detection=0.3)
    one, two = (plan_survey(design, datasets=15, bootstrap=0) for _ in range(2))
    pd.testing.assert_frame_equal(one.by_occasion, two.by_occasion)
    assert 0 < one.failed < 15
    assert one.summary["coverage"].isna().all()
