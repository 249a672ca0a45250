"""Where the defaults leave the paper, and how scenarios choose between the two sets of rules."""

from pathlib import Path

import pandas as pd
import pytest
from builders import World

import wolfabm
from wolfabm import InputError, WolfModel
from wolfabm._scenario.scenario import load_scenario
from wolfabm.submodels.demography import Mortality

INBRED = Path(__file__).parents[1] / "cases" / "files" / "inbred-population.csv"
PAPERS = {
    "mortality.crowding": "replaces",
    "mating.avoid": None,
    "mating.max_relatedness": 0.125,
    "immigration.counts": [0, 1, 2],
    "immigration.min_age": 1,
    "habitat.max_packs": 30,
    "habitat.pack_size": 4.405,
}
DEFAULTS = PAPERS | {
    "mortality.crowding": "raises",
    "mating.avoid": "close_kin",
    "mating.max_relatedness": None,
    "immigration.counts": [0],
    "immigration.min_age": 2,
}
SIXES = pd.DataFrame({"pack": [f"P{number}" for number in range(50)], "size": 6})


def values(scenario, **options):
    setup = load_scenario(scenario, **options).setup()
    return {key: setup.value(key) for key in PAPERS}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('extends = "field"', DEFAULTS),
        ("start.wolves = 40\nhabitat.max_packs = 30", DEFAULTS),
        ("format = 2\nstart.wolves = 40\nhabitat.max_packs = 30", DEFAULTS),
        ('extends = "alps"', PAPERS),
        ('extends = "lesson-new-packs"\nhabitat.max_packs = 30', PAPERS),
        ("format = 1\nstart.wolves = 40", PAPERS),
        ('rules = "papers"\nstart.wolves = 40', PAPERS),
        ('extends = "alps"\nrules = "field"', DEFAULTS),
    ],
)
def test_which_rules_a_scenario_gets(tmp_path, text, expected):
    (tmp_path / "mine.toml").write_text(text)
    assert values(tmp_path / "mine.toml") == expected


def test_copies_and_subclasses_of_a_step_keep_the_papers_rule():
    class Harsh(Mortality):
        pass

    settings = {"mortality.use": "harsh", "more.use": "immigration", "more.after": "aging"}
    setup = load_scenario("alps", settings=settings, plugins=[Harsh]).setup()
    assert (setup.value("mortality.crowding"), setup.value("more.counts")) == (
        "replaces",
        [0, 1, 2],
    )


@pytest.mark.parametrize(("scenario", "expected"), [("alps", PAPERS), ("field", DEFAULTS)])
def test_a_stored_scenario_keeps_its_rules(tmp_path, scenario, expected):
    wolfabm.run(scenario, years=1, replicates=1, out=tmp_path, report=False)
    assert "format = 2" in (tmp_path / "scenario.toml").read_text()
    assert values(tmp_path / "scenario.toml") == expected


def test_unknown_rules_are_refused(tmp_path):
    (tmp_path / "mine.toml").write_text('extends = "alps"\nrules = "paper"')
    with pytest.raises(InputError, match=r"line 2: .*Did you mean 'papers'"):
        load_scenario(tmp_path / "mine.toml")


@pytest.mark.parametrize(
    ("crowding", "km2", "deaths"),
    # 800 adults on 400 territories: the logit is 1.196 − 0.505 × (D − 53.833) / 17.984.
    [("replaces", 1000, 0.066), ("raises", 1000, 0.18), ("raises", 20, 0.525)],
)
def test_crowding_only_raises_deaths_by_default(crowding, km2, deaths):
    rows = " ".join(f"{sex}{n},{sex},4,P{n},yes" for n in range(400) for sex in "FM")
    world = World(rows, habitat__max_packs=400, habitat__territory_km2=km2)
    world.apply(Mortality(crowding=crowding, adult_sd=0))
    assert 1 - world.pop.size / 800 == pytest.approx(
        deaths, abs=3 * (deaths * (1 - deaths) / 800) ** 0.5
    )


