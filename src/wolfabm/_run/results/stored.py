"""What any study found, in memory or in its folder."""

from collections.abc import Mapping
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from ..._errors import InputError, suggest
from ..record import StudyRecord
from .tables import read_stored

if TYPE_CHECKING:
    from ..._report.page import Report


class StudyResults:
    """The tables and findings of a study, as `wolfabm.load` returns them.

    Attributes:
        name: What was studied, such as the scenario's name.
        study: The kind of study, such as "run" or "sensitivity".
        folder: Where it is stored, or None if it is only in memory.
    """

    def __init__(
        self,
        record: StudyRecord,
        folder: Path | None = None,
        tables: Mapping[str, pd.DataFrame] | None = None,
        report: "Report | None" = None,
    ) -> None:
        self.name = record.name
        self.study = record.study
        self.folder = folder
        self.record = record
        self.held_tables = dict(tables or {})
        self.undrawn_report = report

    @property
    def findings(self) -> list[str]:
        """The results in plain sentences."""
        return list(self.record.findings)

    @property
    def table_names(self) -> list[str]:
        """The names that `table` takes, the main table's first."""
        stored = sorted(path.stem for path in self.folder.glob("*.csv")) if self.folder else []
        names = dict.fromkeys([*self.record.tables, *self.held_tables, *stored])
        return [name for name in names if name in self.held_tables or name in stored]

    def table(self, name: str | None = None) -> pd.DataFrame:
        """One of the study's tables. A stored one is read when first asked for.

        Args:
            name: Its file's name without .csv, such as "events". By default the main table.

        Returns:
            The table.
        """
        if name not in self.held_tables:
            names = self.table_names
            name = next(iter(names), "") if name is None else name
            if name not in names:
                raise InputError(f"These results have no table '{name}'. {suggest(name, names)}")
            if name not in self.held_tables and self.folder:
                self.held_tables[name] = read_stored(self.folder / f"{name}.csv")
        return self.held_tables[name]

    def _glance(self) -> pd.DataFrame:
        return self.table()

    def _repr_html_(self) -> str:
        findings = "".join(f"<li>{escape(text)}</li>" for text in self.findings)
        table = self._glance().to_html(max_rows=40, float_format="{:.4g}".format, na_rep="–")
        return f"<p><b>{escape(repr(self)[1:-1])}</b></p><ul>{findings}</ul>{table}"

    def __repr__(self) -> str:
        place = f" in {self.folder}" if self.folder else ""
        return f"<Results of {self.study} {self.name}{place}: {', '.join(self.table_names)}>"
