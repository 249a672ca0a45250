import pytest

from wolfabm._scenario.scenario import load_scenario


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Loads a scenario from its text. It extends `alps` unless it says otherwise."""
    monkeypatch.chdir(tmp_path)

    def load(text, name="mine.toml", **options):
        start = "" if "extends" in text else 'extends = "alps"\n'
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(start + text, encoding="utf-8")
        return load_scenario(name, **options)

    return load
