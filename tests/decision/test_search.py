"""The search, on a model whose truth is known on paper, and on wolves."""

from itertools import product
from pathlib import Path

import pandas as pd
import pytest
from decision.coin import Coin, chances

import wolfabm
from wolfabm._decision.search.api import load_for_search
from wolfabm._decision.search.contest import Contest
from wolfabm._decision.search.trials import Trials
from wolfabm._run.workers.evaluator import Evaluator

AIMS = """
aims.viable = {column = "animals", at_least = 90, chance = 0.8}
aims.calm = {column = "damage", at_most = 70, chance = 0.8}
costs = {trapped = 10, fenced = 300}
[search]
"herd.quota" = {from = 0, to = 60}
"""
TWO_WAYS = AIMS + '"herd.method" = ["net", "trap"]\n'
WOLVES = """
aims.viable = {column = "wolves", at_least = 25, chance = 0.5}
[search]
maximise = "culling.quota"
"culling.quota" = {from = 0, to = 40, step = 10}
"""


@pytest.fixture
def contest(tmp_path):
    """A search without its pages."""

    def run(text, **options):
        (path := tmp_path / "s.toml").write_text(f'model = "coin"\nyears = 1\n{text}')
        found = Contest(load_for_search(path, {}, plugins=[Coin], **options))
        found.run(Evaluator())
        return found

    return run


def values(found):
    return {key.partition(".")[2]: v for key, v in found.space.values(found.winner).items()}


def test_it_finds_what_trying_everything_finds_with_a_fifth_of_the_replicates(herd, contest):
    every = list(product(range(61), ["net", "trap"]))
    lines = [f'variants."{q} {m}".herd = {{quota = {q}, method = "{m}"}}' for q, m in every]
    whole = herd(AIMS.partition("[search]")[0] + "\n".join(lines), replicates=100, seed=9)
    held = whole.yearly.query("year == 1").assign(a=lambda y: y.animals >= 90)
    held = held.assign(b=held.damage <= 70).groupby("variant")[["a", "b", "cost"]].mean()
    best = held.query("a >= 0.88 and b >= 0.88").cost.idxmin()  # Wilson's bound is then 0.8.
    found = contest(TWO_WAYS)
    assert found.replicates == 100
    assert found.searched.spent + found.confirmed.spent <= len(every) * 100 / 5
    # Two animals move the chance by less than the interval of 100 replicates is wide.
    assert values(found) == {"quota": pytest.approx(int(best.split()[0]), abs=2), "method": "trap"}


def test_nine_winners_in_ten_truly_meet_their_aims(contest):
    winners = [values(contest(TWO_WAYS, seed=seed)) for seed in range(10)]
    assert sum(min(chances(90, 70, **winner)) >= 0.8 for winner in winners) >= 9
    # On paper, 20 is the least that meets them, and 25 does so with a chance of 0.98.
    assert max(winner["quota"] for winner in winners) <= 25


def test_a_finalist_that_was_lucky_gives_way_to_another(contest, monkeypatch):
    simulate = Coin.simulate

    def lucky(self, setup, replicate):
        outcome = simulate(self, setup, replicate)
        if setup.settings.seed == 1 and setup.value("herd.quota") == 30:
            outcome.yearly["damage"][1] = 0
        return outcome

    monkeypatch.setattr(Coin, "simulate", lucky)
    found = contest(AIMS)
    assert found.space.values(found.finalists[0]) == {"herd.quota": 30}
    assert min(chances(90, 70, **values(found))) >= 0.8


def test_nothing_meets_the_aims_comes_with_the_nearest_miss(herd, tmp_path):
    found = herd(AIMS.replace("to = 60", "to = 20"), "search", out=tmp_path / "out")
    assert found.findings[0].startswith("Nothing meets the aims. The nearest miss is “Quota")
    assert not found.table().winner.any() and found.table()["herd.quota"][0] >= 17
    assert {path.name for path in found.folder.glob("*.toml")} == {"scenario.toml", "nearest.toml"}


def test_the_winner_holds_under_the_whole_grid_and_the_deciding_assumption_is_named(herd):
    found = herd(AIMS + '[grid]\nherd.method = ["trap", "net"]', "search")
    assert min(chances(90, 70, quota=found.table()["herd.quota"][0], method="net")) >= 0.8
    assert "depends on what is assumed of herd method: with herd method trap" in found.findings[0]


