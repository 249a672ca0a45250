"""[genetics] in the wolf model."""

import gc
import pickle

import numpy as np
import pandas as pd
import pytest
from builders import World

import wolfabm
from wolfabm import InputError, Notice, WolfModel
from wolfabm._genetics.meiosis import Genome

GENES = {"genetics.loci": 12}
MEANS = ["realised_ancestry", "realised_inbreeding", "heterozygosity", "allelic_richness"]
pytestmark = pytest.mark.filterwarnings("ignore::wolfabm.Notice")
HEADER = "id,sex,age,pack,breeder,mother,father,ancestry"


def lived(model, years):
    for _ in range(years):
        model.step()
    return pd.DataFrame(model.history)


@pytest.mark.parametrize(
    ("scenario", "variant"),
    [
        ("alps", None),
        ("apennines-survey", "viterbi"),
        ("genetic-rescue", None),
        ("apennines", None),
    ],
)
def test_genes_change_no_demographic_result(scenario, variant):
    variant = variant or wolfabm._scenario.scenario.load_scenario(scenario).reference
    plain, with_genes = (WolfModel(scenario, variant=variant, settings=s) for s in ({}, GENES))
    without = lived(plain, 12)
    pd.testing.assert_frame_equal(lived(with_genes, 12)[without.columns], without)
    assert plain.population.genes is None
    assert with_genes.population.events(all_years=True) == plain.population.events(all_years=True)


def test_realised_values_follow_the_pedigrees():
    settings = GENES | {"mating.max_relatedness": 2, "habitat.max_packs": 8, "years": 15}
    last = wolfabm.run("apennines", settings=settings, replicates=30).yearly.query("year == 15")
    assert last["mean_inbreeding"].mean() > 0.02
    assert last["realised_inbreeding"].mean() == pytest.approx(
        last["mean_inbreeding"].mean(), abs=0.003
    )
    assert last["realised_ancestry"].mean() == pytest.approx(
        last["mean_ancestry"].mean(), abs=0.006
    )


def test_pups_take_an_allele_from_each_parent_and_a_dogs_are_half_wolf():
    world = World("f,F,3,a,yes m,M,3,a,yes", genetics__loci=30)
    pop, rng, pack = world.pop, wolfabm.Stream(1), world["f"].pack
    pop.kill(father := world["m"])
    mothers, fathers = pop.genes.genotype(world["f"]), pop.genes.genotype(father)
    for pup in pop.bear(pack, 5, rng, father=father):
        own = pop.genes.genotype(pup).items()
        assert all(one in mothers[locus] and other in fathers[locus] for locus, (one, other) in own)
    pop.conceive(world["f"], 0)
    assert {pop.genes.realised_ancestry(pup) for pup in pop.bear(pack, 5, rng)} == {0.5}


def test_the_starting_pedigree_passes_genes_down_through_the_dead():
    rows = "a,F,,,,,,0,no b,M,,,,,,1,no c,F,3,,no,a,b,,yes d,F,2,,no,a,,1,yes"
    world = World(rows, f"{HEADER},alive", genetics__loci=1)
    assert [world.pop.genes.realised_ancestry(world[name]) for name in "cd"] == [0.5, 0.5]


def test_a_genome_is_made_only_when_asked_for_and_is_the_same_whenever_that_is():
    yearly, at_the_end = (
        WolfModel("apennines", settings=GENES | {"genetics.from_year": first}) for first in (0, 10)
    )
    tables = [lived(model, 10) for model in (yearly, at_the_end)]
    assert tables[0][MEANS][-1:].equals(tables[1][MEANS][-1:])
    assert tables[1][MEANS][:-1].isna().all(axis=None)
    made = [model.population.genes._heredity.made for model in (yearly, at_the_end)]
    assert 1.5 * made[1] < made[0] < tables[0]["births"].sum() / 1.5


@pytest.mark.parametrize("last_counted", [0, 150])
def test_only_the_living_and_their_parents_keep_genomes(last_counted):
    settings = GENES | {"genetics.to_year": last_counted, "habitat.max_packs": 10}
    model = WolfModel("apennines", settings=settings, keep_events=False)
    lived(model, 150)
    reached, new = {}, [model]
    while new:
        reached |= {id(each): each for each in new}
        parts = gc.get_referents(*new) + [
            getattr(each, side)
            for each in new
            if type(each).__name__ == "Litter"
            for side in ("mother", "father")
        ]
        skipped = (type, type(gc), type(lived), type(len))
        new = list(
            {
                id(p): p for p in parts if id(p) not in reached and not isinstance(p, skipped)
            }.values()
        )
    assert (
        0 < sum(isinstance(each, Genome) for each in reached.values()) < 2 * model.population.size
    )


def test_forks_and_pickles_carry_the_genes():
    tested = GENES | {"genetics.amplifications": 2, "culling.classify": "A"}
    model = WolfModel("apennines", settings=tested)
    lived(model, 3)
    model.advance()
    twins = [model.fork(), pickle.loads(pickle.dumps(model))]
    expected = lived(model, 4)
    for twin in twins:
        pd.testing.assert_frame_equal(lived(twin, 4), expected)
    with pytest.raises(InputError, match="loci holds for a whole run"):
        model.fork(settings={"genetics.loci": 20})


