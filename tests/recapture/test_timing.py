"""Unequal intervals, occasions with no search and QAICc, against answers known beforehand."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy.stats import fisher_exact

from wolfabm import InputError
from wolfabm._recapture.goodness import _fisher_p
from wolfabm._recapture.prevalence.bootstrap import percentiles
from wolfabm._recapture.survey_plan.design import simulate
from wolfabm.recapture import Histories, Model, SurveyDesign, estimate_prevalence, read_histories

pytestmark = pytest.mark.filterwarnings("ignore::wolfabm._errors.Notice")


def survey(seed=1, **design):
    return simulate(SurveyDesign(**design), np.random.default_rng(seed))[0]


def row(analysis, name):
    return analysis.estimates.set_index("name").loc[name]


@pytest.mark.parametrize("length", [0.01, 3, 3650])
def test_survival_is_per_unit_of_time(length):
    histories = Histories(["11", "10"], counts=[75, 25], intervals=[length])
    found = row(estimate_prevalence(histories, Model(detection=1)), "survival")
    survival = 0.75 ** (1 / length)
    error = survival / (0.75 * length) * (0.75 * 0.25 / 100) ** 0.5
    assert [found["estimate"], found["se"]] == approx([survival, error], rel=1e-3)


def test_one_survival_over_two_lengths_and_over_none():
    # Exactly half survive each unit of time.
    histories = Histories(["1111", "1110", "1000"], counts=[10, 30, 40], intervals=[1, 0, 2])
    analysis = estimate_prevalence(histories, Model(detection=1))
    assert row(analysis, "survival")["estimate"] == approx(0.5)
    expected = -2 * (80 * np.log(0.5) + 10 * np.log(0.25) + 30 * np.log(0.75))
    assert analysis.deviance == approx(expected)
    assert estimate_prevalence(histories, Model(0.5, 1)).deviance == approx(expected)


@pytest.mark.parametrize("model", [Model(), Model("time"), Model("state", "time")])
@pytest.mark.parametrize("missed", [[0], [2, 3], [6]])
def test_a_missed_occasion_is_a_longer_interval(model, missed):
    events = survey(animals=300, occasions=7)
    events[:, missed] = 0
    kept = np.setdiff1d(range(7), missed)
    gapped = Histories(events, not_searched=np.add(missed, 1))
    joined = Histories(events[:, kept], intervals=np.diff(kept))
    one, other = (estimate_prevalence(each, model) for each in (gapped, joined))
    assert one.aicc == approx(other.aicc)
    assert one.models["fault"][0] == ""
    assert list(one.goodness_of_fit["chi_square"]) == approx(
        list(other.goodness_of_fit["chi_square"])
    )
    for name in ("prevalence", "abundance"):
        figures = one.prevalence[name]
        assert list(figures[kept]) == approx(list(other.prevalence[name]), rel=1e-4, nan_ok=True)
        assert figures[missed].isna().all()


def test_uneven_visits_recover_the_truth():
    visits = [0, 1, 4, 5, 7]
    events = survey(animals=20_000, occasions=8, detection=0.6)[:, visits]
    model = Model("state", initial="time")
    uneven = Histories(events, intervals=np.diff(visits))
    analysis = estimate_prevalence(uneven, model, states="posterior", bootstrap=40)
    found = [row(analysis, f"survival[{state}]")["estimate"] for state in ("parental", "hybrid")]
    assert found == approx([0.8, 0.7], abs=0.01)
    alive = 20_000 * (0.7 * 0.8 ** np.array(visits) + 0.3 * 0.7 ** np.array(visits))
    for name in ("abundance_lower", "abundance", "abundance_upper"):
        assert list(analysis.prevalence[name]) == approx(list(alive), rel=0.07)
    assert estimate_prevalence(Histories(events), model).deviance > analysis.deviance + 100


def test_copies_of_animals_add_nothing_once_c_hat_allows_for_them():
    events = survey(animals=400, classing=1)
    models = [Model(), Model("state"), Model("time")]
    single = estimate_prevalence(Histories(events), models, bootstrap=1000)
    copies = Histories(events, counts=[4] * len(events))
    quasi = estimate_prevalence(copies, models, c_hat=4, bootstrap=1000)
    table, size = quasi.models, copies.detections
    penalty = 2 * table["parameters"] * size / (size - table["parameters"] - 1)
    assert list(table["qaicc"]) == approx(list(single.models["deviance"] + penalty))
    assert list(table["weight"]) == approx(list(single.models["weight"]), abs=0.01)
    assert list(quasi.estimates["se"]) == approx(
        list(single.estimates["se"]), rel=0.02, nan_ok=True
    )
    for name, scale in (("prevalence", 1), ("abundance", 4)):
        ours, theirs = (
            a.prevalence[f"{name}_upper"] - a.prevalence[f"{name}_lower"] for a in (quasi, single)
        )
        assert list(ours) == approx(list(scale * theirs), rel=0.15)


def test_c_hat_of_the_french_wolves_is_r2ucare_s(shared):
    wolves = read_histories(shared / "data/french-wolves.inp")
    assert estimate_prevalence(wolves, Model(), c_hat="auto").c_hat == approx(180.73 / 115, 1e-4)


def test_dipper_deviances_are_the_published_ones(shared):
    dippers = read_histories(shared / "data/dipper.inp")
    published = {
        Model(): 666.838,
        Model("time"): 659.730,
        Model(detection="time"): 664.480,
        Model("time", "time"): 656.950,
    }
    found = [estimate_prevalence(dippers, model).deviance for model in published]
    assert found == approx(list(published.values()), abs=0.001)


def test_abundance_limits_allow_for_how_many_were_seen():
    # Every resample holds all 100 on the first occasion, though that number is itself chance.
    histories = Histories(["11", "10"], counts=[50, 50])
    first = estimate_prevalence(histories, Model(1, 0.5), bootstrap=4000).prevalence.iloc[0]
    reach = 1.96 * (200 * 0.5 * 0.5) ** 0.5 / 0.5
    assert first["abundance_upper"] - first["abundance_lower"] == approx(2 * reach, rel=0.05)


def test_no_limit_lies_below_the_animals_seen():
    table = estimate_prevalence(Histories(survey(animals=20)), Model(), bootstrap=200).prevalence
    assert (table["abundance_lower"] - table["seen"]).min() == 0


def test_our_shortcuts_equal_the_libraries():
    rng = np.random.default_rng(1)
    for table in rng.integers(0, 9, (40, 2, 2)):
        assert _fisher_p(table) == approx(fisher_exact(table).pvalue)
    values = np.where(rng.random((3, 50)) < 0.3, np.nan, rng.random((3, 50)))
    assert percentiles(values) == approx(np.nanquantile(values, [0.025, 0.975], axis=1))


def test_the_flags_reach_the_result_and_the_headline_has_its_interval(cli):
    events = survey()
    events[:, 2] = 0
    np.savetxt("data.txt", events, fmt="%d")
    flags = [
        "--intervals",
        "1,2,1,0.5",
        "--not-searched",
        3,
        "--c-hat",
        1.5,
        "--detection",
        "state",
    ]
    found = json.loads(cli("prevalence", "data.txt", *flags, "--json", "--out", "out").stdout)
    assert (found["intervals"], found["not_searched"]) == ([1, 2, 1, 0.5], [3])
    mean = found["mean_prevalence"]
    figures = [each["prevalence"] for each in found["prevalence"] if each["seen"]]
    assert mean["lower"] < mean["estimate"] == approx(np.mean(figures))
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert "{estimate:.0%} (95% interval {lower:.0%} to {upper:.0%})".format(**mean) in page
    assert "QAICc" in page and "Nobody searched on occasion 3" in page


def test_no_hybrid_among_few_is_not_a_prevalence_of_zero():
    analysis = estimate_prevalence(Histories(["110", "101", "111", "010", "100"]), Model())
    assert "up to 45%" in analysis.to_dict()["headline"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Histories(["101"], intervals=[1]), "need 2 intervals"),
        (lambda: Histories(["101"], intervals=[1, -1]), "need 2 intervals"),
        (lambda: Histories(["101"], not_searched=[4]), "no occasion 4"),
        (lambda: Histories(["101"], not_searched=[3]), "was seen on occasion 3"),
        (lambda: estimate_prevalence(Histories(["101"]), c_hat=0.5), "from 1 to 100"),
        (lambda: estimate_prevalence(Histories(["101"]), c_hat="auto"), "too sparse"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(InputError, match=message):
        call()
