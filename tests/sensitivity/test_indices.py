import pytest

ABC = ["knobs.a", "knobs.b", "knobs.c"]
CHANCE = "(chance alone)"


def by_parameter(found):
    return found.table.set_index("parameter")


def test_morris_gives_a_line_its_slopes_over_the_ranges(toy):
    table = by_parameter(toy("morris", "linear", samples=20, ranges={"knobs.b": (0.25, 0.5)}))
    assert table["mu"][[*ABC, CHANCE]].tolist() == pytest.approx([4, -0.5, 0, 0])
    assert table["mu_star"][ABC].tolist() == pytest.approx([4, 0.5, 0])
    assert table.index[table["clear"]].tolist() == ABC[:2]


def test_every_morris_step_moves_a_whole_number(toy):
    found = toy(
        "morris", "count", samples=20, parameters="knobs.count", ranges={"knobs.count": (5, 6)}
    )
    points = found.runs.pivot(index="replicate", columns="series", values="count")
    assert (points["point 1"] - points["point 0"]).abs().eq(1).all()


def test_sobol_gives_the_known_indices_of_ishigamis_function(toy):
    table = by_parameter(toy("sobol", "ishigami", samples=1024, parameters=ABC))
    assert table["first_order"][ABC].tolist() == pytest.approx([0.314, 0.442, 0], abs=0.05)
    assert table["total"][ABC].tolist() == pytest.approx([0.558, 0.442, 0.244], abs=0.05)
    assert table["total"][CHANCE] == 0


def test_sobol_gives_chance_its_share_of_the_variance(toy):
    # The variances are 16/12 for a, 4/12 for b and 1 for the noise.
    table = by_parameter(toy("sobol", "linear", {"noise": 1}, samples=512, parameters=ABC))
    assert table["total"][[*ABC, CHANCE]].tolist() == pytest.approx(
        [0.5, 0.125, 0, 0.375], abs=0.06
    )
    assert table.index[table["clear"]].tolist() == ABC[:2]


@pytest.mark.parametrize("method", ["morris", "sobol"])
def test_pure_noise_scores_high_but_is_not_called_an_effect(toy, method):
    found = toy(method, "scrambled", samples=64, parameters=ABC)
    assert (found.table.iloc[:, 2] > 0.5).all()
    assert not found.table["clear"].any()
    assert "no parameter stands out" in found.findings[0]


@pytest.mark.parametrize("method", ["morris", "sobol"])
def test_constant_outputs_and_gaps_are_stated(toy, method):
    found = toy(method, ["never", "patchy"], samples=64, parameters=ABC)
    assert "nothing that was varied moves it" in found.findings[0]
    assert "depends most on knobs.a" in found.findings[1]
    assert "no value for patchy" in found.notes[0]


def test_points_that_break_a_rule_are_counted_and_left_out(toy):
    found = toy("sobol", "linear", {"ceiling": 1.6}, samples=64, parameters=ABC)
    runs = found.runs
    is_invalid = runs["knobs.a"] + runs["knobs.b"] > 1.6
    assert is_invalid.any() and runs["linear"].isna().equals(is_invalid)
    assert found.notes[0].startswith(f"{is_invalid.sum()} of 384 runs were invalid")
    assert "above the ceiling" in found.notes[0]


def test_a_model_that_fails_midway_does_not_stop_the_analysis(toy):
    found = toy("sobol", "linear", {"crash_above": 0.99}, samples=128, parameters=ABC)
    assert "the toy broke" in found.notes[0]
    assert found.table["parameter"][0] == "knobs.a"


def test_a_declared_range_is_cut_to_what_is_valid(toy):
    found = toy("morris", "linear", {"ceiling": 1.205}, samples=10, parameters="knobs.a")
    assert found.runs["knobs.a"].max() == pytest.approx(0.7)
    assert "cut to 0 to 0.7" in found.notes[0]


def test_a_drawn_parameter_spans_its_distribution_or_else_counts_as_chance(toy):
    drawn = {name: {"distribution": "normal", "mean": 0.5, "sd": 0.1} for name in "ab"}
    found = toy("morris", "linear", drawn, samples=10, parameters="knobs.a")
    ends = found.runs["knobs.a"].agg(["min", "max"]).tolist()
    assert ends == pytest.approx([0.304, 0.696], abs=0.002)
    assert by_parameter(found)["mu_star"][CHANCE] > 0.1


@pytest.mark.parametrize("high", [1, 2, 3, 4, 10])
def test_morris_gives_a_whole_number_its_slope_over_its_range(toy, high):
    found = toy(
        "morris", "count", samples=8, parameters="knobs.count", ranges={"knobs.count": (0, high)}
    )
    effects = by_parameter(found).loc["knobs.count", ["mu_star", "mu", "sigma"]]
    assert effects.tolist() == pytest.approx([high, high, 0], abs=1e-9)
