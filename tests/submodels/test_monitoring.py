"""Rules that set the target from a count."""

import numpy as np
import pytest
from builders import World

import wolfabm
from wolfabm._scenario.scenario import load_scenario
from wolfabm.submodels.management import Culling, Sterilisation

LONERS = " ".join(f"w{i},M,3" for i in range(100))


def target(world):
    return sum(world.pop._tallies[name] for name in ("culled", "sterilised", "shortfall"))


@pytest.mark.parametrize("step", [Culling, Sterilisation])
@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ({"count_share": 0.19}, 19),
        ({"count_threshold": 70}, 30),
        ({"count_threshold": 70, "count_share": 0.5}, 15),
        ({"count_threshold": 120}, 0),
    ],
)
def test_the_rule_follows_the_last_census_and_not_the_wolves_now(step, rule, expected):
    world = World(LONERS)
    world.pop.kill_all(world.pop.wolves[:40])
    assert target(world.apply(step(count_error=0, **rule))) == expected


def test_a_delayed_count_is_an_older_census():
    rule = {"culling.count_share": 0.1, "culling.count_error": 0, "culling.count_delay": 3}
    rows = wolfabm.run("alps", years=6, replicates=1, settings=rule).yearly
    counted = rows.wolves[[0, 0, 0, 1, 2, 3]]
    assert list((rows.culled + rows.shortfall)[1:]) == [round(0.1 * n) for n in counted]


def test_the_counts_error_is_lognormal_and_both_steps_see_the_same_one():
    world, errors = World(LONERS), []
    nobody = {"count_share": 1, "count_error": 0.2, "min_population": 100}
    for seed in range(400):
        world.pop.state.clear()
        world.pop._tallies.clear()
        count = target(world.apply(Culling(**nobody), seed))
        assert target(world.apply(Sterilisation(**nobody), seed + 1)) == 2 * count
        errors.append(np.log(count / 100) / 0.2)
    assert np.quantile(errors, [0.25, 0.5, 0.75]) == pytest.approx([-0.674, 0, 0.674], abs=0.2)
    assert np.std(errors) == pytest.approx(1, abs=0.11) and np.abs(errors).max() < 4.5


def test_culling_the_excess_over_a_threshold_exterminates_no_population():
    rule = {"culling": {"count_share": 1, "count_threshold": 220}, "habitat.max_packs": 60}
    assert not wolfabm.run("alps", years=30, replicates=60, settings=rule).yearly.extinct.any()


@pytest.mark.parametrize("how", ["flag", "grid"])
def test_a_value_for_a_strategys_step_leaves_the_control_alone(tmp_path, how):
    grid = '[grid]\n"culling.fraction" = [0.5]' * (how == "grid")
    path = tmp_path / "mine.toml"
    path.write_text(
        f'extends = "alps"\nvariants.rest = {{}}\nvariants.cull.culling.sex = "F"\n{grid}'
    )
    settings = {} if grid else {"culling.fraction": 0.5}
    rest, cull = load_scenario(path, settings=settings).setups.values()
    assert ("culling" in rest.steps, cull.value("culling.fraction")) == (False, 0.5)


def test_an_unfilled_quota_is_a_shortfall():
    worlds = [World(LONERS).apply(Culling(quota=50, quota_filled=0.6), seed) for seed in range(20)]
    taken = [100 - world.pop.size for world in worlds]
    assert {target(world) for world in worlds} == {50}
    assert np.mean(taken) == pytest.approx(30, abs=2.5) and len(set(taken)) > 3


def test_a_rule_replaces_an_inherited_fraction_but_not_one_beside_it(refused):
    rule = {"culling.count_share": 0.1, "culling.count_threshold": 9}
    model = wolfabm.WolfModel("apennines-management", variant="cull_random", settings=rule)
    assert model.setup.value("culling.fraction") is None
    both = ("--set", "culling.quota=3", "--set", "culling.count_threshold=9")
    assert "Keep only one" in refused("run", "alps", *both)
    assert "no census column" in refused("run", "alps", *both[2:], "--set=culling.count_column=x")
