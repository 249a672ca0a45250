"""Survey plans as text, as JSON and as one table."""

import textwrap
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from ..._models.recapture.histories import STATES
from ..._version import __version__
from ..prevalence.output import records
from ..prevalence.wording import Section, as_text, number
from .design import BY_STATE, SurveyDesign
from .planning import SurveyPlan

_FIGURES = {
    "truth": "truth",
    "bias": "bias",
    "bias_se": "SE of bias",
    "rmse": "RMSE",
    "coverage": "coverage",
    "width": "interval width",
}
_MANY_FAILURES = 0.1
_LEGEND = (
    "Figures are in units of prevalence, over all occasions. naive counts the animals that were "
    "ever classed, naive_by_capture only those classed on the occasion. Coverage is how often the "
    "95% bootstrap interval holds the true share of hybrids among the living."
)


def summary(plans: Sequence[SurveyPlan]) -> str:
    return "\n\n".join([*(as_text(_section(plan)) for plan in plans), textwrap.fill(_LEGEND, 98)])


def as_dict(plans: Sequence[SurveyPlan], seed: int, states: str) -> dict[str, Any]:
    counts = ("datasets", "failed", "resamples", "failed_refits")
    described = [
        {"design": _settings(plan.design), "model": str(plan.model)}
        | {name: getattr(plan, name) for name in counts}
        | {"summary": records(plan.summary), "by_occasion": records(plan.by_occasion)}
        for plan in plans
    ]
    return {"version": __version__, "seed": seed, "states": states, "plans": described}


def long_table(plans: Sequence[SurveyPlan]) -> pd.DataFrame:
    """A row for each design, occasion and estimator."""
    return pd.concat(
        pd.DataFrame([_settings(plan.design)]).merge(plan.by_occasion, how="cross")
        for plan in plans
    )


def _settings(design: SurveyDesign) -> dict[str, Any]:
    settings = asdict(design)
    for name in BY_STATE:
        pair = np.broadcast_to(settings.pop(name), 2).tolist()
        settings |= {f"{name}_{state}": value for state, value in zip(STATES, pair, strict=True)}
    return settings


def _section(plan: SurveyPlan) -> Section:
    design = plan.design
    chances = [f"{name} {','.join(map(str, np.ravel(getattr(design, name))))}" for name in BY_STATE]
    title = f"{design.animals} animals, {design.occasions} occasions; {'; '.join(chances)}"
    rows = [
        [row["estimator"], *(number(row[name]) for name in _FIGURES)]
        for _, row in plan.summary.iterrows()
    ]
    note = f"{plan.datasets} surveys, of which {plan.failed} could not be fitted."
    if plan.resamples:
        refits = (plan.datasets - plan.failed) * plan.resamples
        note += f" {plan.failed_refits} of {refits} bootstrap refits failed."
        own = plan.by_occasion.query("estimator == 'model'").dropna(subset="coverage")
        if len(own):
            worst = own.loc[own["coverage"].idxmin()]
            note += (
                f" The model's coverage is lowest on occasion {worst['occasion']}: "
                f"{worst['coverage']:.2f}."
            )
    if plan.failed > _MANY_FAILURES * plan.datasets:
        note = (
            "Caution: this design often gives too little data. The figures describe only the "
            f"surveys that could be fitted, and so flatter it. {note}"
        )
    return Section(title, ["estimator", *_FIGURES.values()], rows, note)
