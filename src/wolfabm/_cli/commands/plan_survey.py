"""`wolfabm plan-survey`: how well a capture–recapture survey would estimate prevalence."""

import json
import sys
from dataclasses import replace
from itertools import product
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..._errors import InputError
from ..options import AsJson, HelpfulJobs, Overwrite, Resume, Scheduler, States, option

if TYPE_CHECKING:
    from ..._recapture.survey_plan.design import SurveyDesign


def register(app: typer.Typer) -> None:
    app.command("plan-survey")(plan_survey)


def plan_survey(
    design: Annotated[
        list[int] | None,
        option(
            "1|2|3",
            "The published design to start from. The states differ in detection (1), in "
            "classing (2) or in neither (3, the default).",
        ),
    ] = None,
    animals: Annotated[list[int] | None, option("N", "Alive at the start. Default: 100.")] = None,
    occasions: Annotated[list[int] | None, option("N", "Default: 5.")] = None,
    detection: Annotated[
        list[str] | None, option("CHANCE", "Of being seen; or the design's high (default) or low.")
    ] = None,
    survival: Annotated[
        str | None, option("CHANCE", "Between occasions. Default: 0.8,0.7.")
    ] = None,
    classing: Annotated[str | None, option("CHANCE", "Of being classed when seen.")] = None,
    initial: Annotated[float, option("SHARE", "The share of parentals at the start.")] = 0.7,
    assignment: Annotated[
        str, option("first|every", "The captures at which animals are classed.")
    ] = "every",
    states: States = "posterior",
    datasets: Annotated[int, option("N", "Surveys to simulate.")] = 100,
    bootstrap: Annotated[int, option("N", "Resamples of each, for coverage. 0 skips it.")] = 200,
    seed: Annotated[int, option("N", "Seed of the simulations.")] = 1,
    jobs: HelpfulJobs = None,
    out: Annotated[str | None, option("DIR", "Write report.html and CSV tables here.")] = None,
    overwrite: Overwrite = False,
    resume: Resume = False,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Simulate a survey, to see how well it would estimate prevalence.

    A CHANCE is one number, or two for parentals and hybrids, as in 0.8,0.5. Repeat --design,
    --animals, --occasions or --detection to compare every combination.
    """
    from ..._recapture.survey_plan import output
    from ..._run.study import StudyOptions

    if resume and out is None:
        raise InputError("--resume continues the work in a folder. Name one, as in --out plan.")
    shared: dict[str, Any] = {"initial": initial, "assignment": assignment}
    for name, text in (("survival", survival), ("classing", classing)):
        if text is not None:
            shared[name] = _chances(name, text)
    efforts = product(design or [3], detection or ["high"], occasions or [5], animals or [100])
    designs = [
        replace(_design(number, seen), occasions=length, animals=size, **shared)
        for number, seen, length, size in efforts
    ]
    study_options = StudyOptions(jobs, scheduler, True, out, overwrite, resume)
    settings = {"datasets": datasets, "bootstrap": bootstrap, "states": states, "seed": seed}
    plans = output.compare_designs(list(dict.fromkeys(designs)), study_options, **settings)
    if out is not None:
        print(f"Wrote report.html and the tables to {out}", file=sys.stderr)
    if as_json:
        print(json.dumps(output.as_dict(plans, seed, states), indent=2))
    else:
        print(output.summary(plans))


def _design(number: int, detection: str) -> "SurveyDesign":
    from ..._recapture.survey_plan.design import SurveyDesign

    if detection.lower() in ("high", "low"):
        return SurveyDesign.published(number, detection.lower())
    return replace(SurveyDesign.published(number), detection=_chances("detection", detection))


def _chances(name: str, text: str) -> Any:
    parts = text.split(",")
    try:
        # "0,1" is more likely a decimal comma than a pair.
        if len(parts) == 1 or parts[0].strip() != "0":
            return float(text) if len(parts) == 1 else tuple(map(float, parts))
    except ValueError:
        pass
    raise InputError(
        f"--{name} is '{text}'. Give a chance such as 0.8, or two for parentals and hybrids, such "
        f"as 0.8,0.5{', or high or low' if name == 'detection' else ''}."
    )
