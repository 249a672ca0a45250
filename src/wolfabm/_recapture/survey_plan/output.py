"""Several survey plans as one study: as text, as JSON, as tables and as a report."""

import textwrap
from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..._core.outputs import Chart
from ..._report.page import Report, Section
from ..._run.study import Study, StudyOptions
from ..._version import __version__
from ..histories import STATES
from ..prevalence.output import records
from ..prevalence.tables import as_text, number, tabulate
from .design import BY_STATE, SurveyDesign
from .planning import SurveyPlan, check_plan, simulate_plan

if TYPE_CHECKING:
    from matplotlib.figure import Figure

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


def compare_designs(
    designs: Sequence[SurveyDesign], study_options: StudyOptions, **settings: Any
) -> list[SurveyPlan]:
    """`settings` are `datasets`, `bootstrap`, `states` and `seed`."""
    check_plan(**settings)
    options = settings | {"designs": list(map(_settings, designs))}
    writes = ("by_occasion.csv", "summary.csv")
    with Study(
        "survey_plan", "survey plan", study_options, options=options, writes=writes
    ) as study:
        plans = [simulate_plan(design, study.evaluate, **settings) for design in designs]
        if study_options.out is not None:
            caption = "Bias and coverage on each occasion. Dotted lines mark none, and 95%."
            sections = [
                replace(_section(plan), charts=[Chart(caption, partial(_draw, plan), 2.8)])
                for plan in plans
            ]
            report = Report("How well would a survey estimate prevalence?", sections, "", [_LEGEND])
            study.finish(
                report, {name: _long_table(plans, name) for name in ("by_occasion", "summary")}
            )
    return plans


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


def _long_table(plans: Sequence[SurveyPlan], name: str) -> pd.DataFrame:
    """Each plan's table of that name, with its design in front."""
    return pd.concat(
        pd.DataFrame([_settings(plan.design)]).merge(getattr(plan, name), how="cross")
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
    caution = (
        "This design often gives too little data. The figures describe only the surveys that "
        "could be fitted, and so flatter it."
    )
    section = tabulate(title, ["estimator", *_FIGURES.values()], rows, note)
    return replace(section, warnings=[caution] * (plan.failed > _MANY_FAILURES * plan.datasets))


def _draw(plan: SurveyPlan, figure: "Figure") -> None:
    ideals = {"bias": 0, "coverage": 0.95} if plan.resamples else {"bias": 0}
    panels = figure.subplots(1, len(ideals), squeeze=False)[0]
    for axes, (name, ideal) in zip(panels, ideals.items(), strict=True):
        for estimator, rows in plan.by_occasion.groupby("estimator"):
            axes.plot(rows["occasion"], rows[name], "o-", ms=4, label=estimator)
        axes.axhline(ideal, color="#555555", linestyle=":")
        axes.set(title=name.capitalize(), xlabel="occasion")
        axes.locator_params(axis="x", integer=True)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center")
