"""Square cells, and the sums of the pixels whose centres they hold."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from affine import Affine
from numpy.typing import NDArray
from rasterio.crs import CRS
from rasterio.windows import Window

from ..._errors import InputError
from ..sites import MAX_SITES
from .projection import Bounds, km_per_unit

MAX_PIXELS = 10**9
_WINDOW_SIDE = 1024
_SLACK = 1e-9


class Cells:
    """The cells that cover `bounds`, with edges at multiples of their side."""

    def __init__(self, name: str, crs: CRS, bounds: Bounds, cell_km: float) -> None:
        self.name, self.crs, self.cell_km = name, crs, cell_km
        self.side = cell_km / km_per_unit(crs)
        west, south, east, north = (edge / self.side for edge in bounds)
        self._size_km = (east - west) * cell_km, (north - south) * cell_km
        self._west, self._north = math.floor(west + _SLACK), math.ceil(north - _SLACK)
        self.shape = (
            max(self._north - math.floor(south + _SLACK), 1),
            max(math.ceil(east - _SLACK) - self._west, 1),
        )
        if math.prod(self.shape) > 20 * MAX_SITES:
            raise self._too_many(f"spans {math.prod(self.shape):,} cells")
        self._pixels, self._sums = np.zeros(self.shape), np.zeros(self.shape)
        self._pixel_area = 0.0

    def subdivided(self, parts: int) -> tuple[Affine, int, int]:
        """The transform, height and width of a raster with `parts` pixels along a cell's side."""
        pixel = self.side / parts
        transform = Affine(pixel, 0, self._west * self.side, 0, -pixel, self._north * self.side)
        return transform, self.shape[0] * parts, self.shape[1] * parts

    def windows(self, height: int, width: int) -> Iterator[Window]:
        """Pieces of a raster that are small enough to hold in memory."""
        if height * width > MAX_PIXELS:
            raise InputError(
                f"{self.name} comes to {height * width:,} pixels, past the limit of "
                f"{MAX_PIXELS:,}. Crop it, or coarsen it to pixels of about a tenth of a cell."
            )
        across = min(width, 16 * _WINDOW_SIDE)
        down = _WINDOW_SIDE**2 // across // 64 * 64
        for row in range(0, height, down):
            for column in range(0, width, across):
                yield Window(column, row, min(across, width - column), min(down, height - row))

    def add(self, transform: Affine, window: Window, valid: Any, values: Any) -> None:
        """Takes in one window of an unrotated raster. `values` are 0 where not `valid`."""
        self._pixel_area = abs(transform.a * transform.e)
        x = transform.c + transform.a * (window.col_off + np.arange(window.width) + 0.5)
        y = transform.f + transform.e * (window.row_off + np.arange(window.height) + 0.5)
        columns = np.floor(x / self.side + _SLACK).astype(int) - self._west
        rows = self._north - 1 - np.floor(y / self.side + _SLACK).astype(int)
        lefts, tops = (np.flatnonzero(np.diff(each, prepend=-1)) for each in (columns, rows))
        for total, pixels in ((self._pixels, valid), (self._sums, values)):
            sums = np.add.reduceat(np.add.reduceat(pixels, lefts, 1, dtype=float), tops, 0)
            total[np.ix_(rows[tops], columns[lefts])] += sums

    def sites(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The centres in km and the mean values of the cells that are at least half covered."""
        is_site = self._pixels * self._pixel_area >= self.side**2 * (0.5 - _SLACK)
        rows, columns = np.nonzero(is_site)
        if len(rows) > MAX_SITES:
            raise self._too_many(f"gives {len(rows):,} sites")
        if not len(rows):
            width, height = self._size_km
            raise InputError(
                f"{self.name} has data for half of no cell of {self.cell_km:g} km. It measures "
                f"{width:.3g} by {height:.3g} km. If that is wrong, so is its CRS: are the "
                "coordinates km or degrees, not metres? Otherwise check --cell-km and --nodata."
            )
        centres = np.column_stack([self._west + columns + 0.5, self._north - rows - 0.5])
        return (centres * self.cell_km).round(6), self._sums[is_site] / self._pixels[is_site]

    def _too_many(self, size: str) -> InputError:
        return InputError(
            f"{self.name} {size} of {self.cell_km:g} km, and the limit is {MAX_SITES:,} sites. "
            "Crop it, or raise --cell-km: a cell is one pack's territory."
        )
