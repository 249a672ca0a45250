import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

from wolfabm._app.edited_scenario import Source
from wolfabm._app.session import Session
from wolfabm._io.source import InputFile

PLUGIN = '''
from wolfabm import Field, SubModel


class OldAge(SubModel):
    """Old wolves run an extra risk of death."""

    age: int = Field(10, ge=1, description="First age at risk")
    risk: float = Field(0.2, ge=0, le=1, description="Extra yearly chance of death")

    def step(self, pop, rng):
        for wolf in pop.wolves:
            if wolf.age >= self.age and rng.random() < self.risk:
                pop.kill(wolf, cause="old age")
'''
QUIET_BROWSER = (
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
)


@pytest.fixture(scope="session")
def plugin_text():
    return PLUGIN


@pytest.fixture
def session():
    """Opens a scenario as a tab would, with the text of a plugin and of a population file."""

    def open_tab(name="alps", plugin=None, population=None, **settings):
        plugins = (InputFile("mine.py", plugin.encode()),) if plugin else ()
        file = InputFile("wolves.csv", population.encode()) if population else None
        return Session(Source(str(name), plugins, file, settings))

    return open_tab


@pytest.fixture(scope="session")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    pytest.importorskip("solara")
    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    if (path := next(found, None)) is None:
        pytest.skip("the app's browser tests need Chromium on PATH")
    with playwright.sync_playwright() as driver:
        chromium = driver.chromium.launch(executable_path=path, args=QUIET_BROWSER)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def serving():
    """Runs `wolfabm app` on a free port, and checks that it stops cleanly and silently."""

    @contextmanager
    def serve(folder, *arguments):
        command = [sys.executable, "-m", "wolfabm", "app", "--no-browser", "--port", "0"]
        with (folder / "log").open("w") as log:
            server = subprocess.Popen(
                [*command, *arguments], cwd=folder, stdout=subprocess.PIPE, stderr=log, text=True
            )
        with server:
            try:
                greeting = server.stdout.readline()
                assert greeting, (folder / "log").read_text()
                yield greeting.split()[-1]
                server.send_signal(signal.SIGINT)
                assert server.wait(timeout=120) == 0
                assert (folder / "log").read_text() == ""
            finally:
                server.kill()

    return serve
