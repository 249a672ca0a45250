"""Each step's rule on a map, and where the wolves start."""

from collections import Counter

import pandas as pd
import pytest

import wolfabm
from wolfabm import InputError, Notice, Stream

#: a and b are near each other, and so are y and z.
TWO_PLACES = "id,x,y,entry a,0,0,no b,10,0,no y,200,0,no z,210,0,yes"


def places(model):
    return [model.population.site_of(wolf).id for wolf in model.population.wolves]


def after(model):
    model.step()
    return model.population


@pytest.mark.parametrize(("site", "packs"), [("b", 1), ("y", 0)])
def test_a_mate_is_near(world, site, packs):
    assert len(after(world(TWO_PLACES, ["F 3 - a", f"M 3 - {site}"], ["pairing"])).packs) == packs


@pytest.mark.parametrize(
    ("step", "settings"),
    [("disperser_replacement", {}), ("adoption", {"adoption__probability": 1})],
)
def test_a_pack_takes_in_only_near_wolves(world, step, settings):
    wolves = ["F 3 p a", "M 3 - b", "M 3 - y"]
    model = world(TWO_PLACES, wolves, [step], habitat__pack_size_min=9, **settings)
    assert [wolf.pack is not None for wolf in after(model).wolves] == [True, True, False]
    assert places(model) == ["a", "a", "y"]


def test_budding_takes_a_near_subordinate(world):
    wolves = ["F 3 - b", "F* 4 p a", "M 3 p a", "F* 4 q y", "M 3 q y"]
    models = [
        world(TWO_PLACES, wolves, ["budding"], rng, budding__probability=1) for rng in range(9)
    ]
    mates = {after(model).wolves[0].pack for model in models} - {None}
    assert {pack.breeding_male.name for pack in mates} == {"w2"}


def test_the_chance_to_settle_is_the_vacant_share_near(world):
    pop = world(TWO_PLACES, ["F* 3 p a", "F* 3 q y", "F* 3 r z"]).population
    west, east = ([pop.arrive("F", 3, site=site) for _ in range(2000)] for site in "ay")
    assert len(pop.vacancy_trials(west, Stream(1))) == pytest.approx(1000, abs=90)
    assert pop.vacancy_trials(east, Stream(1)) == []


def test_vacancies_are_reserved_by_quality_and_once_each(world):
    sites = "id,x,y,quality,territory a,0,0,1,no b,10,0,0.9,yes c,20,0,0.3,yes z,200,0,1,yes"
    pop, rng = world(sites, ["F 3 - a"] * 3).population, Stream(1)
    rounds = [[site.id for site in pop.reserve(pop.wolves, rng).values()] for _ in range(2000)]
    assert set(map(tuple, rounds)) == {("b", "c"), ("c", "b")}
    assert Counter(first for first, _ in rounds)["b"] == pytest.approx(1500, abs=80)
    assert pop.vacancies_near(pop.wolves[0]) == 2


def test_density_is_local_and_acts_only_where_no_vacancy_is_near(world):
    wolves = ["F* 3 p a", "F* 3 q b", "F* 3 r y", "M 1 p a", "M 2 - b", "M 2 - y"]
    model = world(TWO_PLACES, wolves, ["mortality"], mortality__density_intercept=-50)
    pop = model.population
    p, q, r = pop.wolves[:3]
    assert pop.crowding([p, q, r], 2) == {1000 * 3 / (2 * 104): [p, q], None: [r]}
    twin = model.fork(settings={"mortality.adult": 0, "mortality.adult_sd": 0})
    assert [wolf.name for wolf in after(twin).aged(3)] == ["w2"]


def test_the_dog_threshold_counts_near_wolves(world):
    wolves = ["F 3 - a", "F 3 - y", "M 1 - y", "M 1 - z"]
    steps = ["lone_settlement", "dog_mating_after_settlement"]
    model = world(TWO_PLACES, wolves, steps, dogs__threshold=2, dogs__p_min=1, dogs__p_max=1)
    assert [wolf.pack.awaits_litter for wolf in after(model).wolves[:2]] == [True, False]


