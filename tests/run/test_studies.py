"""What any study gets from the shared layer."""

import os
import pickle
import runpy
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import wolfabm
from wolfabm._run.study import StudyOptions
from wolfabm._run.workers.evaluator import Evaluator, Workers
from wolfabm._run.workers.serialising import pack, unpack

TOY = Path(__file__).with_name("toy_study.py")
estimate_pi = runpy.run_path(str(TOY))["estimate_pi"]


def thrown():
    return [int(case) for case in Path("thrown").read_text().split()]


def test_a_toy_study_has_a_folder_and_a_report(cli):
    assert estimate_pi(1000, StudyOptions(out="out")).findings == ["Pi is about 3."]
    stored = wolfabm.load("out")
    assert (stored.study, stored.findings, len(stored.table())) == ("pi", ["Pi is about 3."], 20)
    assert "Pi is about" in stored._repr_html_()
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert "data:image/svg" in page
    Path("out/report.html").unlink()
    assert cli("report", "out").returncode == 0
    assert Path("out/report.html").read_text(encoding="utf-8") == page
    in_memory = wolfabm.report(estimate_pi(1000, StudyOptions()), "page.html")
    assert in_memory.read_text(encoding="utf-8") == page


def test_a_killed_toy_study_resumes_in_its_second_round(contents):
    Path("hold").touch()
    with subprocess.Popen([sys.executable, TOY, "out"]) as study:
        while not (Path("thrown").exists() and 12 in thrown()):
            assert study.poll() is None
            time.sleep(0.05)
        study.kill()
    for name in ("hold", "thrown"):
        Path(name).unlink()
    with pytest.raises(wolfabm.InputError, match=r"another value of darts \(1000, now 5\)"):
        estimate_pi(5, StudyOptions(out="out", resume=True))
    estimate_pi(1000, StudyOptions(out="out", resume=True))
    assert thrown() == list(range(12, 20))
    estimate_pi(1000, StudyOptions(out="whole"))
    assert contents("out") == contents("whole")


def test_the_pool_stays_warm_between_rounds():
    with Evaluator(Workers(jobs=2)) as evaluate:
        rounds = [evaluate("", lambda case: os.getpid(), range(20)) for _ in range(3)]
    workers = {pid for found in rounds for pid in found}
    assert len(workers) <= 2 and os.getpid() not in workers


def test_a_journal_keeps_arrays_and_frames_exactly():
    frame = pd.DataFrame({"a": [0.1, np.nan], "b": ["x", None], "c": pd.array([1, None], "Int64")})
    wide = frame.assign(d=[3, 4]).pivot(index="d", columns="a", values=["c"])
    plain = {(1, "a"): [np.float32(0.1), range(3), {2}], "column": wolfabm.Column("Wolves")}
    back = unpack(pack([frame, wide, plain, np.eye(2, dtype=bool)]))
    pd.testing.assert_frame_equal(back[0], frame, check_exact=True)
    pd.testing.assert_frame_equal(back[1], wide, check_exact=True)
    assert (back[2], back[3].tolist()) == (plain, [[True, False], [False, True]])


@pytest.mark.parametrize("function", [os.getpid, print, wolfabm.run, wolfabm.InputFile.read])
def test_a_journal_holds_no_code(function):
    with pytest.raises(pickle.UnpicklingError):
        unpack(pickle.dumps(function))
    with pytest.raises(TypeError, match="plain data"):
        pack(function)


def test_a_released_sensitivity_folder_gives_its_table(cli):
    shutil.copytree(Path(__file__).parents[1] / "project" / "format-1-sensitivity", "old")
    stored, page = wolfabm.load("old"), Path("old/report.html").read_bytes()
    assert stored.table().shape == pd.read_csv("old/sensitivity.csv").shape
    assert (len(stored.table("runs")), stored.findings[0][:7]) == (8, "Extinct")
    assert cli("report", "old").returncode == 0
    assert Path("old/report.html").read_bytes() == page
    again = ("--parameter", "mortality.pup", "--years", 1, "--replicates", 2, "--jobs", 1)
    assert cli("sensitivity", "old/scenario.toml", *again, "--out", "old", "--overwrite").stdout


def test_results_show_a_summary_and_plot_a_column():
    from matplotlib.figure import Figure

    Path("s.toml").write_text('extends = "alps"\nvariants."<b>" = {}\nvariants.b.seed = 2')
    results = wolfabm.run("s.toml", years=3, replicates=4)
    shown = results._repr_html_()
    assert "&lt;b&gt;" in shown and "breeding_pairs" in shown
    axes = results.plot("pups", Figure().subplots())
    means = results.yearly.groupby(["variant", "year"]).pups.mean()
    assert [list(line.get_ydata()) for line in axes.lines] == [list(means["<b>"]), list(means["b"])]
    assert results.plot().get_ylabel() == "Wolves"
    with pytest.raises(wolfabm.InputError, match="Did you mean 'pups'"):
        results.plot("pup")
