"""Regions with values of their own, and linked populations."""

from collections import Counter

import pandas as pd
import pytest

from wolfabm import Field, InputError, SubModel, WolfModel

SITES = "id,x,y,region a,0,0,A b,10,0,B c,20,0,C"
HUNDRED_EACH = [f"{sex} 3 - {site}" for site in "abc" for sex in "FM" for _ in range(50)]


def alive(model, years=1):
    for _ in range(years):
        model.step()
    pop = model.population
    return [pop.in_region(name).size for name in pop.regions]


def culled(world, steps=("culling",), **settings):
    return [100 - n for n in alive(world(SITES, HUNDRED_EACH, steps, **settings))]


def test_a_region_has_its_own_quota_and_the_others_share_the_global_one(world):
    a, b, c = culled(world, culling__quota=40, regions__A__culling__quota=7)
    assert (a, b + c) == (7, 40) and min(b, c) > 8


def test_a_region_that_inherits_the_quota_shares_it(world):
    model = world(SITES, HUNDRED_EACH, ["culling"], culling__quota=90, regions__A__culling__sex="M")
    assert sum(alive(model)) == 210
    sexes = Counter(wolf.sex for wolf in model.population.in_region("A").wolves)
    assert sexes["F"] == 50 and 50 - sexes["M"] == pytest.approx(18, abs=9)


def test_cull_here_and_protect_there(world):
    for protection in ({"fraction": 0}, {"from_year": 2}):
        a, b, c = culled(world, culling__fraction=0.3, regions__B__culling=protection)
        assert (a + c, b) == (60, 0)
    assert culled(world, culling__quota=500, culling__regions=["C"]) == [0, 0, 100]


def test_a_step_that_only_a_region_names_serves_it_alone(world):
    assert culled(world, ["mortality"], mortality__disperser=0, regions__B__culling__quota=5) == [
        0,
        5,
        0,
    ]


def test_a_floor_is_the_regions_only_if_the_region_sets_it(world):
    everyone = {"culling__fraction": 1, "culling__min_population": 250}
    assert sum(culled(world, **everyone, regions__A__culling__sex="M")) == 50
    own = {"culling__fraction": 0, "regions__A__culling": {"fraction": 1, "min_population": 60}}
    assert culled(world, **own) == [40, 0, 0]


def test_a_regions_rule_follows_its_own_count(world):
    rule = {"count_threshold": 70, "count_error": 0}
    assert culled(world, culling__fraction=0, regions__A__culling=rule) == [30, 0, 0]


def test_arrivals_and_leavers_are_shared_like_quotas(world):
    for step, sign in (("immigration", -1), ("emigration", 1)):
        counts = {f"{step}__counts": [30], f"regions__A__{step}__counts": [4]}
        a, b, c = (sign * n for n in culled(world, [step], **counts))
        assert (a, b + c) == (4, 30) and min(b, c) > 5


def test_a_regions_draws_do_not_depend_on_what_its_step_has_read():
    def draws(reads):
        found = []

        class Draw(SubModel):
            scale: float = 1

            def step(self, pop, rng):
                assert not reads or pop.size >= 0
                found.append(rng.gauss())

        regions = {"A.max_packs": 20, "B.max_packs": 20, "A.draw.scale": 2}
        settings = {"regions": regions, "draw.after": "aging"}
        WolfModel("alps", settings=settings, plugins=[Draw]).step()
        return found

    assert draws(True) == draws(False) and len(set(draws(True))) == 2


def test_a_region_never_answers_for_the_whole_unasked():
    settings = {"regions.A.max_packs": 20, "regions.B.max_packs": 30}
    pop = WolfModel("alps", settings=settings).population
    east, west = pop.in_region("A"), pop.in_region("B")
    assert (east.vacancies, west.vacancies) == (20 - len(east.packs), 30 - len(west.packs))
    assert [name for name in dir(pop) if name[0] != "_" and not hasattr(east, name)] == ["events"]
    with pytest.raises(AttributeError, match=r"ask pop\.whole\.events"):
        east.events()


def test_regions_share_a_years_normal_draws(world):
    wide = {"mortality__disperser": 0.5, "mortality__disperser_sd": 1}
    deaths = [
        culled(world, ["mortality"], rng=rng, regions__A__mortality__pup=0.1, **wide)
        for rng in range(6)
    ]
    assert all(abs(a - b) < 25 for a, b, _ in deaths)
    assert max(a for a, _, _ in deaths) - min(a for a, _, _ in deaths) > 50


def test_a_region_follows_what_it_inherits_and_its_own_years(world):
    settings = {
        "culling__fraction": {"by_year": [0, 0.5]},
        "regions__A__culling__sex": "F",
        "regions__B__culling__fraction": {"by_year": [0.1, 0]},
    }
    model = world(SITES, HUNDRED_EACH, ["culling"], **settings)
    assert (alive(model), alive(model)) == ([100, 90, 100], [75, 90, 50])
    twin = model.fork(settings={"regions.C.culling.quota": 3, "culling.fraction": 0})
    assert alive(twin) == [75, 90, 47]
    with pytest.raises(InputError, match="no region 'D'"):
        model.fork(settings={"regions.D.culling.quota": 3})


