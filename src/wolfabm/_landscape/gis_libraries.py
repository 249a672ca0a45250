"""The GIS libraries are an extra, which simulating never needs."""

from importlib.util import find_spec

from .._errors import InputError, how_to_install


def has_gis() -> bool:
    try:
        return all(map(find_spec, ("rasterio", "pyogrio", "shapely")))
    except (ImportError, ValueError):
        return False


def require_gis(job: str) -> None:
    if not has_gis():
        raise InputError(f"{job} needs the extra for maps. {how_to_install('maps')}")
