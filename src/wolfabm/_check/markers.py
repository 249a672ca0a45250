"""`check` on genotypes and on tables of allele frequencies."""

from collections.abc import Mapping
from dataclasses import fields
from functools import partial
from typing import Any

from .._errors import InputError
from .._genetics.reading.answers import answers_from
from .._genetics.reading.any_file import (
    format_of,
    opened,
    read_markers,
    table_score,
    with_map,
)
from .._genetics.reading.genalex import counts_at
from .._genetics.reading.plain_table import is_unmistakable
from .._genetics.reading.structure import Layout
from .._io.account import Account
from .._io.grid import read_grid
from .._io.source import InputFile

_LAYOUT = [part.name for part in fields(Layout)]
OPTIONS = ("format", "map", *_LAYOUT, "accept", "lone_allele", "group_table")


def is_surely_genotypes(file: InputFile, options: Mapping[str, Any]) -> bool:
    """By a format's own marks. A .ped file with no alleles is a pedigree."""
    if options.keys() & OPTIONS or file.name.lower().endswith(".map"):
        return True
    file = opened(file)
    found = format_of(file, {})
    if found == "plink":
        return len(file.content[:2000].replace(b"\r", b"\n").partition(b"\n")[0].split()) > 7
    if found == "genalex":
        lines = read_grid(file, partial(table_score, {})).lines
        return counts_at(lines) is not None or is_unmistakable(lines)
    return found in ("genepop", "structure", "vcf")


def read_genotypes(
    file: InputFile, columns: Mapping[str, str], options: Mapping[str, Any]
) -> Account:
    for name in options.keys() - OPTIONS:
        raise InputError(f"--{name.replace('_', '-')} does not apply to genotypes. Leave it out.")
    file, map_file = with_map(file, InputFile.read(options["map"]) if "map" in options else None)
    layout = Layout(*map(options.get, _LAYOUT))
    answers = answers_from(*map(options.get, ("group_table", "lone_allele", "accept")))
    return read_markers(file, options.get("format"), map_file, layout, columns, answers).account
