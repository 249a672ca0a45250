import json
import runpy
import socket
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest

from wolfabm._run.folder import JOURNAL
from wolfabm._run.study import StudyOptions
from wolfabm._run.workers.journal import StoredJournal

# A worker that finds the file `doomed` in its own folder dies in the middle of its third replicate.
PLUGIN = """
import os
from wolfabm import SubModel

started = []

class Doom(SubModel):
    default_after = "aging"

    def step(self, pop, rng):
        if pop.year == 2:
            started.append(1)
            open("worked", "w").close()
            if len(started) == 3 and os.path.exists("doomed"):
                os.kill(os.getpid(), 9)
"""


@pytest.fixture
def cluster():
    """A scheduler and two workers on this machine, each in a folder of its own."""
    distributed = pytest.importorskip("distributed")
    processes = {}

    def start(name, *arguments):
        Path(name).mkdir()
        command = [
            sys.executable,
            "-m",
            "dask",
            *arguments,
            "--host",
            "127.0.0.1",
            "--no-dashboard",
        ]
        command += ["--dashboard-address", "127.0.0.1:0"]
        processes[name] = subprocess.Popen(command, cwd=name, stderr=subprocess.DEVNULL)

    try:
        start("scheduler", "scheduler", "--port", "0", "--scheduler-file", "address.json")
        found, deadline = Path("scheduler/address.json"), time.monotonic() + 120
        while not (found.exists() and found.read_text().rstrip().endswith("}")):
            assert time.monotonic() < deadline
            time.sleep(0.1)
        address = json.loads(found.read_text())["address"]
        for name in ("one", "two"):
            start(name, "worker", address, "--nthreads", "1", "--no-nanny")
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, processes
    finally:
        for process in processes.values():
            process.kill()
            process.wait()


def test_a_cluster_gives_the_same_bytes_though_a_worker_dies(cli, contents, cluster):
    address, processes = cluster
    Path("one/doomed").touch()
    Path("doom.py").write_text(PLUGIN)
    Path("w.csv").write_text("id,sex,age,pack,breeder\na,F,3,A,yes\nb,M,3,A,yes\n")
    run = ["run", "alps", "--population", "w.csv", "--plugin", "doom.py", "--set", "doom.every=1"]
    run += ["--replicates", 300, "--years", 8, "--no-report"]
    assert cli(*run, "--scheduler", address, "--out", "far").returncode == 0
    assert processes["one"].wait(timeout=30) != 0
    assert (Path("two/worked").exists(), Path("worked").exists()) == (True, False)
    assert cli(*run, "--jobs", 1, "--out", "near").returncode == 0
    assert contents("far") == contents("near")


def test_other_studies_run_on_a_cluster_and_survive_its_loss(cli, contents, cluster):
    address, processes = cluster
    Path("doom.py").write_text(PLUGIN)
    study = ["sensitivity", "alps", "--plugin", "doom.py", "--set", "doom.every=1"]
    study += ["--parameter", "mortality.pup", "--years", 3, "--replicates", 5]
    assert cli(*study, "--scheduler", address, "--out", "far").returncode == 0
    assert list(Path().glob("*/worked"))
    assert cli(*study, "--jobs", 1, "--out", "near").returncode == 0
    assert contents("far") == contents("near")

    estimate_pi = runpy.run_path(str(Path(__file__).with_name("toy_study.py")))["estimate_pi"]
    estimate_pi(100, StudyOptions(scheduler=address, out="pi-far"))
    assert list(Path().glob("*/thrown")) and not Path("thrown").exists()
    estimate_pi(100, StudyOptions(out="pi-near"))
    assert contents("pi-far") == contents("pi-near")

    for worked in Path().glob("*/worked"):
        worked.unlink()
    long = ["run", "alps", "--plugin", "doom.py", "--set", "doom.every=1", "--replicates", "99999"]
    command = [sys.executable, "-m", "wolfabm", *long, "--scheduler", address, "--out", "lost"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as run:
        while not list(Path().glob("*/worked")):
            assert run.poll() is None
            time.sleep(0.1)
        # There is something to resume only once a replicate has reached the journal.
        with closing(StoredJournal(Path("lost", JOURNAL))) as journal:
            while not journal.record():
                assert run.poll() is None
                time.sleep(0.1)
        processes["scheduler"].kill()
        lines = run.communicate(timeout=120)[1].splitlines()
    said = [line for line in lines if not line.startswith("Replicates")]
    assert (run.returncode, len(said)) == (1, 1), said
    assert "was lost" in said[0] and "--resume" in said[0]


def test_a_script_may_import_dask_first():
    pytest.importorskip("distributed")
    script = "import distributed, wolfabm; wolfabm.run('dolphins', years=1)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_a_scheduler_that_does_not_answer(refused, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("wolfabm._run.workers.cluster._CONNECT_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        assert "No Dask scheduler" in refused("run", "alps", "--scheduler", address, "--out", "out")
    assert not Path("out").exists()


def test_without_the_extra_the_message_names_it(refused, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert 'pip install ".[cluster]"' in refused("run", "alps", "--scheduler", "unused")
