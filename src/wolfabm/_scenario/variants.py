"""Crosses a scenario's variants with its grid."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import Any

from .._core.building import as_text
from .._core.labels import BASE, join_label, split_label
from .._core.limits import MAX_VARIANTS
from .._errors import InputError, notice
from .draft import FILE_KEYS
from .layers import Layer, leaves, nest


@dataclass(frozen=True)
class Variant:
    """A named variant in one grid cell, with the layers that it adds to the files' own."""

    name: str
    cell: Mapping[str, str]
    layers: list[Layer]


def cross_variants(files: list[Layer], flags: Layer) -> dict[str, Variant]:
    """Every variant, by its label."""
    variants = _named_variants(files)
    grid = _grid(files, flags)
    size = max(len(variants), 1) * prod(map(len, grid.values()))
    if size > MAX_VARIANTS:
        raise InputError(
            f"{files[-1].origin}: the variants and the grid make {size:,} combinations, past the "
            f"limit of {MAX_VARIANTS:,}. Use fewer values, or `wolfabm sensitivity`."
        )
    crossed = {}
    named = variants or {"" if grid else BASE: []}
    for (written, layers), picks in product(named.items(), product(*grid.values())):
        cell = {key: text for key, (text, _) in zip(grid, picks, strict=True)}
        # A stored scenario spells out each cell as a variant, under its whole label.
        name, stored_cell = split_label(written) if written else ("", {})
        crossed[join_label(written, cell)] = Variant(
            name, stored_cell | cell, [*layers, *_as_one_layer([layer for _, layer in picks])]
        )
    if len(crossed) < size:
        raise InputError(f"{files[-1].origin}: two variants get the same label. Rename one.")
    return crossed


def refuse_file_keys(layer: Layer) -> None:
    for key in FILE_KEYS:
        if key in layer.values and key != "description":
            raise layer.error((key,), f"'{key}' can be set only at the top of a scenario file.")


def _named_variants(files: list[Layer]) -> dict[str, list[Layer]]:
    variants: dict[str, list[Layer]] = {}
    for file in files:
        for name, changes in _table(file, "variants").items():
            if not isinstance(changes, Mapping) or not name.strip() or not name.isprintable():
                raise file.error(
                    ("variants", name),
                    f"{name!r} is not a variant. Write [variants.NAME], then its changes.",
                )
            layer = file.part(("variants", name), changes)
            refuse_file_keys(layer)
            variants.setdefault(name, []).append(layer)
    return variants


def _grid(files: list[Layer], flags: Layer) -> dict[str, list[tuple[str, Layer]]]:
    axes = {}
    flagged = dict(leaves(flags.values))
    flagged |= {key[:-1]: {"by_year": v} for key, v in flagged.items() if key[-1] == "by_year"}
    for file in files:
        for key, values in leaves(nest(_table(file, "grid"))):
            dotted = ".".join(key)
            if not isinstance(values, list) or not values:
                raise file.error(
                    ("grid", *key), f"the grid needs a list of values for {dotted}, such as [1, 2]."
                )
            source = file
            if key in flagged and key != ("without",):
                # Other cells would be run with this value too, under labels that are false.
                notice(f"{dotted} is set for the whole run, so the grid's values for it go unused.")
                source, values = flags, [flagged[key]]
            texts = [value if isinstance(value, str) else as_text(value) for value in values]
            if len(set(texts)) < len(texts):
                raise file.error(("grid", *key), f"the grid repeats a value of {dotted}.")
            layers = [source.part(("grid",), {dotted: value}) for value in values]
            refuse_file_keys(layers[0])
            axes[dotted] = list(zip(texts, layers, strict=True))
    return axes


def _as_one_layer(layers: list[Layer]) -> list[Layer]:
    """Joins a cell's values from one file, so that its keys can clash or complete each other."""
    joined: dict[str, tuple[Layer, dict[str, Any]]] = {}
    for layer in layers:
        values = joined.setdefault(layer.origin, (layer, {}))[1]
        values |= {".".join(key): value for key, value in leaves(layer.values)}
    return [layer.part((), values) for layer, values in joined.values()]


def _table(file: Layer, key: str) -> Mapping[str, Any]:
    table = file.values.get(key, {})
    if not isinstance(table, Mapping):
        raise file.error((key,), f"{key} must be a table, written as [{key}].")
    return table
