"""The picture of a new sites table, in which a wrong projection shows."""

from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from rasterio.crs import CRS

from ..._report.figures import PAGE_WIDTH_INCHES, render_figure
from ..drawing import PLATE, draw_borders, draw_names, draw_scale, draw_sites
from ..sites import Sites
from .projection import LON_LAT, degrees, km_per_unit, project


def centre_of(sites: Sites, crs: CRS) -> str:
    return degrees(project(sites.xy.mean(axis=0)[None] / km_per_unit(crs), crs, LON_LAT)[0])


def picture(sites: Sites, crs: CRS, outlines: Any) -> bytes:
    """Quality and territories as a PNG, under lines of longitude and latitude and any polygons."""

    def draw(figure: Figure) -> None:
        left, right = figure.subplots(1, 2)
        quality = draw_sites(left, sites, sites.quality, cmap="YlGn", vmin=0, vmax=1)
        figure.colorbar(quality, ax=left, shrink=0.6)
        draw_sites(right, sites, sites.territory * 1.0, cmap="Blues", vmin=-0.15, vmax=1.6)
        left.set(title=f"Quality of {len(sites):,} sites", xlabel="x (km)", ylabel="y (km)")
        right.set_title(f"{sites.territory.sum():,} territories (dark)")
        draw_borders(left, sites, [0] * len(sites), color="#999999")
        draw_scale(right)
        _draw_graticule(left, crs)
        for axes in (left, right):
            _draw_outlines(axes, outlines)
        draw_names(right, sites, most=30)
        figure.suptitle(
            f"Centred on {centre_of(sites, crs)}, in cells of {sites.cell_km:.4g} km. "
            "Is that the place, and the size?"
        )

    width, height = np.ptp(sites.xy, axis=0) + sites.cell_km
    inches = np.clip(0.41 * PAGE_WIDTH_INCHES * height / width, 2, 8) + 1.2
    return render_figure(draw, inches, "png")


def _draw_outlines(axes: Axes, outlines: Any) -> None:
    for ring in shapely.get_rings(shapely.get_parts(shapely.get_parts(outlines))):
        axes.plot(*shapely.get_coordinates(ring).T, color="#333333", linewidth=0.5)


def _draw_graticule(axes: Axes, crs: CRS) -> None:
    x, y = np.meshgrid(np.linspace(*axes.get_xlim(), 30), np.linspace(*axes.get_ylim(), 30))
    places = project(np.column_stack([x.ravel(), y.ravel()]) / km_per_unit(crs), crs, LON_LAT)
    places[:, 0] = (places[:, 0] - places[0, 0] + 180) % 360 + places[0, 0] - 180  # no jump at 180°
    for values, sides in zip(places.T, ("EW", "NS"), strict=True):
        if np.isfinite(values).all():
            levels = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(values.min(), values.max())
            lines = axes.contour(
                x, y, values.reshape(x.shape), levels, colors="#B03A00", linewidths=0.5
            )
            lines.set_linestyle("solid")
            wrapped = zip(levels, (np.array(levels) + 180) % 360 - 180, strict=True)
            labels = {level: f"{abs(at):g}°{sides[int(at < 0)]}" for level, at in wrapped}
            for text in axes.clabel(lines, fmt=labels, fontsize=8):
                text.set_bbox(PLATE)
