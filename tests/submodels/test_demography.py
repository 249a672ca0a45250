from math import exp
from statistics import mean, stdev, variance

import pytest
from builders import World

from wolfabm.submodels.demography import Aging, Mortality, Reproduction
from wolfabm.submodels.migration import Emigration, Immigration

SAFE = dict.fromkeys(["pup", "yearling", "adult", "lone_yearling", "disperser"], 0) | {
    "yearling_sd": 0,
    "adult_sd": 0,
}
CLASSES = (
    "newborn,F,0,A,no pup,F,1,A,no stray,M,1 yearling,F,2,A,no adult,F,3,A,yes lone,M,2 old,M,15"
)


def alive(world):
    return {wolf.name for wolf in world.pop.wolves}


def crowd(count, row):
    return " ".join(f"w{n},{row}" for n in range(count))


def test_only_pairs_breed_and_pups_take_the_mean_ancestry():
    rows = "f,F,4,A,yes,0.5 m,M,4,A,yes,1 g,F,4,B,yes,1 s,M,4,B,no,1"
    world = World(rows, "id,sex,age,pack,breeder,ancestry").apply(Reproduction(litter_size=20))
    pups = world.pop.aged(0, 0)
    assert len(pups) > 5
    assert {
        (p.pack, p.ancestry, p.mother_id, p.father_id, p.birth_year, p.has_bred) for p in pups
    } == {(world["f"].pack, 0.75, world["f"].unique_id, world["m"].unique_id, 1, False)}
    assert (world["f"].has_bred, world["g"].has_bred) == (True, None)


def test_litters_are_poisson_with_even_sexes():
    rows = " ".join(f"f{n},F,4,{n},yes m{n},M,4,{n},yes" for n in range(1, 1001))
    world = World(rows, habitat__max_packs=1000).apply(Reproduction())
    litters = [pack.size - 2 for pack in world.pop.packs]
    assert mean(litters) == pytest.approx(6.1, abs=0.31)
    assert variance(litters) == pytest.approx(6.1, abs=1.2)
    assert mean(pup.sex == "F" for pup in world.pop.aged(0, 0)) == pytest.approx(0.5, abs=0.026)


def test_everyone_ages():
    assert [wolf.age for wolf in World("a,F,0,A,no b,M,7").apply(Aging()).pop.wolves] == [1, 8]


@pytest.mark.parametrize(
    ("rate", "dead"),
    [("pup", {"newborn", "pup", "stray"}), ("yearling", {"yearling"}), ("adult", {"adult"}),
     ("lone_yearling", {"lone"}), ("disperser", {"old"})],
)  # fmt: skip
def test_each_rate_strikes_its_own_class(rate, dead):
    world = World(CLASSES)
    before = alive(world)
    assert before - alive(world.apply(Mortality(**SAFE | {rate: 1}))) == dead


def test_death_is_certain_only_past_the_highest_age():
    world = World("a,F,15,A,yes b,M,16,A,yes").apply(Mortality(**SAFE))
    assert alive(world) == {"a"}
    assert [event.cause for event in world.pop.events("died")] == ["old age"]


def test_a_rate_is_drawn_once_a_year_for_its_whole_class():
    step = Mortality(disperser=0.5, disperser_sd=0.2)
    shares = [World(crowd(200, "F,5")).apply(step, seed).pop.size / 200 for seed in range(60)]
    assert stdev(shares) == pytest.approx(0.2, abs=0.07)


@pytest.mark.parametrize(
    ("packs", "switch", "applies"), [(1, True, True), (2, True, False), (1, False, False)]
)
def test_density_sets_adult_survival_only_without_a_vacancy(packs, switch, applies):
    # The pups do not count toward density; the yearlings do, though they all die.
    rows = crowd(3000, "F,5,A,no") + "".join(f" p{n},F,1,A,no y{n},M,2" for n in range(500))
    world = World(rows, habitat__max_packs=packs, habitat__territory_km2=35_000)
    world.apply(Mortality(**SAFE | {"lone_yearling": 1}, density_dependent=switch))
    survival = 1 / (1 + exp(-(1.196 - 0.505 * (100 - 53.833) / 17.984))) if applies else 1
    assert len(world.pop.aged(3)) / 3000 == pytest.approx(survival, abs=0.036)


def test_immigrants_are_unrelated_dispersers_within_the_bounds():
    world = World("a,F,4,A,yes").apply(
        Immigration(counts=[2000], min_age=1, ancestry=(0.5, 0.7), max_age=5)
    )
    arrivals = world.pop.dispersers
    assert len(arrivals) == 2000
    assert {wolf.age for wolf in arrivals} == {1, 2, 3, 4, 5}
    assert mean(wolf.age == 1 for wolf in arrivals) == pytest.approx(3 * exp(-2), abs=0.044)
    assert mean(wolf.ancestry for wolf in arrivals) == pytest.approx(0.6, abs=0.006)
    assert all(0.5 <= wolf.ancestry <= 0.7 and wolf.has_bred is None for wolf in arrivals)
    assert world.pop.relatedness(arrivals[0], arrivals[1]) == 0


def test_each_count_of_immigrants_occurs():
    sizes = {
        World("a,F,4").apply(Immigration(counts=[0, 1, 2]), seed).pop.size - 1 for seed in range(30)
    }
    assert sizes == {0, 1, 2}


@pytest.mark.parametrize(("dispersers", "leavers"), [(4, 0), (5, 0), (15, 2), (25, 2), (26, 3)])
def test_emigration_rounds_halves_to_even(dispersers, leavers):
    world = World("r,F,4,A,yes " + crowd(dispersers, "M,3")).apply(Emigration())
    assert (len(world.pop.events("emigrated")), world["r"].is_alive) == (leavers, True)


def test_a_count_of_emigrants_takes_at_most_all_dispersers():
    assert alive(World("r,F,4,A,yes a,M,3 b,M,3").apply(Emigration(counts=[5]))) == {"r"}
