"""The one page to forward, and the sections with which a report opens."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ..._core.outputs import Analysis
from ..._core.wording import capital
from ..._report.page import Report, Section, draw_report, draw_section
from ..._run.workers.evaluator import call_side_by_side
from ..ranking import Strategy
from .answer import Answer
from .assumptions import assumptions, left_out
from .cost_chart import cost_chart, unbeaten
from .decisive import Decisive
from .falls import RULE
from .outlook import outlook_chart, shown_columns
from .robustness import robustness_table
from .words import VERDICTS, chance_range, clipped, of_futures, plain, rounded, when

_MOST_ROWS, _MOST_AIMS, _MOST_CAUTIONS, _MOST_ROWS_IN_A_REPORT = 5, 4, 3, 40
_LETTERS_A_LINE_AT_ONE_POINT = 960  # in a wide typeface
_OTHER_LINES = 17  # headings, margins and the caption
_POINTS_BESIDE_THE_CHART = 610


def draw_brief(answer: Answer) -> dict[str, Any]:
    """The brief as plain data."""
    return draw_with_brief(Report("", []), answer)[1]


def draw_with_brief(
    report: Report, answer: Answer, jobs: int | None = 1
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Both pages as plain data. Their charts are drawn in one batch, to keep all `jobs` busy."""
    outlook = Section("", "The brief", charts=[outlook_chart(answer, _few(answer))])
    drawn = draw_report(
        replace(report, sections=[*report.sections, outlook]), partial(call_side_by_side, jobs=jobs)
    )
    (figure,) = drawn["sections"].pop()["figures"]
    return drawn, _brief(answer, figure)


def _brief(answer: Answer, figure: list[str]) -> dict[str, Any]:
    """Every text has a bound, so that it fits a page."""
    record, shown = answer.decision.record, _few(answer)
    aims = answer.aims()
    if len(aims) > _MOST_AIMS:
        aims[_MOST_AIMS - 1 :] = [f"{len(aims) - _MOST_AIMS + 1} more, which the report gives."]
    cautions = [*answer.cautions(), *record.cautions]
    if len(cautions) > _MOST_CAUTIONS:
        more = f"The report has {len(cautions) - _MOST_CAUTIONS + 1} more warnings."
        cautions[_MOST_CAUTIONS - 1 :] = [more]
    table = draw_section(_options(answer, shown, _MOST_AIMS))
    page = {
        "title": clipped(capital(plain(record.name)), 60),
        "lead": clipped(record.description, 220),
        "question": clipped(answer.question(), 240),
        "aims": [clipped(text, 170) for text in aims],
        "answer": [clipped(text, 380) for text in answer.sentences()],
        "tone": answer.tone,
        "cautions": [clipped(text, 300) for text in cautions],
        "table": table["table"],
        "notes": table["notes"],
        "assumptions": assumptions(answer),
        "left_out": clipped(left_out(answer), 560),
    }
    return page | {"figure": figure, "points": _type_size(page)}


def opening(answer: Answer) -> Section:
    """The brief's question and answer, for the top of a report."""
    return Decisive(
        "answer",
        "The answer",
        findings=[" ".join(answer.sentences())],
        warnings=answer.cautions(),
        paragraphs=[f"The question: {answer.question()}"] if answer.decision.aims else [],
        points=answer.aims(),
    )


def details(answer: Answer, name: str = "aims") -> list[Analysis]:
    """For a run with aims or prices. The table of aims is stored under `name`."""
    decision = answer.decision
    shown = _options(answer, answer.ranked[:_MOST_ROWS_IN_A_REPORT], len(decision.aims), full=True)
    is_ranked = answer.leaders and not answer.is_single
    parts: list[Analysis] = [
        replace(
            shown,
            name=name,
            title="The options, ranked" if is_ranked else "The options",
            table=decision.aims_table() if decision.aims else None,
            charts=[chart] if (chart := cost_chart(answer)) else [],
        )
    ]
    if len(decision.settings) > 1 and decision.objective:
        table = robustness_table(answer)
        parts.append(Decisive("", "Does the choice hold?", shown=table, text_columns=3))
    limits = [left_out(answer)]
    parts.append(Decisive("", "Main assumptions", points=assumptions(answer), notes=limits))
    return parts


def _few(answer: Answer) -> list[Strategy]:
    """The best, the reference and one that collapses, in their order."""
    ranked = answer.ranked
    wanted = [answer.subject, *filter(answer.decision.is_reference, ranked)]
    wanted += [*answer.leaders[:2], *[each for each in ranked if each.collapses][:1], *ranked]
    names = list(dict.fromkeys(each.name for each in wanted))[:_MOST_ROWS]
    return [each for each in ranked if each.name in names]


