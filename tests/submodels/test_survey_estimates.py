"""From the histories to bias and coverage."""

import json
from types import SimpleNamespace

import pandas as pd
import pytest

import wolfabm
from wolfabm.submodels.survey import Survey

NO_INTERVALS = {"survey.bootstrap": 0}
silent = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")


def run(variants, replicates=1, settings=NO_INTERVALS, **more):
    return wolfabm.run(
        "apennines-survey", variants=variants, replicates=replicates, settings=settings, **more
    )


def scores(results):
    (analysis,) = Survey.analyse(results)
    return analysis.table.set_index(["variant", "target", "estimator"]).sort_index()


def test_the_prevalence_command_reads_the_histories_and_agrees(cli, tmp_path):
    results = run(["viterbi"], settings={"survey.bootstrap": 20}, years=4, out=tmp_path / "out")
    histories = "out/histories/viterbi-0.csv"
    model = ["--survival", "constant", "--states", "viterbi"]
    done = cli("prevalence", histories, *model, "--out", "fit", "--json")
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["deviance"] > 0
    theirs, ours = pd.read_csv("fit/prevalence.csv"), results.table("survey_estimates")
    for column in ("seen", "prevalence", "naive", "abundance"):
        assert ours[column].tolist() == pytest.approx(theirs[column].tolist(), rel=1e-4)
    assert results.table("survey_accuracy")["coverage"].notna().sum() == 3
    assert "Survey estimates against the truth" in (tmp_path / "out/report.html").read_text()


def test_scores_of_a_case_worked_by_hand():
    estimates = pd.DataFrame(
        {
            "variant": "v",
            "replicate": [0, 0, 1, 1, 2, 2],
            "true_prevalence": 0.5,
            "population_prevalence": 0.4,
            "prevalence": [0.6, 0.8, 0.5, 0.5, None, None],
            "prevalence_lower": [0.5, 0.7, 0.4, 0.45, None, None],
            "prevalence_upper": [0.7, 0.9, 0.6, 0.65, None, None],
            "naive": [0.3, 0.3, 0.3, 0.3, None, None],
            "true_abundance": 20,
            "abundance": [22, 22, 24, 24, None, None],
            "seen": [10, 10, 10, 10, 1, 1],
        }
    )
    fits = pd.DataFrame(
        {
            "variant": "v",
            "status": ["fitted", "fitted", "failed"],
            "failure": [None, None, "too thin."],
            "resamples": [10, 10, None],
            "failed_refits": [1, 2, None],
            "transience_p": [0.01, 0.5, None],
        }
    )
    tables = {"survey_estimates": estimates, "survey_fits": fits}
    results = SimpleNamespace(table=tables.get, table_names=list(tables))
    table = scores(results).loc["v"]
    assert table.loc["prevalence", "model"].to_dict() == pytest.approx(
        {"truth": 0.5, "bias": 0.1, "bias_se": 0.1, "rmse": 0.025**0.5, "coverage": 0.75}
        | {"width": 0.2, "occasions": 4, "occasions_left_out": 2, "surveys": 3}
        | {"failed_fits": 1, "failed_refits": 3, "transience_found": 0.5}
    )
    assert table["bias"].tolist() == pytest.approx([3, -10, 0.2, -0.1, 0.1, -0.2])
    text = " ".join(Survey.analyse(results)[0].paragraphs)
    assert "1 of 3 surveys could not be fitted" in text
    assert "3 of 20 bootstrap refits" in text


def test_the_model_corrects_for_shy_hybrids_but_not_for_pups_that_die():
    shy, young = run(["shy_hybrids"], replicates=8), run(["young_die_sooner"], replicates=20)
    table = pd.concat([scores(shy), scores(young)])
    z = table["bias"] / table["bias_se"]
    assert abs(z["shy_hybrids", "prevalence", "model"]) < 4
    assert z["shy_hybrids", "prevalence", "naive"] < -4
    assert z["young_die_sooner", "abundance", "model"] > 4


@pytest.mark.parametrize(("years", "fit"), [(1, "matched"), (2, "matched"), (2, "averaged")])
def test_no_wolf_is_taken_to_die_between_the_occasions_of_one_year(years, fit):
    settings = NO_INTERVALS | {"survey.occasions": 3, "survey.fit": fit}
    results = run(["assumptions_hold"], settings=settings, years=years)
    model = results.table("survey_fits")["model"][0]
    assert [f"survival[occasion {n}]=1" in model for n in (1, 2, 3)] == [True, True, False]
    estimates = results.table("survey_estimates")
    assert estimates["abundance"].mean() == pytest.approx(estimates["true_abundance"][0], rel=0.3)


@silent
def test_an_extinct_population_gives_empty_values_and_a_failed_fit(tmp_path):
    doomed = {"mortality.max_age": 0, "immigration.counts": [0]}
    results = run(["assumptions_hold"], settings=doomed, out=tmp_path / "out")
    assert results.table("survey_estimates")[["true_prevalence", "naive"]].isna().all(axis=None)
    assert results.table("survey_fits")["failure"].tolist() == ["no wolf was seen."]
    accuracy = results.table("survey_accuracy")
    assert accuracy["bias"].isna().all()
    assert (accuracy["failed_fits"] == 1).all()


@silent
def test_years_after_an_extinction_are_left_out_of_the_scores():
    plague = {"probability": 1, "pup": 1, "yearling": 1, "adult": 1, "from_year": 5}
    settings = {f"catastrophe.{key}": value for key, value in plague.items()}
    settings |= {"immigration.counts": [0], "survey.bootstrap": 20}
    table = scores(run(["assumptions_hold"], settings=settings))
    assert set(zip(table["occasions"], table["occasions_left_out"], strict=True)) == {(4, 2)}


def test_thin_data_are_a_counted_failure_and_no_fit_is_no_section():
    (reason,) = run(["viterbi"], years=1).table("survey_fits")["failure"]
    assert reason.startswith("too little data")
    assert Survey.analyse(run(["viterbi"], settings={"survey.fit": "none"})) == []
