"""Turns a raster's values into qualities from 0 to 1, by a scale or by a table of classes."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._errors import InputError, notice
from ..._io.table import Table

CLASS_COLUMNS = {"class": ["code", "value"], "quality": ["suitability"]}
_FEW_VALUES = 50


class Scaled:
    """The values measure quality. `scale` is the one that stands for 1.

    `as_stored` gives a value as the file holds it, which is how --nodata names it.
    """

    def __init__(self, name: str, scale: float | None, as_stored: Callable[[float], float]) -> None:
        self._name, self._scale, self._as_stored = name, scale, as_stored
        self._low, self._high = math.inf, -math.inf
        self._few: set[float] | None = set()

    def of_pixels(self, values: NDArray[Any]) -> NDArray[Any]:
        """What to average in each cell."""
        self._low, self._high = min(self._low, values.min()), max(self._high, values.max())
        if self._few is not None:
            self._few.update(np.unique(values)[: _FEW_VALUES + 1].tolist())
            self._few = self._few if len(self._few) <= _FEW_VALUES else None
        return values

    def of_cells(self, means: NDArray[np.float64]) -> NDArray[np.float64]:
        """The qualities, once every pixel has been seen."""
        low, high, top = float(self._low), float(self._high), self._scale or 1.0
        if top < 1 < high:
            notice(f"--scale {top:g} was read as a factor: {1 / top:g} stands for quality 1.")
            top = 1 / top
        if low < 0 or high > top * (1 + 1e-6):
            raise self._outside(low, high, top)
        if self._few and len(self._few) > 2 and top > 1 and all(n % 1 == 0 for n in self._few):
            notice(
                f"{self._name} holds only {len(self._few)} whole numbers, and they were averaged. "
                "If they are the codes of classes, pass --classes in place of --scale."
            )
        return np.minimum(means / top, 1)

    def _outside(self, low: float, high: float, top: float) -> InputError:
        mark = self._as_stored(low if low < 0 else high)
        fixes = [f"If {mark:.9g} marks no data, add --nodata {mark:.9g}."]
        if high > top:
            fixes += [
                "If the values are on another scale, pass the one that means 1, as in --scale "
                f"{10 ** math.ceil(math.log10(min(high, 1e30))):g}.",
                "If they are the codes of classes, which cannot be averaged, pass --classes FILE.",
            ]
        return InputError(
            f"{self._name} holds values from {low:g} to {high:g}, but quality runs from 0 to 1"
            + (f" (0 to {top:g} before --scale). " if top != 1 else ". ")
            + " ".join(fixes)
        )


class Classed:
    """The values are codes, and a table gives each a quality."""

    def __init__(self, name: str, table: Table) -> None:
        self._name, self._table = name, table
        found: dict[float, float] = {}
        for row in table:
            code: float = row.number("class")
            quality: float = row.number("quality")
            if not 0 <= quality <= 1:
                raise row.error(f"{quality:g} is outside 0 to 1. Rescale the column.", "quality")
            if found.setdefault(code, quality) != quality:
                raise row.error(f"class {code:.15g} has two qualities. Keep one.", "class")
        if not found:
            raise table.error("it has no classes. Give a row for each, with class and quality.")
        self._codes, self._qualities = np.array(sorted(found.items())).T

    def of_pixels(self, values: NDArray[Any]) -> NDArray[Any]:
        """What to average in each cell."""
        at = np.searchsorted(self._codes, values).clip(max=len(self._codes) - 1)
        if len(unknown := np.unique(values[self._codes[at] != values])):
            shown = ", ".join(f"{code:.9g}" for code in unknown[:8]) + ", ..." * (len(unknown) > 8)
            fix = (
                "Codes with fractions have been averaged: resample the original raster by "
                "nearest neighbour, or give it as it is."
                if (unknown % 1).any()
                else "Add a row for each, or pass --nodata if one marks no data."
            )
            raise self._table.error(f"it has no class {shown}, which {self._name} holds. {fix}")
        return self._qualities[at]

    def of_cells(self, means: NDArray[np.float64]) -> NDArray[np.float64]:
        """The qualities, once every pixel has been seen."""
        return means
