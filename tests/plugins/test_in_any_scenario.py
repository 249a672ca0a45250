"""What holds for all the wolf plugins."""

from functools import cache

import pytest
from builders import check_invariants
from pandas.testing import assert_frame_equal

import wolfabm

AT_ZERO = [
    {"pack_splitting.probability": 0},
    {"inbreeding_depression.diploid_lethal_equivalents": 0},
    {"inbreeding_depression.haploid_lethal_equivalents": 0},
    {"catastrophe.probability": 0},
    {"catastrophe.probability": 0, "catastrophe.strikes": "packs"},
    {f"catastrophe.{key}": 0 for key in ("pup", "yearling", "adult")},
    {"translocation.count": 0},
    {"translocation.count": 0, "translocation.release": "pairs"},
    {"translocation.count": 0, "translocation.release": "pups"},
    {"gene_diversity.every": 1},
    {"heritable_trait.selection": 0},
    {"second_litters.probability": 0},
    {"disease.spillover": 0},
    {"count.every": 1},
]
# Relatives may mate, so that there are inbred pups and packs that can split.
INBRED = {"mating.max_relatedness": float("inf"), "habitat.pack_size": 7}
STRONG = {
    "pack_splitting": ({"probability": 1, "min_size": 4}, "founded_by_splitting"),
    "inbreeding_depression": ({"litter_b": 2}, "inbreeding_deaths"),
    "catastrophe": ({"probability": 0.3, "strikes": "packs"}, "catastrophe_deaths"),
    "translocation": ({"release": "pups"}, "released"),
    "gene_diversity": ({}, "gene_diversity"),
}
STEPS = list(wolfabm.WolfModel("alps").life_cycle)


def yearly(settings):
    return wolfabm.run("alps", years=10, replicates=2, settings=INBRED | settings).yearly


@cache
def without_plugins():
    return yearly({})


@pytest.mark.parametrize("settings", AT_ZERO, ids=str)
def test_zero_strength_leaves_a_run_identical(settings):
    plain = without_plugins()
    assert_frame_equal(yearly(settings)[plain.columns], plain, check_exact=True)


@pytest.mark.parametrize("key", ["pack_splitting", "inbreeding_depression", "catastrophe"])
def test_the_same_run_does_change_at_full_strength(key):
    changed = yearly({f"{key}.{name}": value for name, value in STRONG[key][0].items()})
    assert not changed["wolves"].equals(without_plugins()["wolves"])


@pytest.mark.parametrize("place", [("before", STEPS[0]), *(("after", step) for step in STEPS)])
def test_they_act_and_keep_the_invariants_wherever_they_stand(place):
    settings = {
        f"{plugin}.{name}": value
        for plugin, (values, _) in STRONG.items()
        for name, value in (place, *values.items())
    }
    model = wolfabm.WolfModel("alps", settings=INBRED | settings)
    while model.year < 10:
        model.advance()
        check_invariants(model.population)
    for _, column in STRONG.values():
        assert sum(row[column] for row in model.history) > 0, column


def test_an_extinct_population_gives_empty_values(recwarn):
    settings = {f"{plugin}.every": 1 for plugin in STRONG}
    settings |= {"mortality.max_age": 0, "translocation.release": "pups"}
    results = wolfabm.run("alps", years=3, replicates=1, settings=settings, without=["immigration"])
    last = results.yearly.iloc[-1]
    assert last["wolves"] == last["released"] == 0
    assert last[["gene_diversity", "released_gene_share"]].isna().all()
    assert all(warning.category is wolfabm.Notice for warning in recwarn)


@pytest.mark.parametrize(
    ("scenario", "column"),
    [
        ("pack-splitting", "founded_by_splitting"),
        ("inbreeding-depression", "inbreeding_deaths"),
        ("catastrophe", "catastrophe_deaths"),
        ("genetic-rescue", "released"),
        ("gene-diversity", "gene_diversity"),
        ("heritable-trait", "heritable_trait_mean"),
        ("mate-choice", "mate_choice_by_age_gap"),
        ("second-litters", "second_litters_pups"),
        ("pack-disease", "disease_cases"),
    ],
)
def test_each_example_scenario_shows_its_plugin(scenario, column):
    results = wolfabm.run(scenario, years=15, replicates=1)
    totals = results.yearly.groupby("variant", sort=False)[column].sum()
    assert totals.iloc[-1] > 0
    assert totals.iloc[0] != totals.iloc[-1]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (["catastrophe.probability=10"], "write 0.1 for 10%"),
        (["inbreeding_depression.lethal_equivalents=6"], "diploid_lethal_equivalents, haploid_"),
        (["pack_splitting.min_size=2"], "3 or more"),
        (['translocation.release="pairs"', "translocation.age=1"], "too young"),
    ],
)
def test_bad_values_are_refused(refused, settings, cause):
    flags = [word for setting in settings for word in ("--set", setting)]
    assert cause in refused("run", "alps", "--out", "out", *flags)
