"""What the page says, on populations small enough to work out by hand."""

from itertools import combinations

import pytest

from wolfabm._app.board import Board
from wolfabm._app.family import Family
from wolfabm._app.kin import kin_word, relatedness
from wolfabm._app.narration import story
from wolfabm._app.view import view_of

FAMILY = """id,sex,age,pack,breeder,mother,father,ancestry
Alba,F,15,Ridge,yes,,,1
Bruno,M,7,Ridge,yes,,,1
Cora,F,3,Ridge,no,Alba,Bruno,1
Dino,M,3,,no,Alba,Bruno,1
Elsa,F,9,,no,,,0.5
Falco,M,3,,no,Elsa,Bruno,0.75
Gaia,F,1,,no,Elsa,Dino,0.9
Hugo,M,4,,no,,,0.95
"""
RISKS = ("pup", "lone_yearling", "adult", "adult_sd", "disperser")
NO_CHANCE = {f"mortality.{name}": 0 for name in RISKS}


@pytest.fixture
def family(session):
    def with_steps(*steps, **settings):
        return session(population=FAMILY, life_cycle=list(steps), **NO_CHANCE, **settings)

    return with_steps


def told(tab):
    return [f"{line['lead']} {line['text']}" for line in story(tab.watch)["lines"]]


def ids(tab):
    return {name: wolf for wolf, name in tab.watch.model.registry.pedigree.nodes(data="name")}


def test_a_year_is_told_in_a_sentence_a_pack(family):
    tab = family("aging", "mortality", "female_replacement", "male_replacement")
    tab.act("year")
    assert told(tab) == [
        "Pack Ridge lost its breeding female (Alba) to old age; her daughter (Cora) took her "
        "place; her father (Bruno) was deposed, being too closely related to her; the deposed "
        "male (Bruno) won his place back; the female is now paired with her father "
        "(relatedness 0.5)."
    ]
    assert story(tab.watch)["summary"] == "A death, 2 new breeders and a breeder deposed."


def test_a_single_step_recalls_the_loss_that_it_makes_good(family):
    tab = family("aging", "mortality", "female_replacement", "disperser_replacement")
    for _ in range(4):
        tab.act("step")
    assert told(tab) == [
        "Pack Ridge had lost its breeding male; a male disperser (Hugo) took his place."
    ]


def test_steps_without_events_say_why(family):
    tab = family("aging", "dissolution", "mortality", **{"mortality.from_year": 2})
    summaries = [tab.act("step") or story(tab.watch)["summary"] for _ in range(3)]
    assert summaries == [
        "Every wolf is a year older.",
        "Nothing changed.",
        "This step does not run in year 1.",
    ]


@pytest.mark.parametrize(
    ("one", "other", "word"),
    [
        ("Alba", "Cora", "mother"),
        ("Dino", "Cora", "brother"),
        ("Falco", "Cora", "half-brother"),
        ("Cora", "Gaia", "aunt"),
        ("Gaia", "Alba", "granddaughter"),
        ("Gaia", "Falco", "half-sister"),
        ("Hugo", "Cora", None),
    ],
)
def test_kin_have_their_names(family, one, other, word):
    tab = family("aging")
    assert kin_word(tab.watch.model.registry.pedigree, ids(tab)[one], ids(tab)[other]) == word


@pytest.mark.parametrize(
    ("one", "other", "related", "verdict"),
    [
        ("Cora", "Hugo", "0", "Any pups would have an inbreeding coefficient of 0."),
        ("Cora", "Falco", "0.25", "They are related above the limit of 0.125."),
        ("Cora", "Elsa", "0", "Both are female."),
        ("Gaia", "Hugo", "0", "Wolf Gaia is too young."),
    ],
)
def test_whether_two_may_mate(family, one, other, related, verdict):
    tab = family("aging")
    pair = Family(tab.watch, "sex").pair(ids(tab)[one], ids(tab)[other])
    assert (pair["relatedness"], pair["verdict"]) == (related, verdict)
    assert pair["may_mate"] == verdict.startswith("Any pups")
    assert ("allow" in pair["ruling"]) == (pair["may_mate"] or "sterile" in verdict)


