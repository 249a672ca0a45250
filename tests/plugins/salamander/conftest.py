import warnings

import pandas as pd
import pytest

import wolfabm
from wolfabm.plugins.salamander._summary import shipped


@pytest.fixture(autouse=True)
def _quiet_notices():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", wolfabm.Notice)
        yield


@pytest.fixture
def means():
    return dict(zip(shipped()["posterior"]["names"], shipped()["posterior"]["mean"], strict=True))


@pytest.fixture
def scenario(tmp_path):
    """Writes a short salamander scenario, with further lines, and returns its path."""

    def write(text="", years=5, replicates=2):
        path = tmp_path / "pond.toml"
        top = f'model = "salamander"\nyears = {years}\nreplicates = {replicates}\n'
        path.write_text(top + text)
        return path

    return write


@pytest.fixture
def posterior(tmp_path, means):
    """Writes a posterior table whose rows are the means with some changes."""

    def write(*changes, without=()):
        path = tmp_path / "posterior.csv"
        rows = pd.DataFrame([means | change for change in changes], columns=list(means))
        rows.drop(columns=list(without)).to_csv(path, index=False)
        return path

    return write


@pytest.fixture
def field_data(shared):
    return {
        "posterior.file": shared / "data" / "salamander-posterior.csv",
        "pond.rainfall": shared / "data" / "salamander-rainfall.csv",
    }
