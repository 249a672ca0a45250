"""The results of a run, in memory or in a folder."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..._core.outputs import Analysis
from ..._errors import InputError, damaged, suggest
from ..._scenario.scenario import known_variant
from ..record import Record
from .stored import StudyResults
from .summary import CHUNK_ROWS, SUMMARY_COLUMNS, absent_columns, summarise
from .tables import INDEX, read_in_chunks, read_stored

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Results(StudyResults):
    """What `wolfabm.run` returns, and `wolfabm.load` for a run's folder.

    Attributes:
        variants: The label of each variant.
        reference: The variant that the others are compared with.
    """

    record: Record

    def __init__(
        self,
        record: Record,
        folder: Path | None = None,
        tables: Mapping[str, pd.DataFrame] | None = None,
        analyse: "Callable[[Results], list[Analysis]] | None" = None,
    ) -> None:
        super().__init__(record, folder, tables)
        self.variants = list(record.variants)
        self.reference = record.reference
        #: A run in memory is analysed only on request.
        self._analyse = analyse

    @property
    def yearly(self) -> pd.DataFrame:
        """A row for each variant, replicate and year."""
        return self.table("yearly")

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A row for each variant, metric and year, with statistics over the replicates."""
        if self.folder is not None:
            return self._stored_summary(self.folder / "summary.csv")
        done = 0

        def next_rows(count: int) -> pd.DataFrame:
            nonlocal done
            done += count
            return self.yearly.iloc[done - count : done]

        return summarise(self.record, next_rows)

    @property
    def findings(self) -> list[str]:
        """The results in plain sentences."""
        self._run_analyses()
        return super().findings

    def table(self, name: str | None = None) -> pd.DataFrame:
        """One of the run's tables. A stored one is read when first asked for.

        Args:
            name: Its file's name without .csv, such as "events" or "draws". By default "yearly".

        Returns:
            The table.
        """
        if name and name not in self.held_tables:
            self._run_analyses()
        return super().table(name or "yearly")

    def select(self, columns: Iterable[str], years: Iterable[int] | None = None) -> pd.DataFrame:
        """A part of `yearly`, read without loading the whole of a large run.

        Args:
            columns: The census columns to keep.
            years: The years to keep; by default all.

        Returns:
            Those columns, after `variant`, `replicate` and `year`.
        """
        wanted = None if years is None else list(years)
        parts = [
            c if wanted is None else c[c["year"].isin(wanted)] for c in self.yearly_chunks(columns)
        ]
        return pd.concat(parts, ignore_index=True)

    def compare(self, reference: str | None = None) -> pd.DataFrame:
        """Each variant against the reference, with intervals from paired replicates.

        Args:
            reference: Another variant to compare with.

        Returns:
            A row for each variant and measure, as in `comparison.csv`.
        """
        from .comparison import Comparison  # SciPy is slow to import

        return Comparison(self, reference).table()

    def plot(self, column: str | None = None, ax: "Axes | None" = None) -> "Axes":
        """Draws each variant's mean by year, and for up to three the spread of the replicates.

        Args:
            column: A column of `yearly`; by default the model's first headline column.
            ax: Matplotlib axes to draw on; by default those of a new figure.

        Returns:
            The axes.
        """
        from ..._report.figures import draw_trajectories  # matplotlib is slow to import

        name = column or next(iter(self.record.headline or self.record.columns))
        self.check_columns([name])
        rows = self.summary[self.summary["metric"] == name].set_index("year")
        series = dict(list(rows.groupby("variant", sort=False)))
        return draw_trajectories(series, self.record.columns[name], ax)

    def parameters(self, variant: str | None = None) -> dict[str, Any]:
        """The settings and parameters of a variant.

        Args:
            variant: Its label; by default the first.

        Returns:
            Each value under its dotted key.
        """
        return dict(self.record.variants[self._label(variant)].values)

    def life_cycle(self, variant: str | None = None) -> list[str]:
        """The steps of a variant.

        Args:
            variant: Its label; by default the first.

        Returns:
            Their names, in order.
        """
        return list(self.record.variants[self._label(variant)].steps)

    def cell(self, variant: str | None = None) -> tuple[str, dict[str, str]]:
        """Where a variant lies in the scenario's grid.

        Args:
            variant: Its label; by default the first.

        Returns:
            Its name without the grid's values, and those values as text by dotted key.
        """
        found = self.record.variants[self._label(variant)]
        return found.name, dict(found.cell)

    def _run_analyses(self) -> None:
        if analyse := self._analyse:
            self._analyse = None
            found = analyse(self)
            self.held_tables |= {each.name: each.table for each in found if each.table is not None}
            findings = [text for each in found for text in each.findings]
            self.record = self.record.model_copy(update={"findings": findings})

    def _glance(self) -> pd.DataFrame:
        record, summary = self.record, self.summary
        last_years = summary["variant"].map({k: v.years for k, v in record.variants.items()})
        shown = {*(record.headline or list(record.columns)[:4])} - absent_columns(record, summary)
        is_shown = summary["metric"].isin(shown)
        rows = summary[is_shown & (summary["year"] == last_years)]
        return rows.set_index(["variant", "year", "metric"])[["n", "mean", "sd", "lower", "upper"]]

    def check_columns(self, names: Iterable[str]) -> None:
        for name in set(names) - self.record.columns.keys():
            raise InputError(f"There is no column '{name}'. {suggest(name, self.record.columns)}")

    def yearly_chunks(self, columns: Iterable[str]) -> Iterator[pd.DataFrame]:
        names = list(dict.fromkeys([*INDEX, *columns]))
        self.check_columns(names[len(INDEX) :])
        if self.folder is None or "yearly" in self.held_tables:
            yield self.yearly[names]
        else:
            for chunk in read_in_chunks(self.folder / "yearly.csv", CHUNK_ROWS, usecols=names):
                yield chunk[names]

    def _label(self, variant: str | None) -> str:
        return self.variants[0] if variant is None else known_variant(variant, self.variants)

    def _stored_summary(self, path: Path) -> pd.DataFrame:
        summary = read_stored(path)
        years = sum(variant.years + 1 for variant in self.record.variants.values())
        expected = years * len(self.record.columns)
        if not set(SUMMARY_COLUMNS) <= set(summary.columns) or len(summary) != expected:
            raise damaged(path, "rows or columns are missing")
        try:
            return summary.astype(dict.fromkeys(SUMMARY_COLUMNS[4:], float))
        except ValueError as error:
            raise damaged(path, str(error)) from None

    def __repr__(self) -> str:
        place = f" in {self.folder}" if self.folder else ""
        return f"<Results of {self.name}{place}: {', '.join(self.variants)}>"