def test_a_dead_wolf_keeps_its_story_and_its_kin(family):
    tab = family("reproduction", "aging", "mortality")
    tab.act("year")
    pups, wolves = tab.watch.model.history[1]["births"], ids(tab)
    page = Family(tab.watch, "sex")
    assert [deed["text"] for deed in page.portrait(wolves["Alba"])["life"]] == [
        "Started as a breeder in pack Ridge",
        f"Had {pups} pups with wolf Bruno",
        "Died at age 16 (old age)",
    ]
    assert page.pair(wolves["Alba"], wolves["Gaia"])["relatedness"] == "0.25"


def test_relatedness_is_the_models_own_in_an_inbred_pedigree(session):
    tab = session("lesson-inbreeding")
    tab.watch.run_to(12)
    registry = tab.watch.model.registry
    for one, other in combinations(tab.watch.pop.wolves[::12], 2):
        shown = relatedness(registry.pedigree, one.unique_id, other.unique_id)
        assert shown == pytest.approx(registry.relatedness(one, other))


def test_ancestry_has_four_shades_and_the_dead_leave_a_mark(family):
    tab = family("aging", "mortality")
    tab.watch.run_to(0, 2)
    drawn = {wolf["id"]: wolf for wolf in Board(tab.watch, "ancestry").picture()["wolves"]}
    shades = [drawn[ids(tab)[name]]["fill"] for name in ("Cora", "Hugo", "Gaia", "Falco")]
    assert shades == [f"ancestry{level}" for level in range(4)]
    assert [wolf["id"] for wolf in drawn.values() if wolf.get("gone")] == [ids(tab)["Alba"]]


def test_a_newcomer_never_takes_a_name_from_the_file(session):
    tab = session(population="id,sex,age,pack,breeder\n3,F,4,2,yes\n4,M,4,2,yes\n")
    names = tab.watch.chronicle
    assert [names.wolf_name(wolf) for wolf in range(1, 6)] == ["3", "4", "3′", "4′", "5"]
    assert [names.pack_name(pack) for pack in (1, 2)] == ["2", "2′"]


def test_a_crowd_too_large_to_draw_is_counted(session):
    tab = session(life_cycle=["immigration"], **{"immigration.counts": [300]})
    tab.act("year")
    assert Board(tab.watch, "sex").picture()["note"] == "No room to draw 35 wolves."


def test_on_a_map_packs_and_dispersers_are_drawn_on_their_sites(session):
    tab = session("valleys")
    tab.watch.run_to(3)
    pop, picture = tab.watch.pop, Board(tab.watch, "sex").picture()
    west, north = min(site.x for site in pop.sites), max(site.y for site in pop.sites)

    def km(shape):
        side = picture["land"]["side"]
        return west + 10 * (shape["x"] // side), north - 10 * (shape["y"] // side)

    def place(holder):
        return pop.site_of(holder).x, pop.site_of(holder).y

    assert {t["pack"]: km(t) for t in picture["territories"]} == {p.id: place(p) for p in pop.packs}
    assert {w["id"]: km(w) for w in picture["wolves"]} == {
        w.unique_id: place(w) for w in pop.wolves
    }
    assert pop.dispersers


def test_linked_regions_are_named_and_their_own_values_can_be_changed(session):
    tab = session("linked")
    territories = Board(tab.watch, "sex").picture()["territories"]
    assert len(territories) == 24 + 6
    assert {t["label"].split(", ")[1] for t in territories if t["pack"]} == {"mountains", "plains"}
    tab.act("show", {"panel": "rules", "table": "culling"})
    (control,) = view_of(tab)["rules"]["groups"][0]["controls"]
    assert (control["label"], control["text"]) == ("Fraction in plains", "0.2")
    for fraction, are_culled in (("1", True), ("0", False)):
        tab.act("set_value", control["key"], fraction)
        tab.watch.run_to(1)
        assert bool(tab.watch.model.history[1]["culled"]) == are_culled
    tab.act("switch", "culling", False)
    assert "culling" not in tab.watch.order
