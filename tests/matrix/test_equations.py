"""Each rule on a case small enough to work out by hand."""

import warnings

import numpy as np
import pytest
from pytest import approx

import wolfabm

NULL = "null_model / dogs.pairing_share=0.1"


def taxon(total, **changes):
    shares = {"calf_share": 0.1, "juvenile_share": 0.15, "adult_share": 0.25}
    survivals = {"calf_survival": 0.5, "juvenile_survival": 0.6, "adult_survival": 0.8}
    return {"total": total, "fertility": 1, "first_breeding": 3, **shares, **survivals, **changes}


@pytest.fixture
def ducks(tmp_path):
    """One year of taxa of the user's own, with 25, 50 and 25 adult males."""
    path = tmp_path / "ducks.toml"
    path.write_text('model = "two_species_matrix"\nyears = 1\n')
    taxa = {"species": {"black": taxon(100), "mallard": taxon(200)}, "admixed": taxon(100)}
    return lambda changes=None, **more: wolfabm.run(path, settings=taxa | (changes or {}), **more)


def test_a_year_of_wolves():
    admixed = {"dispersers": 4, "breeders": 1, "disperser_survival": 0.5, "settlement": 0.2}
    results = wolfabm.run(
        "wolf-dog-matrix", years=1, variants=[NULL], settings={"admixed": admixed}
    )
    after = results.yearly.iloc[1]
    # Admixed males are 0.4 of the dispersers, so γ is 0.3 and α 0.6.
    expected = {
        "wolves_yearlings": 6 * 3.387 * 0.82 / 2,
        "wolves_dispersers": 10 * 0.551 * 0.25 + 6 * 0.82,
        "wolves_subordinates": 10 * 0.551 * 0.75,
        "wolves_breeders": 6 * 0.82 + 6 * 0.69 * 0.5 * 0.6,
        "admixed_breeders": 0.82 + 6 * 0.69 * 0.2 * 0.4 + 4 * 0.5 * 0.2 * 0.9,
    }
    assert {name: after[name] / 2 for name in expected} == approx(expected)


def test_a_year_of_own_taxa(ducks):
    after = ducks().yearly.iloc[1]
    expected = {
        "black_calves": 10 * 0.25,
        "mallard_calves": 20 * 0.5,
        "admixed_calves": 10 + 10 * 0.75 + 20 * 0.5,
        "black_juveniles": 10 * 0.5 + 15 * 0.6 * (1 - 0.36),
        "black_adults": 15 * 0.36 + 25 * 0.8,
    }
    assert {name: after[name] / 2 for name in expected} == approx(expected)


@pytest.mark.parametrize(
    ("changes", "within"),
    [
        ({"species.black.other_species_weight": 0.1}, 25 / (25 + 5 + 25)),
        ({"species.black.admixed_weight": 0}, 25 / 75),
        ({"species.black.own_mate_share": 0.9}, 0.9),
        ({"species.black.own_mate_share": 0.9, "mating.hybridisation": False}, 1),
        ({"species.pintail": taxon(400)}, 25 / 200),
    ],
)
def test_mate_choice_moves_calves_between_groups_and_loses_none(ducks, changes, within):
    before, after = (row for _, row in ducks(changes).yearly.iterrows())
    assert after["black_calves"] == approx(20 * within)
    assert after.filter(like="_calves").sum() == approx(0.4 * before.filter(like="_adults").sum())


def test_the_growth_rate_and_stable_stages_are_those_of_a_long_projection(ducks):
    results = ducks({"mating.hybridisation": False}, years=200)
    before, last = (row for _, row in results.yearly.tail(2).iterrows())
    growth = results.table("growth_rates").query("group == 'black'")["lambda"]
    assert list(growth) == approx([last["black"] / before["black"]] * 2)
    stable = results.table("stable_stages").query("group == 'black'")
    assert list(stable["share"]) == approx(
        [last[f"black_{s}"] / last["black"] for s in stable.stage]
    )


def test_the_stored_matrix_gives_the_next_year(ducks):
    results = ducks()
    matrix = results.table("matrix").set_index("to").drop(columns="variant")
    counts = results.yearly[matrix.columns].to_numpy()
    assert matrix.to_numpy() @ counts[0] == approx(counts[1])


def test_wolves_can_recover_but_other_taxa_stay_extinct(ducks):
    start = {"subordinates": 0, "breeders": 2}
    wolves = wolfabm.run("wolf-dog-matrix", years=1, variants=[NULL], settings={"wolves": start})
    assert list(wolves.yearly["wolves_extinct"]) == [1, 0]
    taxa = ducks({"census.extinct_below": 25.2}).yearly
    assert list(taxa["black_adult_females"]) == approx([25, 25.4])
    assert list(taxa["black_extinct"]) == [1, 1]


@pytest.mark.parametrize("stochastic", [False, True])
def test_an_extinct_population_gives_empty_values(stochastic, tmp_path):
    rates = ("yearling", "subordinate", "disperser", "breeder")
    doomed = {f"{stage}_survival": 0 for stage in rates}
    settings = {"wolves": doomed, "admixed": doomed, "stochastic": stochastic}
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        results = wolfabm.run(
            "wolf-dog-matrix", years=2, variants=[NULL], settings=settings, out=tmp_path / "out"
        )
    assert list(results.yearly["animals"]) == [56, 0, 0]
    assert list(results.yearly["prevalence"].isna()) == [False, True, True]
    assert results.table("stable_stages")["share"].isna().all()
    assert all("nan" not in path.read_text().lower() for path in results.folder.glob("*.csv"))


def test_drawn_rates_differ_by_replicate_and_the_analyses_take_their_median(ducks):
    uncertain = {"distribution": "uniform", "min": 0.5, "max": 1.5}
    results = ducks({"species.black.fertility": uncertain}, replicates=7)
    drawn = results.table("draws")["species.black.fertility"].to_numpy()
    assert len(set(drawn)) == 7
    assert results.yearly.query("year == 1")["black_calves"].to_numpy() == approx(5 * drawn)
    used = results.table("elasticities").set_index("parameter")["value"]
    assert used["species.black.fertility"] == np.median(drawn)
