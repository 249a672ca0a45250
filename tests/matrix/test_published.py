"""The known answers of Santostasi et al. (2020), from the shipped scenarios."""

from math import hypot

import pytest
from pytest import approx

import wolfabm

NULL = "null_model / dogs.pairing_share=0.1"
APPENDIX_RATES = {"yearling_survival": 0.55, "disperser_survival": 0.65, "litter_size": 3.39}


@pytest.fixture(scope="module")
def wolves():
    return wolfabm.run("wolf-dog-matrix").yearly.set_index(["variant", "year"])


@pytest.fixture(scope="module")
def dolphins():
    return wolfabm.run("dolphins")


def by_parameter(results):
    return results.table("elasticities").set_index("parameter")


@pytest.mark.parametrize(
    ("variant", "expected"),
    [
        ("null_model", [0.9591, 0.9878, 0.9867]),
        ("isolation_1", [0.1986, 0.4799, 0.6434]),
        ("isolation_2", [0.0765, 0.2414, 0.4239]),
    ],
)
def test_wolf_prevalence_in_year_49(wolves, variant, expected):
    labels = [f"{variant} / dogs.pairing_share={frd}" for frd in (0.1, 0.3, 0.5)]
    assert [wolves.loc[(label, 49), "prevalence"] for label in labels] == approx(expected, abs=5e-5)


def test_wolf_growth_rate_and_table_s2():
    results = wolfabm.run(
        "wolf-dog-matrix",
        variants=[NULL],
        settings={"wolves": APPENDIX_RATES, "admixed": APPENDIX_RATES},
    )
    assert results.table("growth_rates")["lambda"][0] == approx(1.00885, abs=5e-6)
    published = {
        "wolves.breeder_survival": [0.816, 0.664],
        "wolves.yearling_survival": [0.228, 0.124],
        "wolves.disperser_survival": [0.193, 0.124],
        "dogs.pairing_share": [-0.139, -0.014],
    }
    found = by_parameter(results)[["sensitivity", "elasticity"]]
    for key, expected in published.items():
        assert list(found.loc[key]) == approx(expected, abs=6e-4), key


@pytest.mark.parametrize(
    ("variant", "peak", "prevalence"),
    [
        ("null_model", 40, 0.5932),
        ("hybrid_vigour", 27, 0.9083),
        ("outbreeding_depression", 86, 0.1874),
    ],
)
def test_dolphins(dolphins, variant, peak, prevalence):
    years = dolphins.yearly.set_index(["variant", "year"]).loc[variant]
    assert years["striped_adult_females"].idxmax() == peak
    assert years.loc[50, "prevalence"] == approx(prevalence, abs=5e-5)
    assert years["common_extinct"].idxmax() == 13


def test_all_dolphins_grow_without_hybridisation(dolphins):
    years = dolphins.yearly.query("variant == 'no_hybridisation'")
    assert (years[["striped", "common", "admixed"]].diff().tail(90) > 0).all(axis=None)


def test_table_s1_needs_calves_to_survive_like_juveniles():
    taxa = ("species.striped", "species.common", "admixed")
    results = wolfabm.run("dolphins-null", settings={f"{t}.calf_survival": 0.94 for t in taxa})
    assert results.table("growth_rates")["lambda"][0] == approx(1.03928, abs=5e-6)
    found = by_parameter(results)["sensitivity"]
    assert found["admixed.adult_survival"] == approx(0.884, abs=6e-4)
    assert found["admixed.fertility"] == approx(0.305, abs=6e-4)
    assert results.table("quasi_extinction").set_index("group").loc["common", "mean_year"] == 14


def test_stochastic_years_of_quasi_extinction():
    found = wolfabm.run("dolphins-stochastic", replicates=500).table("quasi_extinction")
    for group, year in (("common", 13), ("striped", 150)):
        row = found.set_index("group").loc[group]
        assert row["share_below"] == 1
        # The known years are rounded.
        assert row["mean_year"] == approx(year, abs=0.5 + 4 * row["mean_year_se"])


def test_the_seven_rates_that_decide_the_wolves_fate():
    # Coefficient and standard error: the published figures are one sample of 15,000 too.
    published = {
        "wolves.breeder_survival": (-47.4, 2.03),
        "wolves.litter_size": (-1.17, 0.07),
        "wolves.settlement": (-7.14, 0.44),
        "dogs.pairing_share": (5.09, 0.32),
        "wolves.yearling_survival": (-4.54, 0.35),
        "wolves.disperser_survival": (-3.83, 0.34),
        "wolves.subordinate_survival": (-2.62, 0.32),
    }
    study = wolfabm.sensitivity("wolf-dog-matrix", method="logistic", samples=15_000, variant=NULL)
    leaders = study.table.head(7).set_index("parameter")
    assert leaders.index[0] == "wolves.breeder_survival"
    for key, (coefficient, error) in published.items():
        combined = hypot(error, leaders.loc[key, "standard_error"])
        assert leaders.loc[key, "coefficient"] == approx(coefficient, abs=4 * combined), key


def test_the_rates_that_decide_the_dolphins_fate():
    study = wolfabm.sensitivity(
        "dolphins-null",
        method="logistic",
        samples=15_000,
        years=50,
        outputs=["striped_extinct", "common_extinct"],
    )
    for species, third in (("striped", "calf_survival"), ("common", "total")):
        ranked = study.table[study.table["output"] == f"{species}_extinct"]["parameter"]
        expected = ["adult_survival", "juvenile_survival", third]
        assert list(ranked[:3]) == [f"species.{species}.{name}" for name in expected]