def test_a_collapse_cannot_win(contest):
    text = 'aims.calm = {column = "damage", at_most = 90, chance = 0.8}\n[search]\n'
    found = contest(text + 'maximise = "herd.quota"\n"herd.quota" = {from = 0, to = 100}')
    assert 35 <= values(found)["quota"] <= 46  # At 50 the herd halves in half of the replicates.


def test_uncertain_parameters_make_the_quota_smaller(contest):
    text = AIMS.replace("[search]", '%s\n[search]\nmaximise = "herd.quota"').replace("70", "99")
    drawn = 'herd.weather = {distribution = "uniform", min = -40, max = 40}'
    assert values(contest(text % drawn))["quota"] < values(contest(text % ""))["quota"] - 4


def test_a_resumed_search_is_the_same_and_best_toml_gives_its_figures(cli, wolves, monkeypatch):
    command = ("search", wolves(WOLVES), "--replicates", 8, "--jobs", 1, "--out", "out")
    whole = wolfabm.search("plan.toml", replicates=8)
    extend = Trials.extend

    def cut_off(self, wanted):
        if self.spent > 30:
            raise KeyboardInterrupt
        extend(self, wanted)

    with monkeypatch.context() as patch:
        patch.setattr(Trials, "extend", cut_off)
        assert cli(*command).returncode != 0
    assert "the largest culling quota that meets the aim is" in cli(*command, "--resume").stdout
    table = pd.read_csv("out/search.csv")
    assert list(table.viable_chance) == list(whole.table().viable_chance) and table.winner[0]
    again = wolfabm.run("out/best.toml")
    assert again.parameters()["culling.quota"] == table["culling.quota"][0]
    assert again.parameters()["seed"] != 1
    assert list(again.table("aims").chance) == [table.viable_chance[0]]
    brief = Path("out/brief.html").read_bytes()
    Path("out/brief.html").unlink()
    assert cli("report", "out").returncode == 0 and Path("out/brief.html").read_bytes() == brief
    assert load_for_search("out/scenario.toml", {}).plans == load_for_search("plan.toml", {}).plans


def test_a_users_step_is_added_priced_and_searched_in_a_region_with_an_aim(wolves):
    class Fence(wolfabm.SubModel):
        census_columns = {"km": "Fence"}
        default_after = "mortality"
        km: int = 0

        def step(self, pop, rng):
            pop.tally("km", self.km)

    text = """
    start.packs = 4
    regions = {N.max_packs = 5, S.max_packs = 5}
    costs.km = 10
    aims.fenced = {column = "km", at_least = 7, chance = 0.5}
    aims.north = {column = "wolves", at_most = 999, region = "N", chance = 0.5}
    search."fence.km" = {from = 0, to = 9}
    """
    first = wolfabm.search(wolves(text), plugins=[Fence], replicates=4, years=1).table().iloc[0]
    assert list(first[["winner", "fence.km", "objective", "north_chance"]]) == [True, 7, 70, 1]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (
            "from = 0, to = 40",
            "from = 40, to = 0",
            "line 8: search: culling.quota: the range is rev",
        ),
        ("to = 40, step = 10", "to = 1000000", "limit of 100,000"),
        (
            "step = 10}",
            'step = 1}\n"culling.min_population" = {from = 0, to = 9999}',
            "410,000 str",
        ),
        ("from = 0", "from = -10", "must be a whole number"),
        ("from = 0", "from = 0.5", "must be a whole number"),
        ("step = 10", "step = 0", "above 0"),
        ("{from = 0, to = 40, step = 10}", "7", "Give a range"),
        ("step = 10}", 'step = 10}\n"culling.targeting" = ["random", "all"]', '"all"'),
        ("step = 10}", 'step = 10}\n"culling.fraction" = [0.1, 0.2]', "Keep only one"),
        ('"culling.quota" =', '"culling.qota" =', "Did you mean 'quota'"),
        ('"culling.quota" =', '"culing.quota" =', "Did you mean 'culling'"),
        ('maximise = "culling.quota"', 'maximise = "quota"', "neither a searched parameter"),
        ('maximise = "culling.quota"', "", "nothing has a price"),
        ("[search]", '[search]\nminimise = "cost"', "Keep one"),
        ("chance = 0.5", "chance = 1", "at most 0.999"),
        ("aims.viable", "#", "needs an aim"),
        ('"culling.quota" =', "#", "nothing to search"),
        ("[search]", "grid.culling.quota = [1, 2]\n[search]", "both [grid] and [search]"),
    ],
)
def test_a_bad_search_is_refused_before_anything_runs(refused, wolves, old, new, expected):
    assert expected in refused("search", wolves(WOLVES.replace(old, new)), "--out", "out")
    assert not Path("out").exists()