def test_close_kin_are_parents_offspring_and_siblings_of_either_kind():
    world = World(
        "m,F,9,,no f,M,9,,no g,M,9,,no n,F,9,,no a,F,5,,no,m,f b,M,5,,no,m,f c,M,5,,no,m,g "
        "d,M,5,,no,n,f e,M,2,,no,a,g x,F,5,,no y,M,5,,no,m",
        mating__avoid="close_kin",
    )
    banned = {name for name in "mfgnbcdexy" if world.pop.too_related(world["a"], world[name])}
    assert banned == set("mfbcdey")
    assert all(world.pop.too_related(world[name], world["a"]) for name in banned)
    # A grandson, and two wolves whose parents are both unknown.
    assert not world.pop.too_related(world["m"], world["e"])
    assert not world.pop.too_related(world["x"], world["g"])


def test_an_inbred_population_finds_mates_and_fills_its_habitat():
    run = wolfabm.run("field", population=INBRED, replicates=10, settings={"habitat.max_packs": 44})
    assert run.yearly.query("year == 25").breeding_pairs.mean() > 0.9 * 44


def test_no_wolf_immigrates_unasked_and_none_arrives_as_a_pup():
    assert wolfabm.run("field", replicates=3).yearly.immigrants.sum() == 0
    model = WolfModel("field", settings={"immigration.counts": [200]})
    model.step()
    assert min(event.age for event in model.population.events("arrived")) == 2


@pytest.mark.parametrize("own", [{"population": SIXES}, {"start.wolves": 20}, {"start.packs": 4}])
def test_a_start_of_ones_own_needs_its_territories(own):
    with pytest.raises(InputError, match=r"habitat\.max_packs is missing"):
        WolfModel("field", settings=own)
    for land in ("habitat.max_packs", "regions.west.max_packs"):
        assert WolfModel("field", settings=own | {land: 60}).population.habitat.max_packs == 60


def test_packs_keep_their_size_unless_a_limit_is_stated():
    def limit(scenario, table, **more):
        settings = {"habitat.max_packs": 500, **more}
        return WolfModel(scenario, population=table, settings=settings).setup.value(
            "habitat.pack_size"
        )

    loners = pd.DataFrame({"pack": ["alone", "dispersers"], "size": [1, 40]})
    assert limit("field", pd.concat([SIXES, loners])) == 6
    assert limit("field", SIXES.assign(size=3)) == limit("alps", SIXES) == 4.405
    assert limit("field", SIXES, **{"habitat.pack_size": 4.405}) == 4.405


def test_the_managers_command_ends_with_a_brief_and_a_report(cli):
    SIXES[:20].to_excel("packs.xlsx", index=False)
    short = ("--years", 5, "--replicates", 5, "--jobs", 1)
    done = cli(
        "run", "field", "--population", "packs.xlsx", "--set", "habitat.max_packs=40", *short
    )
    assert done.returncode == 0
    assert "120 wolves" in Path("results/field/brief.html").read_text(encoding="utf-8")
    assert "Realised rates beside" in Path("results/field/report.html").read_text(encoding="utf-8")


def test_on_a_map_a_territory_has_the_area_of_a_site():
    sites = pd.DataFrame({"id": range(36), "crs": "EPSG:3035", "cell_km": 15})
    sites = sites.assign(x=4000 + 15 * (sites.id % 6), y=3000 + 15 * (sites.id // 6))
    for more, km2 in (({}, 225), ({"habitat.territory_km2": 200}, 200)):
        setup = WolfModel("field", settings={"habitat.sites": sites, **more}).setup
        assert setup.value("habitat.territory_km2") == km2


def test_a_calendar_year_as_the_end_of_a_schedule_is_refused():
    with pytest.raises(InputError, match="would never stop"):
        WolfModel("field", settings={"start_year": 2027, "culling.to_year": 2030})
