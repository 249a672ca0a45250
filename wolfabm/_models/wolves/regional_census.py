"""The census of each region."""

from collections.abc import Collection, Mapping
from typing import Any

from .regional_view import views_of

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
    before = pop._regional_history[-1] if pop._regional_history else [{"extinct": 0}] * count
    views = views_of(pop, [frozenset([number]) for number in range(count)])
    moved = {"moved_in": [0] * count, "moved_out": [0] * count}
    for (origin, destination), wolves in places.crossings.items():
        moved["moved_out"][origin] += wolves
        moved["moved_in"][destination] += wolves
    for number, row in enumerate(rows):
        row |= views[number].count()
        row["extinct"] = int(before[number]["extinct"] or row["wolves"] < pop._extinct_below)
        for column, by_region in moved.items():
            row.setdefault(column, by_region[number])
    return rows
