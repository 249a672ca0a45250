"""`wolfabm map`: a sites table from a habitat raster or region polygons."""

from pathlib import Path
from typing import Annotated

from typer import Option, Typer

from ..options import Encoding, Ignore, Sheet, argument, option, parse_columns

_SITES = Path("sites.csv")


def register(app: Typer) -> None:
    app.command("map")(make_map)


def make_map(
    raster: Annotated[
        Path | None, argument("[RASTER]", "A map of habitat, such as a GeoTIFF.")
    ] = None,
    regions: Annotated[
        Path | None, option("FILE", "Polygons: a GeoPackage, GeoJSON or shapefile.")
    ] = None,
    cell_km: Annotated[
        float | None, option("K", "A cell's side; by default 10.198, for 104 km².")
    ] = None,
    threshold: Annotated[float, option("T", "The quality from which a site is a territory.")] = 0.5,
    crs: Annotated[
        str | None,
        option(
            "C", "The projection of a file that names none, as in EPSG:32632; or else the cells'."
        ),
    ] = None,
    nodata: Annotated[
        list[float] | None, option("V", "A value that marks no data. Repeat it for more.")
    ] = None,
    scale: Annotated[float | None, option("S", "The value that stands for quality 1.")] = None,
    classes: Annotated[
        Path | None, option("FILE", "A table of class and quality, for codes.")
    ] = None,
    band: Annotated[int | None, option("N", "The raster's band, from 1.")] = None,
    layer: Annotated[str | None, option("NAME", "The layer of polygons.")] = None,
    columns: Annotated[
        list[str] | None,
        option("OURS=THEIRS", "Name a column of --classes, or region=FIELD.", "--column"),
    ] = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    ignore: Ignore = None,
    out: Annotated[Path, option("CSV", "Write the table here, and a picture beside it.")] = _SITES,
    overwrite: Annotated[bool, Option("--overwrite", help="Replace existing files.")] = False,
) -> None:
    """Turn a habitat raster or region polygons into a table of sites."""
    from ..._landscape.importer.api import make_sites, picture_path

    table = make_sites(
        raster,
        regions=regions,
        cell_km=cell_km,
        threshold=threshold,
        crs=crs,
        nodata=nodata,
        scale=scale,
        classes=classes,
        band=band,
        layer=layer,
        columns=parse_columns(columns),
        sheet=sheet,
        encoding=encoding,
        ignore=ignore,
        out=out,
        overwrite=overwrite,
    )
    for label, value in table.attrs["facts"].items():
        if value not in (None, ""):
            print(f"{label:<13} {value:,}" if isinstance(value, int) else f"{label:<13} {value}")
    print(f"\nTable:   {out}\nPicture: {picture_path(out)} (check the place and the scale)")
