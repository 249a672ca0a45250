"""Filling and thinning lists. Compiled modules take these from lists.pxd.

There a list is given its memory once and keeps it, where Python's own would ask for more, or for
less, several times over. None must never stand for a list or a dictionary.
"""

from typing import Any


def room_for(count: int) -> list[Any]:
    """An empty list that is expected to get up to `count` items."""
    return []


keep = list.append


def keep_if(items: list[Any], item: Any, wanted: bool) -> None:
    if wanted:
        items.append(item)


def drop(items: list[Any], item: Any) -> None:
    """Removes that very item. It is quickest near the end."""
    items.remove(item)


def swap(items: list[Any], one: int, other: int) -> None:
    """Both places must exist, and count from the start."""
    items[one], items[other] = items[other], items[one]


def values_of(index: dict[Any, Any]) -> list[Any]:
    return list(index.values())
