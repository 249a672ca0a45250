from pathlib import Path

import pytest

import wolfabm
from wolfabm._scenario.layers import shipped_scenarios
from wolfabm._scenario.scenario import load_scenario
from wolfabm._scenario.writing import InputNames, scenario_text, setup_values

WOLVES = "id,sex,age,pack,breeder\na,F,3,A,yes\nb,M,3,A,yes\n"
EXAMPLE = """
extends = "apennines"
without = ["budding"]
[habitat]
max_packs = 40
[sterilisation]
after = "mortality"
from_year = 5
fraction = 0.2
[poaching]
use = "culling"
after = "mortality"
fraction = 0.05
[variants.as_above]
[variants.no_poaching]
without = ["poaching"]
[grid]
"mating.choice" = ["random", "assortative"]
"""


def order(scenario, label=None):
    return list(scenario.setup(label).steps)


def test_variants_are_crossed_with_the_grid(load):
    scenario = load(EXAMPLE)
    assert list(scenario.setups) == [
        f"{variant} / mating.choice={choice}"
        for variant in ("as_above", "no_poaching")
        for choice in ("random", "assortative")
    ]
    assert order(scenario)[2:6] == ["mortality", "sterilisation", "poaching", "dissolution"]
    last = scenario.setup("no_poaching / mating.choice=assortative")
    assert {"poaching", "budding"}.isdisjoint(last.steps)
    assert (last.tables["mating"].choice, last.tables["habitat"].max_packs) == ("assortative", 40)


def test_layers_apply_in_turn(load):
    load(
        "mortality = {pup = 0.1, adult = 0.1, yearling = 0.1, disperser = 0.1, pup_sd = 0.1}",
        "a.toml",
    )
    text = """extends = "a.toml"
        mortality = {adult = 0.2, yearling = 0.2, disperser = 0.2, pup_sd = 0.2}
        variants.v.mortality = {yearling = 0.3, disperser = 0.3, pup_sd = 0.3}
        grid.mortality = {disperser = [0.4], pup_sd = [0.4]}"""
    with pytest.warns(wolfabm.Notice, match="unused"):
        step = load(text, settings={"mortality.pup_sd": 0.5}).setup().steps["mortality"]
    assert (step.pup, step.adult, step.yearling, step.disperser, step.pup_sd) == (
        0.1,
        0.2,
        0.3,
        0.4,
        0.5,
    )


def test_without_adds_up_and_placing_brings_back(load):
    load('without = ["budding", "adoption"]', "a.toml")
    text = 'extends = "a.toml"\nwithout = ["pairing"]\n'
    text += 'adoption.before = "aging"\nbudding.probability = 1'
    steps = order(load(text, without=["emigration"]))
    assert steps[:3] == ["reproduction", "adoption", "aging"]
    assert {"budding", "pairing", "emigration"}.isdisjoint(steps)


def test_a_removed_step_still_serves_as_an_anchor(load):
    steps = order(load('without = ["aging"]\npairing.after = "aging"'))
    assert steps[:3] == ["reproduction", "pairing", "mortality"]


def test_steps_may_be_placed_by_each_other_in_any_order(load):
    text = """life_cycle = ["aging", "mortality"]
        budding.after = "pairing"
        pairing.after = "aging"
        adoption.after = "aging"
        dispersal.before = "aging"
        emigration.before = "aging"
    """
    expected = "dispersal emigration aging pairing budding adoption mortality"
    assert order(load(text)) == expected.split()


def test_a_table_alone_adds_a_step_with_a_default_place_but_does_not_bring_it_back(load):
    text = 'culling.fraction = 0.1\nvariants.on = {}\nvariants.off.without = ["culling"]'
    scenario = load(text, settings={"culling.fraction": 0.3})
    assert order(scenario, "on")[2:4] == ["mortality", "culling"]
    assert "culling" not in order(scenario, "off")


