"""The sections of a run's report, in reading order."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from .._core.outputs import Analysis
from .._decision.report.decisive import Decisive
from .._report.page import Report, Section, command_line
from .._run.closing_sections import closing_sections
from .._run.record import Record
from .._run.report import methods
from .._run.report.view import SummaryView
from .._run.results.results import Results


def run_report(results: Results, analyses: Sequence[Analysis], answer: Analysis) -> Report:
    from .._run.report import sections  # matplotlib is slow to import

    view, record = SummaryView(results), results.record
    about = f"{_size(record)}. {record.about_model.rule}"
    if view.has_spread:
        about += " A replicate is one run of the model; replicates differ by chance."
    warnings = list(record.cautions)
    if len(view.labels) < len(record.variants):
        warnings.append(
            f"The charts and tables show the first {len(view.labels)} variants. All are in "
            "summary.csv."
        )
    unchanging = ", ".join(sections.unchanging(view))
    command = command_line("run", "scenario.toml", flags={"plugin": record.plugins, "out": "again"})
    general = [sections.overview(view), *sections.column_sections(view)]
    if plans := [v.plan for v in record.variants.values() if v.plan.aims or v.plan.costs]:
        judged = {record.columns[a.column].section for p in plans for a in p.aims.values()}
        general = [part if part.title in judged else _folded(part) for part in general]
    decisive = [found for found in analyses if isinstance(found, Decisive)]
    others = [found for found in analyses if not isinstance(found, Decisive)]
    parts = [
        *(found for found in decisive if not found.findings),
        *_in_reading_order(view, others, general),
        Section(
            "", "", notes=[unchanging and f"Not drawn, because they never changed: {unchanging}."]
        ),
        *_set_up(record, results.reference, view.labels),
        *closing_sections(record, command, folds_inputs=True),
    ]
    return Report(record.name, parts, record.description, [about], warnings, answer=answer)


def _folded(part: Analysis) -> Section:
    return replace(Section(**vars(part)), is_folded=True)


def _in_reading_order(
    view: SummaryView, analyses: Sequence[Analysis], general: list[Analysis]
) -> list[Analysis]:
    """Findings lead and tables for look-up close. A comparison leads if it is of management."""
    has_effort = any(c.is_effort and view.varies(name) for name, c in view.columns.items())
    comparison = [found for found in analyses if found.name == "comparison"]
    others = [found for found in analyses if found.name != "comparison"]
    return [
        *(found for found in others if found.findings),
        *(comparison if has_effort else []),
        *general,
        *([] if has_effort else comparison),
        *(found for found in others if not found.findings),
    ]


def _size(record: Record) -> str:
    variants = record.variants.values()

    def counted(noun: str, numbers: set[int]) -> str:
        span = f"{min(numbers):,}" + (f" to {max(numbers):,}" if len(numbers) > 1 else "")
        return f"{span} {noun}{'' if numbers == {1} else 's'}"

    replicates = counted("replicate", {variant.replicates for variant in variants})
    runs = f"{replicates} of {counted('year', {variant.years for variant in variants})}"
    return runs if len(variants) == 1 else f"{len(variants):,} variants, each with {runs}"


def _set_up(record: Record, reference: str, labels: list[str]) -> list[Section]:
    base = record.variants[reference]
    others = {label: record.variants[label] for label in labels if label != reference}
    more_steps, more_parameters = methods.added_elsewhere(record, base, list(others.values()))
    whose = f" of {reference}" if others else ""
    order = f"Each year{whose} goes through these steps from top to bottom."
    source = record.about_model.citation
    meanings = [(name, c.label, c.description) for name, c in record.columns.items()]
    parts = [
        methods.step_section(
            "Order of the steps" if base.steps else "Set-up",
            methods.step_rows(record, base),
            f"{order if base.steps else record.about_model.details} Year 0 is the start.",
            source and f"The model builds on {source}. {methods.ORIGINS}",
        ),
        more_steps and methods.step_section("Steps that other variants add or swap", more_steps),
        others and methods.change_section("How the variants differ", record, base, others),
        methods.parameter_section(
            "Parameters",
            methods.parameter_rows(record, base),
            f"Every value{whose}. Shaded rows differ from the default.",
        ),
        more_parameters
        and methods.parameter_section(
            "Parameters that other variants add",
            more_parameters,
            "Each value is that of the first variant to have it.",
        ),
        Section(
            "",
            "What the columns of yearly.csv mean",
            shown=pd.DataFrame(meanings, columns=["Column", "Label", "Meaning"]),
            text_columns=3,
        ),
    ]
    folded = [replace(p, is_folded=True, is_minor=True) for p in parts if isinstance(p, Section)]
    return [Section("", "Methods"), *folded]
