"""The tables that a run on a map, or with regions, adds to each replicate."""

from typing import Any

from ..._core.outputs import Columns
from ..._core.setup import Setup
from ..._landscape.tables import MAP, MOVES, PRESENCE, REGIONS, map_columns, pack_bits


class Recorder:
    """Call `record` after each census."""

    def __init__(self, setup: Setup, replicate: int) -> None:
        self._start, self._is_first = setup.settings.start_year, replicate == 0
        self._rows: dict[str, list[dict[str, Any]]] = {REGIONS: [], MOVES: [], PRESENCE: []}

    def record(self, pop: Any) -> None:
        places, when = pop._places, {"year": pop.year}
        if places.land.map is not None:
            wolves = places.heads(pop._wolves.all(), -1)
            bits = {"packs": pack_bits(places.held), "wolves": pack_bits(wolves)}
            self._rows[PRESENCE].append(when | bits)
        if names := pop.regions:
            if self._start is not None:
                when["calendar_year"] = self._start + pop.year
            rows = zip(names, pop._regional_history[-1], strict=True)
            self._rows[REGIONS] += [when | {"region": name} | row for name, row in rows]
            self._rows[MOVES] += [
                when | {"from_region": names[origin], "to_region": names[end], "wolves": count}
                for (origin, end), count in sorted(places.crossings.items())
            ]

    def tables(self, pop: Any) -> dict[str, Columns]:
        tables: dict[str, Columns] = {
            name: {column: [row[column] for row in rows] for column in rows[0]}
            for name, rows in self._rows.items()
            if rows
        }
        if len(pop.regions) > 1 and MOVES not in tables:
            when = ("year",) if self._start is None else ("year", "calendar_year")
            tables[MOVES] = {name: [] for name in (*when, "from_region", "to_region", "wolves")}
        if self._is_first and (sites := pop._places.land.map) is not None:
            tables[MAP] = map_columns(sites)
        return tables
