"""The sections of a sensitivity analysis's report."""

from collections.abc import Iterator, Mapping

import pandas as pd

from .._core.labels import BASE
from .._report.figures import render_figure
from .._report.page import Report, Section
from .figure import chart_of
from .methods import METHODS
from .noise import by_output
from .plan import Answer, SensitivityPlan

_LUCK = (
    "Among many rows, some look like effects by luck. A row is clear, and its dot is filled, only "
    "if it stands out once that is allowed for (a false discovery rate of 5% over the whole table "
    "of its variant). A row that is not clear may still hide a small effect."
)


def sensitivity_report(answers: Mapping[SensitivityPlan, Answer], command: str) -> Report:
    first = next(iter(answers))
    scenario, method = first.scenario, METHODS[first.method]
    sections = [part for plan, answer in answers.items() for part in _sections(plan, answer)]
    sections.append(Section("", "How to read this", [method.explanation, _LUCK]))
    title = f"Sensitivity of {scenario.name}"
    return Report(title, sections, method.title, [scenario.description], command=command)


def pictures(answers: Mapping[SensitivityPlan, Answer]) -> dict[str, bytes]:
    """The charts as files, numbered from the second variant on."""
    return {
        f"sensitivity{f'-{number}' * (number > 1)}.png": render_figure(c.draw, c.height, "png")
        for number, (plan, answer) in enumerate(answers.items(), 1)
        for c in chart_of(answer.table, plan.outputs, "")
    }


def _sections(plan: SensitivityPlan, answer: Answer) -> Iterator[Section]:
    setup = plan.setup
    moves = f", with moves of {plan.percent:g}%" if plan.method == "oat" else ""
    yield Section(
        "",
        "Findings" + f" for {setup.label}" * (setup.label != BASE),
        [
            f"{plan.in_words(len(plan.runs))}{moves}. Outputs are those of the last year, and the "
            f"seed is {setup.settings.seed}."
        ],
        findings=answer.findings,
        warnings=plan.notes,
        charts=chart_of(answer.table, plan.outputs, METHODS[plan.method].caption),
    )
    for name, rows in by_output(answer.table):
        if plan.is_absent(name):
            continue
        repeated = ["parameter", "direction", "value", "base_mean"] if "change" in rows else []
        shown = rows.drop(columns=["output", "rank", *repeated], errors="ignore")
        title = f"Every result: {plan.outputs[name]}"
        yield Section("", title, shown=shown, is_minor=True, is_folded=True)
    if ranges := [(f.key, f.origin, f.low, f.high) for f in answer.factors]:
        table = pd.DataFrame(ranges, columns=["parameter", "range from", "low", "high"])
        caution = "The ranks depend on these: a wider range gives a parameter more weight."
        yield Section("", "Ranges", [caution], shown=table, is_minor=True)
    varied = set(answer.table.get("parameter", ())) | {factor.key for factor in answer.factors}
    if varied and (fixed := ", ".join(key for key in plan.choice.usual if key not in varied)):
        yield Section("", "Parameters that were not varied", [fixed], is_minor=True, is_folded=True)
