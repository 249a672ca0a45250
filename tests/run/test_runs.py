import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import wolfabm

QUICK = ("--years", 4, "--replicates", 3, "--jobs", 1, "--no-report")
OLD_AGE = '''
from random import Random

from wolfabm import Field, Population, SubModel


class OldAge(SubModel):
    """Old wolves run an extra risk of death."""

    age: int = Field(10, ge=1, description="First age at risk")
    risk: float = Field(0.2, ge=0, le=1, description="Extra yearly chance of death")

    def step(self, pop: Population, rng: Random) -> None:
        for wolf in pop.wolves:
            if wolf.age >= self.age and rng.random() < self.risk:
                pop.kill(wolf, cause="old age")
'''


def test_any_number_of_jobs_gives_the_same_bytes_and_the_folder_repeats_itself(cli, contents):
    Path("old.py").write_text(OLD_AGE)
    options = [
        "alps-variants",
        "--variant",
        "M0",
        "--variant",
        "M5",
        "--years",
        6,
        "--replicates",
        9,
    ]
    options += ["--plugin", "old.py", "--set", "old_age.after=mortality", "--set", "old_age.age=6"]
    options += ["--save", "events,wolves", "--save", "pedigree"]
    for jobs in (1, 2):
        assert cli("run", *options, "--jobs", jobs, "--out", f"jobs{jobs}").returncode == 0
    one = contents("jobs1")
    assert one == contents("jobs2")
    assert b"old_age,died,old age" in one["events.csv"]

    Path("old.py").unlink()
    again = ("jobs1/scenario.toml", "--plugin", "jobs1/plugins/old.py", "--out", "again")
    assert cli("run", *again, "--jobs", 1, "--no-report").returncode == 0
    assert contents("again")["yearly.csv"] == one["yearly.csv"]


def test_a_run_in_memory_writes_nothing_and_equals_a_stored_one():
    in_memory = wolfabm.run("alps", replicates=4, years=6)
    assert list(Path().iterdir()) == []
    wolfabm.run("alps", replicates=4, years=6, out="out", report=False)
    stored = wolfabm.load("out")
    pd.testing.assert_frame_equal(in_memory.yearly, stored.yearly, check_exact=True)
    pd.testing.assert_frame_equal(in_memory.summary, stored.summary)
    pd.testing.assert_frame_equal(in_memory.select(["pups"], [6]), stored.select(["pups"], [6]))
    assert stored.parameters()["mortality.pup"] == 0.602
    assert len(stored.life_cycle()) == 14


def test_a_script_needs_no_main_guard_and_may_define_its_step():
    script = OLD_AGE + (
        "\nimport wolfabm\n"
        "settings = {'old_age': {'after': 'mortality', 'age': 1, 'risk': 1}}\n"
        "r = wolfabm.run('alps', years=1, replicates=2, jobs=2, plugins=[OldAge],\n"
        "    settings=settings)\n"
        "print(r.yearly.query('year == 1').wolves.max() <= 2)\n"
    )
    Path("script.py").write_text(script)
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True, check=True)
    assert done.stdout == "True\n"


def test_seeds_and_replicates_differ_but_variants_share_a_history_until_they_do():
    Path("s.toml").write_text(
        'extends = "alps"\nvariants.a = {}\nvariants.b.budding.to_year = 3\nvariants.c.seed = 2'
    )
    yearly = wolfabm.run("s.toml", years=8, replicates=2).yearly.set_index(
        ["variant", "replicate", "year"]
    )
    a, b, c = (yearly.loc[label, 0] for label in "abc")
    assert a.loc[:3].equals(b.loc[:3])
    assert not any(a.equals(other) for other in (b, c, yearly.loc["a", 1]))


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_rows_go_on_after_extinction_with_empty_means():
    wolfabm.run(
        "alps",
        years=3,
        replicates=2,
        settings={"mortality.max_age": 0},
        without=["immigration"],
        out="out",
    )
    last = pd.read_csv("out/yearly.csv", dtype=str, keep_default_na=False).iloc[-1]
    assert list(last[["year", "wolves", "extinct", "prevalence", "pair_relatedness"]]) == [
        "3",
        "0",
        "1",
        "",
        "",
    ]
    assert "100.0%" in Path("out/report.html").read_text(encoding="utf-8")


def test_the_summary_matches_pandas(monkeypatch):
    monkeypatch.setattr("wolfabm._run.results.summary.CHUNK_ROWS", 17)
    results = wolfabm.run("alps", years=9, replicates=15, settings={"mortality.adult": 0.7})
    values = results.yearly.groupby("year").pair_relatedness
    ours = results.summary.query("metric == 'pair_relatedness'")
    assert ours.n.min() < 15
    expected = {"n": values.count(), "mean": values.mean(), "sd": values.std(), "se": values.sem()}
    for name, column in (
        expected | {"lower": values.quantile(0.025), "q75": values.quantile(0.75)}
    ).items():
        np.testing.assert_allclose(ours[name], column, atol=1e-15)


def test_results_are_never_overwritten_unasked(cli, refused, contents):
    cli("run", "alps", *QUICK, "--out", "out", "--save", "events")
    Path("out/notes.txt").write_text("mine")
    before = contents("out")
    assert "--overwrite" in refused("run", "alps", *QUICK, "--out", "out")
    refused("run", "alps", *QUICK, "--out", "out", "--overwrite", "--set", "mortality.pup=2")
    assert contents("out") == before
    assert cli("run", "alps", *QUICK, "--out", "out", "--seed", 2, "--overwrite").returncode == 0
    after = contents("out")
    assert (after["notes.txt"], "events.csv" in after) == (b"mine", False)
    assert after["yearly.csv"] != before["yearly.csv"]


