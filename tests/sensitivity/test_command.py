import json
import shlex
from pathlib import Path

import pandas as pd
import pytest

import wolfabm

FILES = ["report.html", "runs.csv", "sensitivity.csv", "sensitivity.png"]
QUICK = ("--output", "linear", "--parameter", "knobs.a")


def contents(folder, names=FILES):
    return {name: Path(folder, name).read_bytes() for name in names}


def test_the_stored_command_repeats_the_analysis_elsewhere(cli, monkeypatch):
    done = cli(
        *("sensitivity", "alps", "--years", 3, "--replicates", 2, "--seed", 7, "--jobs", 1),
        *("--without", "budding", "--set", "mortality.adult=0.3", "--percent", 12.5),
        *("--parameter", "mortality.pup,reproduction", "--range", "habitat.max_packs=10..12"),
    )
    assert done.stderr.startswith("Making 20 runs to year 3, 2 replicates of each")
    assert done.stdout.startswith("Wolves: the mean is")
    folder = Path("results/alps-oat").absolute()
    command = json.loads((folder / "sensitivity.json").read_text())["command"]
    monkeypatch.chdir(folder)
    assert cli(*shlex.split(command)[1:], "--jobs", 1, "--out", "../again").returncode == 0
    assert contents(folder, FILES[1:]) == contents("../again", FILES[1:])


def test_any_number_of_jobs_gives_the_same_bytes(cli, toy_arguments):
    noisy = ("--method", "sobol", "--samples", 32, "--set", "knobs={noise=1, ceiling=1.7}")
    for jobs in (1, 2):
        assert cli(*toy_arguments, *noisy, "--jobs", jobs, "--out", jobs).returncode == 0
    names = [*FILES, "sensitivity.json", "scenario.toml", "plugins/toy.py"]
    assert contents("1", names) == contents("2", names)


@pytest.mark.parametrize(
    ("scenario", "flags"),
    [
        ("wolf-dog-matrix", "--method oat"),
        ("wolf-dog-matrix", "--method morris --samples 12 --output prevalence"),
        ("dolphins-null", "--method logistic --samples 600 --years 20"),
        ("salamander-viability", "--method structure --years 2 --replicates 2 --output adults"),
    ],
)
def test_every_model_is_served(cli, scenario, flags):
    done = cli("sensitivity", scenario, *flags.split(), "--jobs", 1, "--out", "out")
    assert done.returncode == 0, done.stderr
    assert pd.read_csv("out/sensitivity.csv")["rank"].min() == 1
    assert "data:image" in Path("out/report.html").read_text()


def test_nothing_is_replaced_unasked_and_users_files_stay(cli, refused, toy_arguments):
    still = (*toy_arguments, "--output", "never")
    cli(*toy_arguments, *QUICK)
    before = contents("results/toy-oat")
    Path("results/toy-oat/notes.txt").write_text("mine")
    assert "--overwrite" in refused(*still, "--out", "results/toy-oat")
    assert "toy-oat-2" in cli(*still).stdout
    assert contents("results/toy-oat") == before

    assert cli(*still, "--out", "results/toy-oat", "--overwrite").returncode == 0
    assert not Path("results/toy-oat/sensitivity.png").exists()
    assert Path("results/toy-oat/notes.txt").read_text() == "mine"
    assert "holds other files" in refused(*still, "--out", ".", "--overwrite")


def test_users_text_stays_text(cli, toy_arguments, toy_scenario):
    toy_scenario.write_text(toy_scenario.read_text() + '[variants."<b>x</b>"]\n')
    cli(*toy_arguments, "--output", "never", "--out", "out")
    assert "&lt;b&gt;x" in Path("out/report.html").read_text()


def test_from_python_nothing_is_written_and_the_variant_is_named(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.warns(wolfabm.Notice, match="variant 'null_model"):
        first = wolfabm.sensitivity("dolphins", years=10)
    other = wolfabm.sensitivity("dolphins", years=10, variant="hybrid_vigour")
    assert first.table["base_mean"][0] != other.table["base_mean"][0]
    assert not first.notes and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--method sobel", "Did you mean 'sobol'"),
        ("--parameter knobs.cuont", "Did you mean 'knobs.count'"),
        ("--parameter knobs.is_flagged", "only single numbers"),
        ("--parameter double", "no parameter with a declared range"),
        ("--parameter knobs.quota", "is not set"),
        ("--parameter knobs.noise", "no room to move"),
        ("--method morris --parameter knobs.noise", "declares no plausible range"),
        ("--method morris --parameter add", "No parameter can be varied"),
        ("--range knobs.a=0,2,0,4", "write KEY=LOW..HIGH"),
        ("--range knobs.a=0.8..0.2", "the lower first"),
        ("--range knobs.a=0..1e999", "two numbers"),
        ("--range knobs.a=20..80", "from 0 to 1"),
        ("--range knobs.count=1.5..3", "whole number"),
        ("--method sobol --range knobs.quota=1..3 --range knobs.share=0..1", "Keep only one"),
        ("--output lineal", "Did you mean 'linear'"),
        ("--method logistic --output linear", "not a yes-or-no output"),
        ("--method structure --parameter knobs.a", "varies steps"),
        ("--samples 100", "takes no --samples"),
        ("--method morris --samples 0", "4 or more"),
        ("--method sobol --samples 99999999999", "past the limit"),
        ("--method sobol --percent 5", "is for --method oat"),
        ("--percent nan", "above 0"),
        ("--replicates 1", "cannot tell an effect from chance"),
        ("--set knobs.crash_above=0", "the toy broke"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(refused, toy_arguments, flags, words):
    assert words in refused(*toy_arguments, *flags.split(), "--out", "out")
    assert not Path("out").exists()


def test_several_variants_are_each_analysed_as_if_alone(cli):
    both = ("--variant", "M0", "--variant", "M5")
    common = ("alps-variants", "--years", 3, "--replicates", 3, "--parameter", "mortality.pup")
    common += ("--output", "wolves", "--jobs", 1)
    assert "[M5] Wolves" in cli("sensitivity", *common, *both, "--out", "both").stdout
    cli("sensitivity", *common, *both[2:], "--out", "one")
    table = wolfabm.load("both").table().set_index("variant")
    assert table.loc["M5"].reset_index(drop=True).equals(wolfabm.load("one").table())
    assert "Findings for M0" in Path("both/report.html").read_text(encoding="utf-8")


def test_a_yes_or_no_outcome_gets_the_paired_interval_of_a_run(cli):
    Path("s.toml").write_text("""extends = "alps"
        years = 2
        replicates = 12
        census.extinct_below = 43
        variants.a = {}
        variants.b.mortality.pup = 0.9""")
    ran = wolfabm.run("s.toml").compare().set_index("metric").loc["extinct"]
    only = {"parameters": "mortality.pup", "ranges": {"mortality.pup": (0.1, 0.9)}}
    found = wolfabm.sensitivity("s.toml", variant="a", outputs="extinct", **only).table
    row = found.set_index("change").loc["mortality.pup = 0.9"]
    assert row["difference"] > 0
    assert row[["lower", "upper"]].tolist() == ran[["lower", "upper"]].tolist()
