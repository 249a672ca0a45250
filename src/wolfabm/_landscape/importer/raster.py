"""Reads a habitat raster into cells, a window at a time."""

import math
import warnings
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from rasterio.crs import CRS
from rasterio.enums import ColorInterp
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.vrt import WarpedVRT
from rasterio.warp import transform_bounds

from ..._errors import InputError
from .cells import Cells
from .projection import Bounds, is_on_earth
from .quality import Classed, Scaled
from .text_grid import check_text_grid

_LEAST_PARTS = 10  # pixels along a cell's side, after resampling


class Raster:
    """An open raster. `stack` closes it."""

    def __init__(self, path: Path, band: int | None, stack: ExitStack) -> None:
        self.name, self._stack = str(path), stack
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", NotGeoreferencedWarning)
                self._file = file = stack.enter_context(rasterio.open(path.resolve()))
        except (RasterioError, ValueError):
            raise InputError(
                f"{path} cannot be read as a raster. Give a GeoTIFF or an ASCII grid, and "
                "polygons with --regions."
            ) from None
        check_text_grid(path, file)
        bands = [n for n in file.indexes if file.colorinterp[n - 1] != ColorInterp.alpha]
        if not bands or file.transform.is_identity or file.transform.is_degenerate:
            raise InputError(f"{path} is no grid with coordinates. Export it as a GeoTIFF.")
        if band not in bands and (band is not None or len(bands) > 1):
            raise InputError(f"{path} has {len(bands)} band(s). Choose one, as with --band 1.")
        self._band = band or bands[0]
        self._scale, self._offset = file.scales[self._band - 1], file.offsets[self._band - 1]
        self.crs: CRS | None = file.crs if is_on_earth(file.crs) else None
        x, y = file.xy([0, 0, file.height, file.height], [0, file.width] * 2, offset="ul")
        self.bounds: Bounds = (min(x), min(y), max(x), max(y))

    def as_stored(self, value: float) -> float:
        """The number in the file that its own scale and offset turn into `value`."""
        return float((value - self._offset) / self._scale)

    def cells(
        self, grid: CRS, cell_km: float, nodata: Sequence[float], quality: Scaled | Classed
    ) -> Cells:
        """The cells of the projection `grid`, with the sums of the pixels in them."""
        bounds = self.bounds if grid == self.crs else transform_bounds(self.crs, grid, *self.bounds)
        cells = Cells(self.name, grid, bounds, cell_km)
        marks = np.array(nodata, dtype=float)
        if self._file.dtypes[self._band - 1] == "float32":
            with np.errstate(over="ignore"):
                marks = marks.astype("float32")
        try:
            source = self._aligned(cells, bounds)
            for window in cells.windows(source.height, source.width):
                pixels = source.read(self._band, window=window, masked=True)
                valid = ~np.ma.getmaskarray(pixels) & ~np.isnan(pixels.data)
                valid &= ~np.isin(pixels.data, marks)
                if valid.any():
                    values = np.zeros(valid.shape)
                    values[valid] = quality.of_pixels(
                        pixels.data[valid] * self._scale + self._offset
                    )
                    cells.add(source.transform, window, valid, values)
        except RasterioError:
            raise InputError(f"{self.name} is damaged or cut short. Get a new copy.") from None
        return cells

    def _aligned(self, cells: Cells, bounds: Bounds) -> Any:
        """The raster itself if its pixels can be counted into the cells, or else a resampling."""
        file = self._file
        if cells.crs == self.crs and file.transform.b == file.transform.d == 0:
            # Pixels of 0.6 cells would leave holes, as some cells hold only one centre.
            least = [math.floor(cells.side / size + 1e-9) * size for size in map(abs, file.res)]
            if math.prod(least) >= cells.side**2 / 2:
                return file
        area = (bounds[2] - bounds[0]) * (bounds[3] - bounds[1])
        pixel = math.sqrt(area / (file.width * file.height))
        transform, height, width = cells.subdivided(
            max(math.ceil(1.2 * min(cells.side, math.sqrt(area)) / pixel), _LEAST_PARTS)
        )
        source_crs: Any = self.crs
        if source_crs.is_geographic and max(map(abs, self.bounds[::2])) > 180:
            # Otherwise GDAL looks for 181° at -179°, and finds nothing.
            source_crs = CRS.from_dict(source_crs.to_dict(), lon_wrap=sum(self.bounds[::2]) / 2)
        # Nearest neighbour, the default, never averages the codes of classes.
        resampled = WarpedVRT(
            file,
            src_crs=source_crs,
            crs=cells.crs,
            transform=transform,
            height=height,
            width=width,
            dtype="float64",
            nodata=math.nan,
        )
        return self._stack.enter_context(resampled)
