"""Reads region polygons, and says which holds each site."""

import warnings
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio
import shapely
from numpy.typing import NDArray
from pyogrio.errors import DataLayerError, DataSourceError
from rasterio import features, windows
from rasterio.crs import CRS

from ..._errors import InputError, notice, suggest
from ..._io.cells import clean, listing
from ..._io.text import detect_encoding
from .cells import Cells
from .projection import Bounds, fits_degrees, is_on_earth, km_per_unit, project

_SLIVER = 0.05  # the share of a region's sites that borders drawn twice may take
_PARTS = 20  # points along a cell's side at which cover is measured


class Polygons:
    """The named polygons of a file. Several may share a name."""

    def __init__(self, path: Path, field: str | None, layer: str | None, encoding: str | None):
        self.name = str(path)
        meta, shapes, values = _read(path, layer, encoding)
        if not encoding and (encoding := _undeclared_encoding(path, meta, values)):
            meta, shapes, values = _read(path, layer, encoding)
        is_area = (shapely.get_dimensions(shapes) == 2) & ~shapely.is_empty(shapes)
        if not is_area.any() or not np.isfinite(shapely.total_bounds(shapes[is_area])).all():
            raise InputError(f"{path} holds no polygons. Regions must be areas.")
        if not is_area.all():
            notice(f"{path}: {(~is_area).sum():,} features are not polygons, and were left out.")
        fields = {
            name: [_text(value) for value in column[is_area]]
            for name, column in zip(meta["fields"], values, strict=True)
        }
        self.names = self._names(fields, field, int(is_area.sum()))
        self._shapes = shapes[is_area]
        if len(broken := np.flatnonzero(~shapely.is_valid(self._shapes))):
            names = listing(dict.fromkeys(self.names[at] for at in broken))
            notice(f"{path}: the outlines of {names} are invalid, and were repaired.")
        self.bounds: Bounds = tuple(shapely.total_bounds(self._shapes))
        crs = CRS.from_string(meta["crs"]) if meta["crs"] else None
        # A GeoJSON file that names no projection is reported as degrees, whatever it holds.
        in_metres = crs and crs.is_geographic and np.abs(self.bounds).max() > 1000
        self.crs: CRS | None = crs if is_on_earth(crs) and not in_metres else None

    def in_km(self, grid: CRS, swapped: bool = False) -> NDArray[Any]:
        """The polygons in the projection `grid`."""
        # A long edge that is straight in one projection is curved in another.
        longest = max(self.bounds[2] - self.bounds[0], self.bounds[3] - self.bounds[1]) / 200
        shapes = self._shapes if grid == self.crs else shapely.segmentize(self._shapes, longest)
        order = slice(None, None, -1 if swapped else 1)
        shapes = shapely.transform(
            shapes, lambda xy: np.nan_to_num(project(xy[:, order], self.crs, grid))
        )
        return shapely.make_valid(shapely.transform(shapes, lambda xy: xy * km_per_unit(grid)))

    def cells(self, grid: CRS, cell_km: float) -> Cells:
        """The cells that the polygons cover, each with a value of 1."""
        shapes = shapely.transform(self.in_km(grid), lambda xy: xy / km_per_unit(grid))
        cells = Cells(self.name, grid, tuple(shapely.total_bounds(shapes)), cell_km)
        parts = shapely.get_parts(shapely.get_parts(shapes))
        areas = [part.__geo_interface__ for part in parts if part.area]
        transform, height, width = cells.subdivided(_PARTS)
        for window in cells.windows(height, width) if areas else ():
            size, place = (window.height, window.width), windows.transform(window, transform)
            covered = features.rasterize(areas, size, transform=place, dtype="uint8")
            cells.add(transform, window, covered, covered)
        return cells

    def regions_at(self, xy: NDArray[np.float64], grid: CRS) -> list[str]:
        """The name of the polygon that holds each point, or else of the nearest."""
        points, shapes = shapely.points(xy), self.in_km(grid)
        index = shapely.STRtree(points)
        polygon, point = index.query(shapes, "intersects")
        if not len(point):
            raise self._elsewhere(len(index.query(self.in_km(grid, True), "intersects")[0]) > 0)
        found = np.full(len(xy), len(shapes))
        np.minimum.at(found, point, polygon)
        self._check_overlaps(index.query(shapes, "contains"), found)
        if len(outside := np.flatnonzero(found == len(shapes))):
            (_, found[outside]), km = shapely.STRtree(shapes).query_nearest(
                points[outside], all_matches=False, return_distance=True
            )
            notice(
                f"{self.name}: {len(outside):,} sites lie in no region, and went to the nearest, "
                f"up to {km.max():,.1f} km away."
            )
        regions = [self.names[at] for at in found]
        if empty := sorted(set(self.names) - set(regions)):
            notice(f"{self.name}: no site lies in {listing(empty)}.")
        return regions

    def _check_overlaps(self, pairs: Any, found: NDArray[np.int64]) -> None:
        """`pairs` are polygons and the points inside them. Each point went to that in `found`."""
        names = np.array(self.names)
        held, given = names[pairs[0]], names[found[pairs[1]]]
        sizes, lost = Counter(held), Counter(held[held != given])
        for name in (name for name in lost if lost[name] > _SLIVER * sizes[name]):
            raise InputError(
                f"{self.name}: {lost[name]:,} of the {sizes[name]:,} sites in '{name}' also lie in "
                f"{listing(sorted(set(given[held == name]) - {name}))}. A site has one region, so "
                "cut the overlap out of one of them, as with Difference in QGIS."
            )
        if lost:
            notice(
                f"{self.name}: {lost.total():,} sites lie in two regions, and went to the first."
            )

    def _elsewhere(self, fits_swapped: bool) -> InputError:
        first = "latitude" if fits_degrees(self.bounds) else "northing"
        cause = (
            f"They would with their axes swapped: the file has the {first} first. Swap x and y."
            if fits_swapped
            else "The CRS of one file is wrong, or they show different places."
        )
        return InputError(f"{self.name}: the polygons hold none of the sites. {cause}")

    def _names(self, fields: dict[str, list[str]], field: str | None, count: int) -> list[str]:
        if field is None:
            if not fields:
                notice(f"{self.name} gives its polygons no names, so they were numbered.")
                return [str(number) for number in range(1, count + 1)]
            usual = {"region": 2, "name": 1}
            field = max(fields, key=lambda n: (usual.get(n.lower(), 0), len(set(fields[n]) - {""})))
            if len(fields) > 1 and field.lower() not in usual:
                raise InputError(
                    f"{self.name}: which of the fields {listing(fields, 12)} names the regions? "
                    f'Choose one, as in --column region="{field}".'
                )
        if field not in fields:
            raise InputError(f"{self.name} has no field '{field}'. {suggest(field, fields)}")
        if "" in fields[field]:
            raise InputError(
                f"{self.name}: polygon {fields[field].index('') + 1} has no '{field}'. Fill it "
                "in, or choose another field with --column region=FIELD."
            )
        return fields[field]


