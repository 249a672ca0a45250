"""Whole runs: agreement with the model that has no map, invariants, and what is stored."""

import pickle
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import wolfabm
from wolfabm import WolfModel
from wolfabm._scenario.scenario import load_scenario
from wolfabm._validation.simulation import program_rows

THIRTY = pd.DataFrame({"id": range(30), "x": np.arange(30) % 6 * 5, "y": np.arange(30) // 6 * 5})
ADDS_UP = ["wolves", "packs", "pups", "births", "deaths", "immigrants", "emigrants", "new_packs"]
ADDS_UP += ["dissolved_packs", "died_out_packs", "founded_by_budding", "culled", "breeding_pairs"]


@pytest.mark.parametrize("land", [{"habitat.sites": THIRTY}, {"regions.all.max_packs": 30}])
def test_thirty_territories_that_are_all_near_agree_with_the_authors_program(land):
    yearly = wolfabm.run("alps", replicates=60, settings=land).yearly
    figures = program_rows("alps")
    assert len(figures) > 5
    for _, year, metric, mean, sd, n in figures.itertuples(index=False):
        ours = yearly.loc[yearly.year == year, metric]
        assert abs(ours.mean() - mean) <= 4 * np.hypot(ours.sem(), sd / n**0.5), (metric, year)


@pytest.mark.parametrize("scenario", ["valleys", "linked"])
def test_invariants_hold_after_every_step(scenario):
    more = {"pack_splitting.min_size": 4, "translocation.release": "pairs"}
    model = WolfModel(scenario, settings=more | {"dog_mating_after_dissolution.every": 1})
    pop, land = model.population, model.population._places.land
    while model.year < 8:
        model.advance()
        held = Counter(pop.site_of(pack).number for pack in pop.packs)
        assert [held[at] for at in range(len(pop.sites))] == list(pop._places.held)
        assert all(count <= land.capacity[site] for site, count in held.items())
        assert all(pop.site_of(w) is pop.site_of(p) for p in pop.packs for w in p.members)


@pytest.mark.parametrize(
    ("scenario", "variant"), [("valleys", "cull_centre"), ("linked", "linked")]
)
def test_a_fork_and_a_pickle_live_as_the_original(scenario, variant):
    model = WolfModel(scenario, variant=variant)
    while model.year < 4 or model.next_step != "pairing":
        model.advance()
    copies = [model.fork(), pickle.loads(pickle.dumps(model)), model.fork(rng=2), model.fork(rng=2)]
    ends = []
    for each in (*copies, model):
        for _ in range(4):
            each.step()
        pop = each.population
        ends.append((each.history, pop._regional_history, list(map(pop.site_of, pop.wolves))))
    assert ends[0] == ends[1] == ends[4] != ends[2] == ends[3]


def test_reach_and_capacity_can_change_by_year():
    alone = WolfModel("valleys", settings={"habitat.reach_km": {"by_year": [50, 0]}})
    less = WolfModel("linked", settings={"regions.mountains.max_packs": {"by_year": [24, 1]}})
    for model in (alone, less, alone, less):
        model.step()
    assert {alone.population.vacancies_near(pack) for pack in alone.population.packs} == {0}
    assert less.population.habitat.max_packs == 7
    assert less.population.in_region("mountains").past("new_packs", 2) == 0


def test_a_map_and_max_packs_clear_each_other():
    unmapped = load_scenario("linked", settings={"years": 1}).setup()
    assert "habitat.reach_km" not in {each.key for each in unmapped.parameters()}
    setup = load_scenario("apennines", settings={"habitat.sites": THIRTY}).setup()
    steps = list(setup.steps)
    assert (setup.value("habitat.max_packs"), steps[steps.index("emigration") + 1]) == (
        30,
        "movement",
    )
    plain = WolfModel("valleys", variant="protected", settings={"habitat.max_packs": 9})
    assert plain.population.sites == ()


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    folder = tmp_path_factory.mktemp("maps")
    sites = pd.read_csv(Path(wolfabm.scenarios.__file__).with_name("valleys-sites.csv"))
    sites["region"] = sites.region.replace({"West": "04", "East": "St. Gallen"})
    sites = sites.assign(id=[f"{n:04}" for n in sites.id], crs="EPSG:3035")
    settings = {"habitat.sites": sites, "start_year": 2030, "regions.St. Gallen.mortality.pup": 0.5}
    settings["regions.04.emigration.fraction"] = {"distribution": "uniform", "min": 0, "max": 0.2}
    options = {"years": 5, "settings": settings, "save": ["wolves"], "out": folder / "run"}
    wolfabm.run("valleys", replicates=2, report=False, **options)
    wolfabm.run("valleys", replicates=4, resume=True, **options)
    return wolfabm.load(folder / "run")


def test_regions_add_up_and_balance(stored):
    regions, keys = stored.table("regions"), ["variant", "replicate", "year"]
    assert set(regions.region) == {"04", "Centre", "St. Gallen"}
    total = stored.yearly.set_index(keys)[ADDS_UP].sort_index()
    assert (regions.groupby(keys)[ADDS_UP].sum() == total).all(axis=None)
    assert set(regions.region[regions.culled > 0]) == {"Centre"}
    change = regions.groupby(["variant", "replicate", "region"]).wolves.diff().dropna()
    flows = regions.eval("births - deaths + immigrants - emigrants + moved_in - moved_out")
    assert (change == flows[change.index]).all()
    assert stored.table("region_moves").wolves.sum() == regions.moved_in.sum() > 0


def test_occupancy_is_the_share_of_replicates_in_wolves_csv(stored):
    wolves, keys = stored.table("wolves"), ["variant", "year", "site"]
    shares = stored.table("occupancy").set_index(keys)
    for column, some in (("wolf_share", wolves), ("pack_share", wolves.dropna(subset="pack"))):
        counted = some.groupby(keys).replicate.nunique() / 4
        assert shares[column][shares[column] > 0].sort_index().to_dict() == counted.to_dict()
    assert len(shares) == 2 * 6 * 564


def test_the_report_says_that_the_rules_are_assumed(stored):
    page = (stored.folder / "report.html").read_text(encoding="utf-8")
    assert "assumptions of wolfabm" in page and "less that of protected" in page
    assert "plain distance" in (stored.folder / "brief.html").read_text(encoding="utf-8")


def test_the_geopackage_has_each_cell_in_metres(stored):
    pyogrio, shapely = pytest.importorskip("pyogrio"), pytest.importorskip("shapely")
    meta, _, cells, values = pyogrio.raw.read(stored.folder / "occupancy.gpkg", layer="cull_centre")
    fields = dict(zip(meta["fields"], values, strict=True))
    last = stored.table("occupancy").query("variant == 'cull_centre' and year == 5")
    assert (meta["crs"], set(shapely.area(shapely.from_wkb(cells)))) == ("EPSG:3035", {1e8})
    assert dict(zip(fields["site"], fields["pack_2035"], strict=True)) == dict(
        zip(last.site, last.pack_share, strict=True)
    )


def test_the_stored_scenario_repeats_a_run_that_was_extended(stored):
    again = wolfabm.run(stored.folder)
    for name in ("yearly", "regions", "occupancy"):
        pd.testing.assert_frame_equal(again.table(name), stored.table(name), check_dtype=False)


def test_linked_regions_are_stored_in_their_order(tmp_path):
    (tmp_path / "s.toml").write_text(
        'extends = "alps"\nmovement.matrix = [[0, 0.5], [0, 0]]\n'
        "[regions]\nz.max_packs = 9\na.max_packs = 9\n"
        '[grid]\n"regions.z.max_packs" = [8, 12]\n'
    )
    first = wolfabm.run(
        tmp_path / "s.toml", years=4, replicates=2, out=tmp_path / "a", report=False
    )
    assert wolfabm.run(tmp_path / "a").yearly.equals(first.yearly)


def test_check_reads_a_sites_table(cli):
    THIRTY.to_csv("sites.csv", index=False)
    assert "750 km²" in cli("check", "sites.csv").stdout
