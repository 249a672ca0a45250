"""The forecast as a whole, on small series and with few particles."""

import shlex
from random import Random

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import wolfabm
from wolfabm import InputError, SubModel, WolfModel
from wolfabm._forecast import api, memory, words
from wolfabm._forecast.particle_year import live_a_year


def test_the_tables_have_the_promised_columns_and_order(stored):
    forecast = stored.table("forecast").set_index(["model", "removed", "year"])
    assert list(forecast) == ["median", "lower", "upper", "chance_of_decline"]
    assert (forecast["lower"] <= forecast["median"]).all()
    assert (forecast["median"] <= forecast["upper"]).all()
    for model in ("pack", "state_space"):
        spared, hunted = (forecast.loc[model, quota, 2026] for quota in (0, 12))
        assert hunted["median"] < spared["median"] - 12
        assert hunted["chance_of_decline"] > spared["chance_of_decline"] + 0.2
    hindcast = stored.table("hindcast")
    assert list(hindcast) == ["model", "forecasts", "crps", "coverage"]
    assert dict(zip(hindcast["model"], hindcast["forecasts"], strict=True)) == dict.fromkeys(
        ("pack", "state_space", "trend", "last_value"), 3
    )


def test_the_smaller_quota_is_advised_and_is_within_the_risk(stored):
    quotas, risk = stored.table("quota")["quota"], stored.table("risk")
    assert stored.findings[0].startswith(f"Advised quota: at most {quotas.min():.0f} ")
    assert (risk[risk["quota"] == quotas.min()]["chance_of_decline"] <= 0.5).all()
    assert (risk[risk["quota"] > quotas.max()]["chance_of_decline"] > 0.5).all()


def test_the_report_opens_with_the_answers_and_names_the_best_model(stored):
    page = (stored.folder / "report.html").read_text(encoding="utf-8")
    scores = stored.table("hindcast").set_index("model")["crps"]
    opening = page[: page.index("<h2")]
    for text in ("Advised quota", "Wolves in 2024", f"the {words.NAMES[scores.idxmin()]} did best"):
        assert text in opening
    assert "quick look" in opening
    assert "minimum counts" in page


def test_no_hindcast_changes_with_the_counts_after_its_origin(fit, counts):
    def from_2022(table):
        rows = fit(table, hindcast=True).table("hindcast_forecasts")
        return [own[["model", "median", "lower", "upper"]] for _, own in rows.groupby("origin")]

    table = counts.assign(se=2)
    other = table.copy()
    other.loc[other["year"] > 2022, ["wolves", "se"]] = [[95, 20], [11, 1]]
    (first, later), (other_first, other_later) = from_2022(table), from_2022(other)
    assert set(first["model"]) == set(words.NAMES)
    assert_frame_equal(first, other_first)
    assert (later["median"] != other_later["median"]).all()


def test_the_stated_command_repeats_it_on_workers_and_after_a_stop(
    stored, cli, monkeypatch, tmp_path
):
    monkeypatch.chdir(stored.folder)
    command = [*shlex.split(stored.record.command)[1:], "--out", tmp_path / "again"]
    whole = api.fit_island

    def stopped(task, number):
        if number == 2:
            raise KeyboardInterrupt
        return whole(task, number)

    with monkeypatch.context() as patch:
        patch.setattr(api, "fit_island", stopped)
        assert cli(*command, "--jobs", 1).returncode
    assert (tmp_path / "again" / "unfinished.sqlite").exists()
    done = cli(*command, "--jobs", 2, "--resume")
    assert done.returncode == 0, done.stderr
    for path in stored.folder.glob("*.csv"):
        assert path.read_bytes() == (tmp_path / "again" / path.name).read_bytes(), path.name


def test_a_falling_population_has_no_safe_quota(fit):
    table = pd.DataFrame({"year": range(2019, 2025), "wolves": [40, 33, 26, 20, 15, 11]})
    found = fit(table, remove=30, hindcast=True)
    assert found.findings[0].startswith("No quota is safe enough")
    assert found.table("quota")["quota"].isna().all()
    assert {"thin data", "shortfall", "small population"} <= set(found.table("warnings")["kind"])
    assert "not tested on past counts" in " ".join(found.findings)


