import json
from random import Random

import pytest

import wolfabm
from wolfabm._app.view import view_of

pytestmark = pytest.mark.filterwarnings("ignore:The plugin's step")

NEEDY = '''
from typing import Literal
from wolfabm import Field, SubModel


class Flood(SubModel):
    """A flood drowns pups."""

    default_after = "aging"
    census_columns = {"drowned": "Drowned"}
    depth: float = Field(ge=0, le=5, description="Metres")
    days: int = Field(ge=1, description="Duration")
    season: Literal["spring", "autumn"] = "spring"

    def step(self, pop, rng):
        pop.tally("drowned", self.days / self.depth)
'''


def do(tab, *action):
    tab.act(*action)
    assert not tab.is_error, tab.message
    return view_of(tab)


def controls(tab, table):
    groups = do(tab, "show", {"panel": "rules", "table": table})["rules"]["groups"]
    return {control["key"]: control for group in groups for control in group["controls"]}


def test_stepping_lives_the_first_replicate_of_a_run(session):
    tab = session()
    for _ in range(3 * 14):
        tab.act("step")
    expected = wolfabm.run("alps", years=3, replicates=1).yearly.wolves
    assert [row["wolves"] for row in tab.watch.model.history] == list(expected)


def test_back_retraces_every_step_and_year(session):
    tab = session()
    for action, times in (("step", 16), ("year", 3)):
        seen = [do(tab, "reset")["sides"]] + [do(tab, action)["sides"] for _ in range(times)]
        assert [do(tab, "back")["sides"] for _ in range(times)] == seen[-2::-1]


def test_a_change_relives_the_years_and_leaves_the_original_alone(session):
    tab = session()
    for _ in range(3):
        tab.act("year")
    before = tab.watch.model.history
    do(tab, "set_value", "reproduction.litter_size", "2")
    changed = wolfabm.run("alps", years=3, replicates=1, settings={"reproduction.litter_size": 2})
    assert [row["wolves"] for row in tab.watch.model.history] == list(changed.yearly.wolves)
    assert tab.original.model.history == before
    do(tab, "choose_variants", "base", "base")
    assert tab.watch.model.history == before


def test_the_seed_holds_for_both_models(session):
    tab = session()
    do(tab, "set_value", "seed", "9")
    do(tab, "year")
    assert tab.design.original.settings.seed == 9
    assert tab.original.model.history == tab.watch.model.history


def test_the_original_never_runs_a_step_before_the_changed_model_has(session):
    tab = session()
    do(tab, "switch", "dissolution", False)
    do(tab, "move", "male_replacement", 5)
    beside = []
    for _ in range(13):
        tab.act("step")
        beside.append((tab.watch.last_step, tab.original.last_step))
    assert [pair for pair in beside if pair[0] != pair[1]] == [
        ("male_replacement", "female_replacement"),
        ("lone_settlement", "male_replacement"),
    ]
    assert tab.original.position == tab.watch.position == (1, 0)


@pytest.mark.parametrize(
    ("key", "text", "complaint"),
    [
        ("mortality.pup", "60", "write 0.6 for 60%"),
        ("mortality.pup", "many", "must be a number from 0 to 1"),
        ("mortality.pup", "nan", "must be a number from 0 to 1"),
        ("mortality.pup", '{table = "x.csv"}', "must be a number from 0 to 1"),
        ("habitat.max_packs", "3", "has 10 packs"),
        ("immigration.counts", "[]", "is empty"),
        ("culling.quota", "culls.csv", "only a scenario can name a file"),
        ("years", "-1", "years is -1"),
    ],
)
def test_a_bad_value_is_refused_and_changes_nothing(session, key, text, complaint):
    tab = session()
    tab.act("add", "culling")
    design = tab.design
    tab.act("set_value", key, text)
    assert tab.is_error
    assert complaint in tab.message
    assert "In the options" not in tab.message
    assert "--set" not in tab.message
    assert tab.design is design
    assert do(tab, "step")["message"]["text"] == ""


def test_alternatives_replace_each_other_and_an_empty_box_restores(session):
    tab = session()
    do(tab, "set_value", "emigration.fraction", ".5")
    do(tab, "set_value", "emigration.counts", "[2]")
    assert tab.design.changed.steps["emigration"].fraction is None
    do(tab, "set_value", "emigration.counts", "")
    assert tab.design.changed.steps["emigration"].fraction == 0.1


def test_a_step_keeps_its_values_while_it_is_off(session):
    tab = session()
    do(tab, "switch", "budding", False)
    do(tab, "set_value", "budding.probability", "0.9")
    tab.act("set_value", "budding.probability", "9")
    assert tab.is_error
    assert controls(tab, "budding")["budding.probability"]["text"] == "0.9"
    do(tab, "switch", "budding", True)
    assert tab.design.changed.steps["budding"].probability == 0.9


def test_a_plugin_joins_the_changed_model_with_its_sliders(session, plugin_text):
    tab = session(plugin=plugin_text)
    assert "old_age" in tab.design.changed.steps
    assert "old_age" not in tab.design.original.steps
    made = controls(tab, "old_age")
    assert made["old_age.risk"]["slider"] == {"min": 0, "max": 1, "step": 0.01}
    assert made["old_age.age"]["slider"] == {"min": 1, "max": 20, "step": 1}
    assert made["old_age.risk"]["help"] == "Extra yearly chance of death"


