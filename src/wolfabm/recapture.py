"""Estimate the prevalence of hybrids from capture–recapture data, and plan such surveys.

The method is the multievent model of Santostasi et al. (2019).
"""

from ._recapture.goodness import goodness_of_fit
from ._recapture.histories import Histories
from ._recapture.model import Model
from ._recapture.prevalence.analysis import Analysis, estimate_prevalence
from ._recapture.reading.any_file import read_histories
from ._recapture.survey_plan.design import SurveyDesign
from ._recapture.survey_plan.planning import SurveyPlan, plan_survey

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
