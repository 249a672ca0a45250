import networkx as nx
import pytest
from builders import World

import wolfabm
from wolfabm import Stream
from wolfabm.plugins.translocation import Translocation

PAIR = "f,F,4,A,yes m,M,4,A,yes"


def world_of(rows, **settings):
    return World(rows, translocation__every=1, **settings)


def released(pop):
    return [wolf for wolf in pop.wolves if "released" in wolf.state]


def test_dispersers_have_the_sexes_age_and_ancestry_given():
    world = world_of(PAIR).apply(Translocation(count=4, female_share=0.75, age=5, ancestry=0.9))
    wolves = released(world.pop)
    assert wolves == world.pop.dispersers
    assert [wolf.sex for wolf in wolves] == ["F", "F", "F", "M"]
    assert {(wolf.age, wolf.ancestry, wolf.state["released"]) for wolf in wolves} == {(5, 0.9, 1)}
    assert world.pop.relatedness(*wolves[:2]) == 0


def test_the_odd_animal_can_be_of_either_sex():
    world = world_of(PAIR)
    for seed in range(200):
        world.apply(Translocation(count=1), seed)
    assert sum(wolf.sex == "F" for wolf in released(world.pop)) == pytest.approx(100, abs=29)


def test_pairs_settle_while_territories_are_vacant():
    world = world_of(PAIR, habitat__max_packs=3).apply(Translocation(release="pairs", count=3))
    assert [pack.has_pair for pack in world.pop.packs] == [True] * 3
    assert [wolf.sex for wolf in world.pop.dispersers] == ["F", "M"]


def test_pups_are_spread_over_litters_and_take_their_age():
    world = world_of(f"{PAIR} b,F,4,B,yes bp,M,1,B,no c,F,4,C,yes d,M,4,D,yes dp,M,1,D,no")
    world.pop.bear(world["f"].pack, 2, Stream(0))
    world.apply(Translocation(release="pups", count=4))
    homes = sorted((wolf.pack.name, wolf.age, wolf.role) for wolf in released(world.pop))
    assert homes == [("A", 0, "subordinate")] * 2 + [("B", 1, "subordinate")] * 2


def test_releases_keep_to_the_schedule_and_pups_without_a_litter_are_counted():
    values = {"release": "pups", "count": 3, "from_year": 2, "every": 2}
    settings = {f"translocation.{key}": value for key, value in values.items()}
    settings["reproduction.to_year"] = 2
    yearly = wolfabm.run("alps", years=4, replicates=1, settings=settings).yearly
    assert yearly["released"].tolist() == [0, 0, 3, 0, 0]
    assert yearly["unplaced"].tolist() == [0, 0, 0, 0, 3]


def test_the_census_follows_the_releases_of_all_copies_as_the_pedigree_does():
    settings = {"translocation.from_year": 1, "early.use": "translocation"}
    settings |= {"early.before": "reproduction", "early.release": "pairs"}
    model = wolfabm.WolfModel("genetic-rescue", variant="dispersers", settings=settings)
    for _ in range(20):
        model.step()
    pop, pedigree, census = model.population, model.registry.pedigree, model.history[-1]
    arrivals = {event.wolf for event in pop.events("arrived", all_years=True)}
    share = {}
    for animal in nx.topological_sort(pedigree):
        inherited = sum(share[parent] for parent in pedigree.predecessors(animal)) / 2
        share[animal] = 1 if animal in arrivals else inherited
    expected = sum(share[wolf.unique_id] for wolf in pop.wolves) / pop.size
    assert 0 < census["released_gene_share"] == pytest.approx(expected)
    alive = [wolf for wolf in pop.wolves if wolf.unique_id in arrivals]
    assert census["released_alive"] == len(alive)
    assert census["released_breeders"] == sum(wolf.is_breeder for wolf in alive) > 0


def test_releases_rescue_the_inbred_population():
    results = wolfabm.run("genetic-rescue", variants=["no_releases", "dispersers"], replicates=15)
    end = results.yearly.query("year == 60").groupby("variant")
    for column, sign in (("wolves", 1), ("gene_diversity", 1), ("mean_inbreeding", -1)):
        mean, se = end[column].mean(), end[column].sem()
        assert sign * (mean["dispersers"] - mean["no_releases"]) > 3 * (se**2).sum() ** 0.5
