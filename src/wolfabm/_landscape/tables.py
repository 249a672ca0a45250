"""The stored tables of a run with places, and the shares that are worked out from them."""

from base64 import urlsafe_b64decode, urlsafe_b64encode
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .sites import Sites

if TYPE_CHECKING:
    from pandas import DataFrame

REGIONS, MOVES, PRESENCE, MAP = "regions", "region_moves", "site_presence", "site_map"
OCCUPANCY = "occupancy"
TABLES = (REGIONS, MOVES, PRESENCE, MAP, OCCUPANCY)
_MARK = "b"  # So that no program takes the bits for a number or a formula.


@dataclass(frozen=True)
class Occupancy:
    """One variant's shares of replicates, with a row a year from 0 and a column a site."""

    sites: Sites
    packs: NDArray[np.float64]
    wolves: NDArray[np.float64]
    replicates: int


def pack_bits(counts: Any) -> str:
    """Which sites have any, as text. A row for each would take longer to write than to simulate."""
    return _MARK + urlsafe_b64encode(np.packbits(np.asarray(counts) > 0).tobytes()).decode()


def unpack_bits(text: str, sites: int) -> NDArray[np.uint8]:
    return np.unpackbits(np.frombuffer(urlsafe_b64decode(text[1:]), np.uint8), count=sites)


def map_columns(sites: Sites) -> dict[str, Any]:
    """What it takes to draw the map again, with no input file at hand."""
    return {
        "site": sites.ids,
        "x": sites.xy[:, 0].tolist(),
        "y": sites.xy[:, 1].tolist(),
        "quality": sites.quality.tolist(),
        "territory": sites.territory.tolist(),
        "region": sites.regions,
        "resistance": sites.resistance.tolist(),
        "cell_km": [sites.cell_km] * len(sites),
        "crs": [sites.crs] * len(sites),
    }


def occupancies(site_map: "DataFrame", presence: "DataFrame") -> dict[str, Occupancy]:
    """By variant, from a run's tables `site_map` and `site_presence`."""
    found = {}
    maps = dict(list(site_map.groupby("variant", sort=False)))
    for label, rows in presence.groupby("variant", sort=False):
        sites, replicates = _sites(maps[label]), rows["replicate"].nunique()
        shares = np.zeros((2, rows["year"].max() + 1, len(sites)))
        for counts, column in zip(shares, ("packs", "wolves"), strict=True):
            for year, text in zip(rows["year"], rows[column], strict=True):
                counts[year] += unpack_bits(text, len(sites))
        found[label] = Occupancy(sites, shares[0] / replicates, shares[1] / replicates, replicates)
    return found


def _sites(rows: "DataFrame") -> Sites:
    def texts(column: str) -> list[Any]:
        return [value if isinstance(value, str) else None for value in rows[column]]

    return Sites(
        ids=tuple(texts("site")),
        xy=rows[["x", "y"]].to_numpy(float),
        quality=rows["quality"].to_numpy(float),
        territory=rows["territory"].to_numpy(bool),
        entry=np.ones(len(rows), dtype=bool),
        resistance=rows["resistance"].to_numpy(float),
        regions=tuple(texts("region")),
        cell_km=float(rows["cell_km"].iloc[0]),
        crs=texts("crs")[0],
    )