def _read(path: Path, layer: str | None, encoding: str | None) -> tuple[Any, Any, Any]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)  # GDAL's remarks on the format
            layers = [name for name, kind in pyogrio.list_layers(path.resolve()) if kind]
            if layers and layer not in layers and (layer is not None or len(layers) > 1):
                raise InputError(f"{path}: name a layer with --layer. {suggest('', layers)}")
            meta, _, shapes, values = pyogrio.raw.read(
                path.resolve(), layer=layer or layers[0], encoding=encoding, force_2d=True
            )
            return meta, shapely.from_wkb(shapes, on_invalid="fix"), values
    except UnicodeError:
        raise InputError(f"{path}: its names cannot be read. Pass --encoding.") from None
    except (DataSourceError, DataLayerError, LookupError, shapely.errors.ShapelyError):
        raise InputError(
            f"{path} cannot be read as polygons. Give a GeoPackage, a GeoJSON file, or a "
            "shapefile with its .shx and .dbf beside it."
        ) from None


def _undeclared_encoding(path: Path, meta: Any, values: Any) -> str | None:
    """GDAL takes a shapefile for Latin-1 if it names no encoding, and many name that wrongly."""
    texts = [each for column in (meta["fields"], *values) for each in column if type(each) is str]
    text = "\n".join(dict.fromkeys(texts))
    if path.suffix.lower() not in (".shp", ".zip", "") or not "\x7f" < max(text or " ") <= "\xff":
        return None
    encoding = detect_encoding(text.encode("latin-1"))
    if encoding != "utf-8":
        if meta["encoding"] != "ISO-8859-1":
            return None
        notice(
            f"{path} has no .cpg file to name its encoding, so it was read as {encoding}. If the "
            "names of the regions look wrong, pass --encoding."
        )
    return encoding


def _text(value: Any) -> str:
    if value is None or value != value:
        return ""
    return clean(str(value).removesuffix(".0") if isinstance(value, float) else str(value))
