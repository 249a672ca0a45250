"""What a run leaves out or does early to save time changes nothing else."""

import subprocess
import sys
import threading
from importlib.metadata import version

import pytest

import wolfabm
from wolfabm._execution.sideline import sideline

RUN = ["run", "alps", "--years", "3", "--replicates", "4", "--jobs", "2", "--out", "out"]


def after_a_run(folder, check, *flags):
    """Runs the command in a new process, and then the code `check` there."""
    code = (
        "import sys\nfrom wolfabm._cli.main import main\n"
        f"try: main()\nexcept SystemExit as stop: assert not stop.code\n{check}"
    )
    command = [sys.executable, "-c", code, *RUN, *flags]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "Warning" not in done.stderr


def test_a_plain_run_imports_neither_scipy_nor_networkx(tmp_path):
    unused = ["networkx", "scipy"] if version("mesa").startswith("3.3.") else []
    after_a_run(tmp_path, f"assert not sys.modules.keys() & {unused}")
    assert (tmp_path / "out" / "brief.html").is_file()


def test_a_run_without_a_report_does_not_import_matplotlib(tmp_path):
    after_a_run(tmp_path, "assert 'matplotlib' not in sys.modules", "--no-report")


@pytest.mark.parametrize(
    "use",
    [
        "import mesa; mesa.space.MultiGrid(2, 2, False); mesa.experimental.continuous_space",
        "from mesa.space import *; from mesa.experimental import *; MultiGrid, continuous_space",
        "from mesa.experimental.continuous_space.continuous_space_agents import "
        "ContinuousSpaceAgent; import mesa; assert 'meta_agents' in dir(mesa.experimental); "
        "assert 'MultiGrid' in dir(mesa.space) and not hasattr(mesa.space, 'nonsense')",
    ],
)
def test_plugins_find_all_of_mesa(tmp_path, use):
    (tmp_path / "idle.py").write_text(
        "import wolfabm\n"
        "class Idle(wolfabm.SubModel):\n"
        "    def step(self, pop, rng):\n"
        f"        exec({use!r}, {{}})\n"
    )
    flags = ("--plugin", "idle.py", "--set", "idle.after=aging", "--no-report")
    after_a_run(tmp_path, use, *flags)


def test_a_library_run_on_workers_gives_the_same_pages_and_leaves_no_thread(tmp_path):
    finders, threads = list(sys.meta_path), set(threading.enumerate())
    for jobs in (1, 2):
        wolfabm.run("alps", years=3, replicates=4, jobs=jobs, out=tmp_path / str(jobs))
    for page in ("report.html", "brief.html"):
        assert (tmp_path / "1" / page).read_bytes() == (tmp_path / "2" / page).read_bytes()
    assert "The brief" not in (tmp_path / "2" / "report.html").read_text(encoding="utf-8")
    assert not [f for f in sys.meta_path if f not in finders and "wolfabm" in repr(f)]
    assert all(thread.daemon for thread in set(threading.enumerate()) - threads)


def test_a_sideline_runs_once_and_only_if_started_and_may_fail():
    calls = []

    def prepare():
        calls.append(threading.current_thread())
        raise ImportError

    with sideline(prepare):
        pass
    assert calls == []
    with sideline(prepare) as start:
        start()
        start()
    assert [thread.is_alive() for thread in calls] == [False]
