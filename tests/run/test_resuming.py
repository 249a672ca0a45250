import os
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path

import psutil
import pytest

import wolfabm

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and resource limits")

# Holds every replicate after a process's sixth while the file `hold` exists.
GATE = """
import os, time
from wolfabm import SubModel

started = []

class Gate(SubModel):
    default_after = "aging"

    def step(self, pop, rng):
        if pop.year == 1:
            started.append(os.getpid())
            while len(started) > 6 and os.path.exists("hold"):
                open(f"held-{os.getpid()}", "w").close()
                time.sleep(0.05)
"""
RUN = ["run", "alps", "--years", "5", "--replicates", "30", "--no-report", "--save", "events"]
GATED = [*RUN, "--plugin", "gate.py", "--set", "gate.every=1"]


def wait_until(condition):
    deadline = time.monotonic() + 180
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def kept(folder):
    with (
        suppress(sqlite3.Error),
        closing(sqlite3.connect(f"file:{folder}/unfinished.sqlite?mode=ro", uri=True)) as journal,
    ):
        return journal.execute("SELECT total(stop - first) FROM done").fetchone()[0]
    return 0


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@posix_only
@pytest.mark.parametrize(("blow", "code"), [("ctrl-c", 130), ("kill", -9), ("dead worker", 1)])
def test_a_broken_run_resumes_to_the_same_bytes(cli, refused, contents, blow, code):
    Path("gate.py").write_text(GATE)
    assert cli(*GATED, "--jobs", 1, "--out", "whole").returncode == 0
    Path("hold").touch()
    run = subprocess.Popen(
        [sys.executable, "-m", "wolfabm", *GATED, "--jobs", "2", "--out", "out"],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A test runner started in the background hands down an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    try:
        wait_until(lambda: kept("out") and len(list(Path().glob("held-*"))) == 2)
        assert "Another run" in refused(*GATED, "--out", "out", "--resume")
        workers = [psutil.Process(int(path.name[5:])) for path in Path().glob("held-*")]
        if blow == "ctrl-c":
            os.killpg(run.pid, signal.SIGINT)
        else:
            (run if blow == "kill" else workers[0]).kill()
        message = run.communicate(timeout=120)[1]
    finally:
        run.kill()
        Path("hold").unlink()
    assert run.returncode == code
    assert "Traceback" not in message
    assert blow == "kill" or "--resume" in message
    wait_until(lambda: all(map(has_ended, workers)))
    assert 0 < kept("out") < 30
    assert "unfinished" in refused("report", "out")
    assert cli(*GATED, "--jobs", 1, "--out", "out", "--resume").returncode == 0
    assert contents("out") == contents("whole")


@posix_only
def test_a_full_disk_keeps_the_finished_work(cli, contents):
    import resource

    cli(*RUN, "--jobs", 1, "--out", "whole")
    done = subprocess.run(
        [sys.executable, "-B", "-m", "wolfabm", *RUN, "--jobs", "1", "--out", "out"],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (400_000, 400_000)),
    )
    assert (done.returncode, "Traceback" in done.stderr, "--resume" in done.stderr) == (
        1,
        False,
        True,
    )
    assert cli(*RUN, "--jobs", 1, "--out", "out", "--resume").returncode == 0
    assert contents("out") == contents("whole")


@pytest.mark.parametrize("scenario", ["mine.toml", "dolphins-stochastic"])
def test_more_replicates_extend_a_run(contents, scenario):
    Path("mine.toml").write_text("""extends = "alps"
        save = ["wolves"]
        variants."=a,b".mortality.density_slope = {distribution = "normal", mean = 0, sd = 1e-6}
        variants.NA.mortality.pup = {distribution = "beta", mean = 0.5, sd = 0.1}""")
    options = {"years": 3, "report": False}
    wolfabm.run(scenario, replicates=7, out="whole", **options)
    wolfabm.run(scenario, replicates=3, out="out", **options)
    for _ in range(2):
        wolfabm.run(scenario, replicates=7, out="out", resume=True, **options)
        assert contents("out") == contents("whole")


def test_resuming_anything_else_is_refused(cli, refused, contents):
    Path("gate.py").write_text(GATE)
    Path("w.csv").write_text("id,sex,age,pack,breeder\na,F,3,A,yes\n")
    command = [*GATED, "--population", "w.csv", "--jobs", 1, "--out", "out", "--resume"]
    assert cli(*command).returncode == 0
    before = contents("out")
    assert "scenario (seed was 1)" in refused(*command, "--seed", 2)
    assert "life cycle" in refused(*command, "--without", "budding")
    assert "cannot drop" in refused(*command, "--replicates", 5)
    Path("gate.py").write_text(GATE + "# changed")
    assert "another plugin" in refused(*command)
    Path("gate.py").write_text(GATE)
    Path("w.csv").write_text("id,sex,age,pack,breeder\na,F,4,A,yes\n")
    assert "another input file" in refused(*command)
    assert contents("out") == before


def test_a_table_that_was_edited_is_not_extended(cli, refused):
    cli(*RUN, "--jobs", 1, "--out", "out")
    Path("out/yearly.csv").write_text("my own edits")
    assert "changed" in refused(*RUN, "--out", "out", "--resume", "--replicates", 40)
    assert Path("out/yearly.csv").read_text() == "my own edits"
