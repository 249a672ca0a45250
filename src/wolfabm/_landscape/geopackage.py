"""Writes each variant's shares as a layer of square cells, for a GIS."""

import re
import warnings
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from .._errors import notice
from .drawing import cell_corners
from .tables import Occupancy

_MOST_YEARS = 400  # SQLite allows 2,000 columns.
_FIXED_DATE = "2000-01-01T00:00:00.000Z"  # The same results give the same bytes.


def geopackage(variants: Mapping[str, Occupancy], first_years: Mapping[str, int]) -> bytes:
    """A layer has the fields `pack_YEAR` and `wolf_YEAR`. It needs the extra `maps`."""
    import pyogrio
    import shapely

    before = pyogrio.get_gdal_config_option("OGR_CURRENT_DATE")
    pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": _FIXED_DATE})
    try:
        with TemporaryDirectory() as folder, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            path, taken = Path(folder, "occupancy.gpkg"), set[str]()
            for label, shares in variants.items():
                crs, units_a_km = _projection(shares.sites.crs)
                cells = shapely.to_wkb(shapely.polygons(cell_corners(shares.sites) * units_a_km))
                fields = _fields(shares, first_years[label])
                pyogrio.raw.write(
                    path,
                    cells,
                    list(fields.values()),
                    list(fields),
                    layer=_layer_name(label, taken),
                    geometry_type="Polygon",
                    crs=crs,
                    dataset_options={"VERSION": "1.2"},  # Older QGIS warns of later ones.
                )
            return path.read_bytes()
    finally:
        pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": before})


def _projection(text: str | None) -> tuple[str | None, float]:
    import rasterio
    from rasterio.crs import CRS

    try:
        with rasterio.Env():
            crs = CRS.from_string(text) if text else None
            return (crs.to_wkt(), 1000 / crs.linear_units_factor[1]) if crs else (None, 1000)
    except ValueError:
        notice(f"The sites' crs '{text}' is no known projection, so the GeoPackage has none.")
        return None, 1000


def _fields(shares: Occupancy, first_year: int) -> dict[str, Any]:
    sites, last = shares.sites, len(shares.packs) - 1
    fields = {"site": np.array(sites.ids, object), "region": np.array(sites.regions, object)}
    fields |= {"quality": sites.quality, "territory": sites.territory}
    years = sorted(range(last, -1, -(last // _MOST_YEARS + 1)))
    for name, values in (("pack", shares.packs), ("wolf", shares.wolves)):
        fields |= {f"{name}_{first_year + year}": values[year] for year in years}
    return fields


def _layer_name(label: str, taken: set[str]) -> str:
    name = re.sub(r"^(?=gpkg|sqlite|rtree|\W|$)", "variant ", label, flags=re.IGNORECASE)
    while name.lower() in taken:
        name += "_"
    taken.add(name.lower())
    return name
