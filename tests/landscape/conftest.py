import warnings

import pandas as pd
import pytest

import wolfabm


@pytest.fixture(autouse=True)
def quietly():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", wolfabm.Notice)
        yield


@pytest.fixture
def world():
    """A model from sites as CSV, and wolves as "sex age pack site", * for a breeder."""

    def make(sites, wolves, steps=(), rng=1, **settings):
        rows = [wolf.split() for wolf in wolves]
        population = pd.DataFrame(
            {
                "id": [f"w{number}" for number in range(len(rows))],
                "sex": [row[0][0] for row in rows],
                "age": [row[1] for row in rows],
                "pack": [None if row[2] == "-" else row[2] for row in rows],
                "breeder": ["*" in row[0] for row in rows],
                "has_bred": False,
                "site" if sites else "region": [row[3] for row in rows],
            }
        )
        given = {key.replace("__", "."): value for key, value in settings.items()}
        if sites:
            given["habitat.sites"] = wolfabm.InputFile(
                "sites.csv", sites.replace(" ", "\n").encode()
            )
        given |= {} if steps is None else {"life_cycle": list(steps)}
        plugins = given.pop("plugins", ())
        return wolfabm.WolfModel(
            "alps", rng=rng, population=population, settings=given, plugins=plugins
        )

    return make
