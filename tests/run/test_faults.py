"""What changes or breaks around a run."""

import errno
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import wolfabm
from wolfabm._run import record

RUN = ["run", "alps", "--years", 2, "--replicates", 6, "--no-report", "--jobs", 1]
PLUGIN = """
import importlib, os
from wolfabm import SubModel
{imports}

class Mine(SubModel):
    default_after = "aging"

    def step(self, pop, rng):
        {lazily}
        if os.path.exists("stop") and pop.year == 2:
            if os.path.getsize("stop") == 3:
                raise KeyboardInterrupt
            with open("stop", "a") as count:
                count.write(".")
"""
WITH_PLUGIN = [*RUN, "--plugin", "mine.py", "--set", "mine.every=1"]


@pytest.mark.parametrize(
    ("imports", "lazily"),
    [
        ("import my_rates.deep", ""),
        ("from my_rates import RISK", ""),
        ("rates = importlib.import_module('my_rates')", ""),
        ("", "from my_rates.deep import RISK"),
    ],
)
def test_a_resume_notices_a_module_that_a_plugin_imports(
    cli, refused, monkeypatch, imports, lazily
):
    monkeypatch.syspath_prepend(Path.cwd())
    for name in ("my_rates", "my_rates.deep"):
        monkeypatch.delitem(sys.modules, name, raising=False)
    Path("my_rates").mkdir()
    Path("my_rates/__init__.py").write_text("from .deep import RISK")
    Path("my_rates/deep.py").write_text("RISK = 0.1")
    Path("mine.py").write_text(PLUGIN.format(imports=imports, lazily=lazily))
    command = [*WITH_PLUGIN, "--out", "out", "--resume"]
    assert [cli(*command).returncode for _ in range(2)] == [0, 0]
    Path("my_rates/deep.py").write_text("RISK = 0.2")
    assert "module my_rates.deep" in refused(*command)


def test_a_resume_notices_other_library_versions(cli, refused, monkeypatch):
    Path("mine.py").write_text(PLUGIN.format(imports="import tomli_w", lazily=""))
    command = [*WITH_PLUGIN, "--out", "out", "--resume"]
    assert cli(*command).returncode == 0
    with monkeypatch.context() as changed:
        changed.setitem(record.library_versions(), "numpy", "9.9")
        assert "version of numpy" in (message := refused(*command)) and "now 9.9" in message
    monkeypatch.setattr("wolfabm._run.fingerprint.version", lambda name: "9.9")
    assert "version of tomli" in refused(*command)


def run_in_a_notebook(risk, scale=1, keeps_source=True):
    cell = f"SCALE = {scale}\ndef risk():\n    return [{risk} * SCALE for _ in 'ab']\n"
    cell += PLUGIN.format(imports="", lazily="risk()")
    file = Path(f"cell-{risk}-{scale}-{keeps_source}.py").resolve()
    if keeps_source:
        file.write_text(cell)
    exec(
        compile(cell, file if keeps_source else "<stdin>", "exec"),
        names := {"__name__": "__main__"},
    )
    options = {"years": 1, "replicates": 1, "report": False, "settings": {"mine.every": 1}}
    return wolfabm.run("alps", plugins=[names["Mine"]], out="out", resume=True, **options)


def test_a_resume_notices_a_function_or_constant_beside_a_step_in_a_notebook():
    assert run_in_a_notebook(0.1).yearly.equals(run_in_a_notebook(0.1).yearly)
    for changed in ({"risk": 0.2}, {"risk": 0.1, "scale": 2}):
        with pytest.raises(wolfabm.InputError, match=r"another plugin \(risk\)"):
            run_in_a_notebook(**changed)


def test_a_step_without_source_runs_but_is_never_resumed():
    run_in_a_notebook(0.1, keeps_source=False)
    with pytest.raises(wolfabm.InputError, match="source cannot be read"):
        run_in_a_notebook(0.2, keeps_source=False)


@pytest.mark.parametrize("place", [[], ["--out", "results/alps"]])
def test_the_advice_after_ctrl_c_keeps_the_work_of_an_overwrite(cli, contents, monkeypatch, place):
    monkeypatch.setattr("wolfabm._run.workers.evaluator._SECONDS_A_TASK", 1e-9)
    Path("mine.py").write_text(PLUGIN.format(imports="", lazily=""))
    cli(*RUN, "--seed", 2)
    earlier = contents("results/alps")
    Path("stop").touch()
    stopped = cli(*WITH_PLUGIN, *place, "--overwrite")
    assert stopped.returncode == 130
    assert earlier.items() <= contents("results/alps").items()

    Path("stop").write_text("....")
    assert cli(*shlex.split(stopped.stderr.splitlines()[-1])[1:]).returncode == 0
    assert Path("stop").stat().st_size == 4 + 3  # Three of the six replicates were kept.
    cli(*WITH_PLUGIN, "--out", "whole")
    assert contents("results/alps") == contents("whole")


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
def test_a_file_system_without_locks(cli, monkeypatch, code):
    def refuse(*arguments):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", refuse)
    done = cli(*RUN, "--out", "out")
    assert (done.returncode, "has no locks" in done.stderr) == (0, True)
    assert len(wolfabm.load("out").yearly) == 18


@pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell")
@pytest.mark.parametrize(
    "start",
    [
        "",
        "import io, sys; sys.stderr = io.StringIO();",
        "import _thread, time; _thread.start_new(time.sleep, (999,));",
    ],
)
def test_closed_standard_streams(start):
    # With a second thread, workers are started anew rather than forked.
    program = shlex.join(
        [sys.executable, "-c", f"{start}from wolfabm._cli.main import main; main()"]
    )
    flags = shlex.join(map(str, [*RUN, "--jobs", 2, "--out", "out"]))
    assert subprocess.run(f"{program} {flags} <&- >&- 2>&-", shell=True).returncode == 0
    assert len(wolfabm.load("out").yearly) == 18
