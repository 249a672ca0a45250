"""Which projection the cells are laid in, and whether a file's own can be believed."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray
from rasterio import warp
from rasterio.crs import CRS

from ..._errors import InputError, notice

Bounds = tuple[float, float, float, float]  # west, south, east, north

LON_LAT = CRS.from_epsg(4326)
_EUROPE = 3035
_MOST_STRETCH, _MOST_AREA_ERROR = 0.05, 0.03


def parse_crs(text: str | int) -> CRS:
    try:
        crs = CRS.from_epsg(int(text)) if str(text).isdigit() else CRS.from_string(str(text))
    except (ValueError, OverflowError):
        crs = None
    if not is_on_earth(crs):
        raise InputError(f"--crs {text}: no such projection. Give a code such as EPSG:3035.")
    return crs


def is_on_earth(crs: CRS | None) -> bool:
    return crs is not None and bool(crs.is_projected or crs.is_geographic)


def crs_text(crs: CRS) -> str:
    """The shortest text from which the projection can be made again."""
    authority = crs.to_authority(confidence_threshold=90)
    return ":".join(authority) if authority else crs.to_proj4().replace("=True", "")


def km_per_unit(crs: CRS) -> float:
    return float(crs.linear_units_factor[1]) / 1000


def project(points: Any, source: CRS, target: CRS) -> NDArray[np.float64]:
    """Rows of east and north, whichever the projection's authority puts first. Failures are NaN."""
    points = np.asarray(points, dtype=float)
    if source == target:
        return points
    try:
        moved = np.column_stack(warp.transform(source, target, points[:, 0], points[:, 1]))
    except Exception:  # GDAL's errors have no public class.
        return np.full_like(points, np.nan)
    return np.where(np.isfinite(moved), moved, np.nan)


def fits_degrees(bounds: Bounds) -> bool:
    west, south, east, north = bounds
    return west >= -181 and east <= 361 and south >= -91 and north <= 91


def missing_crs(name: str, bounds: Bounds) -> InputError:
    return InputError(
        f"{name} does not say which projection (CRS) it is in, and it cannot be guessed. Its "
        f"coordinates run {_span(bounds)}. Ask its maker, and pass it, as in --crs EPSG:32632."
    )


def check_place(name: str, crs: CRS, bounds: Bounds) -> None:
    """Refuses coordinates that cannot be in this projection, and remarks on unlikely ones."""
    said = f"{name} is said to be in {crs_text(crs)}, but its coordinates run {_span(bounds)}"
    if crs.is_geographic:
        if not fits_degrees(bounds):
            is_swapped = fits_degrees((bounds[1], bounds[0], bounds[3], bounds[2]))
            cause = "Its axes look swapped" if is_swapped else "They are not degrees"
            raise InputError(f"{said}. {cause}: correct the file or its CRS.")
        return
    centre = _samples(bounds)[4:5]
    place, swapped = (project(each, crs, LON_LAT)[0] for each in (centre, centre[:, ::-1]))
    if np.isnan(place).any():
        raise InputError(f"{said}, which is nowhere on Earth. Check the CRS.")
    if not _is_in_use_at(crs, place):
        hint = "Are its axes swapped?" if _is_in_use_at(crs, swapped) else "Is the CRS right?"
        notice(f"{said}. That is at {degrees(place)}, where this projection is not used. {hint}")


def grid_crs(name: str, crs: CRS, bounds: Bounds, wanted: CRS | None) -> CRS:
    """The projection that is wanted, or else the file's own, or else one of equal area."""
    places = project(_samples(bounds), crs, LON_LAT)
    places = places[~np.isnan(places).any(axis=1)]
    places[:, 1] = places[:, 1].clip(-89, 89)
    choice = wanted or crs
    if choice.is_projected:
        stretch, area_error = _distortion(choice, places)
        if abs(stretch - 1) <= _MOST_STRETCH and area_error <= _MOST_AREA_ERROR:
            if choice != crs:
                notice(f"{name} is in {crs_text(crs)}, and was reprojected to {crs_text(choice)}.")
            return choice
        fault = f"{crs_text(choice)}, in which a km on the ground measures up to {stretch:.2f} km"
    else:
        fault = "degrees of longitude and latitude"
    if wanted is not None and wanted != crs:
        raise InputError(
            f"--crs: {name} names its own projection, and cells cannot be laid in {fault}. "
            "Leave --crs out, or name a projection of equal area for this place."
        )
    lon, lat = project(_samples(bounds)[4:5], crs, LON_LAT)[0]
    choice = CRS.from_epsg(_EUROPE)
    if not (-11 < lon < 35 and 35 < lat < 72 and abs(_distortion(choice, places)[0] - 1) < 0.03):
        choice = CRS.from_string(f"+proj=laea +lat_0={lat:.0f} +lon_0={lon:.0f} +datum=WGS84")
    stretch = _distortion(choice, places)[0]
    if not abs(stretch - 1) <= 3 * _MOST_STRETCH:
        raise InputError(f"{name} covers too much of the Earth for one flat map. Crop it.")
    notice(
        f"{name} is in {fault}. It was reprojected to {crs_text(choice)}, which keeps areas. "
        "Give the places of your wolves in that projection too."
    )
    return choice


def degrees(place: Any) -> str:
    lon, lat = place
    return f"{abs(lat):.1f}°{'NS'[int(lat < 0)]} {abs(lon):.1f}°{'EW'[int(lon < 0)]}"


def _span(bounds: Bounds) -> str:
    west, south, east, north = (f"{edge:,.7g}" if edge < 1e6 else f"{edge:,.0f}" for edge in bounds)
    return f"from {west} to {east} in x and from {south} to {north} in y"


def _samples(bounds: Bounds) -> NDArray[np.float64]:
    """Three rows of three points, with the centre at position 4."""
    across, up = np.linspace(bounds[0], bounds[2], 3), np.linspace(bounds[1], bounds[3], 3)
    return np.array([(x, y) for x in across for y in up])


def _is_in_use_at(crs: CRS, place: NDArray[np.float64]) -> bool:
    code = crs.to_epsg()
    text = CRS.from_epsg(code).to_wkt(version="WKT2_2019") if code else ""
    if not (box := re.search(r"BBOX\[(.*?)\]", text)):
        return True
    south, west, north, east = map(float, box[1].split(","))
    # National grids are often used well beyond their official edges.
    return south - 5 <= place[1] <= north + 5 and (
        west > east or west - 12 <= place[0] <= east + 12
    )


def _distortion(crs: CRS, places: NDArray[np.float64]) -> tuple[float, float]:
    """The map length of a km on the ground where it is furthest from 1, and the error in area."""
    step, km_per_degree = 0.01, 111.2
    here, east, north = (
        project(places + shift, LON_LAT, crs) * km_per_unit(crs)
        for shift in ((0, 0), (-step, 0), (0, step))
    )
    along_parallel = (east - here) / np.cos(np.radians(places[:, 1:]))
    jacobians = np.stack([along_parallel, north - here], axis=1) / (step * km_per_degree)
    if not len(places) or np.isnan(jacobians).any():
        return np.inf, np.inf
    scales = np.linalg.svd(jacobians, compute_uv=False)
    return float(scales.flat[np.abs(scales - 1).argmax()]), np.abs(scales.prod(axis=1) - 1).max()
