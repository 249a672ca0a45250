import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Tests run on every core already; more threads only get in each other's way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

SHARED = Path(__file__).resolve().parents[2] / "shared"

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_configure(config):
    config.addinivalue_line("markers", "release: slow; `make test-release` runs these")


@pytest.fixture(scope="session", autouse=True)
def without_the_note_on_compilers():
    """Tests that count notes must pass where there is no compiler too."""
    import wolfabm._wolves.model_type

    wolfabm._wolves.model_type.COMPILED = True


@pytest.fixture(scope="session")
def shared():
    """The folder of field data and reference figures that lies beside the checkout."""
    if not SHARED.is_dir():
        pytest.skip("needs the field data in ../shared")
    return SHARED


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs `wolfabm ARGS` in this process, in an empty folder."""
    from wolfabm._cli.main import main

    monkeypatch.chdir(tmp_path)

    def run(*args):
        capsys.readouterr()
        monkeypatch.setattr(sys, "argv", ["wolfabm", *map(str, args)])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        return subprocess.CompletedProcess(args, stop.value.code or 0, out, err)

    return run


@pytest.fixture
def refused(cli):
    """Runs a command that must fail as bad input, and returns its one message."""

    def run(*args):
        done = cli(*args)
        assert done.returncode == 2, done.stdout + done.stderr
        assert sum(line.startswith("Error:") for line in done.stderr.splitlines()) == 1
        assert "Traceback" not in done.stderr
        return done.stderr

    return run


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """In CI every test must really run."""
    report = yield
    if report.skipped and os.environ.get("CI") and not hasattr(report, "wasxfail"):
        report.outcome, report.longrepr = "failed", f"skipped in CI: {report.longrepr[2]}"
    return report
