"""The baselines and the score, against values worked out elsewhere."""

import numpy as np
import pytest

from wolfabm import InputFile
from wolfabm._forecast.counts import baselines, hindcast
from wolfabm._forecast.counts.reading import read_counts
from wolfabm._forecast.counts.state_space import fit_state_space
from wolfabm._forecast.futures import chances_of_decline, search
from wolfabm._forecast.particles import jittered


def test_crps_counts_every_ordered_pair():
    assert hindcast.crps(np.array([3.0, 1, 4, 2]), 2.5) == pytest.approx(0.375)
    draws = np.random.default_rng(1).normal(size=50)
    by_pairs = np.abs(draws - 0.3).mean() - np.abs(draws[:, None] - draws).mean() / 2
    assert hindcast.crps(draws, 0.3) == pytest.approx(by_pairs)


def test_the_baselines_count_years_without_a_count():
    counts = np.expm1([3.0, 3.1, np.nan, 3.3, 3.4, np.nan])
    np.testing.assert_allclose(baselines.trend(counts, 2)[:, 0], [3.6, 3.7])
    (ahead,) = baselines.last_value(counts, 1)
    assert ahead.mean() == pytest.approx(3.4)
    assert ahead.var() == pytest.approx(2 * (0.01 + 0.04 / 2 + 0.01) / 3, rel=0.01)


@pytest.mark.parametrize(
    ("name", "forecasts", "last_value", "trend", "state_space"),
    [("france", 85, 0.273, 0.235, 0.311), ("mexican", 50, 0.224, 0.227, 0.154)],
)
def test_the_baselines_score_as_the_prototype_did(
    shared, name, forecasts, last_value, trend, state_space
):
    ignore = ["pairs_with_pups"] * (name == "mexican")
    series, _ = read_counts(InputFile.read(shared / "data/counts" / f"{name}.csv", ignore=ignore))
    beliefs = fit_state_space(series, 1, list(hindcast.origins(series)))
    scores = hindcast.scores(hindcast.scored(series, hindcast.simple_predictions(series, beliefs)))
    assert set(scores["forecasts"]) == {forecasts}
    assert scores["crps"].tolist() == pytest.approx([state_space, trend, last_value], abs=0.003)


def test_the_state_space_model_gives_the_agencys_chances(shared):
    # The agency's own file, which lists a cull in the row of the count before it.
    file = InputFile.read(shared / "data" / "france-counts-and-culls.csv")
    series, _ = read_counts(file, removals="after-count")
    belief = fit_state_space(series, 1, [series.last])[series.last]
    for removed, published in {55: 0.24, 105: 0.33, 185: 0.54, 205: 0.59, 305: 0.82}.items():
        paths = belief.paths(np.array([removed]), np.array([0]))
        assert chances_of_decline(paths)[0] == pytest.approx(published, abs=0.03)


def test_a_decline_is_below_a_paths_own_start_or_an_empty_land():
    paths = np.array([[10, 100, 50, 0], [11, 99, 50, 0]])
    assert chances_of_decline(paths).tolist() == [0.5]


@pytest.mark.parametrize("safe", [0, 7, 30, 83])
def test_the_search_brackets_the_largest_safe_quota(safe):
    curve = search(lambda quota: 0.05 if quota <= safe else 0.5, [0, 10, 30], 0.1, 100, within=1)
    assert (curve[safe], curve[safe + 1]) == (0.05, 0.5)


def test_moving_the_parameters_keeps_their_mean_and_covariance():
    rng = np.random.default_rng(1)
    covariance = [[1, 0.6, 0], [0.6, 2, 0], [0, 0, 0]]
    state = rng.multivariate_normal([1, -2, 5], covariance, 20_000)
    moved = jittered(state, np.full(20_000, 1 / 20_000), np.arange(20_000), rng)
    assert np.abs(moved - state)[:, 0].mean() > 0.2
    np.testing.assert_allclose(moved.mean(axis=0), state.mean(axis=0), atol=0.01)
    np.testing.assert_allclose(np.cov(moved.T), np.cov(state.T), atol=0.03)
