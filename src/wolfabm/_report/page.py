"""The one report: a title, and sections of findings, paragraphs, a table and charts."""

import shlex
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import partial
from importlib import import_module
from itertools import islice
from typing import Any

import pandas as pd

from .._core.failures import describe_failure
from .._core.outputs import Analysis, Chart
from .._errors import StepError
from .render import readable, render_page

_MOST_ROWS_OF_AN_ANALYSIS = 100


@dataclass(frozen=True)
class Section(Analysis):
    """An `Analysis` with the further parts that our own studies use. Its title may be empty."""

    warnings: Sequence[str] = ()
    #: A list after the paragraphs, and small print at the end.
    points: Sequence[str] = ()
    notes: Sequence[str] = ()
    #: One for each row of the table: "", "shaded", "chosen", "alert" or "faint".
    marks: Sequence[str] = ()
    #: How many columns are aligned as text; by default the leading ones that hold words.
    text_columns: int | None = None
    command: str = ""
    #: A minor section belongs to the one before, and is not in the table of contents.
    is_minor: bool = False
    is_folded: bool = False


@dataclass(frozen=True)
class Report:
    title: str
    sections: Sequence[Analysis]
    lead: str = ""
    paragraphs: Sequence[str] = ()
    warnings: Sequence[str] = ()
    #: Repeats the study, when run in its folder.
    command: str = ""
    #: Stands before all else, with no heading.
    answer: Analysis | None = None
    #: Whether the account of the input files is folded away.
    folds_inputs: bool = False


def command_line(*words: str, flags: Mapping[str, Any]) -> str:
    """A `wolfabm` command. A flag is repeated for each value of a list, and left out for None."""
    line = ["wolfabm", *words]
    for name, given in flags.items():
        for value in given if isinstance(given, list) else [given] * (given is not None):
            line += [f"--{name.replace('_', '-')}", str(value)]
    return shlex.join(line)


def draw_report(
    report: Report, call_all: Callable[[Any], Iterable[Any]] | None = None
) -> dict[str, Any]:
    """The report as plain data. `call_all` can draw its charts side by side."""
    charts = [partial(_figure, part.title, c) for part in report.sections for c in part.charts]
    if charts:
        import_module(".figures", __package__)  # Once, for all the processes.
    figures = iter(call_all(charts) if call_all else [draw() for draw in charts])
    sections = [
        draw_section(part) | {"figures": list(islice(figures, len(part.charts)))}
        for part in report.sections
    ]
    opening = {name: getattr(report, name) for name in ("title", "lead", "paragraphs", "warnings")}
    return opening | {"sections": sections, "answer": report.answer and draw_section(report.answer)}


def report_html(drawn: dict[str, Any], template: str = "report.html") -> str:
    return render_page(__package__, template, **drawn)


def _table(
    table: pd.DataFrame, marks: Sequence[str] = (), text_columns: int | None = None
) -> dict[str, Any]:
    has_words = [
        any(isinstance(cell, str) and cell[:1].isalpha() for cell in cells)
        for _, cells in table.items()
    ]
    return {
        "header": [str(name) for name in table.columns],
        "rows": [list(map(readable, row)) for row in table.itertuples(index=False, name=None)],
        "marks": list(marks) or [""] * len(table),
        "text_columns": text_columns or max([*has_words, False].index(False), 1),
    }


def draw_section(given: Analysis) -> dict[str, Any]:
    section = Section(**{part.name: getattr(given, part.name) for part in fields(given)})
    table = section.table if section.shown is None else section.shown
    notes = list(section.notes)
    if table is not None and not (isinstance(given, Section) and section.shown is not None):
        left_out, table = len(table) - _MOST_ROWS_OF_AN_ANALYSIS, table[:_MOST_ROWS_OF_AN_ANALYSIS]
        notes += [f"{left_out:,} more rows are not shown."] * (left_out > 0)
    if section.table is not None:
        notes.append(f"The full table is {section.name}.csv in the result folder.")
    texts = ("findings", "warnings", "paragraphs", "points")
    has_table = table is not None and not table.empty
    return {
        **{name: getattr(section, name) for name in ("title", "command", "is_minor", "is_folded")},
        **{name: [str(text) for text in getattr(section, name) if text] for name in texts},
        "table": _table(table, section.marks, section.text_columns) if has_table else None,
        "figures": [],
        "notes": [text for text in notes if text],
    }


def _figure(title: str, chart: Chart) -> list[str]:
    from .figures import embed_figure  # matplotlib is slow to import

    try:
        return [embed_figure(chart.draw, chart.height), chart.caption]
    except Exception as error:
        raise StepError(
            f"The results are complete, but a chart of '{title}' failed: {describe_failure(error)}"
        ) from error
