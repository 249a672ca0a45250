"""The results of a run, in memory or in a folder."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from ..._errors import InputError, suggest
from ..._scenario.scenario import known_variant
from .record import Record
from .summary import CHUNK_ROWS, SUMMARY_COLUMNS, summarise
from .tables import INDEX, damaged, read_in_chunks, read_stored


class Results:
    """What `wolfabm.run` and `wolfabm.load` return. A stored table is read when first used."""

    def __init__(
        self,
        record: Record,
        folder: Path | None = None,
        tables: Mapping[str, pd.DataFrame] | None = None,
    ) -> None:
        self.name = record.name
        self.folder = folder
        self.variants = list(record.variants)
        #: The variant that the others are compared with.
        self.reference = record.reference
        self._record = record
        self._tables = dict(tables or {})
        #: Gives the tables of the analyses, which a run in memory computes only on request.
        self._analysis_tables: Callable[[Results], Mapping[str, pd.DataFrame]] | None = None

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

        return summarise(self._record, next_rows)

    def table(self, name: str) -> pd.DataFrame:
        """A table by its file's name without .csv, such as "events" or "draws"."""
        if name not in self._tables and (compute := self._analysis_tables):
            self._analysis_tables = None
            self._tables |= compute(self)
        if name not in self._tables:
            stored = {path.stem: path for path in self.folder.glob("*.csv")} if self.folder else {}
            if name not in stored:
                known = sorted({*self._tables, *stored})
                raise InputError(f"These results have no table '{name}'. {suggest(name, known)}")
            self._tables[name] = read_stored(stored[name])
        return self._tables[name]

    def select(self, columns: Iterable[str], years: Iterable[int] | None = None) -> pd.DataFrame:
        """Some columns of `yearly`, in some years, without loading the whole of a large run."""
        wanted = None if years is None else list(years)
        parts = [c if wanted is None else c[c["year"].isin(wanted)] for c in self._chunks(columns)]
        return pd.concat(parts, ignore_index=True)

    def compare(self, reference: str | None = None) -> pd.DataFrame:
        """Each variant against the reference, with intervals from paired replicates."""
        from .comparison import compare

        return compare(self, reference)

    def parameters(self, variant: str | None = None) -> dict[str, Any]:
        """The settings and parameters of a variant (the first, if left out), by dotted key."""
        return dict(self._record.variants[self._label(variant)].values)

    def life_cycle(self, variant: str | None = None) -> list[str]:
        """The names of a variant's steps, in order."""
        return list(self._record.variants[self._label(variant)].steps)

    def _chunks(self, columns: Iterable[str]) -> Iterator[pd.DataFrame]:
        names = list(dict.fromkeys([*INDEX, *columns]))
        for name in set(names) - {*INDEX, *self._record.columns}:
            raise InputError(f"There is no column '{name}'. {suggest(name, self._record.columns)}")
        if self.folder is None or "yearly" in self._tables:
            yield self.yearly[names]
        else:
            for chunk in read_in_chunks(self.folder / "yearly.csv", CHUNK_ROWS, usecols=names):
                yield chunk[names]

    def _label(self, variant: str | None) -> str:
        return self.variants[0] if variant is None else known_variant(variant, self.variants)

    def _stored_summary(self, path: Path) -> pd.DataFrame:
        summary = read_stored(path)
        expected = sum(v.years + 1 for v in self._record.variants.values()) * len(
            self._record.columns
        )
        if not set(SUMMARY_COLUMNS) <= set(summary.columns) or len(summary) != expected:
            raise damaged(path, "rows or columns are missing")
        try:
            return summary.astype(dict.fromkeys(SUMMARY_COLUMNS[4:], float))
        except ValueError as error:
            raise damaged(path, str(error)) from None

    def __repr__(self) -> str:
        place = f" in {self.folder}" if self.folder else ""
        return f"<Results of {self.name}{place}: {', '.join(self.variants)}>"
