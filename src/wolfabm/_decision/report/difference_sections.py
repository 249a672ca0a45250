"""The report's sections with the figures behind the answer: each variant against a reference."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from ..._core.outputs import Analysis
from ..._core.wording import percent
from ..._report.page import Section
from ..._run.results.comparison import Comparison
from .answer import Answer
from .difference_charts import difference_chart, effort_chart
from .differences import Differences, interval, joined, mid_sentence, over_pairs, signed
from .falls import RULE
from .groups import MOST_STRATEGIES, Group, Grouped, marked
from .words import plain

_FEW_PAIRS = 10


def comparison_sections(answer: Answer) -> list[Analysis]:
    """One section, or with several settings an overview and then a section for each."""
    comparison = Comparison(answer.decision.results)
    table = comparison.table()
    grouped = Grouped(comparison, table, answer)
    sections = [_setting_section(grouped, group) for group in grouped.groups]
    first = sections.pop() if grouped.settings == 1 else _overview(grouped)
    sections = [Section(**vars(section), is_folded=True) for section in sections]
    first = replace(
        first,
        name="comparison",
        title=f"Comparison with {plain(grouped.groups[0].reference_name)}",
        paragraphs=[_method(grouped), *_cautions(grouped), *first.paragraphs],
        table=table,
        charts=[*([effort_chart(grouped)] if grouped.has_effort else []), *first.charts],
    )
    return [first, *sections]


def _setting_section(grouped: Grouped, group: Group) -> Analysis:
    kept = "best estimates" if grouped.improvement else "largest differences"
    note = (
        f"This section covers the {MOST_STRATEGIES} variants with the {kept}, and leaves out "
        f"{len(group.hidden):,}. Picking the extremes flatters them: check them with another seed."
    )
    return Analysis(
        name="comparison",
        title=f"With {plain(group.setting)}",
        findings=Differences(grouped, group).paragraphs(),
        paragraphs=[] if group.hidden.empty else [note],
        shown=_setting_table(grouped, group),
        charts=[difference_chart(grouped, group)],
    )


def _setting_table(grouped: Grouped, group: Group) -> pd.DataFrame:
    rows = group.of(grouped.goal)
    columns: list[tuple[str, list[Any]]] = [("Variant", [marked(row) for row in rows])]
    if not group.has_one_year:
        columns.append(("Year", [grouped.when(row.year).removeprefix("year ") for row in rows]))
    for measure in grouped.measures:
        cells = [_difference(row) for row in group.of(measure)]
        columns.append((grouped.columns[measure].label, cells))
    if grouped.improvement and grouped.has_intervals:
        chances = [percent(row.chance_better) if _counts(row) else None for row in rows]
        columns.append(("Beats the reference", chances))
    if grouped.has_effort:
        columns.append(("Animals handled", [row.handled for row in rows]))
        if any(row.extra_handled != row.handled for row in rows):
            columns.append(("Extra animals", [row.extra_handled for row in rows]))
        if any(row.screened > 0 for row in rows):
            columns.append(("Screened", [row.screened for row in rows]))
        effects = [
            _with_interval(r.per_animal, r.per_animal_lower, r.per_animal_upper)
            if _counts(r)
            else None
            for r in rows
        ]
        columns.append(("Effect per extra animal", effects))
    header, cells_by_column = zip(*columns, strict=True)
    return pd.DataFrame(zip(*cells_by_column, strict=True), columns=header)


def _counts(row: Any) -> bool:
    return bool(row.pairs) and not row.collapses


def _difference(row: Any) -> str | None:
    text = _with_interval(row.difference, row.lower, row.upper)
    return f"{text} ({over_pairs(row)})" if text and row.left_out else text


def _with_interval(value: float, lower: float, upper: float) -> str | None:
    if pd.isna(value):
        return None
    if pd.isna(lower):
        return signed(value, 0)
    star = "*" if lower > 0 or upper < 0 else ""
    return f"{signed(value, (upper - lower) / 2)}{star}\n{interval(lower, upper)}"


def _overview(grouped: Grouped) -> Analysis:
    counts = _settings_by_outcome(grouped)
    goal, reference = mid_sentence(grouped, grouped.goal), grouped.groups[0].reference_name
    clearly = "clearly " if grouped.has_intervals else ""
    finding = (
        f"The run has {grouped.settings:,} settings, and each strategy is compared with "
        f"{reference} in its own setting."
    )
    if "Collapses" in counts:
        losing = counts.loc[counts["Collapses"] > 0, "Collapses"]
        named = joined([f"{name} (in {count:,})" for name, count in losing.items()])
        finding += f" In some or all of them a collapse rules out {named}."
    if lost := grouped.rows.loc[grouped.rows["reference_collapses"], "reference"].nunique():
        finding += f" A collapse rules out {reference} itself in {lost:,} of the settings."
    if grouped.improvement:
        always = counts.index[counts["Better"] == grouped.settings].tolist()
        verb = "are" if len(always) > 1 else "is"
        named = joined(always or ["No strategy"])
        safely = ", without a collapse," * ("Collapses" in counts)
        finding += f" {named} {verb} {clearly}better than {reference} on {goal}{safely}"
        finding += " in every setting."
        finding += " That leaves the aims aside." * bool(grouped.rows["standing"].any())
    note = f"The table counts the settings in which {goal} {clearly}differs."
    if grouped.settings > len(grouped.groups):
        note += f" Only the first {len(grouped.groups)} settings are drawn and described."
    shown = counts.rename_axis(index="Strategy", columns=None).reset_index()
    return Analysis("comparison", "", findings=[finding], paragraphs=[note], shown=shown)


def _settings_by_outcome(grouped: Grouped) -> pd.DataFrame:
    rows = grouped.rows[(grouped.rows["metric"] == grouped.goal) & grouped.rows["same_setting"]]
    words = {-1: ("Better", "Worse"), 0: ("Lower", "Higher"), 1: ("Worse", "Better")}
    lower, higher = words[grouped.improvement]
    low, high = ("lower", "upper") if grouped.has_intervals else ("difference", "difference")
    outcomes = pd.DataFrame({lower: rows[high] < 0, higher: rows[low] > 0}).sort_index(axis=1)
    if rows["collapses"].any():
        outcomes = outcomes.mask(rows["collapses"], False, axis=0)
        outcomes["Collapses"] = rows["collapses"]
    outcomes["Not separated"] = ~outcomes.any(axis=1)
    return outcomes.groupby(rows["strategy"], sort=False).sum()


def _method(grouped: Grouped) -> str:
    years = grouped.rows["year"].unique()
    when = grouped.when(years[0]) if len(years) == 1 else "the last year that both have"
    goal = mid_sentence(grouped, grouped.goal)
    text = f"Each figure is a variant minus its reference in {when}."
    if grouped.has_intervals:
        text += (
            " It is an average over pairs of replicates with the same number, and under it is its "
            "95% interval. * marks a clear difference, whose interval leaves out 0. Where there "
            "is no real difference, one interval in twenty still does."
        )
    if grouped.has_intervals and grouped.improvement:
        text += (
            f" “Beats the reference” is the share of pairs in which {goal} ends up better: "
            "the chance of winning in a single future."
        )
    if grouped.has_effort:
        text += (
            " Animals handled are summed over the years. The effect per extra animal is the change "
            f"in {goal}, divided by those handled beyond the reference's."
        )
    if grouped.rows[["collapses", "reference_collapses"]].any(axis=None):
        text += f" {RULE}"
    return text


def _cautions(grouped: Grouped) -> Iterator[str]:
    variants = grouped.comparison.record.variants.values()
    replicates = {variant.replicates for variant in variants}
    if grouped.settings == 1 and grouped.rows["reference_collapses"].any():
        yield "A collapse rules out the reference, so it is no standard of success."
    if min(replicates) == 1:
        yield (
            "One replicate gives no interval. Unless the model is deterministic, a difference may "
            "be chance alone: run more, with --replicates."
        )
    elif min(replicates) < _FEW_PAIRS:
        yield f"With only {min(replicates)} replicates, the intervals are themselves rough."
    if len(replicates) > 1:
        yield "The variants differ in replicates. A comparison uses as many as both of them have."
    if len({variant.years for variant in variants}) > 1:
        yield "The variants differ in years. A comparison ends with the shorter of the two."
    if len({variant.seed for variant in variants}) > 1:
        yield (
            "The variants differ in seed. Those that do share no history, so their intervals are "
            "valid but gain nothing from pairing."
        )
