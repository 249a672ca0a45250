"""Parameters that change by year, start_year, and counts inside the year."""

from functools import cached_property
from pathlib import Path

import pytest
from pandas.testing import assert_frame_equal

import wolfabm
from wolfabm import Field, InputError, Notice, Parameters, SubModel, WolfModel

TABLE = 'habitat.max_packs = { table = "h.csv", column = "packs", by = "year" }\n'


def over_years(setup, key, years=5):
    return [setup.in_year(year).value(key) for year in range(years)]


def test_a_list_starts_in_year_1_and_its_last_value_holds(load):
    setup = load("mortality.pup = { by_year = [0.5, 0.6, 0.8] }").setup()
    assert over_years(setup, "mortality.pup") == [0.5, 0.5, 0.6, 0.8, 0.8]
    assert setup.in_year(3) is setup.in_year(20)
    plain = setup.with_values({"mortality.pup": 0.1})
    assert plain.in_year(3) is plain
    again = plain.with_values({"mating.choice": {"by_year": ["random", "assortative"]}})
    assert over_years(again, "mating.choice", 3) == ["random", "random", "assortative"]
    assert "mortality" not in setup.reordered(["aging"]).in_year(2).steps


def test_a_table_holds_calendar_years_with_start_year(load):
    Path("h.csv").write_text("year,packs\n2027,12\n2028,15\n2030,40\n2026,11\n")
    with pytest.warns(Notice, match="skips years, such as 2029"):
        setup = load("start_year = 2027\n" + TABLE).setup()
        earlier = setup.with_values({"start_year": 2026})
    assert over_years(setup, "habitat.max_packs") == [12, 15, 15, 40, 40]
    assert over_years(earlier, "habitat.max_packs") == [11, 12, 15, 15, 40]
    assert earlier.value("habitat.max_packs") == 11


def test_layers_alternatives_and_draws_work_with_it(load):
    scenario = load(
        "culling.quota = { by_year = [1, 2] }\n"
        'mortality.pup = { distribution = "choice", values = [0.3] }\n'
        "[variants.a]\n[variants.b]\nculling.fraction = 0.1\n"
        '[grid]\n"mortality.adult" = [0.2, { by_year = [0.1, 0.3] }]'
    )
    a, a_by_year, b, _ = scenario.setups.values()
    assert over_years(a, "culling.quota", 3) == [1, 1, 2]
    assert over_years(b, "culling.quota", 3) == [None] * 3
    assert a.with_values({"culling.fraction": 0.1}).in_year(2).value("culling.quota") is None
    drawn = a_by_year.for_replicate(0).in_year(2)
    assert (drawn.value("mortality.adult"), drawn.value("mortality.pup")) == (0.3, 0.3)


@pytest.mark.parametrize(
    ("text", "rows", "words"),
    [
        ("mortality.pup = { by_year = [0.5, 60] }", "", r"line 2: in year 2, mortality.pup is 60"),
        ("mortality.pup = { by_year = [0.5, true] }", "", "in year 2, mortality.pup is true"),
        ("mortality.pup = { by_year = [] }", "", "write values by year"),
        ("mortality.pup = { by_year = 0.5 }", "", "write values by year"),
        ("mortality.pup = { by_year = [0.5], sd = 1 }", "", "write values by year"),
        ("mortality.every = { by_year = [1, 2] }", "", "schedule cannot change"),
        ("years = { by_year = [1, 2] }", "", "years"),
        ("mortality.pups = { by_year = [0.5] }", "", "not a parameter"),
        ("immigration.min_age = { by_year = [1, 20] }", "", "in year 2, immigration: min_age"),
        ('translocation = { release = "pairs", age.by_year = [3, 1] }', "", "of year 2: pairs"),
        (TABLE, "2028,30\n2029,30", "start_year = 2027"),
        ("start_year = 2027\n" + TABLE, "1,30\n2,30", "holds calendar years"),
        (TABLE, "2,30", "needed from year 1"),
        (TABLE, "1,30\n1,31", "line 2 too"),
        (TABLE, "1,30\n2,30.5", "whole number"),
        (TABLE, "1,30\n2,0", "in year 2, habitat.max_packs is 0"),
        (TABLE.replace("habitat.max_packs", "immigration.counts"), "1,3", "cannot hold"),
    ],
)
def test_bad_values_are_refused_before_the_run(load, text, rows, words):
    Path("h.csv").write_text(f"year,packs\n{rows}\n")
    with pytest.raises(InputError, match=words):
        load(text)