def test_a_folder_of_other_files_is_left_alone(refused, contents):
    Path("mine").mkdir()
    Path("mine/scenario.toml").write_text("mine")
    assert "not a result folder" in refused("run", "alps", *QUICK, "--out", "mine", "--overwrite")
    assert "is a file" in refused("run", "alps", *QUICK, "--out", "mine/scenario.toml")
    assert contents("mine") == {"scenario.toml": b"mine"}


def test_without_out_each_run_gets_a_new_folder(cli):
    outputs = [cli("run", "alps", *QUICK).stdout for _ in range(2)]
    assert sorted(path.name for path in Path("results").iterdir()) == ["alps", "alps-2"]
    assert "alps-2" in outputs[1]


def test_a_users_spreadsheet_runs(cli):
    text = (
        "Wolves of 2024\n\nNome;Sex;Age;Pack;Breeder\nÅsa;Female;4;=1+1;Yes\nBo;male;4;=1+1;yes\n"
    )
    Path("mine.csv").write_bytes(text.encode("utf-16"))
    options = (
        "--population",
        "mine.csv",
        "--column",
        "id=Nome",
        "--save",
        "wolves",
        "--out",
        "out",
    )
    assert cli("run", "alps", *QUICK, *options).returncode == 0
    assert ",'=1+1," in Path("out/wolves.csv").read_text(encoding="utf-8")
    start = wolfabm.load("out").table("wolves").iloc[:2]
    assert (list(start.name), set(start.pack_name)) == (["Åsa", "Bo"], {"=1+1"})
    assert "mine.csv" in json.loads(Path("out/run.json").read_bytes())["description"]


@pytest.mark.parametrize("name", [b"l\xe9a", "léa".encode()])
def test_file_names_need_not_be_utf_8(cli, name):
    # Only Linux lets a name be any bytes.
    stem = os.fsdecode(name) if sys.platform == "linux" else "léa"
    Path(f"{stem}.csv").write_text("id,sex,age,pack,breeder\na,F,3,A,yes\nb,M,3,A,yes\n")
    Path(f"{stem}.toml").write_text('extends = "alps"\nyears = 2\nreplicates = 1\n')
    run = ["run", "--no-report", "--out"]
    assert cli(*run, "first", f"{stem}.toml", "--population", f"{stem}.csv").returncode == 0
    assert cli(*run, "again", "first/scenario.toml").returncode == 0
    assert Path("again/yearly.csv").read_bytes() == Path("first/yearly.csv").read_bytes()


def test_a_step_that_raises_is_named_with_its_year_and_replicate(refused):
    Path("bad.py").write_text(OLD_AGE.replace("self.age and", "1 / (3 - pop.year) and"))
    for jobs in (1, 2):
        options = ("--plugin", "bad.py", "--set", "old_age.after=aging", "--jobs", jobs)
        message = refused("run", "alps", "--replicates", 2, "--out", "out", *options)
        for expected in (
            "'old_age'",
            "year 3",
            "replicate ",
            "ZeroDivisionError",
            "bad.py, line 15",
        ):
            assert expected in message
        assert not Path("out").exists()


def test_a_steps_state_and_columns():
    class Counter(wolfabm.SubModel):
        default_after = "male_replacement"
        census_columns = {"calls": "Calls so far", "seen_twice": "Seen twice", "tallied": "Tally"}
        _calls: list = []

        def step(self, pop, rng):
            self._calls.append(pop.year)
            pop.tally("tallied", 2)
            for wolf in pop.wolves:
                wolf.state["seen"] = wolf.state.get("seen", 0) + 1

        def census(self, pop):
            twice = sum(wolf.state.get("seen") == 2 for wolf in pop.wolves)
            return {"calls": len(self._calls), "seen_twice": twice}

    Path("s.toml").write_text('extends = "alps"\nvariants.off = {}\nvariants.on.counter = {}')
    yearly = wolfabm.run("s.toml", years=2, replicates=2, plugins=[Counter], out="out").yearly
    on = yearly.query("variant == 'on'")
    assert (list(on.calls), list(on.tallied)) == ([0, 1, 2] * 2, [0, 2, 2] * 2)
    assert list(on.seen_twice > 0) == [False, False, True] * 2
    assert yearly.query("variant == 'off'").calls.isna().all()
    assert "Calls so far" in Path("out/report.html").read_text(encoding="utf-8")


def test_an_overwrite_that_fails_or_would_hit_a_users_file_changes_nothing(cli, refused, contents):
    cli("run", "alps", *QUICK, "--out", "out")
    Path("out/wolves.csv").write_text("mine")
    Path("bad.py").write_text(OLD_AGE.replace("self.age and", "1 / 0 and"))
    before = contents("out")
    again = ("run", "out/scenario.toml", *QUICK, "--out", "out", "--overwrite")
    assert "ZeroDivision" in refused(*again, "--plugin", "bad.py", "--set", "old_age.after=aging")
    assert "wolves.csv is not from an earlier run" in refused(*again, "--save", "wolves")
    assert contents("out") == before


def test_a_run_resumes_from_its_stored_scenario_and_keeps_edits_to_it(cli):
    cli("run", "alps", *QUICK, "--out", "out")
    edited = (
        Path("out/scenario.toml").read_text().replace("replicates = 3", "replicates = 4 # mine")
    )
    Path("out/scenario.toml").write_text(edited)
    assert cli("run", "out/scenario.toml", *QUICK[4:], "--out", "out", "--resume").returncode == 0
    assert wolfabm.load("out").yearly.replicate.max() == 3
    assert Path("out/scenario-edited-1.toml").read_text() == edited