def _options(
    answer: Answer, strategies: Sequence[Strategy], most_aims: int, *, full: bool = False
) -> Decisive:
    decision, words = answer.decision, answer.words
    chances = answer.subject.chances
    # Where not all fit, an aim that is missed keeps its place.
    kept = sorted(decision.aims, key=lambda name: name in chances and chances[name].met == "yes")
    aims = [name for name in decision.aims if name in kept[:most_aims]]
    measures = shown_columns(answer)[: 2 if full or len(aims) < 3 else 1]
    has_effort = any(decision.handled(option).any() for option in decision.options.values())
    has_effort &= full or not decision.cost_column
    fronts = [unbeaten(answer, own) for own in decision.settings.values() if decision.cost_column]
    rows = []
    for strategy in strategies:
        option, own = strategy.weakest, strategy.chances
        about = option.variant.description or answer.action(strategy)
        row = [
            f"{answer.marked(strategy)}\n{clipped(capital(about), 400 if full else 100)}".strip()
        ]
        for chance in map(own.get, aims):
            figure = chance and chance_range(chance).replace("–", "–\N{WORD JOINER}")
            verdict = chance and f"{capital(VERDICTS[chance.met])}: {figure}"
            row.append(f"{verdict}\n{of_futures(chance.held)}" if chance else "–")
        for column in measures:
            values = option.futures("end", column)
            mean = np.nanmean(values) if np.isfinite(values).any() else np.nan
            row.append(f"{words.amount(column, mean)}\n{words.spread(column, values)}")
        totals = [decision.handled] * has_effort + [decision.cost] * bool(decision.cost_column)
        for values in map(strategy.highest, totals):
            row.append(f"{rounded(values.mean())}\n{words.spread('', values)}")
        if full and any(fronts) and not answer.is_single:
            count = sum(o.label in front for o in strategy.options for front in fronts)
            row.append(f"in {count} of {len(fronts)}" if fronts[1:] else "yes" if count else "no")
        rows.append([cell.strip() for cell in row])
    header = ["Option", *(f"Aim: {clipped(plain(name), 24)}" for name in aims)]
    header += [f"{clipped(words.label(name), 30)} in {when(answer.variant)}" for name in measures]
    header += ["Animals handled"] * has_effort
    if decision.cost_column:
        header.append(
            decision.record.columns[decision.cost_column].label.replace("Cost", "Total cost")
        )
    header += ["Unbeaten on effect and cost"] * (len(rows[0]) - len(header))
    marks = [
        "alert" if each.collapses else "chosen" if each in answer.leaders else ""
        for each in strategies
    ]
    table = pd.DataFrame(rows, columns=header)
    notes = [_table_note(answer, len(strategies))]
    return Decisive("", "", shown=table, marks=marks, text_columns=1, notes=notes)


def _table_note(answer: Answer, rows: int) -> str:
    note = "Figures are averages. Under each is the range of 19 in 20 futures."
    if answer.decision.aims:
        note = (
            "Each chance is a 95% interval, from the futures in which the aim held. An aim is met "
            "only if all of it is high enough. Other figures are averages, and under each is the "
            "range of 19 in 20 futures."
        )
    if any(each.collapses for each in answer.ranked):
        note += f" {RULE}"
    if len(answer.decision.settings) > 1:
        note += " Each option is shown under the assumptions least favourable to it."
    if (more := len(answer.ranked) - rows) > 0:
        note += f" {more:,} more option{'s are' if more > 1 else ' is'} not shown."
    return note


def _type_size(page: dict[str, Any]) -> float:
    """The largest, in points, at which the text leaves room for the chart."""
    texts = [page[key] for key in ("lead", "question", "left_out")]
    texts += [*page["aims"], *page["notes"], *page["assumptions"], *page["cautions"]]
    options = [row[0].partition("\n") for row in page["table"]["rows"]]

    def height(size: float) -> float:
        def lines(text: str, share: float = 1) -> int:
            return math.ceil(_width(text) * size / (share * _LETTERS_A_LINE_AT_ONE_POINT))

        answer = 1.1 * lines(" ".join(page["answer"]), 0.82)
        rows = [0.9 * lines(name, 0.26) + 0.8 * lines(about, 0.32) for name, _, about in options]
        table = sum(max(row, 2.2) + 0.4 for row in rows)
        return 1.3 * size * (sum(map(lines, texts)) + answer + table + _OTHER_LINES)

    sizes = (10.5, 10, 9.5, 9, 8.5, 8, 7.5, 7)
    return next((size for size in sizes if height(size) < _POINTS_BESIDE_THE_CHART), 6.5)


def _width(text: str) -> int:
    return len(text) + sum(character > "\u2e7f" for character in text)
