"""What each lesson tells the class to look for must be there to see."""

from wolfabm._app.lessons import lessons
from wolfabm._app.narration import story
from wolfabm._app.view import view_of
from wolfabm._scenario.layers import shipped_scenarios


def first_year(tab):
    """What is told at each step."""
    told = {}
    for name in tab.watch.order:
        tab.act("step")
        told[name] = " ".join(f"{e['lead']} {e['text']}" for e in story(tab.watch)["lines"])
    return told


def gap(tab, measure, year):
    """Changed minus original, as the mean of the first twenty runs."""
    if tab.comparison is None:
        tab.act("set_value", "replicates", "20")
        tab.act("compare")
    while tab.comparison.done < 20:
        tab.act("compare_more")
    original, changed = (tab.comparison.values(side, measure)[:, year].mean() for side in (0, 1))
    return changed - original


def test_each_lesson_has_its_scenario():
    assert set(lessons()) == {name for name in shipped_scenarios() if name.startswith("lesson-")}


def test_how_a_pack_forms(session):
    tab = session("lesson-new-packs")
    told = first_year(tab)
    charts = [chart["help"] for chart in view_of(tab)["trends"]]
    assert charts == ["Territories, by year", "New packs, by year"]
    assert "founded by a female disperser" in told["pairing"]
    assert "from pack" in told["budding"]
    assert "alone" in told["lone_settlement"]
    tab.act("switch", "pairing", False)
    tab.act("switch", "budding", False)
    assert gap(tab, "breeding_pairs", 5) < 0
    assert tab.comparison.values(1, "territories")[:, -1].mean() > 9


def test_losing_a_breeder(session):
    tab = session("lesson-breeder-loss")
    told = first_year(tab)
    assert told["mortality"].count("to old age") == 4
    assert "Pack Pine broke up" in told["dissolution"]
    assert "her father (Bruno) was deposed" in told["female_replacement"]
    assert told["disperser_replacement"].count("a male disperser") == 2
    assert [wolf.pack.name for wolf in tab.watch.pop.wolves if wolf.name == "Hugo"] == ["River"]
    tab.act("switch", "disperser_replacement", False)
    assert tab.watch.model.history[1]["related_pairs"] == 2


def test_order_and_inbreeding(session):
    tab = session("lesson-inbreeding")
    tab.watch.run_to(10)
    assert "is now paired with her" in first_year(tab)["male_replacement"]
    assert gap(tab, "related_pairs", 25) > 8
    assert abs(gap(tab, "wolves", 25)) < 15


def test_cull_or_sterilise(session):
    tab = session("lesson-management")
    tab.watch.run_to(2, 4)
    assert (tab.original.last_step, tab.watch.last_step) == ("culling", "sterilisation")
    for watch in (tab.original, tab.watch):
        assert any(entry.event.role == "breeder" for entry in watch.news)
    assert gap(tab, "prevalence", 10) > 0
    assert gap(tab, "wolves", 10) < 0
    # In either order: another original keeps the change.
    (control,) = view_of(tab)["lesson"]["controls"]
    tab.act("set_value", control["key"], "breeders")
    tab.act("choose_variants", "sterilisation", "sterilisation")
    assert "culling" not in tab.design.order
    assert gap(tab, "prevalence", 10) < 0