def test_a_fork_with_a_new_seed_keeps_the_genes_of_the_living_and_draws_new_ones():
    world = World("f,F,3,a,yes m,M,3,a,yes", genetics__loci=30, genetics__from_year=9)
    old = world.pop.bear(world["f"].pack, 1, wolfabm.Stream(1))[0].unique_id
    found = []
    for seed in (1, 2):
        pop = world.model.fork(rng=seed).population
        new = pop.bear(pop.packs[0], 1, wolfabm.Stream(1))[0]
        found.append([pop.genes.genotype(wolf) for wolf in (pop.find(old), new)])
    assert found[0][0] == found[1][0]
    assert found[0][1] != found[1][1]


def test_workers_give_the_same_and_saved_genotypes_give_back_their_q(tmp_path):
    settings = {"genetics.amplifications": 4, "genetics.save": ["genepop", "plink"], "years": 3}
    options = {
        "settings": settings | {"survey.classify": "B", "survey.fit": "none"},
        "replicates": 2,
    }
    stored = wolfabm.run("apennines", **options, jobs=2, out=tmp_path / "run")
    pd.testing.assert_frame_equal(stored.yearly, wolfabm.run("apennines", **options).yearly)
    for suffix in (".gen", ".ped"):
        file = max((stored.folder / "genotypes").glob(f"*{suffix}"))
        truth = pd.read_csv(file.with_suffix(".csv"))
        q = wolfabm.assign(file, "reference_wolves", "reference_dogs", animals=10).table()
        assert q["id"][: len(truth)].tolist() == truth["id"].astype(str).tolist()
        assert q["q"][: len(truth)].tolist() == pytest.approx(truth["q"].tolist())


def test_from_genotypes_to_a_start_with_their_q_and_alleles(kennel_file, tmp_path):
    found = wolfabm.assign(kennel_file, "wolves", "dogs", animals=10).table()
    q = found.set_index("id")["q"]
    rows = "Pure,F,3,a,yes,,,0.5 cross,M,3,a,yes blank,M,3,,no,,,0.8 pup,F,1,a,no,Pure,cross"
    groups = {"genetics__wolves": "wolves", "genetics__dogs": "dogs"}
    with pytest.warns(Notice, match="3 of the 4 starting animals are named"):
        world = World(rows, HEADER, q_values=found, genetics__genotypes=str(kennel_file), **groups)
    ancestries = [world[name].ancestry for name in ("Pure", "cross", "blank", "pup")]
    assert ancestries == [1, q["cross"], 0.8, (1 + q["cross"]) / 2]
    pairs = set(world.pop.genes.genotype(world["cross"]).values())
    assert pairs == {("100", "108"), ("108", "100")}
    assert world.pop.genes.q([world["cross"]]) == [q["cross"]]
    with pytest.raises(InputError, match="none of its ids"):
        World("x,F,3,,no", q_values=found)


def test_a_panel_from_frequencies(tmp_path):
    table = pd.DataFrame({"locus": np.repeat(list("abcd"), 2), "allele": list("wd") * 4})
    table = table.assign(wolf=[1, 0] * 4, dog=[0, 1] * 4)
    world = World("a,F,3,,no,,,1 b,M,3,,no,,,0.5", HEADER, genetics__frequencies=table)
    first = world.model.history[0]
    assert (first["heterozygosity"], first["expected_heterozygosity"]) == (0.5, 0.375)
    assert first["allelic_richness"] is None


def test_an_empty_population_has_no_means():
    world = World("a,F,3,,no", genetics__save=["genepop"])
    world.pop.kill(world["a"])
    assert world.model.life_cycle["genetics"].census(world.pop)["heterozygosity"] is None
    world.model.life_cycle["genetics"].finish(world.pop, outcome := wolfabm.Outcome())
    assert outcome.files["genotypes.gen"].count("Pop\n") == 2


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (["culling.classify=A"], "classify needs the wolves to have genes"),
        (["survey.classify=A"], "classify needs the wolves to have genes"),
        (["culling.classify=C"], '"A" or "B"'),
        (["culling.classify=[0.99,0.9]"], "lower threshold first"),
        (["culling.classify=A", "culling.max_ancestry=0.9"], "Keep only one"),
        (["survey.classify=A", "survey.classing=0.9"], "Keep only one"),
        (["genetics.loci={by_year=[5,6]}"], "holds for a whole run"),
        (["genetics.loci=1000000"], "loci must be from 1 to 33,333"),
        (["genetics.loci=5", "again.use=genetics"], "one set of genes"),
        (["genetics.genotypes=kennel.csv"], 'wolves = "GROUP"'),
    ],
)
def test_bad_settings_get_their_cause(refused, kennel_file, changes, message):
    assert message in refused(
        "run", "apennines", "--years=2", *(f"--set={change}" for change in changes)
    )


def test_genes_and_the_rules_on_hybrids_work_on_a_map():
    settings = GENES | {
        "culling.classify": "A",
        "start.wolves": 60,
        "start.ancestry": "0.5..1",
        "years": 4,
    }
    settings |= {"hybrid_fitness.settlement": 0.5, "displacement.probability": 1}
    results = wolfabm.run("valleys", settings=settings | {"mating.assortment": 2}, replicates=1)
    missed = results.table("regions").groupby(["variant", "year"], sort=False)["hybrids_missed"]
    assert missed.sum().tolist() == results.yearly["hybrids_missed"].tolist()
    assert results.yearly["hybrids_missed"].sum() > 0