def test_rows_after_the_last_count_are_the_future_unless_a_quota_replaces_them(fit, counts):
    table = pd.concat([counts[-4:], pd.DataFrame({"year": [2025], "removed": [7]})])
    assert fit(table, years=2).table()["removed"].tolist() == [7, 0, 7, 0]
    assert set(fit(table, years=2, remove=3).table()["removed"]) == {3}


def test_packs_alone_are_fitted_with_a_warning(fit):
    found = fit(pd.DataFrame({"year": range(2020, 2025), "packs": [4, 5, 5, 7, 8]}))
    now = found.table("population").query("year == 2024")["median"]
    assert now.between(25, 70).all()
    assert "inferred from packs alone" in " ".join(found.findings)


def test_a_users_values_are_not_fitted_and_management_is_off(fit):
    heavy = {"distribution": "uniform", "min": 0.9, "max": 1}
    settings = {"fit.level": 0.1, "habitat.max_packs": 25, "culling.fraction": heavy}
    found = fit(settings=settings)
    parameters = found.table("parameters").set_index("parameter")
    assert parameters.loc["fit.level", ["lower", "upper"]].tolist() == [0.1, 0.1]
    assert "fit.headroom" not in parameters.index
    assert found.table("population").query("year == 2024")["median"].min() > 25


def test_stated_errors_widen_the_estimate(fit, counts):
    def width(table):
        now = fit(table).table("population").query("year == 2024 and model == 'state_space'")
        return (now["upper"] - now["lower"]).item()

    assert width(counts[-4:].assign(se=15)) > 1.5 * width(counts[-4:])


class Deaf(SubModel):
    """Ignores the odds of death."""

    def step(self, pop, rng):
        pop.kill_all(rng.trials(pop.wolves, 0.4))


@pytest.mark.parametrize("holder", [list, iter])
def test_a_mortality_that_cannot_be_fitted_is_refused(fit, holder):
    with pytest.raises(InputError, match="death_trials"):
        fit(plugins=holder([Deaf]), settings={"mortality.use": "deaf"})


@pytest.mark.parametrize(
    ("timing", "born"), [("before-births", False), ("after-births", True), ("year-end", True)]
)
def test_removals_fall_when_they_are_said_to(timing, born):
    model = WolfModel(settings={"start.wolves": 20}, without=["immigration"])
    shortfall = live_a_year(model, 0, 500, 0, timing, Random(1))
    removed = len(model.population.events("died", "removal", all_years=True))
    assert (model.population.size, shortfall) == (0, 500 - removed)
    assert (model.history[-1]["births"] > 0) == born


def test_released_wolves_meet_mortality_as_adults():
    model = WolfModel(settings={"start.wolves": 2}, without=["immigration", "emigration"])
    live_a_year(model, -50, 0, 10, "after-births", Random(1))
    assert sum(wolf.age == 3 and not wolf.mother_id for wolf in model.population.wolves) == 10


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--risk", 10], "between 0 and 1"),
        (["--years", 0], "from 1 to 50"),
        (["--remove", -1], "--remove is -1"),
        (["--timing", "spring"], "before-births"),
        (["--removals", "later"], "after-count"),
        (["--scenario", "dolphins"], "a forecast fits wolves"),
        (["--scenario", "valleys"], "a map or regions"),
        (["--without", "mortality"], "needs that step"),
        (["--set", "start.wolves=9"], "starts from the first count"),
        (["--particles", 1_000_000], "GB of memory"),
    ],
)
def test_bad_options_are_refused_before_anything_is_written(
    refused, tmp_path, monkeypatch, options, cause
):
    monkeypatch.setattr(memory, "machine_memory", lambda: 8e9)
    assert cause in refused("forecast", "example", *options)
    assert not list(tmp_path.iterdir())


def test_a_forecast_in_memory_has_a_report(fit, tmp_path):
    page = wolfabm.report(fit("example"), tmp_path / "page.html").read_text(encoding="utf-8")
    assert "of no real wolves" in page