@pytest.mark.parametrize(("neighbour", "splits"), [("y", 1), ("b", 0)])
def test_splitting_needs_a_near_vacancy(world, neighbour, splits):
    wolves = ["F* 5 p a", "F 3 p a", "M 3 p a", f"F* 5 q {neighbour}"]
    rule = {"pack_splitting__min_size": 3, "pack_splitting__probability": 1}
    assert len(after(world(TWO_PLACES, wolves, ["pack_splitting"], **rule)).packs) == 2 + splits


def test_a_release_names_its_site(world):
    rule = {"translocation__release": "pairs", "translocation__count": 3}
    model = world(TWO_PLACES, ["F 3 - z"], ["translocation"], translocation__site="a", **rule)
    model.step()
    assert (places(model)[1:], model.history[1]["unplaced"]) == (list("aabbaa"), 2)
    with pytest.raises(InputError, match="no site 'q'"):
        world(TWO_PLACES, ["F 3 - z"], ["translocation"], translocation__site="q")


def test_verbs_that_know_nothing_of_maps_still_work(world):
    model = world(TWO_PLACES, ["F* 3 p a", "F 3 - a", "F 3 - a"])
    pop = model.population
    assert (pop.habitat.max_packs, pop.vacancies) == (4, 3)
    for wolf in pop.dispersers:
        pop.found(wolf)
    pop.arrive("M", 2)
    pop.dissolve(pop.packs[0])
    assert (places(model), pop.vacancies_near(pop.wolves[0])) == (list("abyz"), 1)
    with pytest.raises(ValueError, match="no vacant territory"):
        pop.found(pop.wolves[0], site="b")
    with pytest.raises(ValueError, match="is in a pack"):
        pop.move(pop.wolves[1], "a")


GRID = pd.DataFrame(
    [(f"s{x}", 4000 + 10 * x, 3000, x != 1, "04" if x < 3 else "2A", x / 5) for x in range(6)],
    columns=["id", "x", "y", "territory", "region", "quality"],
)


def start(rng=1, **columns):
    packs = pd.DataFrame({"size": 2, **columns})
    return wolfabm.WolfModel("alps", rng=rng, population=packs, settings={"habitat.sites": GRID})


def homes(model):
    return [model.population.site_of(pack).id for pack in model.population.packs]


def test_in_file_order_each_pack_takes_the_nearest_free_territory():
    with pytest.warns(Notice, match="longest move was 18.0 km, by pack 'r'"):
        model = start(pack=["p", "q", "r", "dispersers"], x_m=4_012_000, y_m=3_000_000)
    assert (homes(model), places(model)[-1]) == (["s2", "s0", "s3"], "s1")


def test_packs_without_a_site_are_drawn_by_quality():
    drawn = [homes(start(rng, pack=["p", "q"], region=[None, "04"])) for rng in range(8)]
    assert {q for _, q in drawn} == {"s2"}
    assert len({p for p, _ in drawn}) > 1 and {p for p, _ in drawn} <= {"s3", "s4", "s5"}


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"x": 4_010_000, "y": 3_000_000}, "look like metres"),
        ({"x": 3000, "y": 4010}, "axes look swapped"),
        ({"x": 10.2, "y": 51.5}, "not in degrees"),
        ({"lon": 10.2, "lat": 51.5}, "longitude and latitude"),
        ({"x": 4010}, "no 'y'"),
        ({"site": "s9"}, "no site 's9'"),
        ({"region": 4}, "Did you mean '04'"),
        ({"pack": list("pqr"), "region": "04"}, "too many packs in '04'"),
        ({"pack": list("pqrstu")}, "only 5 territories"),
    ],
)
def test_bad_places_are_refused(columns, message):
    with pytest.raises(InputError, match=message):
        start(**{"pack": ["p"], **columns})


def test_packmates_share_a_place(world):
    with pytest.raises(InputError, match="another place on line 2"):
        world(TWO_PLACES, ["F* 3 p a", "M* 3 p y"])


def test_with_no_map_places_are_ignored():
    packs = pd.DataFrame({"pack": ["p"], "size": 2, "x": "east", "region": 4, "site": "?"})
    assert wolfabm.WolfModel("alps", population=packs).population.sites == ()
