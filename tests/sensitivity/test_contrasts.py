import numpy as np
import pytest
from scipy import stats

import wolfabm


def by_change(found):
    return found.table.set_index("change")


def test_each_parameter_moves_five_per_cent_each_way(toy):
    table = by_change(toy("oat", "linear"))
    assert table.loc["knobs.a = 0.525", ["difference", "percent"]].tolist() == pytest.approx(
        [0.1, 10]
    )
    assert table.loc["knobs.b = 0.475", "difference"] == pytest.approx(0.05)
    assert table["parameter"].tolist()[:4] == ["knobs.a"] * 2 + ["knobs.b"] * 2
    assert table["clear"].tolist() == [True] * 4 + [False] * (len(table) - 4)


def test_sensitive_means_a_move_of_over_twenty_per_cent(toy):
    table = toy("oat", "linear", percent=15).table
    assert table["parameter"][table["sensitive"]].tolist() == ["knobs.a"] * 2


def test_defaults_take_declared_ranges_and_steps_that_declare_none(toy):
    varied = set(toy("oat", "linear").table["parameter"].dropna())
    assert varied == {"knobs.a", "knobs.b", "knobs.c", "knobs.count", "add.amount"}


@pytest.mark.parametrize(("count", "values"), [(3, [2, 4]), (100, [95, 105]), (0, [1])])
def test_whole_numbers_move_by_at_least_one(toy, count, values):
    table = toy("oat", "count", {"count": count}, parameters="knobs.count").table
    assert sorted(table["mean"][:-1]) == values


def test_a_move_stops_at_a_limit_and_zero_moves_by_a_share_of_its_range(toy):
    found = toy("oat", "linear", {"a": 0.98, "b": 0}, parameters=["knobs.a", "knobs.b"])
    assert sorted(found.table["value"].dropna()) == [0.05, 0.931, 1]
    assert found.notes == ["knobs.b is not moved down: it is at its limit of 0."]


def test_a_move_that_breaks_a_rule_is_named_and_not_run(toy):
    found = toy("oat", "linear", {"ceiling": 1}, parameters="knobs.a")
    assert found.table["change"].tolist() == ["knobs.a = 0.475", "(chance alone)"]
    assert "not moved up" in found.notes[0] and "above the ceiling" in found.notes[0]


def test_a_range_gives_the_two_values_even_of_an_unset_parameter(toy):
    table = toy("oat", "linear", parameters="knobs.a", ranges={"knobs.quota": (1, 7)}).table
    assert table["value"][table["parameter"] == "knobs.quota"].tolist() == [1, 7]


def test_a_drawn_parameter_is_moved_in_each_replicate(toy):
    drawn = {"a": {"distribution": "uniform", "min": 0.2, "max": 0.8}, "b": 0}
    runs = toy("oat", "linear", drawn, parameters="knobs.a", replicates=20).runs
    outputs = runs.pivot(index="replicate", columns="series", values="linear")
    assert outputs["unchanged"].std() > 0.3
    assert np.allclose(outputs["knobs.a up"], 1.05 * outputs["unchanged"])


def test_common_random_numbers_cancel_noise_but_not_in_the_chance_row(toy):
    table = by_change(toy("oat", "linear", {"noise": 5}, replicates=40))
    assert table.loc["knobs.a = 0.525", ["lower", "upper"]].tolist() == pytest.approx([0.1, 0.1])
    assert table.loc["(chance alone)", "upper"] - table.loc["(chance alone)", "lower"] > 2


def test_intervals_are_those_of_a_paired_t_test(toy):
    found = toy("oat", "scrambled", parameters="knobs.a", replicates=20)
    runs = found.runs.pivot(index="replicate", columns="series", values="scrambled")
    expected = stats.ttest_rel(runs["knobs.a = 0.525"], runs["unchanged"]).confidence_interval()
    row = by_change(found).loc["knobs.a = 0.525"]
    assert (row["lower"], row["upper"]) == pytest.approx(expected)


def test_noise_is_seldom_called_an_effect(toy):
    alarms = [toy("oat", "scrambled", replicates=8, seed=s).table["clear"].any() for s in range(20)]
    assert sum(alarms) <= 3  # One in twenty is expected.


def test_structure_drops_each_step_and_swaps_neighbours(toy):
    table = by_change(toy("structure", "total", years=1))
    assert table["mean"].to_dict() == {
        "drop add": 2,
        "drop double": 11,
        "swap add and double": 12,
        "drop audit": 22,
        "swap double and audit": 22,
        "(chance alone)": 22,
    }
    assert table["rank"].tolist()[:3] == [1, 2, 3]


def test_a_step_that_another_needs_is_not_dropped(toy):
    found = toy("structure", "total", years=1, settings={"audit.needs_add": True})
    assert "drop add" not in by_change(found).index
    assert "drop add" in found.notes[0] and "nothing to audit" in found.notes[0]


def test_a_dropped_step_takes_its_draws_along(toy):
    drawn = {"add.amount": {"distribution": "uniform", "min": 5, "max": 9}}
    found = toy("structure", "total", years=1, replicates=3, settings=drawn)
    assert by_change(found).loc["drop add", "mean"] == 2


def test_changed_wolf_runs_are_those_of_wolfabm_run():
    size = {"years": 4, "replicates": 3}
    oat = wolfabm.sensitivity("alps", parameters="mortality.pup", outputs="wolves", **size)
    steps = wolfabm.sensitivity("alps", method="structure", outputs="wolves", **size)
    for found, series, change in [
        (oat, "unchanged", {}),
        (oat, "mortality.pup = 0.6321", {"settings": {"mortality.pup": 0.6321}}),
        (steps, "drop budding", {"without": ["budding"]}),
        (steps, "swap aging and mortality", {"settings": {"aging.after": "mortality"}}),
    ]:
        yearly = wolfabm.run("alps", **size, **change).yearly
        ours = found.runs["wolves"][found.runs["series"] == series]
        assert ours.tolist() == yearly["wolves"][yearly["year"] == 4].tolist()
