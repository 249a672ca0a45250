"""A variant knows its name and its grid cell."""

import pytest

from wolfabm._core.labels import join_label, split_label
from wolfabm._scenario.scenario import load_scenario
from wolfabm._scenario.writing import InputNames, scenario_text


def test_name_and_cell_survive_storing(tmp_path):
    scenario = load_scenario("alps")
    assert (scenario.setup().name, scenario.setup().cell) == ("base", {})
    scenario = load_scenario("apennines-management")
    inputs = InputNames(".")
    (tmp_path / "s.toml").write_text(scenario_text(scenario, inputs), encoding="utf-8")
    for name, content in inputs.contents.items():
        (tmp_path / name).write_bytes(content)
    for loaded in (scenario, load_scenario(tmp_path / "s.toml")):
        setup = list(loaded.setups.values())[5]
        assert setup.name == "cull_random"
        assert list(setup.cell.items()) == [
            ("immigration.ancestry", "[1, 1]"),
            ("mating.choice", "assortative"),
        ]


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("base", {}),
        ("north / south", {}),
        ("", {"a.b": "1"}),
        ("a / b", {"c.d": "x / y", "e": "2"}),
    ],
)
def test_a_label_gives_back_its_parts(name, cell):
    assert split_label(join_label(name, cell)) == (name, cell)
