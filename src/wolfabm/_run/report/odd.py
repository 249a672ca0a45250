"""A model description in the ODD protocol, written from the resolved scenario alone."""

from functools import partial
from typing import NamedTuple

from markdownify import markdownify
from matplotlib.figure import Figure

from ..._core.step import is_shipped
from ..._report.figures import COLOURS, embed_figure
from ..._report.page import draw_section
from ..._report.render import render_page
from ..._scenario.scenario import Scenario
from ..._scenario.writing import InputNames
from ..record import Record, make_record
from . import methods


class Submodel(NamedTuple):
    row: methods.StepRow
    #: The name of its class, if that is the user's.
    own_class: str
    parameters: list[methods.ParameterRow]


def odd_text(scenario: Scenario) -> str:
    """The page as Markdown, with its diagram in characters."""
    body = odd_page(scenario, drawn=False).partition("<body>")[2]
    return markdownify(body, heading_style="ATX", escape_underscores=False).strip() + "\n"


def odd_page(scenario: Scenario, *, drawn: bool = True) -> str:
    inputs = InputNames("inputs")
    record = make_record(scenario, inputs)
    setup, base = scenario.setup(scenario.reference), record.variants[scenario.reference]
    others = {label: other for label, other in record.variants.items() if other is not base}
    steps, parameters = methods.step_rows(record, base), methods.parameter_rows(record, base)
    more_steps, more_parameters = methods.added_elsewhere(record, base, list(others.values()))
    all_parameters = parameters + more_parameters
    submodels = [_submodel(scenario, record, row) for row in steps]
    standard = {name: name for name in scenario.model.life_cycle}
    departures = methods.step_changes(standard, base.steps)
    departures += [f"{s.row.name} is the modeller's own code" for s in submodels if s.own_class]

    return render_page(
        __package__,
        "odd.html",
        record=record,
        base=base,
        reference=scenario.reference,
        account=scenario.model.describe(setup),
        diagram=embed_figure(partial(_draw_order, steps), 0.6 + 0.4 * len(steps)) if drawn else "",
        departures=departures if standard else [],
        origins=methods.ORIGINS,
        submodels=submodels,
        more_submodels=[_submodel(scenario, record, row) for row in more_steps],
        shared=[row for table in setup.tables for row in _owned_by(table, all_parameters)],
        inputs=[name.removeprefix("inputs/") for name in inputs.contents],
        uncertain=[row for row in parameters if row.key in setup.draws],
        changes=others and draw_section(methods.change_section("", record, base, others)),
        tabled=lambda rows: draw_section(methods.parameter_section("", rows)),
        sources=sorted({row.source for row in all_parameters if row.source and not row.is_changed}),
    )


def _submodel(scenario: Scenario, record: Record, row: methods.StepRow) -> Submodel:
    """As the reference has it, or else the first variant that does."""
    labels = [scenario.reference, *record.variants]
    label = next(each for each in labels if record.variants[each].steps.get(row.name) == row.use)
    step = scenario.setup(label).steps[row.name]
    parameters = _owned_by(row.name, methods.parameter_rows(record, record.variants[label]))
    own_class = "" if is_shipped(step) else type(step).__name__
    return Submodel(row, own_class, parameters)


def _owned_by(table: str, rows: list[methods.ParameterRow]) -> list[methods.ParameterRow]:
    return [row for row in rows if row.key.startswith(f"{table}.")]


def _draw_order(steps: list[methods.StepRow], figure: Figure) -> None:
    axes = figure.subplots()
    axes.set(xlim=(-1, 1), ylim=(len(steps) - 0.4, -0.6))
    axes.set_axis_off()
    box = {"boxstyle": "round,pad=0.3", "facecolor": "#eef6fb", "edgecolor": COLOURS[0]}
    arrow = {"arrowstyle": "->", "color": "#555555", "shrinkA": 0, "shrinkB": 0}
    for row, step in enumerate(steps):
        when = "" if step.when == "every year" else f" ({step.when})"
        axes.text(0, row, f"{row + 1}. {step.title}{when}", ha="center", va="center", bbox=box)
        if row:
            axes.annotate("", (0, row - 0.29), (0, row - 0.71), arrowprops=arrow)
    if steps:
        last = len(steps) - 1
        axes.plot(
            [0, 0, 0.62, 0.62, 0],
            [last, last + 0.5, last + 0.5, -0.55, -0.55],
            color="#555555",
            linewidth=1,
        )
        axes.annotate("", (0, -0.29), (0, -0.55), arrowprops=arrow)
        axes.text(0.65, last / 2, "census, then\nthe next year", va="center")
