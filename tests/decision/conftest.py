from pathlib import Path

import pytest
from decision.coin import Coin

import wolfabm


@pytest.fixture
def herd(tmp_path):
    """Runs, or searches, a scenario of the cheap model."""

    def run(text, command="run", **options):
        path = tmp_path / "herd.toml"
        path.write_text(f'model = "coin"\nyears = 1\n{text}', encoding="utf-8")
        return getattr(wolfabm, command)(path, plugins=[Coin], **options)

    return run


@pytest.fixture
def wolves(tmp_path, monkeypatch):
    """Writes a small scenario of wolves into the working folder."""
    monkeypatch.chdir(tmp_path)

    def write(text, name="plan.toml"):
        start = 'extends = "alps"\nyears = 4\nreplicates = 3\n'
        Path(name).write_text(start + text, encoding="utf-8")
        return name

    return write
