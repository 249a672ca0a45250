"""Demographic stochasticity: whole animals, the equations' mean, and repeatable draws."""

import numpy as np
import pytest
from pandas.testing import assert_frame_equal
from pytest import approx

import wolfabm
from wolfabm._scenario.scenario import load_scenario

WOLVES = {"scenario": "wolf-dog-matrix", "variants": ["isolation_1 / dogs.pairing_share=0.3"]}
DOLPHINS = {"scenario": "dolphins-null"}
TAXA = ("species.striped", "species.common", "admixed")
MANY_WOLVES = {f"wolves.{s}": 1e5 for s in ("yearlings", "dispersers", "subordinates", "breeders")}
MANY_DOLPHINS = {
    f"{taxon}.total": total for taxon, total in zip(TAXA, (2e6, 1e6, 1e6), strict=True)
}


def by_chance(case, settings=None, **more):
    return wolfabm.run(**case, settings={"stochastic": True, **(settings or {})}, **more).yearly


@pytest.mark.parametrize(("case", "start"), [(WOLVES, MANY_WOLVES), (DOLPHINS, MANY_DOLPHINS)])
def test_the_mean_of_a_large_population_follows_the_equations(case, start):
    expected = wolfabm.run(**case, settings=start, years=20).yearly.iloc[-1]
    last = by_chance(case, start, years=20, replicates=300).query("year == 20")
    for name in expected.index[3:]:
        if not name.endswith("_extinct"):
            assert last[name].std() > 0
            assert last[name].mean() == approx(expected[name], abs=4 * last[name].sem()), name


def test_each_animal_has_one_fate():
    start = {"yearlings": 50, "dispersers": 0, "subordinates": 0, "breeders": 0}
    after = by_chance(WOLVES, {"wolves": start | {"yearling_survival": 1}}, years=1, replicates=500)
    after = after.query("year == 1")
    assert (after["wolves"] == 100).all()
    assert after["wolves_dispersers"].var() == approx(100 * 0.25 * 0.75, rel=0.25)


def test_births_are_poisson():
    young = by_chance(WOLVES, years=1, replicates=2000).query("year == 1")["wolves_yearlings"]
    assert young.var() == approx(6 * 3.387 * 0.82, rel=0.13)


def test_starting_totals_are_normal_and_rounded_by_stage():
    start = by_chance(DOLPHINS, {"species.common.total_sd": 0}, years=0, replicates=2000)
    assert start["striped"].std() == approx(113, rel=0.07)
    assert (start[["common_calves", "common_adults"]] == [6, 10]).all(axis=None)
    assert by_chance(DOLPHINS, {"admixed.total_sd": 500}, years=2, replicates=50).admixed.min() == 0


def test_a_replicate_does_not_depend_on_those_that_follow():
    few, many = (by_chance(DOLPHINS, years=8, replicates=count) for count in (3, 503))
    assert_frame_equal(few, many.head(len(few)))
    second_batch = many.query("replicate >= 500")
    assert not np.array_equal(second_batch["animals"], few["animals"])
    assert not by_chance(DOLPHINS, years=8, replicates=3, seed=2).equals(few)


def test_nor_on_their_rates():
    setup = load_scenario("dolphins-stochastic", years=8).setup()
    other = setup.with_values({"admixed.total": 5000, "admixed.adult_survival": 0.4})
    among_others = setup.model.simulate_batch([setup, setup, other], 0)
    alone = setup.model.simulate(setup, 1)
    assert np.array_equal(among_others[1].yearly["animals"], alone.yearly["animals"])
    assert among_others[2].yearly["admixed"][0] > 4000
