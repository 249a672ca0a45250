"""Aims and prices: their figures, their ranking, and their way through scenarios and folders."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binomtest

import wolfabm
from wolfabm._decision.ranking import Decision
from wolfabm._decision.report.answer import Answer
from wolfabm._decision.report.cost_chart import unbeaten

AIMS = """
replicates = 60
aims.viable = {column = "animals", at_least = 90}
aims.calm = {column = "damage", at_most = 95}
costs = {currency = "EUR", trapped = 10, fenced = 100}
"""
PRICED = """
[aims.viable]
column = "wolves"
at_least = 44
chance = 0.5
[costs]
discount = 0.1
culled = 100
fixed.culling = 7
[variants.none]
culling.quota = 0
[variants.cull]
culling = {quota = 2, every = 2}
"""


def quotas(**named):
    return "".join(f"variants.{name}.herd.quota = {quota}\n" for name, quota in named.items())


def answer(results):
    return Answer(Decision(results))


def test_chances_are_shares_of_replicates_with_wilsons_interval(wolves):
    aims = """
    aims.last = {column = "wolves", at_least = 55, chance = 0.5}
    aims.always = {column = "wolves", at_least = 45, every_year = true, chance = 0.99}
    aims.band = {column = "births", at_least = 100, at_most = 9999, total = true, chance = 0.1}
    """
    results = wolfabm.run(wolves(aims), replicates=20)
    later = results.yearly.query("year > 0").groupby("replicate")
    held = [later.wolves.last() >= 55, later.wolves.min() >= 45, later.births.sum() >= 100]
    for row, each in zip(results.table("aims").itertuples(), held, strict=True):
        low, high = binomtest(int(each.sum()), 20).proportion_ci(method="wilson")
        assert (row.chance, row.lower, row.upper) == pytest.approx((each.mean(), low, high))
        assert row.met == ("yes" if low >= row.wanted else "no" if high < row.wanted else "unclear")


def test_a_miss_never_ranks_above_a_success_however_cheap(herd):
    tried = quotas(none=0, close=30, dear=41, enough=36, greedy=52)
    found = answer(herd(f"{AIMS}{tried}variants.close.replicates = 20"))
    assert [each.name for each in found.ranked][:3] == ["enough", "dear", "close"]
    assert found.sentences()[0].startswith("“Enough” is the cheapest option shown to meet")
    assert found.cautions() == ["“Close” would rank higher, but is too close to call."]
    front = unbeaten(found, list(found.decision.options.values()))
    assert {"none", "close"} <= front and "greedy" not in front


def test_nothing_meets_the_aims_is_an_answer(herd):
    first, second, *_ = answer(herd(AIMS + quotas(none=0, some=8))).sentences()
    assert first == "Nothing meets the aims."
    assert second.startswith("The nearest miss is “Some”") and "90% is wanted" in second


def test_a_tie_is_called_one(herd):
    found = answer(herd(AIMS + quotas(one=39, other=39) + "variants.other.herd.weather = 1"))
    assert found.sentences()[0].startswith("It is a tie") and len(found.leaders) == 2


def test_a_collapse_does_not_lead_unless_the_aims_set_their_own_floor(herd):
    calm = 'aims.calm = {column = "damage", at_most = 55}\n' + quotas(none=0, purge=80)
    found = answer(herd(calm))
    assert found.sentences()[0] == "Nothing meets the aims without a collapse of the population."
    assert not found.leaders and found.marked(found.ranked[-1]) == "Purge (collapses)"
    found = answer(herd(calm + 'aims.few = {column = "animals", at_least = 10}'))
    assert found.subject.name == "purge" and "aims are meant to allow" in found.cautions()[0]


def test_without_aims_the_answer_says_what_it_ranked_by(herd):
    first, second, _ = answer(herd(quotas(none=0, some=20, purge=90))).sentences()
    assert (
        first == "No aims were given, so the options are ranked by damage in year 1, lowest first."
    )
    assert second.startswith("“Some” does best of those that keep the population")


@pytest.mark.parametrize(
    ("grid", "expected"),
    [
        ('herd.weather = [0, 5]\nherd.method = ["net"]', "The choice holds under both sets"),
        ('herd.weather = [0, 5]\nherd.method = ["net", "trap"]', "assumed of herd method: with"),
        ("herd.weather = [0, -28]", "The answer depends on what is assumed of herd weather: with"),
    ],
)
def test_robustness_names_the_assumption_that_matters(herd, grid, expected):
    assert expected in herd(f"{AIMS}{quotas(low=17, high=39)}[grid]\n{grid}").findings[0]


def test_an_assumption_is_never_advised_as_an_option(herd):
    found = answer(herd(f"{AIMS}herd.quota = 39\ngrid.herd.weather = [0, -28]"))
    assert found.is_single and "does not meet every aim" in found.sentences()[0]


def test_costs_are_discounted_and_fixed_only_in_years_of_action(wolves):
    yearly = wolfabm.run(wolves(PRICED)).yearly.set_index("variant")
    assert not yearly.cost["none"].any()
    assert list(yearly.cost["cull"][:5]) == pytest.approx([0, 207 / 1.1, 0, 207 / 1.1**3, 0])
    bare = wolves(PRICED[PRICED.index("[variants") :], "bare.toml")
    assert yearly.drop(columns="cost").equals(wolfabm.run(bare).yearly.set_index("variant"))


def test_a_folder_keeps_its_aims_and_a_resume_judges_anew(cli, refused, wolves):
    wolves(PRICED)
    Path("more.toml").write_text('extends = "plan.toml"\nvariants.cull.costs.culled = 1')
    done = cli("run", "more.toml", "--set", "aims.viable.at_least=1", "--out", "a", "--jobs", 1)
    assert "brief.html" in done.stdout and "too close to call" in done.stdout
    pages = {name: Path("a", name).read_bytes() for name in ("brief.html", "aims.csv")}
    for name in pages:
        Path("a", name).unlink()
    cli("report", "a")
    assert pages == {name: Path("a", name).read_bytes() for name in pages}
    again = wolfabm.run("a/scenario.toml")
    assert list(again.table("aims").chance) == [1, 1]
    assert np.allclose(again.yearly.cost, wolfabm.load("a").yearly.cost)
    assert again.yearly.cost.max() == pytest.approx(9 / 1.1)
    resume = ("run", "more.toml", "--out", "a", "--resume", "--no-report")
    cli(*resume, "--set", "aims.viable.at_least=999")
    assert list(pd.read_csv("a/aims.csv").chance) == [0, 0]
    assert "[costs]" in refused(*resume, "--set", "costs.culled=5")
    Path("a/brief.html").write_text("mine")
    assert "stays" in cli("report", "a").stderr and Path("a/brief.html").read_text() == "mine"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('aims.a = {column = "wolfs", at_least = 1}', "line 4: aims.a: there is no census column"),
        ('aims.a = {column = "wolves"}', "no limit"),
        ('aims.a = {column = "wolves", at_least = 9, at_most = 5}', "contradicts"),
        ('aims.a = {column = "wolves", at_least = 9, chance = 90}', "aims.a.chance is 90"),
        ('aims.a = {column = "prevalence", at_most = 10}', "write 0.1"),
        ('aims.a = {column = "extinct", at_most = 0.05}', "chance = 0.95"),
        ('aims.a = {column = "cost", at_most = 5}', "without prices"),
        ('aims.a = {column = "wolves", at_most = 5, region = "North"}', "no region"),
        ('aims.column = "wolves"', "is not an aim"),
        ("aims = 3", "must be tables"),
        (
            'aims.a = {column = "packs", at_least = 9}\naims.b = {column = "packs", at_most = 5}',
            "'a' and 'b' contradict each other",
        ),
        ("costs.culed = 3", "Did you mean 'culled'"),
        ("costs.culled = -3", "0 or more"),
        ('costs.culled = "dear"', "must be a number"),
        ("costs.fixed = 3", "fixed.STEP"),
        ("costs.fixed.culling = 3", "no step of this run"),
        ("costs.discount = 3", "write 0.03"),
    ],
)
def test_bad_input_is_refused_before_anything_runs(refused, wolves, text, expected):
    assert expected in refused("run", wolves(text), "--out", "out")
    assert not Path("out").exists()
