"""`make_sites`: from a habitat raster, region polygons or both to a sites table."""

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..._core.whole_numbers import taking_whole_floats
from ..._errors import InputError, notice
from ..._io.source import Source
from ..._io.table import read_table
from ..._io.writing import check_writable, csv_text, is_among, write_files
from ..gis_libraries import require_gis
from ..sites import Sites
from .quality import CLASS_COLUMNS, Classed, Scaled

FilePath = str | PathLike[str]

TERRITORY_KM2 = 104.0
_LARGEST_CELL_KM = 200


@taking_whole_floats
def make_sites(
    raster: FilePath | None = None,
    *,
    regions: FilePath | None = None,
    cell_km: float | None = None,
    threshold: float = 0.5,
    crs: str | int | None = None,
    nodata: float | Sequence[float] | None = None,
    scale: float | None = None,
    classes: "Source | None" = None,
    band: int | None = None,
    layer: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    ignore: Iterable[str] | None = None,
    out: FilePath | None = None,
    overwrite: bool = False,
) -> pd.DataFrame:
    """Makes the table that `habitat.sites` names. It needs the extra `maps`.

    Args:
        raster: A map of habitat, such as a GeoTIFF. Without one every site has quality 1.
        regions: A file of polygons, which give each site its region.
        cell_km: The side of a cell. By default a cell has the default `habitat.territory_km2`.
        threshold: The quality from which a site is a territory.
        crs: The projection of a file that names none, such as "EPSG:32632". If every file names
            its own, the projection in which to lay the cells.
        nodata: A value or several that mark no data, besides the one that the raster declares.
        scale: The raster's value that stands for quality 1.
        classes: A table of `class` and `quality`, for a raster of codes.
        band: The raster's band, from 1, if it has several.
        layer: The layer of polygons, if the file has several.
        columns: Your names for `class` and `quality`, and the polygons' field for `region`.
        sheet: The sheet of `classes`, if it is a workbook.
        encoding: The encoding of `classes`, or without it of a shapefile's names.
        ignore: The columns of `classes` to leave out on purpose.
        out: The CSV file to write. A picture is written beside it, as a PNG.
        overwrite: Whether to replace those files.

    Returns:
        The table, with a row a site. Its `attrs["facts"]` holds what `wolfabm map` prints.
    """
    require_gis("Making a sites table")
    for_raster = {"nodata": nodata, "scale": scale, "classes": classes, "band": band}
    _check_options(raster, regions, for_raster, cell_km, threshold)
    paths = _outputs(out, overwrite, [raster, regions, classes])
    columns = dict(columns or {})
    field = columns.pop("region", None) if regions is not None else None
    classed = None
    if classes is not None:
        options: dict[str, Any] = {"sheet": sheet, "encoding": encoding, "ignore": ignore}
        classed = Classed(
            str(raster), read_table(classes, CLASS_COLUMNS, columns=columns, **options)
        )
    elif columns or ignore or sheet is not None:
        raise InputError(
            "--column, --ignore and --sheet describe --classes; or name --column region=FIELD."
        )

    import rasterio

    from .picture import centre_of, picture
    from .polygons import Polygons
    from .projection import crs_text
    from .raster import Raster

    side = round(math.sqrt(TERRITORY_KM2), 3) if cell_km is None else float(cell_km)
    with ExitStack() as stack:
        stack.enter_context(rasterio.Env(GDAL_CACHEMAX=128 * 2**20))
        pixels = None if raster is None else Raster(_existing(raster), band, stack)
        polygons = None
        if regions is not None:
            own_encoding = encoding if classes is None else None
            polygons = Polygons(_existing(regions), field, layer, own_encoding)
        grid = _settle_projections([each for each in (pixels, polygons) if each], crs)
        if pixels:
            quality = classed or Scaled(pixels.name, scale, pixels.as_stored)
            marks = [] if nodata is None else np.ravel(nodata).tolist()
            xy, means = pixels.cells(grid, side, marks, quality).sites()
            means = quality.of_cells(means).round(6)
        elif polygons:
            xy, means = polygons.cells(grid, side).sites()
        ones = np.ones(len(xy))
        sites = Sites(
            ids=tuple(map(str, range(1, len(xy) + 1))),
            xy=xy,
            quality=means,
            territory=means >= threshold,
            entry=ones > 0,
            resistance=ones,
            regions=tuple(polygons.regions_at(xy, grid) if polygons else [None] * len(xy)),
            cell_km=side,
            crs=crs_text(grid),
        )
        if not sites.territory.any():
            notice(
                f"No site is a territory: the best has quality {means.max():g}, and the "
                f"threshold is {threshold:g}. Check --scale, or lower --threshold."
            )
        table = _as_table(sites)
        table.attrs["facts"] = sites.facts() | {"Centre": centre_of(sites, grid)}
        if paths:
            drawn = picture(sites, grid, polygons.in_km(grid) if polygons else [None])
            text = csv_text(list(table), table.itertuples(index=False))
            write_files({paths[0]: text, paths[1]: drawn}, overwrite=overwrite)
    return table


