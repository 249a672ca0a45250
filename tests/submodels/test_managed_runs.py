"""Management in whole runs, and its bad input."""

from pathlib import Path

import pandas as pd
import pytest

import wolfabm
from wolfabm._scenario.scenario import load_scenario


def culled(years, **culling):
    settings = {f"culling.{key}": value for key, value in culling.items()}
    yearly = wolfabm.run("alps", years=years, replicates=1, settings=settings).yearly
    return (yearly["culled"] + yearly["shortfall"]).tolist()[1:]


@pytest.mark.parametrize("targeting", ["random", "breeders", "packs"])
def test_no_sterile_wolf_ever_becomes_a_parent(targeting):
    # Late in the year, so that it also meets females who already carry a dog's litter.
    settings = {
        "sterilisation": {"fraction": 0.25, "targeting": targeting, "after": "male_replacement"},
        "save": ["events", "pedigree"],
    }
    results = wolfabm.run("apennines", years=12, replicates=4, settings=settings)
    sterilised = results.table("events").query("kind == 'sterilised'")
    assert (sterilised["role"] == "breeder").sum() > 20
    for parent in ("mother", "father"):
        pups = results.table("pedigree").merge(
            sterilised, left_on=["replicate", parent], right_on=["replicate", "wolf"]
        )
        assert len(pups) > 20
        assert (pups["birth_year"] <= pups["year"]).all()


@pytest.mark.parametrize("step", ["culling", "sterilisation"])
def test_management_from_year_10_leaves_the_years_before_as_they_were(step):
    run = {"years": 11, "replicates": 3}
    plain = wolfabm.run("apennines", **run).yearly
    managed = wolfabm.run("apennines", settings={f"{step}.from_year": 10}, **run).yearly
    early = plain["year"] < 10
    pd.testing.assert_frame_equal(managed[early], plain[early])
    assert (managed.loc[~early, ["culled", "sterilised"]].sum(axis=1) > 0).all()


def test_quotas_follow_the_schedule():
    assert culled(6, quota=2, from_year=2, to_year=5, every=2) == [0, 2, 0, 2, 0, 0]
    assert culled(5, quota=[9, 1, 2], from_year=2, to_year=3) == [0, 1, 2, 0, 0]


def test_a_table_need_cover_only_the_scheduled_years(tmp_path):
    file = tmp_path / "plan.csv"
    file.write_text("Saison;Tirs\n2027;3\n2026;\n2025;1\n")
    names = {"year_column": "Saison", "quota_column": "Tirs", "first_calendar_year": 2024}
    assert culled(4, quota=str(file), from_year=2, every=2, **names) == [0, 1, 0, 3]


def test_the_french_culls_as_quotas(shared):
    file = shared / "data" / "france-counts-and-culls.csv"
    found = culled(29, quota=str(file), quota_column="harvest", first_calendar_year=1996)
    assert found == pd.read_csv(file)["harvest"].tolist()


def test_a_stored_run_carries_its_quota_table(cli):
    Path("q.csv").write_text("year,quota\n1,2\n2,5\n")
    options = ("--replicates", 1, "--no-report", "--jobs", 1)
    cli("run", "alps", "--years", 2, "--set", 'culling.quota="q.csv"', "--out", "one", *options)
    Path("q.csv").unlink()
    cli("run", "one/scenario.toml", "--out", "two", *options)
    assert pd.read_csv("two/yearly.csv")["culled"].tolist() == [0, 2, 5]


def test_poaching_is_a_copy_of_culling(tmp_path):
    file = tmp_path / "poached.toml"
    file.write_text(
        'extends = "apennines"\nsave = ["events"]\n'
        '[poaching]\nuse = "culling"\nafter = "mortality"\nfraction = 0.05\n'
        "[variants.counted]\n[variants.background]\npoaching.counts_as_effort = false\n"
    )
    results = wolfabm.run(file, years=3, replicates=1)
    poached = results.table("events").query("cause == 'poaching'").groupby("variant").size()
    assert poached["counted"] == poached["background"] > 0
    totals = results.yearly.groupby("variant")["culled"].sum()
    assert totals.to_dict() == {"counted": poached["counted"], "background": 0}


@pytest.mark.parametrize(
    ("table", "quotas", "words"),
    [
        ("max_ancestry = 75", "", "write 0.75 for 75%"),
        ("max_ancestry = -0.1", "", "from 0 to 1"),
        ("fraction = 0.1\nquota = 3", "", "both fraction and quota"),
        ("quota = -1", "", "whole number of 0 or more"),
        ("quota = 0.2", "", "whole number of 0 or more"),
        ("quota = [1, 2]", "", "no value for year 3"),
        ("min_age = 5\nmax_age = 2", "", "min_age (5) is above"),
        ('targeting = "alphas"', "", '"breeders"'),
        ("[immigration]\nancestry = [50, 90]", "", "percentage"),
        ("[dogs]\np_max = 0.2", "", "p_min (0.5) is above"),
        ('quota = "q.csv"', "year,quota\n1,2\n3,2", "q.csv has no quota for year 2"),
        ('quota = "q.csv"', "year,quota\n2020,2", "first_calendar_year = 2020"),
        (
            'quota = "q.csv"\nfirst_calendar_year = 2020',
            "year,quota\n2020,2\n2021,",
            "2021 (year 2",
        ),
        ('quota = "q.csv"', "year,shot\n1,2", "quota_column"),
        ('quota = "q.csv"', "year,quota\n1,2\n1,3", "on line 2 too"),
        ('quota = "q.csv"', "year,quota\n1,-2", "cannot be negative"),
        ('quota = {table = "q.csv", column = "quota"}', "year,quota\n1,2", "from a file"),
    ],
)
def test_bad_input_is_refused_with_its_cause(refused, table, quotas, words):
    Path("q.csv").write_text(quotas)
    Path("s.toml").write_text(f'extends = "apennines"\n[culling]\n{table}\n')
    message = " ".join(refused("run", "s.toml").split())
    assert "s.toml" in message
    assert words in message
    assert not Path("results").exists()


def test_the_apennine_start_is_35_admixed_of_48():
    model = wolfabm.WolfModel("apennines", rng=1)
    start = model.history[0]
    assert (start["wolves"], start["breeding_pairs"], start["dispersers"]) == (48, 7, 4)
    assert start["prevalence"] == 35 / 48
    model.step()
    assert model.history[1]["births"] == 0


@pytest.mark.parametrize("step", ["culling", "sterilisation"])
def test_in_the_thesis_migration_and_then_management_end_the_year(step):
    (plain,) = load_scenario("apennines-2020").setups.values()
    assert list(plain.steps)[-3:] == ["male_replacement", "immigration", "emigration"]
    (managed,) = load_scenario("apennines-2020", settings={f"{step}.quota": 2}).setups.values()
    assert list(managed.steps) == [*plain.steps, step]


def test_the_other_apennine_scenarios():
    assert len(load_scenario("apennines-management").setups) == 20
    results = wolfabm.run("apennines-2020", years=8, replicates=2, settings={"save": ["events"]})
    events = results.table("events")
    assert events.query("kind == 'promoted'")["age"].min() == 3
    assert set(events.query("kind == 'conceived'")["age"]) <= {3, 4}