def test_a_model_that_cannot_follow_refuses(load):
    setup = load('extends = "dolphins"').setup()
    key, value = next((p.key, p.value) for p in setup.parameters() if type(p.value) is float)
    with pytest.raises(InputError, match="no parameter can change by year"):
        load('extends = "dolphins"', settings={key: {"by_year": [value]}})


def test_values_reach_the_model_in_their_year_and_the_folder_repeats_the_run(cli):
    Path("h.csv").write_text("year,packs\n2001,30\n2002,30\n2003,2\n")
    Path("s.toml").write_text(
        'extends = "alps"\nstart_year = 2000\n' + TABLE + "mortality.density_dependent = false"
    )
    flags = ("--years", "6", "--replicates", "2", "--no-report", "--jobs", "1")
    litters = "reproduction.litter_size={ by_year = [6, 0, 6] }"
    assert cli("run", "s.toml", "--out", "a", "--set", litters, *flags).returncode == 0
    yearly = wolfabm.load("a").yearly
    totals = yearly.groupby("year")[["births", "new_packs", "packs"]].sum()
    assert list(totals["births"][1:4] > 0) == [True, False, True]
    assert totals["new_packs"][:3].sum() > 0 == totals["new_packs"][3:].sum()
    assert totals["packs"][3] > 2 * 8
    assert (yearly["calendar_year"] == yearly["year"] + 2000).all()
    Path("h.csv").unlink()
    assert_frame_equal(wolfabm.run("a", jobs=1).yearly, yearly, check_dtype=False)


def test_the_same_value_every_year_changes_nothing():
    same = {"mortality.pup": {"by_year": [0.602] * 4}, "habitat.max_packs": {"by_year": [30] * 4}}
    models = [WolfModel("alps", settings=settings) for settings in (same, {})]
    for model in models * 5:
        model.step()
    assert models[0].history == models[1].history


def test_a_step_keeps_its_state_and_renews_what_it_worked_out():
    class Ledger(SubModel):
        census_columns = {"total": "Total", "twice": "Twice", "thrice": "Thrice"}
        rate: int = Field(1)
        _total: int = 0
        _twice: int = 0

        def model_post_init(self, context):
            self._twice = 2 * self.rate

        @cached_property
        def thrice(self):
            return 3 * self.rate

        def step(self, pop, rng):
            self._total += self.rate

        def census(self, pop):
            return {"total": self._total, "twice": self._twice, "thrice": self.thrice}

    settings = {"ledger.after": "aging", "ledger.rate": {"by_year": [1, 10, 100]}}
    model = WolfModel("alps", settings=settings, plugins=[Ledger])
    for _ in range(4):
        model.step()
    assert [model.history[-1][name] for name in Ledger.census_columns] == [211, 200, 300]


def test_a_table_of_quotas_starts_in_the_year_after_start_year(load):
    Path("q.csv").write_text("year,quota\n2027,9\n2028,1\n2029,2\n")
    model = WolfModel(load('years = 2\nstart_year = 2027\nculling.quota = "q.csv"').setup())
    model.step()
    model.step()
    assert [row["culled"] for row in model.history] == [0, 1, 2]


def test_a_count_sees_the_wolves_at_its_place(load):
    text = '[summer]\nuse = "count"\n[last]\nuse = "count"\nafter = "male_replacement"\nevery = 2'
    model = WolfModel(load(text).setup())
    model.step()
    model.step()
    start, first, second = model.history
    assert first["summer_wolves"] == start["wolves"] + first["births"]
    assert (first["summer_packs"], first["last_wolves"]) == (start["packs"], first["wolves"])
    assert start["summer_wolves"] is second["last_wolves"] is None


def test_a_count_cannot_take_a_column_of_the_model(load):
    with pytest.raises(InputError, match="'new_packs' already"):
        load('[new]\nuse = "count"')


def test_a_parameter_called_by_year_or_start_year_is_a_plain_one(load):
    class Inner(Parameters):
        by_year: list[int] = []

    class Mine(SubModel):
        by_year: list[int] = []
        start_year: int = 0
        inner: Inner = Inner()

        def step(self, pop, rng): ...

    setup = load(
        'start_year = 2000\n[mine]\nbefore = "aging"\nby_year = [1]\nstart_year = 5\n'
        "inner.by_year = [2]",
        plugins=[Mine],
    ).setup()
    mine = setup.steps["mine"]
    assert (mine.by_year, mine.start_year, mine.inner.by_year) == ([1], 5, [2])
    assert setup.settings.start_year == 2000
