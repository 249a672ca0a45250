"""Estimate the prevalence of hybrids from capture–recapture data, and plan such surveys.

The method is the multievent model of Santostasi et al. (2019).
"""

from ._models.recapture.goodness import goodness_of_fit
from ._models.recapture.histories import Histories
from ._models.recapture.model import Model
from ._models.recapture.reading.any_file import read_histories
from ._studies.prevalence.analysis import Analysis, estimate_prevalence
from ._studies.survey_plan.design import SurveyDesign
from ._studies.survey_plan.planning import SurveyPlan, plan_survey

__all__ = [
    "Analysis",
    "Histories",
    "Model",
    "SurveyDesign",
    "SurveyPlan",
    "estimate_prevalence",
    "goodness_of_fit",
    "plan_survey",
    "read_histories",
]
