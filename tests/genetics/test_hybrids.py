"""The rules about hybrids that need no genes."""

from collections import Counter
from math import exp

import pytest
from builders import World

from wolfabm import Stream, SubModel, WolfModel, run
from wolfabm.submodels.demography import Reproduction
from wolfabm.submodels.hybrids import Displacement

HEADER = "id,sex,age,pack,breeder,mother,father,ancestry"
ANCESTRIES = (1, 0.75, 0.5, 0.25)


def loners(**settings):
    return World(" ".join(f"w{a},F,3,,no,,,{a}" for a in ANCESTRIES), HEADER, **settings)


def shares(wolves, trials):
    counts = Counter(wolf.ancestry for wolf in wolves)
    return [counts[ancestry] / trials for ancestry in ANCESTRIES]


@pytest.mark.parametrize(
    ("ratio", "expected"),
    [(0.5, [0.8, 0.6, 0.4, 0.4]), (1.4, [0.8, 0.96, 1, 1]), (0, [0.8, 0.4, 0, 0])],
)
def test_fitness_multiplies_the_chance_to_survive(ratio, expected):
    pop = loners(hybrid_fitness__survival=ratio).pop
    dying = pop.death_trials(pop.wolves * 5000, 0.2, Stream(1))
    assert [1 - share for share in shares(dying, 5000)] == pytest.approx(expected, abs=0.02)
    assert len(pop.death_trials(pop.wolves, 1.2, Stream(1))) == 4


def test_fitness_multiplies_the_chance_to_settle():
    pop = loners(hybrid_fitness__settlement=3).pop
    trying = pop.vacancy_trials(pop.wolves * 5000, Stream(1), 0.4)
    assert shares(trying, 5000) == pytest.approx([0.4, 0.8, 1, 1], abs=0.02)


def test_fitness_multiplies_a_mothers_litter_and_not_a_fathers():
    rows = "a,F,3,a,yes,,,0.75 b,M,3,a,yes,,,1 c,F,3,c,yes,,,1 d,M,3,c,yes,,,0.5"
    world, rng = World(rows, HEADER, hybrid_fitness__litter=0.2), Stream(1)
    for _ in range(100):
        Reproduction(litter_size=20).step(world.pop, rng)
    assert [world[name].pack.size / 100 for name in "ac"] == pytest.approx([12, 20], abs=1.2)


def test_the_defaults_change_no_result():
    defaults = {"hybrid_fitness.litter": 1, "displacement.probability": 0, "mating.assortment": 0}
    models = [WolfModel("apennines", settings=settings) for settings in ({}, defaults)]
    for _ in range(10):
        for model in models:
            model.step()
    assert models[0].history == models[1].history


def test_only_an_admixed_breeder_with_a_pure_mate_and_a_fit_rival_is_displaced():
    rows = """f,F,3,a,yes,,,1 m,M,3,a,yes,,,0.75  g,F,3,b,yes,,,0.75 n,M,3,b,yes,,,0.75
    son,M,3,,no,f,,1 young,M,1,,no,,,1 hybrid,M,3,,no,,,0.9 female,F,3,,no,,,1"""
    world = World(rows, HEADER).apply(Displacement(probability=1))
    assert all(world[name].is_breeder for name in "fmgn")
    rival, other = world.pop.arrive("M", 3), world.pop.arrive("M", 3)
    assert world.apply(Displacement(probability=0))["m"].is_breeder
    world.apply(Displacement(probability=1))
    assert world["f"].pack.breeding_male in (rival, other)
    assert (world["m"].role, world["g"].role, world["n"].role) == (
        "disperser",
        "breeder",
        "breeder",
    )


@pytest.mark.parametrize("assortment", [4, 1e6])
def test_graded_choice_weighs_by_the_difference_in_ancestry(assortment):
    pop, rng = loners(mating__assortment=assortment).pop, Stream(1)
    wolves, chooser = pop.wolves, pop.arrive("M", 3, 0.8)
    chosen = [pop.mate_pool(wolves).take(chooser, rng) for _ in range(4000)]
    weights = [exp(-assortment * (abs(a - 0.8) - abs(0.75 - 0.8))) for a in ANCESTRIES]
    assert shares(chosen, 4000) == pytest.approx([w / sum(weights) for w in weights], abs=0.025)


def test_the_apennines_start_with_the_thesiss_classes():
    row = WolfModel("apennines").history[0]
    names = ["f1_or_more_dog", "bc1", "bc2", "bc3", "bc4", "older_backcrosses", "pure_wolves"]
    assert [row[name] for name in names] == [1, 8, 10, 19, 0, 0, 10]


def test_the_census_finds_hybrids_in_packs_among_dispersers_and_among_emigrants():
    rows = """a,F,3,a,yes,,,1 b,M,1,a,no,,,0.9375 c,F,3,c,yes,,,0.97 h,M,3,c,yes,,,1
    d,F,3,,no,,,0 e,F,3,,no,,,0.999 f,F,3,,no,,,0.6 g,F,3,,no,,,1"""
    world = World(rows, HEADER, census__hybrids=True)
    for name in "fg":
        world.pop.emigrate(world[name])
    world.model._close_year()
    expected = {"admixed_pack_share": 0.5, "admixed_dispersers": 1, "admixed_emigrants": 1}
    expected |= {"f1_or_more_dog": 1, "bc3": 1, "bc4": 1, "older_backcrosses": 1, "pure_wolves": 2}
    assert {name: world.model.history[-1][name] for name in expected} == expected


def test_a_hook_meets_every_emigrant():
    class Exports(SubModel):
        default_after = "emigration"
        census_columns = {"exports": "Every emigrant"}

        def on_emigration(self, pop, wolf):
            pop.tally("exports")

    options = {"years": 12, "replicates": 2, "plugins": [Exports]}
    yearly = run("apennines", settings={"exports.every": 1}, **options).yearly
    assert yearly.exports.sum() == yearly.emigrants.sum() > 0
    assert yearly.loc[0, "f1_or_more_dog":"pure_wolves"].tolist() == [1, 8, 10, 19, 0, 0, 10]
