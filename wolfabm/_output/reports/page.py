"""Puts the report together."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from ..._core.outputs import Analysis
from ..._core.setup import describe_failure
from ..._errors import StepError
from ..page.figures import embed_figure
from ..page.render import render_page
from ..results.results import Results
from . import methods, sections
from .view import SummaryView

_MOST_TABLE_ROWS = 100


def report_page(results: Results, analyses: Sequence[Analysis]) -> str:
    view, record = SummaryView(results), results._record
    base = record.variants[results.reference]
    others = {label: record.variants[label] for label in view.labels if label != results.reference}
    more_steps, more_parameters = methods.added_elsewhere(record, base, list(others.values()))
    return render_page(
        __package__,
        "report.html",
        record=record,
        reference=results.reference,
        size=_size(results),
        has_spread=view.has_spread,
        shown_variants=len(view.labels),
        sections=[_rendered(part) for part in _in_reading_order(view, analyses)],
        unchanging=sections.unchanging(view),
        steps=methods.step_rows(record, base),
        more_steps=more_steps,
        parameters=methods.parameter_rows(record, base),
        more_parameters=more_parameters,
        changes={label: methods.changes(record, base, other) for label, other in others.items()},
    )


def _in_reading_order(view: SummaryView, analyses: Sequence[Analysis]) -> list[Analysis]:
    """Findings lead and tables for look-up close. A comparison leads if it is of management."""
    has_effort = any(c.is_effort and view.varies(name) for name, c in view.columns.items())
    comparison = [found for found in analyses if found.name == "comparison"]
    others = [found for found in analyses if found.name != "comparison"]
    overview = sections.overview(view)
    return [
        *(found for found in others if found.findings),
        *([*comparison, overview] if has_effort else [overview]),
        *sections.column_sections(view),
        *([] if has_effort else comparison),
        *(found for found in others if not found.findings),
    ]


def _size(results: Results) -> str:
    variants = results._record.variants.values()

    def counted(noun: str, numbers: set[int]) -> str:
        span = f"{min(numbers):,}" + (f" to {max(numbers):,}" if len(numbers) > 1 else "")
        return f"{span} {noun}{'' if numbers == {1} else 's'}"

    replicates = counted("replicate", {variant.replicates for variant in variants})
    runs = f"{replicates} of {counted('year', {variant.years for variant in variants})}"
    return runs if len(variants) == 1 else f"{len(variants):,} variants, each with {runs}"


def _rendered(analysis: Analysis) -> dict[str, Any]:
    table = analysis.table if analysis.shown is None else analysis.shown
    try:
        figures = [(embed_figure(c.draw, c.height), c.caption) for c in analysis.charts]
    except Exception as error:
        raise StepError(
            f"The results are complete, but a chart of '{analysis.title}' failed: "
            f"{describe_failure(error)}"
        ) from error
    return {"analysis": analysis, "figures": figures, "table": _table(table)}


def _table(table: pd.DataFrame | None) -> dict[str, Any] | None:
    if table is None or table.empty:
        return None
    shown = table.head(_MOST_TABLE_ROWS)
    text_columns = 0
    while text_columns < shown.shape[1] and _is_text(shown.iloc[:, text_columns]):
        text_columns += 1
    return {
        "header": [str(name) for name in shown.columns],
        "rows": list(shown.itertuples(index=False, name=None)),
        "text_columns": max(text_columns, 1),
        "left_out": len(table) - len(shown),
    }


def _is_text(column: pd.Series) -> bool:
    return any(isinstance(cell, str) and cell[:1].isalpha() for cell in column)