def test_mates_cross_the_border_of_a_region_with_its_own_values(world):
    model = world(SITES, ["F 3 - a", "M 3 - b"], ["pairing"], regions__B__pairing__from_year=9)
    model.step()
    assert model.history[1]["founded_by_pairing"] == 1


class Snare(SubModel):
    """A user's step that knows nothing of regions."""

    deaths: int = Field(0)

    def step(self, pop, rng):
        for wolf in pop.wolves[: self.deaths]:
            pop.kill(wolf)


class Hazard(SubModel):
    """A hook, or the verb that does the same."""

    odds: float = Field(1)
    factor: float = Field(1)

    def step(self, pop, rng):
        pop.scale_death_odds(self.factor)

    def death_odds(self, pop, wolf):
        return self.odds


def test_users_steps_and_hooks_take_regional_values(world):
    assert culled(world, ["snare"], plugins=[Snare], regions__C__snare__deaths=4) == [0, 0, 4]
    own = {"regions__A__hazard__odds": 1e9, "regions__B__hazard__factor": 0}
    a, b, c = culled(world, ["hazard", "mortality"], plugins=[Hazard], **own)
    assert (a, b) == (100, 0) and 15 < c < 50


def test_a_catastrophe_strikes_by_region_or_all_in_one_year(world):
    rule = {"catastrophe__probability": 0.5, "catastrophe__adult": 1}

    def patterns(**more):
        return {tuple(culled(world, ["catastrophe"], rng=n, **rule, **more)) for n in range(6)}

    assert patterns(regions__A__catastrophe__pup=0) == {(0, 0, 0), (100, 100, 100)}
    assert any(set(each) == {0, 100} for each in patterns(catastrophe__strikes="regions"))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"regions__D__culling__quota": 1}, "no region 'D'"),
        ({"regions__A__culing__quota": 1}, "Did you mean 'culling'"),
        ({"regions__A__culling__qota": 1}, "regions.A.culling.qota is not a parameter"),
        ({"regions__A__culling__fraction": 2}, "regions.A.culling.fraction is 2"),
        ({"regions__A__culling__after": "aging"}, "one order of steps"),
        ({"regions__A__culling__quota": [1]}, "in region 'A'.*no value for year 2"),
        ({"regions__A__mating__mature_age": 3}, "cannot differ between regions"),
        ({"regions__A__max_packs": 3}, "for linked regions"),
        ({"regions__A__count__every": 2}, "keeps one record"),
        ({"regions__A": 3}, "name a region and a step"),
        ({"culling__regions": ["D"]}, "no region 'D'"),
        ({"movement__matrix": [[0]]}, "for linked regions"),
        ({"habitat__max_packs": 3}, "Keep only one"),
    ],
)
def test_bad_regional_values_are_refused(world, settings, message):
    with pytest.raises(InputError, match=message):
        world(SITES, ["F 3 - a"], None, **settings)


LINKED = {"regions__north__max_packs": 2, "regions__south__max_packs": 1}


@pytest.mark.parametrize(
    "matrix",
    [
        {"north": {"south": 0.3}},
        [[0.7, 0.3], [0, 0]],
        pd.DataFrame({"from": ["north"], "north": [None], "south": [0.3]}),
    ],
    ids=["names", "rows", "table"],
)
def test_dispersers_cross_as_the_matrix_says(world, matrix):
    wolves = ["F 3 - north"] * 500 + ["F* 3 p north", "F 3 - south"]
    model = world("", wolves, ["movement"], movement__matrix=matrix, **LINKED)
    assert alive(model)[1] == pytest.approx(151, abs=40)
    assert [model.population.site_of(w).id for w in model.population.wolves[-2:]] == [
        "north",
        "south",
    ]


def test_near_means_in_the_same_region(world):
    wolves = ["F 3 - north", "M 3 - south", "M 3 - south"]
    model = world("", wolves, ["pairing", "lone_settlement"], **LINKED)
    model.step()
    pop = model.population
    assert [(pop.site_of(pack).id, pack.size) for pack in pop.packs if pack.size] in (
        [("north", 1), ("south", 1)],
        [("south", 1), ("north", 1)],
    )
    assert (pop.habitat.max_packs, pop.vacancies) == (3, 1)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ({"north": {"south": 0.7, "north": 0.5}}, "add up to 1.2"),
        ({"north": {"east": 0.1}}, "no region 'east'"),
        ([[0.1]], "a row and a column for each"),
    ],
)
def test_bad_matrices_are_refused(world, matrix, message):
    with pytest.raises(InputError, match=message):
        world("", ["F 3 - north"], ["movement"], movement__matrix=matrix, **LINKED)


def test_regional_values_need_regions():
    with pytest.raises(InputError, match="has no regions"):
        WolfModel("alps", settings={"regions.north.culling.quota": 1})
