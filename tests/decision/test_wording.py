"""What is said of a decision must be true, and the same in the brief, report and terminal."""

import html
import re
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

import wolfabm
from wolfabm._core.wording import percent
from wolfabm._decision.futures import Chance
from wolfabm._decision.ranking import Decision
from wolfabm._decision.report.answer import Answer
from wolfabm._decision.report.assumptions import assumptions
from wolfabm._decision.report.words import chance_range, chance_text
from wolfabm._scenario.plan import Aim

# The herd starts at 200, and ends near 200 − 2 × quota + weather.
DOUBLES = """
replicates = 30
herd.weather = 1800
variants.none = {}
variants.hold.herd.quota = 800
"""
CALM = 'aims.calm = {column = "damage", at_most = 50, chance = 0.8}\n'


def chance(held, count, wanted=0.9):
    aim = Aim(column="wolves", at_least=1, chance=wanted)
    return Chance(aim, np.where(np.arange(count) < held, 1.0, -1.0))


def ends(found):
    return tuple(map(float, chance_range(found).removesuffix("%").split("–")))


def words_of(path):
    body = Path(path).read_text(encoding="utf-8").partition("<body>")[2]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())


def pages(results, folder):
    brief = wolfabm.report(results, folder / "brief.html", brief=True)
    return words_of(brief), words_of(wolfabm.report(results, folder / "report.html"))


def test_a_chance_is_its_interval_and_its_count():
    assert chance_text(chance(30, 30)) == "88–100% (30 of 30 futures)"
    assert chance_text(chance(29, 30)) == "83–100% (29 of 30 futures)"
    assert chance_text(chance(0, 30)) == "0–12% (0 of 30 futures)"


@pytest.mark.parametrize("count", [1, 30, 200, 1000])
@pytest.mark.parametrize("wanted", [0.5, 0.9, 0.995])
def test_more_successes_never_read_worse_and_the_figures_bear_out_the_verdict(count, wanted):
    chances = [chance(held, count, wanted) for held in range(count + 1)]
    for worse, better in pairwise(map(ends, chances)):
        assert worse[0] <= better[0] and worse[1] <= better[1]
    for found in chances:
        low, high = ends(found)
        assert found.met == (
            "yes" if low >= 100 * wanted else "no" if high < 100 * wanted else "unclear"
        )


def test_a_share_never_rounds_to_all_or_nothing():
    shares = (0, 0.0004, 0.004, 0.05, 0.052, 0.667, 0.996, 0.9996, 1)
    expected = ["0%", "under 0.1%", "0.4%", "5%", "5.2%", "67%", "99.6%", "over 99.9%", "100%"]
    assert list(map(percent, shares)) == expected


@pytest.mark.parametrize("aims", ["", CALM])
def test_a_herd_that_doubles_is_far_fewer_and_can_be_chosen(herd, tmp_path, aims):
    results = herd(aims + DOUBLES)
    for page in pages(results, tmp_path):
        assert "collaps" not in page.lower()
        assert re.search(r"from 200 to (39|40)\d on average, far fewer than the 2,000 with", page)
    assert [each.name for each in Answer(Decision(results)).leaders] == ["hold"]
    assert results.compare()[["collapses", "far_fewer"]].iloc[0].tolist() == [False, True]


def test_a_search_calls_no_growth_a_collapse(herd, tmp_path):
    text = 'herd.weather = 1800\nsearch = {maximise = "herd.quota", "herd.quota" = [700, 800]}'
    found = herd(CALM + text, "search")
    assert "is 800" in found.findings[0]
    for page in pages(found, tmp_path):
        assert "collaps" not in page.lower() and "far fewer than" in page


def test_a_collapse_in_a_minority_of_futures_is_told_as_a_risk(herd):
    found = Answer(
        Decision(herd("replicates = 60\nvariants.none = {}\nvariants.cut.herd.quota = 47"))
    )
    ended = found.decision.results.yearly.query("variant == 'cut' and year == 1")["animals"]
    halved = (ended < 100).sum()
    assert 6 <= halved < 30
    assert found.marked(found.ranked[-1]) == "Cut (may collapse)"
    assert f"collapses in {halved} of 60 futures" in found.cautions()[0]


def test_the_risk_of_the_only_option_is_told(herd):
    found = Answer(Decision(herd("replicates = 60\nherd.quota = 47")))
    assert re.match(r"With the scenario the population collapses in \d+ of 60", found.cautions()[0])


