"""The statistics of paired replicates, against SciPy and against simulated truth."""

import numpy as np
import pytest
from scipy import stats

from wolfabm._run.results.paired import PairedDifferences

TRIALS = 4000


def paired(ours, theirs, is_risk=False):
    ours, theirs = (np.array(v, float).reshape(len(v), -1) for v in (ours, theirs))
    return PairedDifferences(ours, theirs, np.array(is_risk))


def test_the_interval_is_the_paired_t_interval_of_complete_pairs():
    found = paired([1, 4, np.nan, 2, 8, 3], [2, 1, 5, np.nan, 3, 3])
    expected = stats.ttest_rel([1, 4, 8, 3], [2, 1, 3, 3]).confidence_interval()
    assert [*found.lower, *found.upper] == pytest.approx(expected)
    assert (found.pairs, found.mean, found.reference_mean) == (4, 4, 2.25)
    assert (found.chance_lower, found.chance_higher) == (0.25, 0.5)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("ours", "theirs", "verdict"),
    [
        ([np.nan, 1], [1, np.nan], "no data"),
        ([1], [2], "one replicate"),
        ([0.1 + 0.2, 2], [0.3, 2], "identical"),
        ([1, 1.1, 1], [5, 5, 5], "lower"),
        ([5, 5, 5], [1, 1.1, 1], "higher"),
        ([1, 9, 4], [5, 5, 5], "undecided"),
    ],
)
def test_verdicts(ours, theirs, verdict):
    found = paired(ours, theirs)
    assert found.verdicts() == [verdict]
    assert np.isnan(found.replicates_needed()) == (verdict != "undecided")
    assert np.isnan(found.per_unit(np.zeros(len(ours)))).all()


def test_a_risk_that_never_struck_is_still_uncertain():
    found = paired([0] * 50, [0] * 50, is_risk=True)
    assert -found.lower == found.upper == pytest.approx(1.96 * 2**0.5 / 52, rel=1e-3)


def test_the_interval_of_a_rare_risk_covers_the_truth():
    luck = np.random.default_rng(1).random((50, TRIALS))
    found = paired(luck < 0.06, luck < 0.02, is_risk=True)
    assert np.mean((found.lower <= 0.04) & (found.upper >= 0.04)) > 0.94


def test_the_replicates_needed_separate_the_pair_four_times_in_five():
    rng = np.random.default_rng(2)
    gaps = stats.zscore(rng.normal(size=60), ddof=1) + 0.15
    needed = int(paired(gaps, np.zeros(60)).replicates_needed()[0])
    again = paired(rng.normal(0.15, 1, (needed, TRIALS)), np.zeros((needed, TRIALS)))
    assert np.mean(again.lower > 0) == pytest.approx(0.8, abs=0.04)


def test_the_interval_of_the_effect_per_animal_covers_the_truth():
    rng = np.random.default_rng(3)
    covered = []
    for _ in range(600):
        effort = rng.normal(10, 4, 30)
        gaps = -2 + 0.1 * (effort - 10) + rng.normal(0, 0.3, 30)
        ratio, lower, upper = paired(gaps, np.zeros(30)).per_unit(effort)
        assert ratio == pytest.approx(gaps.mean() / effort.mean())
        covered.append(lower <= -0.2 <= upper)
    assert np.mean(covered) == pytest.approx(0.95, abs=0.03)


def test_there_is_no_effect_per_animal_when_the_extra_effort_may_be_nil():
    assert np.isnan(paired([1, 2, 3], [0, 0, 0]).per_unit(np.array([-4.0, 1, 5]))).all()
