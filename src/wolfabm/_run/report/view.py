"""A run's summary, arranged for drawing."""

from collections.abc import Sequence

import pandas as pd

from ..record import Record
from ..results.results import Results
from ..results.summary import absent_columns

MOST_VARIANTS = 40


def year_name(record: Record, year: int) -> str:
    start = _start_year(record)
    return f"year {year}" if start is None else str(start + year)


def _start_year(record: Record) -> int | None:
    """The calendar year of year 0, if the variants share one."""
    starts = {variant.start_year for variant in record.variants.values()}
    return starts.pop() if len(starts) == 1 else None


class SummaryView:
    def __init__(self, results: Results) -> None:
        self.record = results.record
        self.reference = results.reference
        self.labels = results.variants[:MOST_VARIANTS]
        absent = absent_columns(self.record, results.summary)
        self.columns = {k: column for k, column in self.record.columns.items() if k not in absent}
        summary = results.summary[results.summary["variant"].isin(self.labels)]
        summary = summary.assign(year=summary["year"] + (_start_year(self.record) or 0))
        self._series = {
            key: rows.set_index("year") for key, rows in summary.groupby(["variant", "metric"])
        }
        ranges = summary.groupby("metric").agg({"mean": ["min", "max"], "sd": "max"})
        self._ranges = {name: tuple(row) for name, row in ranges.iterrows()}
        self.has_spread = bool((summary["sd"] > 0).any())

    def series(self, label: str, metric: str) -> pd.DataFrame:
        """The statistics of one column of one variant, by year (of the calendar, if known)."""
        return self._series[label, metric]

    def last(self, label: str, metric: str) -> pd.Series:
        return self.series(label, metric).iloc[-1]

    def lacking(self, label: str, metric: str) -> str:
        """A note if the last year's statistics leave replicates out, as after extinction."""
        count, replicates = self.last(label, metric)["n"], self.record.variants[label].replicates
        return f"only {count:,.0f} of {replicates:,} replicates" if 0 < count < replicates else ""

    def caution(self, metrics: Sequence[str]) -> str:
        """For a caption: the measures whose means leave replicates out, in any year."""

        def is_partial(label: str, metric: str) -> bool:
            counts = self.series(label, metric)["n"]
            return bool(counts.between(1, self.record.variants[label].replicates - 1).any())

        names = [
            self.columns[m].label for m in metrics if any(is_partial(v, m) for v in self.labels)
        ]
        return (
            " Replicates with no value, as after extinction, are left out of: "
            f"{'; '.join(names)}. The rest may not be typical."
        ) * bool(names)

    def varies(self, metric: str) -> bool:
        lowest, highest, sd = self._ranges[metric]
        return bool(highest > lowest or sd > 0)

    def constant_value(self, metric: str) -> float:
        return float(self._ranges[metric][0])

    @property
    def headline(self) -> list[str]:
        """The leading columns that have something to show."""
        names = [name for name in self.record.headline if name in self.columns]
        names = names or list(self.columns)[:4]
        return [name for name in names if self.varies(name)] or names[:1]

    @property
    def leading(self) -> list[str]:
        """The headline columns, those that strategies aim at first."""
        return sorted(self.headline, key=lambda name: self.columns[name].better is None)

    def reference_for(self, label: str) -> str | None:
        """The reference variant in the same cell of the grid, if it is another and is shown."""
        strategy, setting = self.parts(self.reference)[0], self.parts(label)[1:]
        alike = (other for other in self.labels if self.parts(other) == [strategy, *setting])
        found = next(alike, self.reference)
        return found if found != label and found in self.labels else None

    def parts(self, label: str) -> list[str]:
        """A variant's name and grid values, without their tables unless two keys become alike."""
        variant = self.record.variants[label]
        short = [key.partition(".")[2] or key for key in variant.cell]
        keys = short if len(set(short)) == len(short) else variant.cell
        values = [f"{key}={text}" for key, text in zip(keys, variant.cell.values(), strict=True)]
        return list(filter(None, [variant.name, *values]))

    @property
    def names(self) -> list[str]:
        """What the charts call the variants."""
        return [" / ".join(self.parts(label)) for label in self.labels]

    @property
    def last_year(self) -> str:
        years = {self.record.variants[label].years for label in self.labels}
        return (
            year_name(self.record, years.pop()) if len(years) == 1 else "each variant's last year"
        )
