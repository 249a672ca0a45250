"""A variant's label, which joins its name and its grid cell."""

import re
from collections.abc import Mapping

BASE = "base"
_JOINT = " / "
_CELL_PART = re.compile(rf"(?:^|{_JOINT})([\w-]+(?:\.[\w-]+)*)=")


def join_label(name: str, cell: Mapping[str, str]) -> str:
    parts = [name, *(f"{key}={text}" for key, text in cell.items())]
    return _JOINT.join(filter(None, parts)) or BASE


def split_label(label: str) -> tuple[str, dict[str, str]]:
    """The name and cell of a stored variant, of which files keep the label alone."""
    name, *parts = _CELL_PART.split(label)
    cell = dict(zip(parts[::2], parts[1::2], strict=True))
    return (name, cell) if join_label(name, cell) == label else (label, {})
