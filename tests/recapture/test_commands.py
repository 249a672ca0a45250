"""`wolfabm prevalence` and `wolfabm plan-survey`, as users meet them."""

import json
from pathlib import Path

import pandas as pd
import pytest

import wolfabm
from wolfabm._recapture.prevalence import bootstrap
from wolfabm._recapture.survey_plan import planning

WOLVES = """id,pack,history
=1+1,<b>north</b>,3030
B,<b>north</b>,1300
C,<b>north</b>,2033
D,<b>north</b>,0100
E,south,0230
F,south,1000
G,south,0013
H,south,2303
I,south,0020
J,south,1330
"""


@pytest.fixture
def wolves(cli):
    Path("wolves.csv").write_text(WOLVES)
    return "wolves.csv"


def result(done):
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout, parse_constant=pytest.fail)


def test_flags_choose_the_models(cli, wolves):
    def models(*flags):
        return [m["model"] for m in result(cli("prevalence", wolves, "--json", *flags))["models"]]

    assert len(models()) == 9
    assert models("--detection", "group") == ["survival(constant) detection(group)"]
    assert len(models("--survival", "state", "--survival", "0.9", "--detection", "time")) == 2


def test_summary_has_every_part_and_writes_nothing(cli, wolves):
    done = cli("prevalence", wolves, "--survival", "constant", "--bootstrap", 50)
    for part in (
        "10 animals",
        "Prevalence of hybrids",
        "AICc",
        "Unclassed",
        "3.SR",
        "refits failed",
    ):
        assert part in done.stdout
    assert "Bootstrap 50/50" in done.stderr
    assert [path.name for path in Path().iterdir()] == [wolves]


def test_results_keep_text_as_text_and_can_be_read_again(cli, refused, wolves):
    flags = ("--detection", "group", "--json")
    first = result(cli("prevalence", wolves, *flags, "--out", "out"))
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert "detection[group &lt;b&gt;north&lt;/b&gt;]" in page and "<b>" not in page
    assert "\n'=1+1," in Path("out/unclassed.csv").read_text()
    assert list(pd.read_csv("out/prevalence.csv")["seen"]) == [6, 5, 6, 3]
    assert result(cli("prevalence", "out/histories.csv", *flags))["deviance"] == first["deviance"]
    assert "--overwrite" in refused("prevalence", wolves, "--out", "out")
    assert "data file" in refused("prevalence", "out/histories.csv", "--out", "out", "--overwrite")


@pytest.mark.parametrize(
    ("content", "flags", "message"),
    [
        ("101\n120\n", [], "line 2: the animal with history 120 is classed both ways"),
        ("100\n020\n003\n", [], "no animal was seen on two occasions"),
        ("101\n020\n", [], "too little data to fit"),
        ("11\n10\n22\n20\n" * 9, [], "at least three occasions"),
        ("330\n303\n" * 9, [], "no animal is classed"),
        ("000\n000\n", [], "no animal was ever seen"),
        ("101\n220\n" * 9, ["--survival", "group"], "has no groups"),
        (WOLVES, ["--assignment", "frist"], "Did you mean 'first'"),
        (WOLVES, ["--states", "best"], "viterbi, posterior"),
        (WOLVES, ["--bootstrap", "-1"], "bootstrap is -1"),
        (WOLVES, ["--jobs", "0"], "jobs is 0"),
        (WOLVES, ["--fix", "detection[occasion 9]=0"], "occasion 4"),
        (WOLVES, ["--groups", "2"], "does not apply"),
        ("animal,date,q\nA,2020-01-01,1\n", ["--rule", "0.9,0.8"], "lower and an upper"),
        ("animal,date,q\nA,2020-01-01,1\n", ["--period", "2"], "days, weeks, months"),
    ],
)
def test_bad_input(refused, content, flags, message):
    Path("data.txt").write_text(content)
    assert message in refused("prevalence", "data.txt", *flags)