def test_a_fall_that_the_aims_allow_is_ruled_out_nowhere(herd, tmp_path):
    floor = 'aims.few = {column = "animals", at_least = 10, chance = 0.8}\nreplicates = 30\n'
    results = herd(CALM + floor + "variants.none = {}\nvariants.purge.herd.quota = 80")
    for page in pages(results, tmp_path):
        assert "“Purge” is the only option shown to meet every aim" in page
        assert "collapses in 30 of 30 futures" in page
        assert not re.search(r"not ranked|rule[sd] (it )?out|\(collapses\)", page)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "counts = [0, 0, 0, 1]",
            "0.25 wolves arrive from elsewhere a year: none in 75% of years and 1 in 25%.",
        ),
        (
            "counts = [0, 10]",
            "5 wolves arrive from elsewhere a year: none in 50% of years and 10 in 50%.",
        ),
        ("counts = [0, 0, 1, 2, 9]", "2.4 wolves arrive from elsewhere a year, and at most 9."),
        ("counts = [1]", "Exactly 1 wolf arrives from elsewhere a year."),
        ("counts = [0]", "No wolves arrive from elsewhere."),
        ("counts = [3]\nevery = 2", "Exactly 3 wolves arrive from elsewhere every 2 years."),
        ("counts = [3]\nfrom_year = 4", "3 wolves arrive from elsewhere a year from year 4."),
        (
            'counts = [1]\n[more]\nuse = "immigration"\nafter = "immigration"\ncounts = [1]',
            "step 'immigration' a year. Exactly 1 wolf arrives in the step 'more' a year.",
        ),
    ],
)
def test_arrivals_are_told_as_they_happen(wolves, text, expected):
    results = wolfabm.run(wolves(f"[immigration]\n{text}"), jobs=1)
    assert assumptions(Answer(Decision(results)))[0].endswith(expected)


def test_the_room_of_linked_regions_is_their_sum():
    results = wolfabm.run("linked", years=1, replicates=1, jobs=1)
    rooms = [n for key, n in results.parameters().items() if re.match(r"regions.*max_packs", key)]
    assert f"room for {sum(rooms)} packs" in assumptions(Answer(Decision(results)))[0]


@pytest.mark.parametrize("variants", ["", "variants.a = {}\nvariants.b = {}"])
def test_a_run_without_hybrids_is_summarised_without_them(cli, wolves, variants):
    printed = cli("run", wolves(variants), "--out", "out", "--jobs", 1).stdout
    summaries = [printed, words_of("out/brief.html"), wolfabm.load("out")._glance().to_string()]
    summaries.append(words_of("out/report.html").rpartition("Methods")[0])
    for text in summaries:
        assert "wolves" in text and not re.search("hybrid|prevalence|ancestry", text, re.I)


def test_hybrids_stay_in_the_summary_once_they_are_all_removed(cli):
    cull = "culling = {fraction = 1, max_ancestry = 0.99}"
    Path("all.toml").write_text(f'extends = "apennines"\nyears = 1\nreplicates = 2\n{cull}')
    assert "prevalence" in cli("run", "all.toml", "--no-report", "--jobs", 1).stdout


def test_a_sensitivity_study_without_hybrids_tells_of_them_only_if_asked():
    options = {"parameters": ["mortality.adult"], "years": 1, "replicates": 2, "jobs": 1}
    found = wolfabm.sensitivity("alps", method="oat", **options).findings
    assert found and "hybrids" not in " ".join(found)
    asked = wolfabm.sensitivity("alps", method="oat", outputs=["wolves", "prevalence"], **options)
    assert "hybrids" in " ".join(asked.findings)


def test_an_aim_with_no_room_does_not_hide_the_least_favourable_assumption(herd):
    aims = 'aims.a = {column = "animals", at_least = 90}\naims.b = {column = "fenced", at_most = 0}'
    found = Answer(Decision(herd(f"{aims}\nreplicates = 40\ngrid.herd.weather = [50, 0]")))
    assert found.subject.weakest.setting == (("herd.weather", "0"),)


def test_a_search_shows_doing_nothing_with_as_many_futures_as_the_winner(herd):
    aim = 'aims.a = {column = "animals", at_least = 90}\n'
    found = herd(aim + 'search = {maximise = "herd.quota", "herd.quota" = [5, 10]}', "search")
    assert found.findings[0].count("98–100% (200 of 200 futures)") == 2
