"""Each replicate's figures at the start and where variants end, read in one pass."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ..._errors import damaged

if TYPE_CHECKING:
    from .results import Results


class Endpoints:
    """Holds `measures` as they stood in those years, and `totals` summed up to them."""

    def __init__(self, results: "Results", measures: Sequence[str], totals: Sequence[str]) -> None:
        variants = results.record.variants
        self._years = np.unique([0, *(variant.years for variant in variants.values())])
        counts = [variant.replicates for variant in variants.values()]
        starts = dict(zip(variants, np.cumsum([0, *counts[:-1]]).tolist(), strict=True))
        self._rows = {
            label: slice(start, start + variants[label].replicates)
            for label, start in starts.items()
        }
        self._measures = np.full((sum(counts), len(self._years), len(measures)), np.nan)
        self._totals = np.zeros((sum(counts), len(self._years), len(totals)))
        try:
            for chunk in results.yearly_chunks([*measures, *totals]):
                rows = np.array([starts[label] for label in chunk["variant"].tolist()], int)
                rows += chunk["replicate"].to_numpy(int)
                years = chunk["year"].to_numpy(int)
                periods = np.searchsorted(self._years, years)
                ends = self._years[periods] == years
                values = chunk[list(measures)].to_numpy(float)
                self._measures[rows[ends], periods[ends]] = values[ends]
                amounts = np.nan_to_num(chunk[list(totals)].to_numpy(float))
                np.add.at(self._totals, (rows, periods), amounts)
        except (KeyError, IndexError) as error:
            path = (results.folder or Path()) / "yearly.csv"
            raise damaged(path, "it has a variant, replicate or year of another run") from error
        np.cumsum(self._totals, axis=1, out=self._totals)

    def measures(self, label: str, year: int) -> np.ndarray:
        return self._measures[self._rows[label], np.searchsorted(self._years, year)]

    def totals(self, label: str, year: int) -> np.ndarray:
        return self._totals[self._rows[label], np.searchsorted(self._years, year)]
