"""Warnings about what a move breaks, and about values that do nothing."""

import warnings

import pytest

import wolfabm
from wolfabm import Assumption, Notice, SubModel
from wolfabm._core.cautions import cautions, cautions_after_run
from wolfabm._scenario.layers import shipped_scenarios
from wolfabm._scenario.scenario import load_scenario


def notes(scenario="alps", settings=None, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", Notice)
        load_scenario(scenario, settings=settings, **options)
    return [str(note.message) for note in caught if "C compiler" not in str(note.message)]


def after_run(settings, scenario="alps", **options):
    options = {"settings": settings, "replicates": 3, "years": 20} | options
    yearly = wolfabm.run(scenario, jobs=1, **options).yearly
    setup = load_scenario(scenario, **options).setup()
    return cautions_after_run(setup, lambda name: yearly[name].to_numpy().reshape(3, -1))


@pytest.mark.parametrize("name", shipped_scenarios())
def test_shipped_scenarios_are_quiet(name):
    assert [s for setup in load_scenario(name).setups.values() for s in cautions(setup)] == []


def test_aging_at_the_end_of_the_year_is_a_warning_and_no_refusal():
    assert notes(settings={"aging.after": "male_replacement"}) == [
        "mortality runs between reproduction and the next aging, so pups meet pup mortality "
        "twice, at age 0 and again at age 1."
    ]


@pytest.mark.parametrize(
    ("scenario", "settings", "words"),
    [
        ("alps", {"aging.before": "reproduction"}, "twice"),
        ("alps", {"reproduction.after": "male_replacement"}, "census counts whole litters"),
        ("alps", {"dispersal.before": "mortality"}, "make room for pups"),
        ("alps", {"dispersal.after": "lone_settlement"}, "survive a year alone"),
        ("alps", {"dissolution.after": "pairing"}, "hardly any pack breaks up"),
        ("alps", {"disperser_replacement.after": "aging"}, "missed a litter"),
        ("alps", {"male_replacement.before": "reproduction"}, "deposed male"),
        ("alps", {"without": ["aging"]}, "never mature"),
        ("alps", {"without": ["dispersal"]}, "pairing, budding and lone_settlement run without"),
        ("apennines", {"without": ["dissolution"]}, "no female whose pack broke up"),
        ("apennines", {"dog_mating_after_settlement.before": "pairing"}, "earlier in the year"),
        ("alps", {"mortality.density_dependent": False, "habitat.territory_km2": 9}, "km2 has no"),
        ("alps", {"mortality.density_slope": 0, "mortality.density_sd": 9}, "density_sd has no"),
        ("alps", {"culling.breeder_share": 0.9}, "breeder_share has no effect"),
        ("alps", {"immigration.counts": [0], "immigration.mean_age": 3}, "nobody arrive"),
        ("alps", {"translocation.age": 2}, "dies at once"),
        ("alps", {"dogs.p_max": 0.7}, "no step in the life cycle reads that table"),
        ("alps", {"without": ["budding"], "budding.probability": 1}, "not in the life cycle"),
    ],
)
def test_what_breaks_is_said(scenario, settings, words):
    assert any(words in note for note in notes(scenario, settings))


@pytest.mark.parametrize(
    "settings",
    [
        {"emigration.before": "reproduction"},
        {"budding.before": "pairing"},
        {"without": ["adoption", "pairing"]},
        {"mortality.density_dependent": False, "mortality.density_slope": -0.505},
        {"culling.after": "male_replacement", "culling.quota": 0},
    ],
)
def test_harmless_changes_are_quiet(settings):
    assert notes(settings=settings) == []


def test_a_value_from_a_shipped_scenario_is_not_the_users():
    fixed = {"habitat.pack_size_min": 5, "habitat.pack_size_max": 5}
    assert notes("apennines", fixed) == []
    assert "pack_size has no effect" in notes("apennines", fixed | {"habitat.pack_size": 5.6})[0]


def test_only_values_set_for_a_table_out_of_use_are_noted(load):
    with warnings.catch_warnings():
        warnings.simplefilter("error", Notice)
        load('extends = "apennines"\nwithout = ["emigration"]')
    with pytest.warns(Notice, match="dogs.p_max has no effect"):
        load("dogs.p_max = 0.7")


def test_the_sentence_names_the_variants_that_it_is_about(load):
    with pytest.warns(Notice, match="^In 'late': mortality runs between"):
        load('[variants.usual]\n[variants.late]\naging.after = "budding"')


def test_a_users_step_declares_its_own():
    class Tagging(SubModel):
        assumes = (Assumption("it tags the dead", after="mortality"),)

        def step(self, pop, rng): ...

    assert notes(settings={"tagging.after": "budding"}, plugins=Tagging) == []
    assert notes(settings={"tagging.after": "aging"}, plugins=Tagging) == [
        "tagging runs earlier in the year than mortality, so it tags the dead."
    ]
    # Its step may read the area, so nobody can say that the value is idle.
    idle = {"mortality.density_dependent": False, "habitat.territory_km2": 9}
    assert notes(settings=idle | {"tagging.after": "budding"}, plugins=Tagging) == []


def test_adult_mortality_is_idle_only_in_a_full_habitat():
    (sentence,) = after_run({"mortality.adult": 0.15})
    assert sentence.startswith("mortality.adult has little or no effect: every territory")
    assert after_run({"mortality.adult": 0.15, "habitat.max_packs": 500}, years=5) == []
    assert after_run({"mortality.adult": 0.15, "mortality.density_dependent": False}) == []
    assert after_run({}) == []


def test_a_step_that_never_acts_is_named_unless_it_is_a_control():
    assert after_run({"culling.max_ancestry": 0.75}, years=3) == [
        "culling has little or no effect: no wolf was culled in any replicate."
    ]
    assert after_run({"culling.quota": 0}, years=3) == []


def test_a_file_can_keep_a_place_for_a_step(load):
    load('without = ["culling"]\nculling.after = "male_replacement"', "base.toml")
    assert "culling" not in load('extends = "base.toml"').setup().steps
    steps = load('extends = "base.toml"\nculling.quota = 3').setup().steps
    assert list(steps)[-1] == "culling"
