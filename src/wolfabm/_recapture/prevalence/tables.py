"""The tables of an analysis, for the terminal and the report alike."""

import textwrap
from typing import TYPE_CHECKING

import pandas as pd

from ..._report.page import Section
from ..goodness import overdispersion
from ..model import PARAMETERS
from .findings import some

if TYPE_CHECKING:
    from .analysis import Analysis

_SHOWN_HISTORIES = 20


def tabulate(
    title: str, header: list[str], rows: list[list[str]], note: str, text_columns: int = 1
) -> Section:
    shown = pd.DataFrame(rows, columns=header, dtype=object)
    return Section("", title, shown=shown, notes=[note.strip()], text_columns=text_columns)


def number(value: float, digits: int = 3) -> str:
    return "-" if pd.isna(value) else f"{value:.{digits}f}"


def _with_limits(row: pd.Series, name: str, digits: int) -> str:
    value, lower, upper = (number(row[name + end], digits) for end in ("", "_lower", "_upper"))
    return value if lower == "-" else f"{value} ({lower} to {upper})"


def as_text(section: Section) -> str:
    assert section.shown is not None
    table = [list(section.shown.columns), *section.shown.to_numpy().tolist()]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    is_text = [at < (section.text_columns or 1) or h == "note" for at, h in enumerate(table[0])]
    lines = [
        "  ".join(
            cell.ljust(width) if left else cell.rjust(width)
            for cell, width, left in zip(row, widths, is_text, strict=True)
        ).rstrip()
        for row in table
    ]
    note = textwrap.wrap(" ".join([*section.warnings, *section.notes]), 96)
    return "\n  ".join([section.title, *lines, *note])


def sections(analysis: "Analysis") -> list[Section]:
    unclassed = [_unclassed] if len(analysis.unclassed) else []
    return [part(analysis) for part in (_prevalence, _models, _estimates, *unclassed, _goodness)]


def _basis(analysis: "Analysis") -> str:
    count = (analysis.models["weight"] > 0).sum()
    return f"averaged over {count} models" if count > 1 else f"from {analysis.best_model}"


def _prevalence(analysis: "Analysis") -> Section:
    digits = {"prevalence": 3, "naive": 3, "parentals": 1, "hybrids": 1, "abundance": 1}
    rows = [
        [
            row["label"],
            str(row["seen"]),
            *(
                number(row[name]) if name == "naive" else _with_limits(row, name, places)
                for name, places in digits.items()
            ),
        ]
        for _, row in analysis.prevalence.iterrows()
    ]
    note = "Add --bootstrap 1000 for intervals."
    if analysis.resamples:
        note = (
            f"95% intervals from {analysis.resamples} bootstrap resamples (seed {analysis.seed}); "
            f"{analysis.failed_refits} refits failed."
        )
        if analysis.c_hat > 1:
            note += f" They are widened for a c-hat of {analysis.c_hat:.3g}."
    if missed := analysis.histories.not_searched:
        note += f" Nobody searched on occasion {some(list(map(str, missed)))}."
    if len(analysis.unclassed):
        how = "most likely path" if analysis.states == "viterbi" else "posterior probabilities"
        note += f" Unclassed animals count by their {how}."
    if analysis.prevalence["abundance"].isna().any():
        note += " There is no abundance where detection is unknown or zero."
    title = f"Prevalence of hybrids, {_basis(analysis)}"
    return tabulate(title, ["occasion", "seen", *digits], rows, note)


def _models(analysis: "Analysis") -> Section:
    rows = [
        [
            row["model"],
            str(row["parameters"]),
            *(number(row[name]) for name in ("deviance", "qaicc", "delta_qaicc", "weight")),
            row["fault"] or (f"boundary: {some(row['boundary'], 1)}" if row["boundary"] else ""),
        ]
        for _, row in analysis.models.iterrows()
    ]
    criterion = "QAICc" if analysis.c_hat > 1 else "AICc"
    note = f"Models within 2 of the best {criterion} share the weight. " if len(rows) > 1 else ""
    if analysis.c_hat > 1:
        note += f"QAICc divides the deviance by c-hat, {analysis.c_hat:.3f}."
    header = ["model", "K", "deviance", criterion, "delta", "weight", "note"]
    return tabulate("Models", header, rows, note)


def _estimates(analysis: "Analysis") -> Section:
    table = analysis.estimates
    rows = [
        [row["name"], *map(number, row[["estimate", "se", "lower", "upper"]]), row["status"]]
        for _, row in table.iterrows()
    ]
    header = ["parameter", "estimate", "SE", "95% from", "to", "note"]
    meanings, histories = dict(PARAMETERS), analysis.histories
    if set(histories.intervals) != {1}:
        unit = histories.account["facts"].get("Unit of time") if histories.account else None
        lengths = some([f"{length:.3g}" for length in histories.intervals], 12)
        meanings["survival"] = (
            f"of staying alive and in the area for one {unit or 'unit of time'} (the intervals "
            f"are {lengths})"
        )
    note = " ".join(f"{name}: {meanings[name]}." for name in table["parameter"].unique())
    return tabulate(f"Estimates, {_basis(analysis)}", header, rows, note)


def _unclassed(analysis: "Analysis") -> Section:
    table = analysis.unclassed
    best = table[table["rank"] == 1].groupby("history")["animals"].sum()
    shown = best.sort_values(ascending=False, kind="stable").index[:_SHOWN_HISTORIES]
    rows = []
    for history in shown:
        own = table[table["history"] == history].drop_duplicates("rank")
        paths = [f"{p} {x:.2f}" for p, x in zip(own["path"], own["probability"], strict=True)]
        chance = number(own["hybrid_probability"].iloc[0], 2)
        rows.append([history, str(best[history]), chance, *paths, *[""] * (4 - len(paths))])
    note = "A path shows 1 for parental, 2 for hybrid and D for dead or gone."
    if len(best) > len(shown):
        note += f" These are the {len(shown)} commonest of {len(best)}; unclassed.csv has them all."
    header = ["history", "animals", "P(hybrid)", "best path", "second", "third", "fourth"]
    return tabulate("Unclassed animals, under the best model", header, rows, note)


def _goodness(analysis: "Analysis") -> Section:
    meanings = {
        "2.CT": "capture changes the next detection",
        "3.SR": "new animals return less or more (transients)",
        "3.Sm": "new animals return sooner or later",
        "2.CL": "capture changes later detection",
        "sum": "any of these",
    }
    rows = [
        [test, meanings[test], number(statistic), str(df), number(p_value)]
        for test, statistic, df, p_value in analysis.goodness_of_fit.itertuples(index=False)
    ]
    c_hat = overdispersion(analysis.goodness_of_fit)
    note = "" if pd.isna(c_hat) else f"c-hat, the sum over its df, is {c_hat:.2f}. "
    note += "With few animals the tests miss much: a large p does not show that the model fits."
    header = ["test", "a small p suggests", "chi-square", "df", "p"]
    return tabulate("Goodness of fit (Cormack-Jolly-Seber)", header, rows, note, text_columns=2)
