"""The rules that give a row its verdict."""

from math import nan

import pytest
from pytest import approx

from wolfabm._validation.checks import Check, JudgedRow, Known
from wolfabm._validation.targets import Claim, Estimate, Figure, rare_share_of, share_of


def row(published, ours, known=None):
    return JudgedRow(Check("a result", published, measure=None, runs=[], known=known), ours)


@pytest.mark.parametrize(
    ("figure", "ours", "tolerance"),
    [
        (Figure("0.8140"), Estimate(0), 0.00005),
        (Figure("77.8%"), Estimate(0), 0.0005),
        (Figure("13", roundings=0), Estimate(0), 0),
        (Figure("6.495", roundings=7), Estimate(0), 0.0035),
        (Figure("186.7", se=0.3), Estimate(0, se=0.4), 4 * 0.5 + 0.05),
        # Nine runs against sixteen: errors of 4 and 3.
        (Figure("50", n=16), Estimate(0, se=4, n=9), 4 * 5 + 0.5),
        (Figure("20%"), share_of(0, expected=0.2, n=16), 4 * 0.1 + 0.005),
        # With one case expected, more than 7 are as unlikely as four standard errors.
        (Figure("0.1%", roundings=0), rare_share_of(0, expected=0.001, n=1000), 0.006),
    ],
)
def test_a_tolerance_is_four_combined_errors_and_the_rounding(figure, ours, tolerance):
    assert figure.tolerance(ours) == approx(tolerance)


@pytest.mark.parametrize(
    ("published", "value", "verdict"),
    [
        (Figure("10"), 14.4, "agrees"),
        (Figure("10"), 14.6, "DISAGREES"),
        (Figure("10"), 5.4, "DISAGREES"),
        (Figure("10", or_more=True), 99, "agrees"),
        (Figure("10", or_more=True), 5.4, "DISAGREES"),
        (Claim("below", 10), 7.9, "agrees"),
        (Claim("below", 10), 8.1, "undecided"),
        (Claim("below", 10), 13.9, "undecided"),
        (Claim("below", 10), 14.1, "DISAGREES"),
        (Claim("above", must_show=True), 2.1, "agrees"),
        (Claim("above", must_show=True), 1.9, "DISAGREES"),
    ],
)
def test_verdicts_with_a_standard_error_of_one(published, value, verdict):
    assert row(published, Estimate(value, se=1)).verdict == verdict


@pytest.mark.parametrize("published", [Figure("1"), Figure("1", or_more=True), Claim("above")])
def test_a_population_that_leaves_no_value_disagrees(published):
    found = row(published, Estimate(nan, nan))
    assert (found.verdict, found.cells()[1]) == ("DISAGREES", "no value")


def test_a_claimed_effect_that_is_exactly_absent_disagrees():
    assert row(Claim("below"), Estimate(0, se=0)).verdict == "DISAGREES"


def test_a_known_difference_is_held_to_the_correct_value():
    known = Known(Figure("1.37"), "The equations do not give it.")
    right, as_published = (row(Figure("1.49"), Estimate(v, 0.01), known) for v in (1.38, 1.49))
    assert (right.verdict, as_published.verdict) == ("known difference", "DISAGREES")
    assert right.cells() == ("1.49", "1.380", "1.37 ±0.045")


def test_meeting_a_figure_of_our_own_is_no_agreement_with_the_source():
    own = Figure("1.37", own=True)
    for published, known in ((own, None), (Figure("1.49"), Known(own, "The cause is not known."))):
        met, missed = (row(published, Estimate(v, 0.01), known) for v in (1.38, 1.49))
        assert (met.verdict, missed.verdict) == ("own figure only", "DISAGREES")
    assert row(own, Estimate(1.38, 0.01)).cells() == ("none", "1.380", "1.37 ±0.045")