def test_a_plugin_without_defaults_waits_for_its_values_and_may_fail(session):
    tab = session(plugin=NEEDY, replicates=2)
    assert (tab.design.order[2], tab.design.off) == ("flood", {"flood"})
    assert controls(tab, "flood")["flood.season"]["choices"] == ["spring", "autumn"]
    tab.act("switch", "flood", True)
    assert "flood.depth is missing" in tab.message
    do(tab, "set_value", "flood.depth", "0")
    do(tab, "set_value", "flood.days", "6")
    do(tab, "switch", "flood", True)

    view = do(tab, "year")
    assert "Step 'flood' failed in year 1" in view["sides"][0]["alert"]
    assert not view["clock"]["can_go_on"]
    tab.act("compare")
    assert "ZeroDivisionError" in tab.message

    do(tab, "set_value", "flood.depth", "2")
    do(tab, "show", {"view": "runs"})
    charts = {chart["name"]: chart for chart in do(tab, "compare")["runs"]["charts"]}
    assert charts["drowned"]["means"] == ["–", "3"]


def test_the_run_stops_at_its_last_year(session):
    tab = session(years=1)
    do(tab, "year")
    assert "raise Years" in do(tab, "year")["sides"][0]["alert"]
    do(tab, "set_value", "years", "2")
    assert do(tab, "year")["clock"]["year"] == 2


def test_many_runs_agree_with_wolfabm_run(session):
    tab = session("lesson-inbreeding", years=6, replicates=8)
    do(tab, "compare")
    while tab.comparison.done < 8:
        do(tab, "compare_more")
    last = wolfabm.run("lesson-inbreeding", years=6, replicates=8).yearly.query("year == 6")
    pairs = last.pivot(index="replicate", columns="variant", values="related_pairs")
    gaps = pairs.M5 - pairs.M0
    margin = 2.3646 * gaps.std() / 8**0.5
    chart = tab.comparison.chart("related_pairs")
    assert chart["verdict"] == f"{gaps.mean():.3g} higher"
    assert chart["interval"] == f"95%: {gaps.mean() - margin:.3g} to {gaps.mean() + margin:.3g}"


@pytest.mark.parametrize(
    "name",
    ["lesson-breeder-loss", "lesson-management", "pack-splitting", "genetic-rescue", "valleys"],
)
def test_no_run_of_clicks_breaks_the_page(session, name):
    tab, rng = session(name, years=6, replicates=2), Random(name)
    for _ in range(80):
        step = rng.choice(tab.design.order)
        wolves = list(tab.watch.model.registry.pedigree)
        parameter = rng.choice(tab.design.parameters(step))
        actions = [
            *[("step",)] * 12,
            *[("year",), ("back",), ("compare",)],
            *[("pick", rng.choice(["changed", "original"]), rng.choice(wolves))] * 6,
            ("switch", step, step in tab.design.off),
            ("move", step, rng.randrange(14)),
            ("add", rng.choice(["culling", "sterilisation", "catastrophe", "pack_splitting"])),
            ("set_value", parameter.key, rng.choice(["0", "1", "3", "", "true", "x"])),
            ("show", {"view": rng.choice(["packs", "both", "runs"])}),
            ("show", {"panel": "rules", "table": step}),
            ("show", {"colour": rng.choice(["sex", "ancestry", "inbreeding"])}),
        ]
        tab.act(*rng.choice(actions))
        view = json.loads(json.dumps(view_of(tab), allow_nan=False))
        for side in view["sides"]:
            drawn = [wolf for wolf in side["board"]["wolves"] if not wolf.get("gone")]
            assert len({(wolf["x"], wolf["y"]) for wolf in drawn}) == len(drawn)
            assert len(drawn) == int(side["counts"][0]["value"]) or side["board"]["note"]


@pytest.mark.parametrize(
    "settings",
    [{"life_cycle": []}, {"life_cycle": ["aging"]}, {"years": 0}, {"habitat.max_packs": 500}],
)
def test_odd_scenarios_still_draw(session, settings):
    tab = session(**{"years": 2, "replicates": 1} | settings)
    for view in ("both", "runs"):
        do(tab, "show", {"view": view})
        for action in ("step", "back", "year", "step", "back", "back", "compare", "save"):
            json.dumps(do(tab, action), allow_nan=False)
    assert tab.watch.whole_years == 0


def test_the_page_says_what_a_move_breaks(session):
    tab = session()
    assert view_of(tab)["cautions"] == []
    tab.act("move", "aging", 13)
    assert not tab.is_error
    assert "pup mortality twice" in view_of(tab)["cautions"][0]


def test_many_runs_tell_of_a_collapse_and_of_an_idle_step(session):
    tab = session(replicates=2, years=6, **{"sterilisation.max_ancestry": 0.5})
    tab.act("set_value", "mortality.adult", "0.95")
    tab.act("show", {"view": "runs"})
    tab.act("compare")
    while tab.comparison.done < 2:
        tab.act("compare_more")
    view = view_of(tab)
    assert view["runs"]["collapse"].startswith("In the changed model the population collapses")
    assert any("no wolf was sterilised" in caution for caution in view["cautions"])