@pytest.mark.parametrize(
    ("flags", "expected"), [([], "first"), (["--assignment", "every"], "every")]
)
def test_from_samples_to_prevalence(cli, flags, expected):
    months = {"A,0.5": [1, 3, 7], "B,0.999": [1, 5], "C,0.995": [3, 5], "D,1": [3], "E,0.9": [1, 3]}
    rows = [f"{animal},2020-0{month}-15" for animal, own in months.items() for month in own]
    Path("samples.csv").write_text("\n".join(["animal,q,date", *rows]))
    done = cli("prevalence", "samples.csv", "--survival", "constant", "--json", *flags)
    assert "rule B" in done.stderr and "taking animals" not in done.stderr
    assert result(done)["assignment"] == expected
    assert [row["naive"] for row in result(done)["prevalence"]] == pytest.approx(
        [2 / 3, 2 / 3, 0, 1]
    )


def test_plan_survey_compares_every_combination(cli):
    flags = ["--design", 1, "--animals", 60, "--animals", 90, "--datasets", 2, "--bootstrap", 10]
    plans = result(cli("plan-survey", *flags, "--json", "--out", "plan"))["plans"]
    assert [plan["design"]["animals"] for plan in plans] == [60, 90]
    assert plans[0]["design"]["detection_hybrid"] == 0.5
    assert len(pd.read_csv("plan/by_occasion.csv")) == 2 * 5 * 3
    assert "detection 0.6,0.4" in cli("plan-survey", *flags, "--detection", "0.6,0.4").stdout


def test_a_plan_is_written_to_a_folder(cli, refused):
    command = ["plan-survey", "--datasets", 2, "--bootstrap", 0, "--jobs", 1]
    assert "--resume continues the work in a folder" in refused(*command, "--resume")
    assert cli(*command, "--out", "plan").returncode == 0
    assert Path("plan/report.html").is_file()
    Path("plan.csv").write_text("mine")
    assert "plan.csv" in refused(*command, "--out", "plan.csv", "--overwrite")
    assert Path("plan.csv").read_text() == "mine"


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--design", 4], "from 1 to 3"),
        (["--detection", "0,8"], "such as 0.8"),
        (["--survival", "80"], "from 0 to 1"),
        (["--occasions", 2], "occasions is 2"),
        (["--detection", "0"], "None of the 100"),
    ],
)
def test_bad_designs(refused, flags, message):
    assert message in refused("plan-survey", *flags)


@pytest.mark.parametrize(
    ("command", "module", "function"),
    [
        (["prevalence", "wolves.csv", "--bootstrap", 900], bootstrap, "_refit_resamples"),
        (["plan-survey", "--datasets", 3, "--bootstrap", 10], planning, "_one_survey"),
    ],
)
def test_a_study_resumes_to_the_same_bytes(cli, wolves, monkeypatch, command, module, function):
    real, done = getattr(module, function), []

    def work(*arguments):
        done.append(arguments[-1])
        if done == [0, 1]:
            raise KeyboardInterrupt
        return real(*arguments)

    assert cli(*command, "--jobs", 1, "--out", "whole/").returncode == 0
    monkeypatch.setattr(module, function, work)
    assert cli(*command, "--jobs", 1, "--out", "cut/").stderr.endswith("--out cut/ --resume\n")
    assert "seed" in cli(*command, "--seed", 2, "--out", "cut", "--resume").stderr
    assert cli(*command, "--jobs", 1, "--out", "cut", "--resume").returncode == 0
    assert done == [0, 1, 1, 2]
    Path("cut/report.html").unlink()
    assert cli("report", "cut").returncode == 0
    whole, cut = ({f.name: f.read_bytes() for f in Path(n).iterdir()} for n in ("whole", "cut"))
    assert whole == cut
    assert list(wolfabm.load("cut").table()["occasion"])[-1] >= 4
