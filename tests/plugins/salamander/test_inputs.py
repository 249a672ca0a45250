"""The posterior and the rain: from tables, from the shipped figures, and when they are wrong."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import wolfabm
from wolfabm import InputFile
from wolfabm.plugins.salamander._inputs import choose_coefficients, draw_rain
from wolfabm.plugins.salamander._summary import derive, draw_normal, shipped
from wolfabm.plugins.salamander._tables import Pond, Posterior

RAIN = b"year,dec_jan_mm,oct_jun_mm\n2001,100,400\n2002,300,900\n"


@pytest.mark.parametrize(
    ("draw", "eggs"), [("each", [1, 2, 6, 1]), ("mean", [3] * 4), (2, [2] * 4), (3, [6] * 4)]
)
def test_which_row_a_replicate_uses(posterior, draw, eggs):
    file = InputFile.read(posterior({"eggs_a": 1}, {"eggs_a": 2}, {"eggs_a": 6}))
    table = Posterior(file=file, draw=draw)
    assert [choose_coefficients(table, replicate, None).eggs_a for replicate in range(4)] == eggs


def test_a_run_uses_and_records_its_row(scenario, posterior):
    file = posterior({}, {"eggs_a": 0, "eggs_b": 0})
    results = wolfabm.run(scenario(replicates=3), settings={"posterior.file": file})
    assert results.table("runs")["draw"].tolist() == [1, 2, 1]
    assert (results.select(["metamorphs"], [5])["metamorphs"] > 0).tolist() == [True, False, True]


def test_rain_is_drawn_by_whole_rows():
    rain = draw_rain(Pond(rainfall=InputFile("rain.csv", RAIN)), 50, np.random.default_rng(1))
    assert set(map(tuple, rain)) == {(100, 400), (300, 900)}


def test_shipped_figures_are_those_of_the_field_data(field_data):
    derived = derive(*map(InputFile.read, field_data.values()))
    assert derived.keys() == shipped().keys()
    for part in ("posterior", "root_of_rainfall"):
        for name in ("rows", "names"):
            assert derived[part][name] == shipped()[part][name]
        for name in ("mean", "covariance"):
            np.testing.assert_allclose(derived[part][name], shipped()[part][name], rtol=1e-7)


def test_draws_from_the_summary_resemble_the_posterior(field_data):
    real = pd.read_csv(field_data["posterior.file"])[shipped()["posterior"]["names"]]
    drawn = draw_normal("posterior", 5000, np.random.default_rng(1))
    assert ((drawn.mean(axis=0) - real.mean()) / real.std()).abs().max() < 0.06
    assert np.abs(np.corrcoef(drawn.T) - real.corr().to_numpy()).max() < 0.06


def test_rain_from_the_summary_resembles_the_record(field_data):
    real = pd.read_csv(field_data["pond.rainfall"])[["dec_jan_mm", "oct_jun_mm"]]
    drawn = draw_rain(Pond(), 20_000, np.random.default_rng(1))
    assert drawn.mean(axis=0) == approx(real.mean().to_numpy(), rel=0.02)
    assert drawn.std(axis=0) == approx(real.std().to_numpy(), rel=0.05)
    assert (drawn[:, 0] <= drawn[:, 1]).all()


def test_summary_figures_are_announced_and_credited(cli, scenario, tmp_path):
    done = cli("run", scenario("pond.weather = true"), "--out", "out", "--jobs", 1)
    report = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    for text in (done.stderr, report):
        assert "demonstration, not a reproduction" in text
        assert "posterior and rainfall of Cooper et al. and Messerman" in text


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("", None),
        ("pond.weather = true", "summary figures of the rainfall of"),
        ("pond.hydroperiod = 121", "121 days, but the fits cover 80 to 120"),
        ("pond.hydroperiod = 79.5", "extrapolated"),
    ],
)
def test_notices_with_a_posterior_table(cli, scenario, posterior, text, notice):
    done = cli("show", scenario(text), "--set", f"posterior.file={posterior({})}")
    assert done.returncode == 0
    assert notice in done.stderr if notice else "Note" not in done.stderr


@pytest.mark.parametrize("column", ["larval_his", "meta_growth_b", "mass_days", "rain_full_mm"])
def test_a_missing_column_is_named(refused, scenario, posterior, column):
    posterior({}, without=[column])
    message = refused("run", scenario('posterior.file = "posterior.csv"'))
    assert "posterior.csv" in message
    assert f"'{column}'" in message


@pytest.mark.parametrize(
    ("column", "value", "complaint"),
    [
        ("meta_growth_sd", -0.3, "is negative"),
        ("adult_survival_divisor", 0, "must be above 0"),
        ("eggs_a", 1e30, "too large"),
        ("eggs_a", "many", "many"),
        ("mass_a", None, "empty"),
    ],
)
def test_a_bad_cell_is_located(refused, scenario, posterior, column, value, complaint):
    posterior({}, {column: value})
    message = refused("run", scenario('posterior.file = "posterior.csv"'))
    assert all(part in message for part in ("posterior.csv", "line 3", column, complaint))


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("pond.hydroperiod = -90", "line 4: pond.hydroperiod is -90, but must be a number above 0"),
        ("start.hybrid_share = 25", "write 0.25"),
        ("posterior.draw = 68", "no table is given"),
        ('posterior.draw = "all"', '"each" or "mean" or a whole number of 1 or more'),
        ('posterior = { file = "posterior.csv", draw = 2 }', "ends at draw 1"),
        ('posterior = { file = "posterior.csv", draw = 0 }', "posterior.draw is 0"),
        ('posterior = { file = "posterior.csv", draw = true }', "posterior.draw is true"),
        ('pond.rainfall = "nowhere.csv"', "no such file"),
    ],
)
def test_a_bad_setting_is_named(refused, scenario, posterior, text, complaint):
    posterior({})
    assert complaint in refused("run", scenario(text))


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (RAIN + b"2003,-5,400\n", "negative"),
        (RAIN + b"2003,500,400\n", "swapped"),
        (b"year,dec_jan_mm\n2001,100\n", "oct_jun_mm"),
        (b"year,dec_jan_mm,oct_jun_mm\n", "no rows"),
    ],
)
def test_bad_rainfall_is_refused(refused, scenario, tmp_path, content, complaint):
    (tmp_path / "rain.csv").write_bytes(content)
    message = refused("run", scenario('pond.rainfall = "rain.csv"'))
    assert "rain.csv" in message
    assert complaint in message
