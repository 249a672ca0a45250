"""A table of allele frequencies in wolves and dogs."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..._io.account import Account
from ..._io.cells import quote
from ..._io.columns import Wanted
from ..._io.grid import Grid
from ..._io.spelling import plain_number
from ..._io.table import Row, Table
from ..errors import MOST_ALLELES
from ..genotypes import Loci
from .sheet import Sheet

_GROUPS = ("wolf", "dog")
REQUIRED = {
    "locus": ["marker", "snp"],
    "allele": [],
    "wolf": ["wolves", "wolf frequency", "freq wolf"],
    "dog": ["dogs", "dog frequency", "freq dog"],
}
_OPTIONAL = {"chromosome": ["chr", "chrom"], "base": ["bp"]}
# Published tables round each frequency, and leave the rarest alleles out.
_SLACK = 0.05


class Frequencies(NamedTuple):
    """`shares` has a row for wolves and one for dogs, and follows the series of alleles."""

    loci: Loci
    shares: np.ndarray
    account: Account


def wanted_columns(columns: Mapping[str, str]) -> Wanted:
    return Wanted(REQUIRED, _OPTIONAL, columns)


def read_frequencies(grid: Grid, sheet: Sheet, columns: Mapping[str, str]) -> Frequencies:
    """Reads a row an allele. Each locus's frequencies are scaled to add up to exactly 1."""
    grid.account.kind = "allele frequencies"
    table = Table(grid, wanted_columns(columns))
    by_locus: dict[str, dict[str, Row]] = {}
    for row in table:
        locus, allele = row.text("locus"), plain_number(row.text("allele"))
        if by_locus.setdefault(locus, {}).setdefault(allele, row) is not row:
            raise row.error(f"{quote(locus)} has the allele {quote(allele)} twice. Keep one row.")
    sites = [_site(list(rows.values())) for rows in by_locus.values()]
    places = dict(zip(by_locus, sheet.places(list(by_locus), sites), strict=True))
    names = [name for name, place in places.items() if place is not None]
    if not names:
        raise table.error("there are no loci to use. Give a row for each allele of each locus.")
    shares = [
        [share for name in names for share in _shares(name, list(by_locus[name].values()), group)]
        for group in _GROUPS
    ]
    alleles = [list(by_locus[name]) for name in names]
    loci = Loci(names, alleles, np.array([places[name] for name in names]))
    return Frequencies(loci, np.array(shares), grid.account)


def _site(rows: list[Row]) -> tuple[str, int]:
    given = {(row.text("chromosome", ""), row.whole_number("base", None)) for row in rows}
    given -= {("", None)}
    if not given:
        return "0", 0
    chromosome, base = given.pop()
    if given or not chromosome or (base is None and chromosome != "0"):
        raise rows[0].error("give this locus one chromosome and one base, or neither.")
    return chromosome, base or 0


def _shares(locus: str, rows: list[Row], group: str) -> list[float]:
    if len(rows) > MOST_ALLELES:
        raise rows[0].error(f"{quote(locus)} is past the limit of {MOST_ALLELES} alleles.")
    shares = [row.number(group, 0.0) for row in rows]
    for row, share in zip(rows, shares, strict=True):
        if not 0 <= share <= 1:
            raise row.error(f"{share:g} is no frequency. Give a share from 0 to 1.", group)
    if abs((total := sum(shares)) - 1) > _SLACK:
        raise rows[0].error(
            f"the frequencies of {quote(locus)} add up to {total:.3g}, not 1. Give a row for each "
            "of its alleles.",
            group,
        )
    return [share / total for share in shares]
