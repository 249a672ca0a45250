"""The census of each region."""

from collections.abc import Collection, Mapping
from typing import Any

from ..parameters import Census
from ..population.census import count_packs, count_wolves
from ..population.pack import Pack
from ..population.wolf import Wolf

Rows = tuple[dict[str, Any], ...]


def count_regions(pop: Any, census: Mapping[str, Any], placeless: Collection[str]) -> Rows:
    """A row for each region. `placeless` are the columns that steps count for the whole."""
    count, places = len(pop.regions), pop._places
    rows: Rows = tuple({} for _ in range(count))
    for column, total in census.items():
        parts = places.tallies.get(column) or [0] * count
        # What was counted at no place, such as the shortfall of a shared quota, stays empty.
        if column in placeless or total is None or abs(sum(parts) - total) > 1e-9:
            parts = [total if count == 1 else None] * count
        for row, part in zip(rows, parts, strict=True):
            row[column] = part
    living = (pop.wolves, pop.dispersers, pop.packs)
    wolves, dispersers, packs = (places.sort_into(each, [[] for _ in rows]) for each in living)
    moved = {"moved_in": [0] * count, "moved_out": [0] * count}
    for (origin, destination), movers in places.crossings.items():
        moved["moved_out"][origin] += movers
        moved["moved_in"][destination] += movers
    for number, row in enumerate(rows):
        count_into(row, pop, wolves[number], dispersers[number], packs[number])
        row |= pop._fates.of_regions[number]
        for column, by_region in moved.items():
            row.setdefault(column, by_region[number])
    return rows


def count_into(
    row: dict[str, Any], pop: Any, wolves: list[Wolf], dispersers: list[Wolf], packs: list[Pack]
) -> dict[str, Any]:
    """The census of a part of the population."""
    census = pop.table(Census)
    count_wolves(row, wolves, len(dispersers), census.admixed_up_to)
    count_packs(row, dict(enumerate(packs)), pop.registry._kinship, census.related_above)
    return row
