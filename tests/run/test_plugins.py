import os
import subprocess
import sys
from pathlib import Path

import pytest

STEP = """
from wolfabm import SubModel

class {name}(SubModel):
    "Every wolf dies."

    def step(self, pop, rng):
        for wolf in pop.wolves:
            pop.kill(wolf)
"""
PACKAGE = """
[project]
name = "wolf-extras"
version = "1"
[project.entry-points."wolfabm.submodels"]
plague = "wolf_extras:Plague"
broken = "wolf_extras_missing:Broken"
[tool.setuptools]
py-modules = ["wolf_extras"]
"""


@pytest.mark.release
def test_a_separate_package_installs_and_its_broken_step_stops_nobody_else():
    Path("package").mkdir()
    Path("package/pyproject.toml").write_text(PACKAGE)
    Path("package/wolf_extras.py").write_text(STEP.format(name="Plague"))
    install = ["install", "--no-index", "--no-build-isolation", "--target", "site", "./package"]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True, capture_output=True)

    def wolfabm(*arguments):
        environment = os.environ | {"PYTHONPATH": str(Path("site").resolve())}
        command = [sys.executable, "-m", "wolfabm", *arguments]
        return subprocess.run(command, env=environment, capture_output=True, text=True)

    quick = ["run", "alps", "--years", "1", "--replicates", "2", "--jobs", "2", "--no-report"]
    assert wolfabm(*quick, "--set", "plague.after=male_replacement", "--out", "out").returncode == 0
    assert Path("out/yearly.csv").read_text().splitlines()[-1].startswith("base,1,1,0,")
    listing = wolfabm("list").stdout
    assert "Every wolf dies." in listing
    assert "No module named" in listing
    broken = wolfabm(*quick, "--set", "broken.after=aging")
    assert (broken.returncode, "wolf_extras_missing" in broken.stderr) == (2, True)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("import no_such_library", "No module named 'no_such_library' (mine.py, line 1)"),
        ("\ndef broken(:", "line 2"),
        ("raise SystemExit(1)", "SystemExit"),
        ("x = 1", "defines no step"),
        (STEP.format(name="Mortality"), "two steps are named 'mortality'"),
        (STEP.format(name="Late") + "\n    after: int = 1", "reserve"),
        (STEP.format(name="Mine") + "\n    risk = 0.2", "lacks its type"),
        (STEP.format(name="Mine") + "\n    census_columns = ['n']", "in the form"),
        (
            STEP.format(name="Mine") + "\n    census_columns = {'year': 'Y'}",
            "column 'year' already",
        ),
        (STEP.format(name="Mine") + "\n    def __init__(self): pass", "defines __init__"),
        (STEP.format(name="Mine") + "            self.n = 1", "`_n: int = 0`"),
        (STEP.format(name="Mine") + "\n    n: int = 'many'", "the default of mine.n"),
    ],
)
def test_a_bad_plugin_file(refused, source, expected):
    Path("mine.py").write_text(source)
    placed = ("--set", "mine.after=aging", "--jobs", 1)
    assert expected in refused("run", "alps", "--plugin", "mine.py", *placed)


def test_two_plugins_with_one_name(refused):
    Path("a.py").write_text(STEP.format(name="Plague"))
    Path("b.py").write_text(STEP.format(name="Plague") + "\n")
    assert "a.py and from b.py" in refused("run", "alps", "--plugin", "a.py", "--plugin", "b.py")


def test_a_plugin_that_is_never_placed_gets_a_note(cli):
    Path("a.py").write_text(STEP.format(name="Plague"))
    assert "plague.after" in cli("show", "alps", "--plugin", "a.py").stderr


def test_a_new_plugin_runs_and_passes_its_own_test(cli, refused):
    assert cli("new", "plugin", "road-kill").returncode == 0
    quick = ("--years", 6, "--replicates", 3, "--jobs", 1, "--no-report", "--out", "out")
    assert cli("run", "road_kill.toml", "--plugin", "road_kill.py", *quick).returncode == 0
    assert "road_kill_deaths" in Path("out/yearly.csv").read_text()
    tested = subprocess.run([sys.executable, "-m", "pytest", "-q"], capture_output=True, text=True)
    assert "2 passed" in tested.stdout
    assert "exists" in refused("new", "plugin", "road_kill")
    assert "already names" in refused("new", "plugin", "habitat")
    assert "cannot name" in refused("new", "plugin", "2nd")


def test_a_new_scenario_runs(cli, refused):
    assert cli("new", "scenario", "my valley").returncode == 0
    quick = ("--years", 1, "--replicates", 1, "--no-report")
    assert cli("run", "my valley.toml", *quick).returncode == 0
    assert "exists" in refused("new", "scenario", "my valley.toml")
