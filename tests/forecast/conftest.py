import pandas as pd
import pytest

from wolfabm import forecast


@pytest.fixture(scope="session")
def counts():
    """Twelve years of a small population, which keeps a fit quick."""
    wolves = [10, 13, 12, 17, 19, 24, 22, 28, 31, 33, 40, 43]
    return pd.DataFrame({"year": range(2013, 2025), "wolves": wolves, "removed": [0] * 8 + [2] * 4})


@pytest.fixture(scope="session")
def fit(counts):
    def run(table=None, **options):
        small = {"particles": 10, "years": 1, "hindcast": False}
        return forecast(counts[-5:] if table is None else table, **(small | options))

    return run


@pytest.fixture(scope="session")
def stored(fit, counts, tmp_path_factory):
    """One whole forecast in a folder, with a prior and a value of the user's own."""
    settings = {
        "reproduction.litter_size": {"distribution": "uniform", "min": 5, "max": 7},
        "emigration.fraction": 0.05,
    }
    folder = tmp_path_factory.mktemp("forecast") / "fit"
    options = {"years": 2, "remove": [0, 12], "risk": 0.5, "hindcast": True, "particles": 16}
    return fit(counts, settings=settings, out=folder, **options)
