"""Surveys and management that act on the assigned class."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from builders import World

import wolfabm
from wolfabm import WolfModel
from wolfabm.submodels._survey_records import _agreed
from wolfabm.submodels.management import Culling, Sterilisation

HEADER = "id,sex,age,pack,breeder,mother,father,ancestry"


def crowd(**settings):
    """A hundred each of pure wolves, second backcrosses and F1."""
    kinds = (1, 0.875, 0.5)
    rows = " ".join(f"w{at},{'FM'[at % 2]},3,,no,,,{kinds[at % 3]}" for at in range(300))
    return World(rows, HEADER, **{"genetics__loci": 6} | settings)


def census(world):
    world.model._close_year()
    return world.model.history[-1]


@pytest.mark.parametrize("treat_unclassed", [False, True])
@pytest.mark.parametrize("kind", [Culling, Sterilisation])
def test_management_treats_those_classed_hybrid_and_counts_its_mistakes(kind, treat_unclassed):
    world = crowd()
    females = [wolf for wolf in world.pop.wolves if wolf.sex == "F"]
    world.apply(kind(classify="B", treat_unclassed=treat_unclassed, fraction=1, sex="F"))
    limit = 0.997 if treat_unclassed else 0.989
    expected = [w for w, q in zip(females, world.pop.genes.q(females), strict=True) if q <= limit]
    assert [wolf for wolf in females if not (wolf.is_alive and wolf.is_fertile)] == expected
    row = census(world)
    assert (row["screened"], row["genotyped"]) == (150, 150)
    assert row["pure_treated"] == sum(wolf.ancestry == 1 for wolf in expected) > 0
    assert row["hybrids_missed"] == 100 - sum(wolf.ancestry < 1 for wolf in expected) > 0


def test_the_fraction_is_of_the_screened_that_are_classed_hybrid():
    world = crowd()
    wolves = world.pop.wolves
    world.apply(Culling(classify="A", fraction=0.5, max_screened=60))
    tested = [wolf for wolf in wolves if wolf.unique_id in world.pop.genes._q]
    eligible = world.pop.genes.classify(tested, "A").count("hybrid")
    row = census(world)
    assert (len(tested), row["culled"], row["shortfall"]) == (60, round(eligible / 2), 0)


def test_nobody_is_tested_for_a_target_of_none():
    assert census(crowd().apply(Culling(classify="A", quota=0)))["genotyped"] == 0


def test_a_wolf_is_tested_once_for_all_steps_unless_tested_again():
    world = crowd(genetics__amplifications=1)
    genes, wolves = world.pop.genes, world.pop.wolves
    first = genes.q(wolves)
    again = genes.q(wolves, again=True)
    assert first == genes.q(wolves[::-1])[::-1] != again != genes.q(wolves, again=True)
    assert census(world)["genotyped"] == 900


def test_classify_clears_an_inherited_max_ancestry_and_the_other_way_round():
    setup = WolfModel("apennines", settings={"genetics.loci": 3, "culling.max_ancestry": 0.7}).setup
    tested = setup.with_values({"culling.classify": "A"})
    assert tested.value("culling.max_ancestry") is None
    back = tested.with_values({"culling.detection_limit": 0.1})
    assert back.value("culling.classify") is None
    model = WolfModel(back)
    model.step()
    assert model.history[1]["culled"] > 0


def test_the_rules_call_fewer_of_the_apennine_wolves_hybrids_than_are():
    setup, called = WolfModel("apennines", settings={"genetics.loci": 12}).setup, []
    for seed in range(150):
        model = WolfModel(setup, rng=seed)
        genes, wolves = model.population.genes, model.population.wolves
        called.append([genes.classify(wolves, rule).count("hybrid") / len(wolves) for rule in "AB"])
    assert model.history[0]["prevalence"] == pytest.approx(0.73, abs=0.005)
    # The power table's shares of F1, BC1, BC2, BC3 and wolves, for the 48 starting animals.
    power = np.array([[99.9, 87, 49, 21, 0.4], [100, 93, 65, 36, 1.7]]) / 100
    assert np.mean(called, axis=0) == pytest.approx(power @ [1, 8, 10, 19, 10] / 48, abs=0.03)


def test_a_survey_sees_the_same_wolves_and_reports_true_against_assigned_class():
    survey = {"years": 3, "survey.fit": "none", "genetics.loci": 12}
    codes = []
    for settings in (survey, survey | {"survey.classify": "A"}):
        setup = WolfModel("apennines", settings=settings).setup
        codes.append(pd.DataFrame(setup.model.simulate(setup, 0).files["histories"]).iloc[:, 2:])
    tested = wolfabm.run("apennines", settings=settings, replicates=1)
    assert (codes[0] > 0).equals(codes[1] > 0)
    counts = tested.table("survey_classes").set_index("truth")
    assert counts["hybrid"].sum() == (codes[1] == 2).to_numpy().sum() > 0
    assert counts["wolf"].sum() == (codes[1] == 1).to_numpy().sum()
    assert counts.loc["admixed", "wolf"] > 0
    assert tested.yearly["genotyped"].sum() == len(codes[1])
    assert any("were of admixed wolves" in text for text in tested.findings)


def test_tests_that_disagree_leave_the_commoner_class():
    assert _agreed([0, 2, 1, 2, 3]) == [0, 2, 3, 2, 3]
    assert _agreed([1, 0, 2]) == [3, 0, 3]


def test_a_run_words_the_rule_and_its_mistakes(cli):
    changes = ["--set=genetics.loci=12", "--set=culling.classify=A", "--set=culling.fraction=0.5"]
    done = cli("run", "apennines", *changes, "--years=1", "--replicates=2", "--jobs=1", "--out=r")
    assert "of them pure wolves. A hybrid is missed in" in " ".join(done.stdout.split())
    assert "50% of tested hybrids" in Path("r/brief.html").read_text("utf-8")