def test_one_alternative_clears_an_inherited_other(load):
    load("emigration.fraction = 0.3", "a.toml")
    scenario = load(
        'extends = "a.toml"\nemigration.counts = [1]\nvariants.a = {}\n'
        "variants.b.emigration.fraction = 0.2"
    )
    steps = [setup.steps["emigration"] for setup in scenario.setups.values()]
    assert [(step.fraction, step.counts) for step in steps] == [(None, [1]), (0.2, None)]
    changed = scenario.setup("a").with_values({"emigration.fraction": 0.5}).steps["emigration"]
    assert (changed.fraction, changed.counts) == (0.5, None)


def test_a_copy_starts_from_the_defaults_with_a_stream_of_its_own(load):
    setup = load('mortality.pup = 0.1\nwinter = {use = "mortality", after = "mortality"}').setup()
    assert setup.steps["winter"].pup == 0.602
    streams = {running.name: running.rng.random() for running in setup.start_steps(0)}
    assert streams["winter"] != streams["mortality"]


def test_use_swaps_a_rule_in_place(load):
    load("budding.probability = 0.1", "a.toml")
    setup = load('extends = "a.toml"\nbudding.use = "pairing"').setup()
    assert type(setup.steps["budding"]) is type(setup.steps["pairing"])


def test_variants_are_inherited_and_can_be_added_to(load):
    scenario = load('extends = "alps-variants"\nvariants.M1.years = 3\nvariants.mine = {}')
    assert list(scenario.setups) == [*(f"M{n}" for n in range(9)), "mine"]
    assert scenario.setup("M1").settings.years == 3
    assert "dissolution" not in order(scenario, "M1")


def test_paths_are_relative_to_the_file_that_gives_them(load, tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "w.csv").write_text(WOLVES)
    load('population = "w.csv"', "data/a.toml")
    scenario = load('extends = "../data/a.toml"', "other/b.toml")
    assert scenario.setup().settings.population.content.decode().splitlines() == WOLVES.splitlines()


def test_schedules_are_inclusive_and_count_from_their_first_year():
    settings = {"immigration": {"counts": [1], "from_year": 2, "to_year": 8, "every": 3}}
    yearly = wolfabm.run("alps", years=12, replicates=1, settings=settings).yearly
    assert list(yearly.year[yearly.immigrants > 0]) == [2, 5, 8]


@pytest.mark.filterwarnings("ignore::wolfabm.Notice")
@pytest.mark.parametrize("name", [*shipped_scenarios(), "example", "swapped"])
def test_a_written_scenario_reads_back_the_same(load, name):
    texts = {
        "example": EXAMPLE,
        "swapped": """culling.fraction = 0.1
            variants."a.b" = {life_cycle = ["aging", "culling"], emigration.counts = [1]}
            variants.'=1+1' = {budding.use = "adoption", years = 3}""",
    }
    scenario = load(texts[name]) if name in texts else load_scenario(name)
    inputs = InputNames("inputs")
    Path("inputs").mkdir()
    Path("copy.toml").write_text(scenario_text(scenario, inputs), encoding="utf-8")
    for path, content in inputs.contents.items():
        Path(path).write_bytes(content)
    again = load_scenario("copy.toml")
    assert (list(again.setups), again.reference) == (list(scenario.setups), scenario.reference)
    for label, setup in scenario.setups.items():
        assert setup_values(again.setups[label], inputs) == setup_values(setup, inputs)


@pytest.mark.parametrize(
    ("text", "settings", "note"),
    [
        ("culling.from_year = 30", {}, "never runs"),
        ('without = ["budding"]\nvariants.a.budding.probability = 1', {}, "line 3.*do nothing"),
    ],
)
def test_legal_but_surprising_scenarios_get_a_note(load, text, settings, note):
    with pytest.warns(wolfabm.Notice, match=note):
        load(text, settings=settings)


def test_a_flag_for_a_key_of_the_grid_leaves_no_false_label(load):
    with pytest.warns(wolfabm.Notice, match="unused"):
        scenario = load("grid.mortality.pup = [0.1, 0.2]", settings={"mortality.pup": 0.5})
    assert list(scenario.setups) == ["mortality.pup=0.5"]
