"""Checks a raster that is stored as text, since GDAL reads any word in it as 0."""

import re
from pathlib import Path
from typing import Any

from ..._errors import InputError
from ..._io.cells import quote

_KEY = re.compile(
    r"\s*(?:n?cols|n?rows|[xy]ll\w+|cellsize|d[xy]|nodata_value|north|south|east|west|null)[\s:]",
    re.IGNORECASE,
)
_NO_NUMBER = re.compile(r"(?<![^\s;])(?![-+]?[.,]?\d[-+\d.,eE]*+(?![^\s;]))[^\s;]+")


def check_text_grid(path: Path, raster: Any) -> None:
    """`raster` is the file as rasterio has opened it."""
    if raster.driver not in ("AAIGrid", "GRASSASCIIGrid", "XYZ"):
        return
    is_list, values = raster.driver == "XYZ", 0
    understood = {"nan"} if raster.dtypes[0].startswith("float") else set()
    with path.open(encoding="latin-1") as lines:
        for number, line in enumerate(lines, 1):
            if is_list and number == 1:  # the names of its columns
                continue
            key = _KEY.match(line)
            text = line[key.end() if key else 0 :].rstrip("\x1a")
            values += 0 if key else len(text.split())
            for word in _NO_NUMBER.findall(text.replace(",", " ") if is_list else text):
                if word.lower() not in understood:
                    raise InputError(
                        f"{path}, line {number}: {quote(word)} is not a number. If it marks no "
                        "data, replace it everywhere with -9999, and pass --nodata -9999."
                    )
    if not is_list and values != raster.width * raster.height:
        raise InputError(
            f"{path} holds {values:,} values, but its header gives {raster.height:,} rows of "
            f"{raster.width:,}. Correct the header, or export the grid again."
        )
