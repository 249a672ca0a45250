"""Arranges a comparison for reading: the variants of each setting, under their reference."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..._run.report.view import year_name
from ..._run.results.comparison import Comparison, improvement
from ..._run.results.summary import absent_columns
from .answer import Answer

MOST_SETTINGS = 6
MOST_STRATEGIES = 12
_MOST_MEASURES = 6
_MOST_MEASURES_WITH_EFFORT = 4
CLEAR = ("lower", "higher")


@dataclass(frozen=True)
class Group:
    """`rows` are those of the comparison's table, with the `name` to call each variant by."""

    setting: str
    setting_parts: list[str]
    reference_name: str
    rows: pd.DataFrame
    #: The goal's rows for the variants that are too many to name.
    hidden: pd.DataFrame

    def of(self, measure: str) -> list[Any]:
        """A row for each variant, as a named tuple."""
        return list(self.rows[self.rows["metric"] == measure].itertuples())

    @property
    def has_one_year(self) -> bool:
        return bool(self.rows["year"].nunique() == 1)


def marked(row: Any) -> str:
    """A variant's name for a table or a chart, where no sentence stands beside it."""
    return f"{row.name} ({row.objection})" if row.objection else str(row.name)


class Grouped:
    """What the report shows of a comparison. What stands against a variant is the answer's word."""

    def __init__(self, comparison: Comparison, table: pd.DataFrame, answer: Answer) -> None:
        self.comparison = comparison
        absent = absent_columns(comparison.record, answer.decision.results.summary)
        self.columns = {k: v for k, v in comparison.measures.items() if k not in absent}
        self.columns = self.columns or comparison.measures
        nearest = {label: comparison.nearest_reference(label) for label in comparison.strategy}
        #: Each variant against its nearest reference.
        self.rows = table[table["reference"] == table["variant"].map(nearest)]
        options = answer.decision.options
        own = [options[label] for label in self.rows["variant"]]
        self.rows = self.rows.assign(
            standing=[option.standing for option in own],
            collapses=[option.collapses for option in own],
            objection=[answer.verdict(option) for option in own],
            reference_collapses=[options[label].collapses for label in self.rows["reference"]],
        )
        self.has_effort = bool((self.rows[["handled", "extra_handled"]].abs() > 0).any(axis=None))
        self.has_intervals = bool((self.rows["pairs"] + self.rows["left_out"] > 1).any())
        self.measures = self._shown_measures()
        #: The measure that the findings are about.
        self.goal = self.measures[0]
        self.improvement = improvement(self.columns[self.goal])
        references = sorted(self.rows["reference"].unique(), key=comparison.reference.__ne__)
        self.settings = len(references)
        self.groups = [self._group(reference) for reference in references[:MOST_SETTINGS]]

    def when(self, year: int) -> str:
        return year_name(self.comparison.record, year)

    def _shown_measures(self) -> list[str]:
        rows = self.rows
        moved = set(rows.loc[rows["chance_lower"] + rows["chance_higher"] > 0, "metric"])
        names = [name for name in self.columns if name in moved] or list(self.columns)[:1]
        most = _MOST_MEASURES_WITH_EFFORT if self.has_effort else _MOST_MEASURES
        # A risk keeps a place. Where animals are handled, even that it did not move is news.
        risks = [name for name, column in self.columns.items() if column.style == "risk"]
        risks = [name for name in risks if name in moved or self.has_effort]
        if risks and risks[0] not in names[:most]:
            return [*names[: most - 1], risks[0]]
        return names[:most]

    def _group(self, reference: str) -> Group:
        rows = self.rows[self.rows["reference"] == reference]
        goal = rows[rows["metric"] == self.goal].set_index("variant")
        merit = goal["difference"] * (self.improvement or np.sign(goal["difference"]))
        ranked = goal.assign(merit=-merit).sort_values(
            ["collapses", "standing", "merit"], kind="stable"
        )
        kept = ranked.index[:MOST_STRATEGIES]
        rows = rows.assign(name=rows["strategy"].where(rows["same_setting"], rows["variant"]))
        hidden = rows[(rows["metric"] == self.goal) & ~rows["variant"].isin(kept)]
        rows = rows[rows["variant"].isin(kept)]
        return Group(
            setting=self.comparison.setting[reference],
            setting_parts=self.comparison.setting_parts[reference],
            reference_name=self.comparison.strategy[reference],
            rows=rows,
            hidden=hidden,
        )
