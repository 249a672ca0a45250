"""Published figures, and those of the programs in use, on real data."""

import json
import re

import pytest
from pytest import approx

from wolfabm.recapture import Model, estimate_prevalence, goodness_of_fit, read_histories

pytestmark = pytest.mark.filterwarnings("ignore::wolfabm._errors.Notice")


@pytest.fixture(scope="module")
def wolves(shared):
    return read_histories(shared / "data/apennine-wolves-histories.txt")


@pytest.mark.parametrize(
    ("model", "deviance", "estimates"),
    [
        (Model(), 176.494, [0.3030, 0.7534, 0.4594, 0.8462]),
        (Model(survival="state"), 175.456, [0.3084, 0.6305, 0.8097, 0.4576, 0.8462]),
        (Model(detection="state"), 175.615, [0.3042, 0.7727, 0.3191, 0.4932, 0.8462]),
    ],
)
def test_apennine_fits(wolves, model, deviance, estimates):
    analysis = estimate_prevalence(wolves, model, assignment="first")
    assert analysis.deviance == approx(deviance, abs=0.01)
    assert list(analysis.estimates["estimate"]) == approx(estimates, abs=0.001)


def test_apennine_constant_model(wolves):
    analysis = estimate_prevalence(wolves, Model(), states="viterbi")
    assert analysis.assignment == "first"
    assert analysis.aicc == approx(185.172, abs=0.01)
    table = analysis.prevalence
    assert list(table["prevalence"]) == approx([0.727, 0.667, 0.800, 0.800, 0.818], abs=0.001)
    assert list(table["naive"]) == approx([0.667, 0.600, 0.750, 0.786, 0.800], abs=0.001)
    assert list(table["abundance"]) == approx([n / 0.4594 for n in (11, 12, 15, 15, 11)], abs=0.01)


def test_apennine_paths_are_those_of_the_thesis_table_s6(wolves):
    published = {
        "30000": {"2DDDD": 0.40, "1DDDD": 0.17, "22DDD": 0.16, "11DDD": 0.07},
        "33300": {"222DD": 0.34, "22222": 0.23, "111DD": 0.15, "2222D": 0.14},
        "03000": {"02DDD": 0.38, "01DDD": 0.17, "022DD": 0.15, "02222": 0.10},
        "00300": {"002DD": 0.34, "00222": 0.23, "001DD": 0.15, "0022D": 0.14},
        "00330": {"00222": 0.43, "0022D": 0.26, "00111": 0.19, "0011D": 0.11},
        "00003": {"00002": 0.70, "00001": 0.30},
    }
    found = dict(list(estimate_prevalence(wolves, Model()).unclassed.groupby("history")))
    assert found.keys() == published.keys()
    for history, paths in published.items():
        assert list(found[history]["path"]) == list(paths)
        assert list(found[history]["probability"]) == approx(list(paths.values()), abs=0.01)


def test_apennine_average_from_the_command_line(shared, cli):
    wolves = shared / "data/apennine-wolves-histories.txt"
    done = cli("prevalence", wolves, "--states", "viterbi", "--json")
    result = json.loads(done.stdout)
    assert result["deviance"] == approx(176.494, abs=0.01)
    averaged = [row["prevalence"] for row in result["prevalence"]]
    assert averaged == approx([0.705, 0.642, 0.781, 0.781, 0.800], abs=0.001)
    assert [model["weight"] > 0 for model in result["models"]] == [True] * 3 + [False] * 6
    # The thesis prints these limits for the share of parentals and for classing.
    limits = {row["name"]: [row["lower"], row["upper"]] for row in result["estimates"]}
    assert limits["initial"] == approx([0.17, 0.48], abs=0.005)
    assert limits["classing"] == approx([0.70, 0.93], abs=0.005)


def test_shearwaters(shared):
    birds = read_histories(shared / "data/shearwater-histories.txt")
    model = Model("state", "state", classing="state", transition="state")
    analysis = estimate_prevalence(birds, model, assignment="every")
    assert analysis.deviance == approx(7064.669, abs=0.01)
    expected = [0.7042, 0.8140, 0.8375, 0.5646, 0.5977, 0.1878, 0.7376, 0.2194, 0.2265]
    assert list(analysis.estimates["estimate"]) == approx(expected, abs=0.001)


def test_dippers(shared):
    dippers = read_histories(shared / "data/dipper.inp")
    assert (dippers.animals, set(dippers.groups)) == (294, {"1", "2"})
    analysis = estimate_prevalence(dippers, Model())
    estimates = analysis.estimates.set_index("name")["estimate"]
    assert list(estimates[["survival", "detection"]]) == approx([0.5602, 0.9026], abs=0.001)
    assert analysis.models["parameters"][0] == 2


def test_salmon_that_were_not_released(shared):
    salmon = read_histories(shared / "data/chase.inp")
    negatives = re.findall(r" -1 ", (shared / "data/chase.inp").read_text())
    assert (salmon.counts < 0).sum() == len(negatives) > 0


@pytest.mark.parametrize(
    ("file", "statistics", "df"),
    [
        ("apennine-wolves-histories.txt", [0.536, 3.338, 1.913, 0.708, 6.495], [2, 3, 1, 1, 7]),
        ("french-wolves.inp", [64.451, 65.414, 22.977, 27.888, 180.73], [31, 29, 25, 30, 115]),
    ],
)
def test_goodness_of_fit_equals_r2ucare(shared, file, statistics, df):
    table = goodness_of_fit(read_histories(shared / "data" / file))
    assert list(table["test"]) == ["2.CT", "3.SR", "3.Sm", "2.CL", "sum"]
    assert list(table["chi_square"]) == approx(statistics, abs=0.01)
    assert list(table["df"]) == df


@pytest.mark.parametrize(("rule", "classes"), [("A", [22, 17, 0]), ("B", [10, 23, 6])])
def test_rules_on_the_q_values_of_the_thesis(shared, tmp_path, rule, classes):
    thesis = (shared / "papers/santostasi-2020-thesis.txt").read_text(encoding="utf-8")
    table = thesis.partition("**Table S2.** Values")[2].partition("**Table S3**")[0]
    values = re.findall(r"\s(0\.\d+)\s", table)
    rows = [f"wolf{n},2015-08-01,{q}" for n, q in enumerate(values)]
    (tmp_path / "q.csv").write_text("\n".join(["animal,date,q", *rows]))
    events = read_histories(tmp_path / "q.csv", rule=rule).events
    assert [(events == code).sum() for code in (1, 2, 3)] == classes
