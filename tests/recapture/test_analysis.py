"""Fitting, selection, abundance and the bootstrap, on cases whose answers can be worked out."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from wolfabm._errors import InputError, Notice
from wolfabm._recapture import optimise as _optimise
from wolfabm._recapture.goodness import chi_square, pool_columns
from wolfabm._recapture.optimise import climb, to_angles
from wolfabm._recapture.survey_plan.design import simulate
from wolfabm.recapture import (
    Histories,
    Model,
    SurveyDesign,
    estimate_prevalence,
    goodness_of_fit,
)

pytestmark = pytest.mark.filterwarnings("ignore::wolfabm._errors.Notice")


def survey(seed=1, **design):
    return simulate(SurveyDesign(**design), np.random.default_rng(seed))[0]


def counted(**counts):
    return Histories([name[1:] for name in counts], counts=list(counts.values()))


def estimates(analysis, column="estimate"):
    return dict(zip(analysis.estimates["name"], analysis.estimates[column], strict=True))


def test_known_survival_gives_binomial_estimates_and_logit_intervals():
    histories = counted(h11=30, h10=30, h22=10, h20=30)
    analysis = estimate_prevalence(histories, Model(1, "state"))
    assert estimates(analysis)["detection[hybrid]"] == approx(0.25, abs=1e-5)
    assert estimates(analysis, "se")["detection[hybrid]"] == approx((0.25 * 0.75 / 40) ** 0.5, 1e-4)
    lower = 1 / (1 + 3 * np.exp(1.959964 / (40 * 0.25 * 0.75) ** 0.5))
    assert estimates(analysis, "lower")["detection[hybrid]"] == approx(lower, abs=1e-4)
    assert analysis.aicc == approx(analysis.deviance + 6 + 24 / (140 - 3 - 1))
    first = analysis.prevalence.iloc[0]
    assert list(first[["parentals", "hybrids", "naive"]]) == approx([120, 160, 0.4], 1e-4)
    assert first["prevalence"] == approx(160 / 280, 1e-4)


def test_a_large_survey_recovers_the_truth():
    design = {"animals": 20_000, "detection": (0.8, 0.5), "classing": (0.8, 0.6)}
    model = Model("state", "state", initial="time", classing="state")
    analysis = estimate_prevalence(Histories(survey(**design)), model, states="posterior")
    truth = {"survival[parental]": 0.8, "survival[hybrid]": 0.7, "detection[hybrid]": 0.5}
    truth |= {"classing[parental]": 0.8, "classing[hybrid]": 0.6}
    assert {name: estimates(analysis)[name] for name in truth} == approx(truth, abs=0.02)
    assert analysis.prevalence["prevalence"][0] == approx(0.3, abs=0.015)
    assert analysis.prevalence["abundance"][0] == approx(20_000, rel=0.02)


def test_groups_with_their_own_parameters_fit_as_if_apart():
    parts = [survey(1), survey(2, detection=0.4)]
    both = Histories(np.vstack(parts), groups=["a"] * len(parts[0]) + ["b"] * len(parts[1]))
    joint = estimate_prevalence(both, Model("group", "group", initial="group", classing="group"))
    apart = [estimate_prevalence(Histories(part), Model()) for part in parts]
    assert joint.deviance == approx(sum(one.deviance for one in apart))
    for table, column in (("prevalence", "abundance"), ("goodness_of_fit", "chi_square")):
        expected = sum(getattr(one, table)[column] for one in apart)
        assert list(getattr(joint, table)[column]) == approx(list(expected), rel=1e-4)


def test_viterbi_gives_whole_animals_and_posterior_shares_them():
    histories = counted(h13=15, h10=15, h23=5, h20=5, h33=4, h30=4)
    found = {
        states: estimate_prevalence(histories, Model(1), states=states).prevalence["prevalence"][0]
        for states in ("viterbi", "posterior")
    }
    assert found == approx({"viterbi": 10 / 48, "posterior": 12 / 48}, abs=1e-5)


def test_a_repeated_class_means_3_under_first_but_not_under_every():
    repeated, blank = (
        counted(h110=9, h202=5, h330=3, h100=7),
        counted(h130=9, h203=5, h330=3, h100=7),
    )
    once, same, every = (
        estimate_prevalence(histories, Model(), assignment=assignment).deviance
        for histories, assignment in ((repeated, "first"), (blank, "first"), (repeated, "every"))
    )
    assert once == approx(same)
    assert every > once + 1


@pytest.mark.parametrize("assignment", ["first", "every"])
def test_assignment_is_read_from_the_codes_with_a_notice(assignment):
    with pytest.warns(Notice, match=f"classed at {assignment} capture"):
        analysis = estimate_prevalence(Histories(survey(assignment=assignment)), Model())
    assert analysis.assignment == assignment


def test_animals_not_released_do_not_count_as_deaths():
    histories = Histories(["11", "10", "10"], counts=[30, 10, -50])
    assert estimates(estimate_prevalence(histories, Model(detection=1)))["survival"] == approx(0.75)


def test_time_varying_detection_leaves_the_first_occasion_without_abundance():
    histories = Histories(survey())
    shared = estimate_prevalence(histories, Model(detection="time")).prevalence
    assert list(shared["abundance"].isna()) == [True, False, False, False, False]
    constant = estimate_prevalence(histories, Model()).prevalence
    assert shared["prevalence"][0] == approx(constant["prevalence"][0])
    unshared = estimate_prevalence(histories, Model(detection="state*time")).prevalence
    assert list(unshared["prevalence"].isna()) == [True, False, False, False, False]


def test_an_occasion_without_effort_can_be_fixed():
    events = survey(animals=3000)
    events[:, 2] = 0
    model = Model(fixed=["detection[occasion 3]=0"])
    analysis = estimate_prevalence(Histories(events), model)
    assert estimates(analysis)["detection[occasion 2]"] == approx(0.8, abs=0.03)
    assert list(analysis.prevalence["abundance"].isna()) == [False, False, True, False, False]


def test_a_boundary_is_named_and_has_no_interval():
    analysis = estimate_prevalence(counted(h111=5, h110=4, h100=3, h222=2), Model())
    row = analysis.estimates.set_index("name").loc["detection"]
    assert (row["estimate"], row["status"]) == (1, "boundary")
    assert np.isnan(row["lower"])
    assert "boundary (0 or 1), with no interval: detection" in str(analysis)


def test_a_state_that_is_never_recaptured_has_no_abundance():
    histories = counted(h111=5, h101=4, h110=3, h100=4, h200=9)
    assert estimate_prevalence(histories, Model(detection="state")).prevalence["hybrids"].isna()[0]


@pytest.mark.parametrize(
    ("model", "names"),
    [
        (Model(classing="state"), ("initial", "classing[parental]", "classing[hybrid]")),
        (Model("time", "time"), ("survival[occasion 4]", "detection[occasion 5]")),
    ],
)
def test_redundant_models_are_named_and_not_averaged(model, names):
    histories = Histories(survey(assignment="first", survival=0.8))
    table = estimate_prevalence(histories, [model, Model()]).models
    assert list(table["weight"]) == [1, 0]
    assert table["redundant"][1] == names
    with pytest.warns(Notice, match="cannot tell apart"):
        alone = estimate_prevalence(histories, model)
    assert np.isnan([estimates(alone)[name] for name in names]).all()
    assert np.isnan(alone.prevalence["abundance"].iloc[-1])


def test_the_average_uses_akaike_weights_within_two_of_the_best():
    histories = Histories(survey(3, animals=60))
    analysis = estimate_prevalence(histories)
    table = analysis.models
    close = table[table["delta_aicc"] <= 2]
    assert len(table) == 18 and 1 < len(close) < 18
    weights = np.exp(-close["delta_aicc"] / 2) / np.exp(-close["delta_aicc"] / 2).sum()
    assert list(table["weight"]) == approx([*weights, *[0] * (18 - len(close))])
    models = {str(m): m for m in (fit.likelihood.model for fit in analysis._fits)}
    each = [estimate_prevalence(histories, models[name]).prevalence for name in close["model"]]
    expected = weights @ np.array([one["prevalence"] for one in each])
    assert list(analysis.prevalence["prevalence"]) == approx(list(expected))


def test_a_fit_that_did_not_converge_is_never_a_result(monkeypatch):
    search = _optimise._search

    def cut_short(likelihood, angles, *more):
        monkeypatch.setattr(_optimise, "_MAX_ITERATIONS", 1 if len(angles) > 4 else 3000)
        return search(likelihood, angles, *more)

    monkeypatch.setattr(_optimise, "_search", cut_short)
    histories = Histories(survey())
    with pytest.raises(InputError, match="did not converge"):
        estimate_prevalence(histories, Model("time"))
    row = estimate_prevalence(histories, [Model("time"), Model()]).models.iloc[1]
    assert (row["fault"], row["weight"]) == ("did not converge", 0)
    assert np.isnan(row["deviance"])


def test_refitting_resamples_together_equals_fitting_each_alone():
    fit = estimate_prevalence(Histories(survey(animals=40)), Model("state", "state"))._fits[0]
    share = fit.likelihood.patterns.counts / fit.likelihood.patterns.counts.sum()
    counts = np.random.default_rng(1).multinomial(40, share, 30).T.astype(float)
    start = to_angles(fit.optimum)[:, None]
    alone = [climb(fit.likelihood, start, one[:, None], 1e-7).deviance[0] for one in counts.T]
    assert list(fit.refit(counts).deviance) == approx(alone, abs=1e-3)


def test_bootstrap_limits_are_binomial_where_everyone_is_seen():
    analysis = estimate_prevalence(counted(h111=280, h222=120), Model(), bootstrap=2000)
    limits = analysis.prevalence.loc[0, ["prevalence_lower", "prevalence_upper"]]
    reach = 1.96 * (0.3 * 0.7 / 400) ** 0.5
    assert list(limits) == approx([0.3 - reach, 0.3 + reach], abs=0.005)


def test_bootstrap_depends_on_the_seed_and_not_on_the_workers():
    def run(**settings):
        return estimate_prevalence(
            Histories(survey()), Model(), bootstrap=250, **settings
        ).prevalence

    pd.testing.assert_frame_equal(run(jobs=1), run(jobs=2), check_exact=True)
    assert not run(seed=2).equals(run())


def test_failed_refits_are_counted():
    histories = counted(h101=1, h100=10, h020=10)
    with pytest.warns(Notice, match="refits failed"):
        analysis = estimate_prevalence(histories, Model(1), bootstrap=300)
    # The one recaptured animal is missing from about 36% of resamples.
    assert analysis.failed_refits == approx(300 * (20 / 21) ** 21, abs=30)


def test_columns_are_pooled_from_the_right_and_then_from_the_smaller_end():
    assert pool_columns(np.array([[1, 9, 9, 5, 0], [0, 9, 9, 5, 1]])).tolist() == [
        [10, 9, 5],
        [9, 9, 6],
    ]


def test_chi_square_of_one_table():
    assert chi_square(np.array([[10, 20], [20, 10]])) == approx((20 / 3, 1))
    assert chi_square(np.array([[3, 0], [4, 0]])) == (0, 0)
    # Fisher's p is 0.1, which is a chi-square of 2.7055.
    assert chi_square(np.array([[3, 0], [0, 3]])) == approx((2.7055, 1), abs=1e-4)


def test_animals_not_released_are_no_transients():
    rows = ["111", "110", "011", "010", "010"]
    kept, removed = (Histories(rows, counts=[10, 10, 10, 10, n]) for n in (30, -30))
    assert goodness_of_fit(removed)["chi_square"][1] == 0
    assert goodness_of_fit(kept)["p_value"][1] < 0.05


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Histories([[1, 0], [1, 0.5]]), "row 2: unknown code '0.5' at occasion 2"),
        (lambda: Histories([[1, np.nan]]), "row 1: unknown code 'nan'"),
        (lambda: Histories([1, 0, 1]), "row 1: 1 is not a history"),
        (lambda: Histories([]), "holds no histories"),
        (lambda: Histories(["10"], ids=["a", "b"]), "`ids` has 2 entries"),
        (lambda: Histories(["10"], counts=[1.5]), "the count is 1.5"),
        (lambda: Histories(["1" * 201]), "limit of 200"),
        (lambda: Model("stat"), "Did you mean 'state'"),
        (lambda: Model(initial="state"), "cannot vary by state"),
        (lambda: Model(detection=1.5), "from 0 to 1"),
        (lambda: Model(fixed=["detection=1"]), "Write it like"),
        (lambda: estimate_prevalence(["101"]), "Histories"),
        (lambda: estimate_prevalence(counted(h101=9), Model(detection=1)), "101 is impossible"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(InputError, match=message):
        call()
