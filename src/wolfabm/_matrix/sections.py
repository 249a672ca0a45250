"""The sections that a matrix model adds to the report."""

from functools import partial
from typing import TYPE_CHECKING, Any

import pandas as pd

from .._core.outputs import Analysis, Chart
from . import growth
from .census import label_of
from .equations import ADMIXED, Equations

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .._run.results.results import Results

_NOTABLE_RISK = 0.05
_MOST_NAMED = 3


def sections(results: "Results", kind: type[Equations]) -> list[Analysis]:
    variants = growth.variants_of(results, kind)
    return [
        _quasi_extinction(growth.quasi_extinction(results), results.reference, kind),
        _growth_rates(growth.growth_rates(variants)),
        _stable_stages(growth.stable_stages(variants), results.reference),
        _elasticities(growth.elasticities(variants), results.reference),
        _matrix(growth.projection_matrices(variants), results.reference),
    ]


def _quasi_extinction(table: pd.DataFrame, reference: str, kind: type[Equations]) -> Analysis:
    text = (
        f"When each group first has fewer {kind.mature_name.replace('_', ' ')} than "
        "census.extinct_below. A run that starts below counts as year 0, and a dash means never."
    )
    if (table["runs"] == 1).all():
        shown = _wide(table, ["variant"], "group", "mean_year")
    else:
        text += " The mean year is over the runs that fall below."
        headers = ["Variant", "Group", "Runs", "Share that fall below", "Mean year", "Its se"]
        shown = table.set_axis(headers, axis=1)
    where = f" in “{reference}”" if table["variant"].nunique() > 1 else ""
    found = [f"Below the threshold of quasi-extinction{where}: {_falls(table, reference)}."]
    # The reference alone would reassure, where another variant loses a group that it keeps.
    usual = table["group"].map(_of(table, reference).set_index("group")["share_below"]).fillna(0)
    is_worse = (table["share_below"] >= usual + _NOTABLE_RISK) & (table["group"] != ADMIXED)
    worse = table.loc[is_worse, "variant"].unique()
    found += [f"In “{label}”: {_falls(table, label)}." for label in worse[:_MOST_NAMED]]
    if len(worse) > _MOST_NAMED:
        found.append(f"The risk is also higher in {len(worse) - _MOST_NAMED} more variants.")
    title = "Time to quasi-extinction"
    return Analysis("quasi_extinction", title, [text], table, shown=shown, findings=found)


def _falls(table: pd.DataFrame, variant: str) -> str:
    rows = _of(table, variant).itertuples()
    return "; ".join(_fall(row) for row in rows if row.share_below > 0) or "no group"


def _fall(row: Any) -> str:
    who = row.group + f" in {100 * row.share_below:.4g}% of runs" * (row.runs > 1)
    if row.mean_year == 0:
        return f"{who}, at the start"
    mean = ("in those " * (row.share_below < 1) + "on average ") * (row.runs > 1)
    return f"{who}, {mean}first in year {round(row.mean_year, 1):g}"


def _growth_rates(table: pd.DataFrame) -> Analysis:
    text = (
        "λ is the factor by which numbers would grow each year if the shares of males stayed as "
        "they are. Those shares change, so it is given for the first and the last year of the "
        "projection without chance. A group's own λ leaves out what it gains from other groups."
    )
    rounded = table.assign(text=table["lambda"].map("{:.4f}".format))
    shown = _wide(rounded, ["variant", "year"], "group", "text")
    return Analysis("growth_rates", "Growth rate", [text], table, shown=shown)


def _stable_stages(table: pd.DataFrame, reference: str) -> Analysis:
    text = (
        "The share of each stage that a group's own part of the year-0 matrix leads to in the "
        f"long run. {_only(reference, table, 'stable_stages')}"
    )
    shown = _wide(_of(table, reference), ["group"], "stage", "share")
    return Analysis("stable_stages", "Stable stages", [text], table, shown=shown)


def _elasticities(table: pd.DataFrame, reference: str) -> Analysis:
    text = (
        "Sensitivity is the change in the λ of year 0 for a unit rise in one rate. Elasticity is "
        f"the percentage change for a 1% rise. Each rate is raised by {growth.STEP:g} in turn. "
        "The fastest-growing group sets λ, so rates that do not touch it have 0 and are left out. "
        + _only(reference, table, "elasticities")
    )
    own = _of(table, reference)
    own = own[own["sensitivity"] != 0].sort_values(
        "elasticity", key=abs, ascending=False, kind="stable"
    )
    chart = Chart("Elasticity of λ to each rate.", partial(_bars, own), 1 + 0.25 * len(own))
    charts = [chart] if own["elasticity"].notna().any() else []
    shown = own.rename(columns=str.capitalize)
    return Analysis("elasticities", "Sensitivity and elasticity of λ", [text], table, charts, shown)


def _matrix(table: pd.DataFrame, reference: str) -> Analysis:
    text = (
        "The matrix of year 0, for one sex. A cell says how many animals of its row's stage come "
        f"from one of its column's stage a year earlier. {_only(reference, table, 'matrix')}"
    )
    own = _of(table, reference).dropna(axis=1)
    shown = own.assign(to=own["to"].map(label_of)).rename(columns=label_of)
    return Analysis("matrix", "Projection matrix", [text], table, shown=shown)


def _bars(table: pd.DataFrame, figure: "Figure") -> None:
    axes = figure.subplots()
    axes.barh(table["parameter"], table["elasticity"])
    axes.invert_yaxis()
    axes.grid(axis="y", visible=False)
    axes.set_xlabel("Elasticity of λ")


def _of(table: pd.DataFrame, variant: str) -> pd.DataFrame:
    return table[table["variant"] == variant].drop(columns="variant")


def _only(reference: str, table: pd.DataFrame, name: str) -> str:
    if table["variant"].nunique() == 1:
        return ""
    return f"This is variant “{reference}”; {name}.csv has them all."


def _wide(table: pd.DataFrame, index: list[str], across: str, values: str) -> pd.DataFrame:
    """A pivot that keeps the order of rows and columns."""
    wide = table.pivot(index=index, columns=across, values=values)[table[across].unique()]
    rows = table[index].drop_duplicates().join(wide.rename(columns=label_of), on=index)
    return rows.rename(columns={name: name.capitalize() for name in index}).reset_index(drop=True)
