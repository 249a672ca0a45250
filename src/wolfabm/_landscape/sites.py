"""The sites table: the places where wolves can be."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError
from .._io.account import Account, accounts_of
from .._io.cells import is_missing, listing, quote
from .._io.columns import how_to_ignore
from .._io.numbers import is_number
from .._io.source import InputFile, Source
from .._io.spelling import bare_name, loose_name
from .._io.table import Row, Table, read_table

MAX_SITES = 250_000
COLUMNS = {
    "id": ["site", "site_id", "cell"],
    "x": ["x_km"],
    "y": ["y_km"],
    "x_m": [],
    "y_m": [],
    "quality": ["suitability"],
    "territory": [],
    "region": [],
    "entry": [],
    "resistance": [],
    "cell_km": [],
    "crs": [],
}
_AROUND_THE_EARTH_KM = 40_000


@dataclass(frozen=True, eq=False)
class Sites:
    """Each array has a value a site, in the file's order.

    Attributes:
        ids: The sites' names.
        xy: Their centres, in km east and north.
        quality: From 0 to 1.
        territory: Whether each can hold a pack.
        entry: Whether immigrants arrive there.
        resistance: The cost of a km.
        regions: Each site's region, or None.
        cell_km: The side of a cell: as recorded, or else the usual gap between neighbours.
        crs: The projection, if it is recorded.
    """

    ids: tuple[str, ...]
    xy: NDArray[np.float64]
    quality: NDArray[np.float64]
    territory: NDArray[np.bool_]
    entry: NDArray[np.bool_]
    resistance: NDArray[np.float64]
    regions: tuple[str | None, ...]
    cell_km: float
    crs: str | None = None

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def region_names(self) -> tuple[str, ...]:
        """The regions, in the order in which they first appear."""
        return tuple(name for name in dict.fromkeys(self.regions) if name is not None)

    @cached_property
    def positions(self) -> dict[str, int]:
        """Each site's row from 0, by its id."""
        return {name: at for at, name in enumerate(self.ids)}

    @cached_property
    def lattice(self) -> NDArray[np.int64] | None:
        """Each site's column and row from 0, if the sites are distinct cells of one square grid."""
        steps = (self.xy - self.xy.min(axis=0)) / self.cell_km
        cells = np.rint(steps).astype(np.int64)
        is_compact = np.prod(cells.max(axis=0) + 1.0) <= max(40 * len(self), 250_000)
        is_grid = is_compact and np.abs(steps - cells).max() < 1e-4
        return cells if is_grid and len(np.unique(cells, axis=0)) == len(self) else None

    def facts(self) -> dict[str, Any]:
        """What a user should compare with what they meant, by label."""
        width, height = np.ptp(self.xy, axis=0) + self.cell_km
        return {
            "Sites": len(self),
            "Territories": int(self.territory.sum()),
            "Cell": f"{self.cell_km:.4g} km",
            "Area": f"{len(self) * self.cell_km**2:,.0f} km²",
            "Extent": f"{width:,.0f} km west to east, {height:,.0f} km south to north",
            "Mean quality": f"{self.quality.mean():.4f}",
            "Regions": listing(self.region_names, 20),
            "Barriers": f"{n:,} sites" if (n := int((self.resistance > 1).sum())) else "",
            "CRS": self.crs,
        }


@lru_cache(maxsize=4)
def sites_in(file: InputFile) -> Sites:
    """The file's sites, read once in each process."""
    return read_sites(file)


def read_sites(file: Source, columns: Mapping[str, str] | None = None) -> Sites:
    """Reads a sites table.

    Args:
        file: The table.
        columns: The user's own names for its columns.

    Returns:
        The sites. Bad input raises `InputError`.
    """
    file = InputFile.read(file)
    # The reader's advice on a missing column is for population files.
    table = read_table(file, optional=COLUMNS, columns=columns, kind="sites")
    if not table.has("id"):
        raise table.error("it needs a column 'id', with a name or number for each site.")
    if not 0 < len(table) <= MAX_SITES:
        raise table.error(f"it has {len(table):,} sites. Give from 1 to {MAX_SITES:,}.")
    rows, ids = list(table), _ids(table)

    def column(name: str, read: Any, default: Any) -> list[Any]:
        is_used = table.has(name) and any(table.cells_of(name))
        return [read(row, name) for row in rows] if is_used else [default] * len(rows)

    xy, gap = _centres(table)
    recorded = _one_value(table, "cell_km", column("cell_km", _cell_km, None))
    if recorded and gap and not 0.01 < gap / recorded < 100:
        raise table.error(
            f"cell_km is {recorded:g}, but neighbours are {gap:g} apart. Give both in km."
        )
    if not recorded:
        _refuse_other_units(table, xy, gap)
    resistance = np.array(column("resistance", _resistance, 1.0))
    entry = np.array(column("entry", Row.yes_no, True))
    sites = Sites(
        ids,
        xy,
        np.array(column("quality", _quality, 1.0)),
        np.array(column("territory", Row.yes_no, True)),
        entry & (resistance < math.inf),  # Nobody could leave a wall.
        resistance,
        _regions(table, column("region", lambda row, name: row.text(name, None), None)),
        recorded or gap or 1.0,
        _one_value(table, "crs", column("crs", lambda row, name: row.text(name, None), None)),
    )
    if not table.has("quality") and "quality" not in (columns or {}):
        _refuse_unread_quality(table)
    _account_of(file, columns or {}).facts |= sites.facts()
    return sites


