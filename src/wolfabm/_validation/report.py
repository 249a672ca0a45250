"""A validation's table, and the report that the page, the terminal and the manual all show."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from math import isnan

import pandas as pd

from .._core.outputs import Chart
from .._report.page import Report, Section
from . import plots
from .checks import Judged, JudgedRow, Options
from .targets import ERRORS_TO_DISAGREE, ERRORS_TO_SHOW, Figure, Verdict

_HEADER = ("result", "published", "ours", "tolerance", "verdict")
_COLUMNS = (
    *("model", "section", "source", "result", "published", "ours", "standard_error"),
    *("held_to", "tolerance", "verdict", "reason"),
)
_MARKS = {
    Verdict.AGREES: "",
    Verdict.KNOWN: "shaded",
    Verdict.OWN: "shaded",
    Verdict.DISAGREES: "alert",
}
_RULES = (
    f"A number agrees if ours is within {ERRORS_TO_DISAGREE} standard errors of it, plus half of "
    "its last printed digit. The standard error combines ours with the source's. Where a source "
    "gives only its number of runs, they are taken to vary as much as ours. Results without chance "
    "have the rounding alone.",
    "A claim in words is read as a figure above or below a bound. It agrees if ours is on that "
    f"side by {ERRORS_TO_SHOW} standard errors, which its tolerance shows. It disagrees if ours is "
    f"{ERRORS_TO_DISAGREE} standard errors on the other side, and is undecided in between.",
    "A known difference is a published result that a correct model does not give. It is held to "
    "the value in front of its tolerance, and disagrees if it misses that.",
    "A row marked 'own figure only' is held to a run or a calculation of our own, because the "
    "source prints no number or one that we do not get. It shows that our result has not moved, "
    "and is no agreement with the source.",
    "Costly rows use a subsample, which widens their tolerance. Seeds are fixed, so the results do "
    "not depend on the number of cores.",
)


def validation_table(parts: Sequence[Judged]) -> pd.DataFrame:
    rows = [
        (part.model, part.section.title, part.section.source, *_record(row))
        for part in parts
        for row in part.rows
    ]
    return pd.DataFrame(rows, columns=_COLUMNS)


def validation_report(parts: Sequence[Judged], options: Options) -> Report:
    """The summary and the rules, and then a section for each part."""
    rules = Section("", "How a row is judged", _RULES)
    sections = [_summary(parts, options), rules, *map(_section, parts)]
    return Report("The published results against ours", sections)


def count(parts: Sequence[Judged], model: str | None = None) -> Counter[Verdict]:
    return Counter(row.verdict for p in parts if model in (None, p.model) for row in p.rows)


def _record(row: JudgedRow) -> tuple[object, ...]:
    check, ours = row.check, row.ours
    published, target = (
        given.value if isinstance(given, Figure) and not given.or_more else given.text
        for given in (check.published, row.target)
    )
    return (
        *(check.what, None if check.published.own else published),
        *((ours.value, ours.se) if ours else (None, None)),
        *(target, row.target.tolerance(ours) if ours else None),
        *(row.verdict.lower(), check.known.reason if check.known else None),
    )


def _summary(parts: Sequence[Judged], options: Options) -> Section:
    models = dict.fromkeys(part.model for part in parts)
    tally = [[model, *(count(parts, model)[verdict] for verdict in Verdict)] for model in models]
    gaps = _gaps(parts)
    caption = (
        "A point for each published number. Those in the band are within their tolerance; those "
        "past 3 are drawn at 3."
    )
    return Section(
        "",
        "Summary",
        findings=[_conclusion(count(parts))],
        warnings=list(_cautions(parts, options)),
        shown=pd.DataFrame(tally, columns=["model", *(verdict.lower() for verdict in Verdict)]),
        charts=[Chart(caption, partial(plots.gaps, gaps), 1.2 + 0.45 * len(gaps))] if gaps else [],
    )


def _conclusion(counts: Counter[Verdict]) -> str:
    tally = ", ".join(f"{verdict.lower()}: {counts[verdict]}" for verdict in Verdict)
    failed, judged = counts[Verdict.DISAGREES], counts.total() - counts[Verdict.SKIPPED]
    if failed:
        return f"Failed: {failed} of {judged} results disagree ({tally})."
    opening = f"Passed: none of {judged} results disagrees" if judged else "Nothing was checked"
    return f"{opening} ({tally})."


def _cautions(parts: Sequence[Judged], options: Options) -> Iterator[str]:
    if options.changes:
        changed = ", ".join(f"{key} = {value}" for key, value in options.changes.items())
        yield f"The wolf simulation was changed for this run: {changed}."
    skipped = [row.check for part in parts for row in part.rows if row.ours is None]
    if files := {file.name for check in skipped for run in check.runs for file in run.needs}:
        yield f"The skipped rows need --data, a folder with {', '.join(sorted(files))}."


def _gaps(parts: Sequence[Judged]) -> dict[str, list[tuple[float, Verdict]]]:
    gaps: dict[str, list[tuple[float, Verdict]]] = {}
    for part in parts:
        for row in part.rows:
            published = row.check.published
            if row.ours and isinstance(published, Figure) and not published.own:
                gap = published.gap(row.ours) / max(published.tolerance(row.ours), 1e-12)
                gaps.setdefault(part.model, []).extend([] if isnan(gap) else [(gap, row.verdict)])
    return gaps


def _section(part: Judged) -> Section:
    section, charts = part.section, []
    if (plot := section.plot) and (results := part.results(plot.runs)):
        charts.append(Chart(plot.caption, lambda figure: plot.draw(figure, *results)))
    causes: dict[str, list[str]] = {}
    for check in section.checks:
        if check.known:
            causes.setdefault(check.known.reason, []).append(check.what)
    cells = [[row.check.what, *row.cells(), str(row.verdict)] for row in part.rows]
    return Section(
        "",
        section.title,
        [f"Source: {section.source.rstrip('.')}. {section.method}"],
        charts=charts,
        shown=pd.DataFrame(cells, columns=_HEADER),
        text_columns=1,
        marks=[_MARKS.get(row.verdict, "faint") for row in part.rows],
        notes=[f"Differs from the source ({'; '.join(v)}). {k}" for k, v in causes.items()],
    )
