"""Analyses one simulated survey as its field workers would, and keeps the truth beside it."""

import warnings
from itertools import pairwise, product
from typing import TYPE_CHECKING, Any

from wolfabm import InputError, Notice
from wolfabm.recapture import Analysis, Histories, Model, estimate_prevalence

from ._survey_records import FieldRecords

if TYPE_CHECKING:
    from .survey import Survey

Table = dict[str, list[Any]]
_ESTIMATES = [
    name + limit
    for name in ("prevalence", "naive", "abundance")
    for limit in ("", "_lower", "_upper")
]
_SOURCE = "survey"
# The search adds starting points by itself unless three agree.
_STARTS = 3


def fit_survey(survey: "Survey", records: FieldRecords, seed: int) -> dict[str, Table]:
    """`survey_estimates` has a row for each occasion, and `survey_fits` a single row."""
    histories = records.histories()
    status, failure, analysis = "not fitted", None, None
    if survey.fit != "none":
        try:
            status, analysis = "fitted", _fit(survey, records, histories, seed)
        except InputError as error:
            status, failure = "failed", str(error).removeprefix(f"{_SOURCE}: ")
    fit = {
        "animals": len(histories),
        "detections": sum(map(len, records.sightings)),
        "status": status,
        "model": str(analysis.best_model) if analysis else None,
        "resamples": analysis.resamples if analysis else None,
        "failed_refits": analysis.failed_refits if analysis else None,
        "transience_p": _transience_p(analysis) if analysis else None,
        "failure": failure,
    }
    return {
        "survey_estimates": _truth(records) | _estimates(analysis, len(records.occasions)),
        "survey_fits": {name: [value] for name, value in fit.items()},
    }


def _fit(
    survey: "Survey", records: FieldRecords, histories: list[list[int]], seed: int
) -> Analysis:
    if not histories:
        raise InputError("no wolf was seen.")
    with warnings.catch_warnings():
        # What the notices warn of is counted instead: empty estimates, and failed refits.
        warnings.simplefilter("ignore", Notice)
        return estimate_prevalence(
            Histories(histories, source=_SOURCE),
            _models(survey, records),
            assignment=survey.assignment,
            states=survey.states,
            bootstrap=survey.bootstrap,
            seed=seed,
            starts=_STARTS,
        )


def _models(survey: "Survey", records: FieldRecords) -> list[Model]:
    # No wolf dies between two occasions of one year.
    closed = [
        f"survival[occasion {number}]=1"
        for number, (this, following) in enumerate(pairwise(records.occasions), 1)
        if this.year == following.year
    ]
    if survey.fit == "averaged":
        forms = ("constant", "state", "time")
        return [Model(*pair, fixed=closed) for pair in product(forms, forms)]
    if survey.fit == "constant":
        return [Model(fixed=closed)]
    detection = _form(survey.detection, survey.hybrid_detection)
    # One attempt a wolf cannot tell a difference in classing from one in numbers.
    repeated = survey.assignment == "every"
    classing = _form(survey.classing, survey.hybrid_classing) if repeated else "constant"
    return [Model(detection=detection, classing=classing, fixed=closed)]


def _form(usual: float | None, for_hybrids: float | None) -> str:
    return "constant" if for_hybrids in (None, usual) else "state"


def _transience_p(analysis: Analysis) -> float:
    tests = analysis.goodness_of_fit
    return float(tests["p_value"].iloc[tests["test"].tolist().index("3.SR")])


def _truth(records: FieldRecords) -> Table:
    occasions = records.occasions
    return {
        "occasion": list(range(1, len(occasions) + 1)),
        "year": [occasion.year for occasion in occasions],
        "population_prevalence": [_share(o.hybrids, o.wolves) for o in occasions],
        "true_prevalence": [_share(o.surveyed_hybrids, o.surveyed) for o in occasions],
        "true_abundance": [occasion.surveyed for occasion in occasions],
        "seen": [len(seen) for seen in records.sightings],
    }


def _estimates(analysis: Analysis | None, occasions: int) -> Table:
    if analysis is None:
        return {name: [float("nan")] * occasions for name in _ESTIMATES}
    return {name: analysis.prevalence[name].tolist() for name in _ESTIMATES}


def _share(part: int, whole: int) -> float:
    return part / whole if whole else float("nan")