def picture_path(out: FilePath) -> Path:
    return Path(out).with_suffix(".png")


def _settle_projections(files: list[Any], crs: str | int | None) -> Any:
    """Gives each file its projection, and returns that of the cells."""
    from .projection import check_place, grid_crs, missing_crs, parse_crs

    given = None if crs is None else parse_crs(crs)
    wanted = given if all(file.crs for file in files) else None
    for file in files:
        file.crs = file.crs or given
        if file.crs is None:
            raise missing_crs(file.name, file.bounds)
        check_place(file.name, file.crs, file.bounds)
    return grid_crs(files[0].name, files[0].crs, files[0].bounds, wanted)


def _as_table(sites: Sites) -> pd.DataFrame:
    columns = {"id": sites.ids, "x": sites.xy[:, 0], "y": sites.xy[:, 1]}
    columns |= {"quality": sites.quality, "territory": sites.territory}
    regions = {"region": sites.regions} if sites.region_names else {}
    return pd.DataFrame({**columns, **regions, "cell_km": sites.cell_km, "crs": sites.crs})


def _check_options(
    raster: Any, regions: Any, for_raster: dict[str, Any], cell_km: float | None, threshold: float
) -> None:
    given = [name for name, value in for_raster.items() if value is not None]
    if raster is None and regions is None:
        raise InputError("Give a habitat raster, polygons with --regions, or both.")
    if raster is None and given:
        raise InputError(f"--{given[0]} describes a raster, but none was given.")
    if "scale" in given and "classes" in given:
        raise InputError("Give --scale for a raster of measures or --classes for one of codes.")
    if "scale" in given and not 0 < for_raster["scale"] < math.inf:
        raise InputError("--scale is the value that stands for quality 1. It must be above 0.")
    if not 0 <= threshold <= 1:
        raise InputError(f"--threshold {threshold:g}: it is a quality, from 0 to 1 after --scale.")
    if cell_km is not None and not 0.01 <= cell_km <= _LARGEST_CELL_KM:
        raise InputError(
            f"--cell-km {cell_km:g}: give the side of one territory in km, not metres, "
            f"from 0.01 to {_LARGEST_CELL_KM}."
        )


def _outputs(out: FilePath | None, overwrite: bool, inputs: list[Any]) -> list[Path]:
    if out is None:
        return []
    if Path(out).suffix.lower() != ".csv":
        raise InputError(f"{out}: the sites table is CSV, which Excel opens. End its name in .csv.")
    paths = [Path(out), picture_path(out)]
    sources = [path for path in inputs if isinstance(path, str | PathLike)]
    for path in paths:
        check_writable(path, overwrite=True)
        if is_among(path, sources):
            raise InputError(f"{path} is one of the inputs. Choose another name.")
        check_writable(path, overwrite=overwrite)
    # The user names only the table, so --overwrite must not cost them a picture of their own.
    table, picture = (path.expanduser() for path in paths)
    if picture.exists() and not (table.exists() and b"Matplotlib" in picture.read_bytes()):
        raise InputError(f"{picture} is not from an earlier map. Move it, or choose another name.")
    return paths


def _existing(path: FilePath) -> Path:
    """GDAL would also take a web address."""
    file = Path(path).expanduser()
    if not file.exists():
        raise InputError(f"{path}: no such file. Check the name and the folder.")
    return file
