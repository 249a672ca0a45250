"""Estimate the prevalence of hybrids from capture–recapture data, and plan such surveys.

The method is the multievent model of Santostasi et al. (2019).
"""

from ._analysis import Analysis, estimate_prevalence
from ._design import SurveyDesign
from ._goodness import goodness_of_fit
from ._histories import Histories
from ._model import Model
from ._planning import SurveyPlan, plan_survey
from ._reading.any_file import read_histories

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
