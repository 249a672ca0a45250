"""Who is seen, and what is written down."""

import pandas as pd
import pytest
from builders import World
from pandas.testing import assert_frame_equal

import wolfabm
from wolfabm import Outcome
from wolfabm.submodels.survey import Survey

HEADER = "id,sex,age,pack,breeder,ancestry"
PACK = "f,F,4,A,yes,1 m,M,4,A,yes,0.9375 pup,F,1,A,no,0.97 aunt,F,3,A,no,1 loner,M,3,,no,0.5"
PERFECT = {"detection": 1, "classing": 1, "fit": "none"}


def finish(survey, world):
    outcome = Outcome()
    survey.finish(world.pop, outcome)
    tables = outcome.files["histories"], outcome.tables["survey_estimates"]
    return [pd.DataFrame(table) for table in tables]


def surveyed(rows, settings=None, **values):
    survey = Survey(**PERFECT | values)
    return finish(survey, World(rows, HEADER, **(settings or {})).apply(survey))


@pytest.mark.parametrize(("assignment", "again"), [("first", [3] * 5), ("every", [1, 2, 1, 1, 2])])
def test_a_perfect_survey_writes_each_wolfs_class(assignment, again):
    histories, truth = surveyed(PACK, occasions=2, assignment=assignment)
    assert histories.to_dict("list") == {
        "id": [1, 2, 3, 4, 5],
        "pack": ["A", "A", "A", "A", "disperser"],
        "occasion_1": [1, 2, 1, 1, 2],
        "occasion_2": again,
    }
    assert truth["true_prevalence"].tolist() == [0.4, 0.4]


def test_hybrids_are_those_that_the_census_calls_admixed():
    histories, _ = surveyed(PACK, {"census__admixed_up_to": 0.75})
    assert histories["occasion_1"].tolist() == [1, 1, 1, 1, 2]


@pytest.mark.parametrize(
    ("role", "hidden", "prevalence"),
    [("pup", 3, 0.5), ("subordinate", 4, 0.5), ("disperser", 5, 0.25)],
)
def test_a_class_that_cannot_be_seen_is_outside_the_truth(role, hidden, prevalence):
    histories, truth = surveyed(PACK, **{f"{role}_visibility": 0})
    assert {1, 2, 3, 4, 5} - set(histories["id"]) == {hidden}
    columns = ["true_abundance", "true_prevalence", "population_prevalence"]
    assert truth.loc[0, columns].tolist() == [4, prevalence, 0.4]


def test_detection_and_classing_have_the_chances_given():
    rows = " ".join(f"p{n},F,3,,no,1 h{n},F,3,,no,0.5" for n in range(200))
    chances = {"detection": 0.8, "hybrid_detection": 0.4, "classing": 0.9, "hybrid_classing": 0.5}
    histories, _ = surveyed(
        rows, occasions=25, assignment="every", disperser_visibility=0.5, **chances
    )
    codes = histories.filter(like="occasion").stack().value_counts() / (200 * 25)
    expected = [0.4 * 0.9, 0.2 * 0.5, 0.4 * 0.1 + 0.2 * 0.5]
    assert codes.loc[[1, 2, 3]].tolist() == pytest.approx(expected, abs=0.028)  # four SE


def test_the_same_packs_are_searched_until_one_ends():
    world = World(" ".join(f"f{n},F,4,P{n},yes,1 d{n},M,4,,no,1" for n in range(20)), HEADER)
    survey = Survey(**PERFECT, packs=2)
    first = finish(survey, world.apply(survey, 1).apply(survey, 2))[0]
    assert first["occasion_2"].tolist() == [3, 3]
    world.pop.dissolve(world.pop.find(first["id"][0]).pack)
    histories, _ = finish(survey, world.apply(survey, 3))
    assert histories["occasion_3"].tolist() == [0, 3, 1]
    assert "disperser" not in set(histories["pack"])


@pytest.mark.parametrize("place", [{}, {"survey.before": "reproduction"}, {"survey.packs": 3}])
def test_it_never_changes_the_population(place):
    def run(settings):
        settings = {"save": ["events"], **settings}
        return wolfabm.run("apennines", years=6, replicates=2, settings=settings)

    plain, watched = run({}), run({"survey.fit": "none", **place})
    assert watched.table("survey_fits")["animals"].min() > 0
    for name in ("yearly", "events"):
        assert_frame_equal(watched.table(name), plain.table(name), check_exact=True)


def test_the_truth_is_the_census_of_the_scheduled_years():
    settings = {"survey.fit": "none", "survey.from_year": 2, "survey.every": 2}
    results = wolfabm.run("apennines", years=7, replicates=1, settings=settings)
    truth, census = results.table("survey_estimates"), results.yearly.iloc[[2, 4, 6]]
    assert truth["year"].tolist() == [2, 4, 6]
    assert truth["true_abundance"].tolist() == census["wolves"].tolist()
    assert truth["true_prevalence"].tolist() == census["prevalence"].tolist()


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("survey.occasions=0", "survey.occasions is 0"),
        ("survey.from_year=7", "no occasions"),
        ("survey.occasions=40", "240 occasions"),
        ("survey.detection=1.2", "from 0 to 1"),
        ("survey.hybrid_classing=-0.1", "from 0 to 1"),
        ('second.use="survey"', "two surveys"),
    ],
)
def test_bad_surveys_are_refused(refused, setting, cause):
    assert cause in refused("run", "apennines-survey", "--out", "out", "--set", setting)
