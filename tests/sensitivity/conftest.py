import warnings
from pathlib import Path

import pytest

import wolfabm

TOY = Path(__file__).with_name("toy.py")


@pytest.fixture
def toy_scenario(tmp_path):
    path = tmp_path / "toy.toml"
    path.write_text('model = "toy"\nyears = 0\nreplicates = 10\n')
    return path


@pytest.fixture
def toy_arguments(toy_scenario):
    return ("sensitivity", toy_scenario, "--plugin", TOY, "--jobs", 1)


@pytest.fixture
def toy(toy_scenario):
    """Analyses the toy model. `knobs` sets its parameters."""

    def analyse(method, outputs, knobs=None, **more):
        more["settings"] = more.get("settings", {}) | {"knobs": knobs or {}}
        with warnings.catch_warnings(action="ignore", category=wolfabm.Notice):
            return wolfabm.sensitivity(
                toy_scenario, method=method, outputs=outputs, plugins=[TOY], **more
            )

    return analyse
