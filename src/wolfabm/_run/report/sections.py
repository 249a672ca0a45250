"""The general sections of a report: an overview, then one for each heading that columns name."""

import pandas as pd

from ..._core.intervals import wilson
from ..._core.outputs import Analysis
from ..._core.wording import capital, percent
from ..._report.page import Section
from ..._report.render import readable
from . import charts
from .view import SummaryView

_MOST_VARIANTS_IN_FULL = 10


def overview(view: SummaryView) -> Analysis:
    if len(view.labels) == 1:
        return _one_variant(view)
    header = [view.columns[metric].label for metric in view.headline]
    rows = [
        [
            _with_note(view, label),
            *(_with_range(view, label, metric) for metric in view.headline),
        ]
        for label in view.labels
    ]
    table = pd.DataFrame(rows, columns=["Variant", *header])
    is_crowded = len(view.labels) > _MOST_VARIANTS_IN_FULL
    drawn = [charts.last_year_intervals(view, view.leading[:2] if is_crowded else view.headline)]
    text = f"Each variant in {view.last_year}."
    if view.has_spread:
        drawn.append(charts.small_multiples(view, view.leading[0]))
        text = f"The mean in {view.last_year}, over the range that holds 95% of the replicates."
    return Analysis("overview", "Variants side by side", [text], shown=table, charts=drawn)


def column_sections(view: SummaryView) -> list[Analysis]:
    """A heading is left out if none of its columns has anything to show."""
    sections = []
    for title in dict.fromkeys(column.section for column in view.columns.values()):
        section = _section(view, title)
        if section.charts or section.shown is not None:
            sections.append(section)
        elif section.paragraphs:
            sections.append(Section(title, title, section.paragraphs, is_folded=True))
    return sections


def unchanging(view: SummaryView) -> list[str]:
    """The measures that have no chart because they never moved."""
    return [
        f"{column.label} ({readable(view.constant_value(name))})"
        for name, column in view.columns.items()
        if column.style == "line" and not view.varies(name)
    ]


def _one_variant(view: SummaryView) -> Analysis:
    (label,) = view.labels
    rows = [
        [
            view.columns[metric].label,
            readable(view.series(label, metric)["mean"].iloc[0]),
            _with_range(view, label, metric),
            view.last(label, metric)["se"],
        ]
        for metric in view.headline
    ]
    header = ["Measure", "At the start", capital(view.last_year), "Standard error of the mean"]
    table = pd.DataFrame(rows, columns=header)
    if not view.has_spread:
        return Analysis("overview", "At a glance", shown=table[header[:3]])
    text = "Means over the replicates, and below each the range that holds 95% of them."
    return Analysis("overview", "At a glance", [text], shown=table)


def _section(view: SummaryView, title: str) -> Analysis:
    def styled(style: str) -> list[str]:
        return [name for name, c in view.columns.items() if (c.section, c.style) == (title, style)]

    parts, risks = styled("stack"), styled("risk")
    lines = [name for name in styled("line") if view.varies(name)]
    present = [name for name in parts if view.varies(name) or view.constant_value(name) > 0]
    drawn = [charts.trajectories(view, lines)] if lines else []
    paragraphs = [_definitions(view, lines + present + risks)] if lines or present or risks else []
    if present:
        drawn.append(charts.breakdown(view, present))
    elif parts:
        paragraphs.append("It never happened in this run.")
    if changing := [name for name in risks if view.varies(name)]:
        drawn.append(charts.trajectories(view, changing, as_chance=True))
    table = None
    if risks:
        paragraphs.append(
            f"The table gives the share of replicates in {view.last_year}, with its 95% confidence "
            "interval (Wilson). More replicates narrow the interval."
            if view.has_spread
            else f"The table gives the state in {view.last_year}."
        )
        rows = [
            [label, *(_risk(view.last(label, name), view.has_spread) for name in risks)]
            for label in view.labels
        ]
        table = pd.DataFrame(rows, columns=["Variant", *(view.columns[n].label for n in risks)])
    return Analysis(title, title, paragraphs, shown=table, charts=drawn)


def _definitions(view: SummaryView, names: list[str]) -> str:
    columns = [view.columns[name] for name in names]
    return " ".join(
        f"{column.label}: {_in_mid_sentence(column.description).rstrip('.')}."
        for column in columns
        if column.description
    )


def _in_mid_sentence(text: str) -> str:
    return text[0].lower() + text[1:] if text[1:2].islower() else text


def _with_note(view: SummaryView, label: str) -> str:
    """The label, over its description where that first appears."""
    notes = [view.record.variants[other].description for other in view.labels]
    position = view.labels.index(label)
    return (
        f"{label}\n{notes[position]}".strip() if notes[position] not in notes[:position] else label
    )


def _with_range(view: SummaryView, label: str, metric: str) -> str:
    last = view.last(label, metric)
    mean, lower, upper = (readable(last[name]) for name in ("mean", "lower", "upper"))
    notes = ["" if lower == upper else f"{lower} to {upper}", view.lacking(label, metric)]
    return f"{mean}\n{', '.join(filter(None, notes))}".strip()


def _risk(last: pd.Series, has_spread: bool) -> str:
    share, count = last["mean"], last["n"]
    if not count or not 0 <= share <= 1:
        return readable(share)
    if not has_spread:
        return "yes" if share else "no"
    low, high = wilson(share, count)
    return "{} ({} to {})".format(*(percent(each, fine=True) for each in (share, low, high)))