def check_sites(file: InputFile, columns: Mapping[str, str]) -> Account:
    """Reads a sites table, and says how."""
    read_sites(file, columns)
    return _account_of(file, columns)


def _account_of(file: InputFile, columns: Mapping[str, str]) -> Account:
    return next(each for each in accounts_of(file, columns.values()) if each.kind == "sites")


def _ids(table: Table) -> tuple[str, ...]:
    lines: dict[str, int] = {}
    for row in table:
        name: str = row.text("id")
        if lines.setdefault(name, row.line) != row.line:
            raise row.error(f"{quote(name)} is on line {lines[name]} too. Rename one.", "id")
    return tuple(lines)


def _centres(table: Table) -> tuple[NDArray[np.float64], float]:
    """The centres in km, and the median distance from one to the next."""
    from scipy.spatial import KDTree

    in_km = table.has("x") and table.has("y")
    if not in_km and not (table.has("x_m") and table.has("y_m")):
        raise table.error(
            "it needs the columns x and y, in km east and north (or x_m and y_m, in metres). "
            "Longitude and latitude must be projected first, as `wolfabm map` does."
        )
    names = ("x", "y") if in_km else ("x_m", "y_m")
    xy = np.array([[row.number(name) for name in names] for row in table]) / (1 if in_km else 1000)
    if np.abs(xy).max() > _AROUND_THE_EARTH_KM:
        raise _in_metres(table, f"reach {np.abs(xy).max():,.0f} km")
    distinct = np.unique(xy, axis=0)
    if len(distinct) < len(xy):
        table.note(f"{len(xy) - len(distinct):,} sites lie exactly where another does.")
    if len(distinct) == 1:
        return xy, 0.0
    return xy, float(np.median(KDTree(distinct).query(distinct, k=2)[0][:, 1]))


def _refuse_other_units(table: Table, xy: NDArray[np.float64], gap: float) -> None:
    if gap >= 1000 and len(xy) > 3:
        raise _in_metres(table, f"put neighbours {gap:,.0f} km apart")
    far = np.abs(xy)
    # A toy map near the origin is no place where wolves live.
    if 0 < gap < 1 and far.max() <= 180 and 10 < far[:, 1].min() <= 90:
        raise table.error(
            f"x and y look like degrees of longitude and latitude: neighbours are {gap:.2g} apart. "
            "Project them to km, as `wolfabm map` does. If they are km, add a column cell_km."
        )


def _in_metres(table: Table, sign: str) -> InputError:
    return table.error(
        f"the coordinates {sign}, so they look like metres. Divide them by 1000, or name the "
        "columns x_m and y_m."
    )


def _quality(row: Row, column: str) -> float:
    value: float = row.number(column)
    if not 0 <= value <= 1:
        raise row.error(
            f"{value:g} is outside 0 to 1. Rescale the column, or remove the row if the value "
            "stands for no data.",
            column,
        )
    return value


def _resistance(row: Row, column: str) -> float:
    if row[column].lower() in ("inf", "+inf", "infinity", "∞"):
        return math.inf
    value: float = row.number(column, 1.0)
    if value < 1:
        raise row.error(f"{value:g} is below 1. Open ground is 1, and a wall is inf.", column)
    return value


def _cell_km(row: Row, column: str) -> float | None:
    value = row.number(column, None)
    if value is not None and value <= 0:
        raise row.error("a cell's side must be above 0.", column)
    return value


def _one_value(table: Table, column: str, values: list[Any]) -> Any:
    found = [value for value in dict.fromkeys(values) if value is not None]
    if len(found) > 1:
        raise table.error(
            f"the column {column} holds {listing(map(str, found))}. All sites must share one."
        )
    return found[0] if found else None


def _regions(table: Table, cells: list[str | None]) -> tuple[str | None, ...]:
    """Each region in its first spelling, where only capitals, spaces or leading zeros differ."""
    spellings: dict[str, str] = {}
    for name in filter(None, dict.fromkeys(cells)):
        first = spellings.setdefault(bare_name(name), name)
        if loose_name(first) != loose_name(name):
            raise table.error(
                f"the regions {quote(first)} and {quote(name)} look like one. Spell it one way, or "
                "give each a clearly different name."
            )
    if spellings and (n := cells.count(None)):
        table.note(f"{n:,} sites are in no region.")
    return tuple(name and spellings[bare_name(name)] for name in cells)


def _refuse_unread_quality(table: Table) -> None:
    for name in table.unread:
        cells = {cell.replace(",", ".") for cell in table.cells_of(name) if not is_missing(cell)}
        if len(cells) > 1 and all(is_number(cell) and 0 <= float(cell) <= 1 for cell in cells):
            raise table.error(
                f"there is no column 'quality', but {quote(name)} runs from 0 to 1. If it is the "
                f"quality, rename it. If not, pass {how_to_ignore(name)}."
            )
