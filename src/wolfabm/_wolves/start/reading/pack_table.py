"""A population file with a row a pack."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...._errors import InputError
from ...._io.account import Account
from ...._io.cells import fold, is_missing, listing, quote
from ...._io.columns import Wanted, column_as_in, how_to_ignore
from ...._io.grid import read_grid
from ...._io.source import InputFile
from ...._io.spelling import loose_name
from ...._io.table import Row, Table
from ...._pedigree.unread_columns import EVIDENCE, check_for_ancestry
from .packs import NO_PACK
from .ranges import (
    ANCESTRIES,
    PURE,
    Range,
    check_blanks,
    check_shares,
    hybrids_in_words,
    read_ancestry,
)
from .wolf_table import REQUIRED, StartingPopulation, read_population

CLASSES = ("adults", "yearlings", "pups")
PACK = {"pack": [*REQUIRED["pack"], "name"]}
COUNTS = {
    "size": ["pack size", "wolves", "number of wolves", "members", "individuals", "count", "total"],
    "adults": ["adult", "n adults"],
    "yearlings": ["yearling", "n yearlings", "subadults"],
    "pups": ["pup", "n pups", "cubs"],
}
_OPTIONAL = COUNTS | ANCESTRIES
_PLACES = ("x", "y", "site", "region")  # a map reads these
_LARGEST_PACK = 100
_MOST_DISPERSERS = 100_000


@dataclass(frozen=True)
class PackRow:
    """One pack, or with no name the dispersers. A class that is None is drawn to fill `size`."""

    name: str | None
    size: int
    adults: int | None = None
    yearlings: int | None = None
    pups: int | None = None
    ancestry: Range = PURE
    row: Row | None = field(default=None, compare=False)


@dataclass(frozen=True)
class PackTable:
    rows: tuple[PackRow, ...]
    account: Account = field(default_factory=Account, compare=False)
    table: Table | None = field(default=None, compare=False)


def read_start(
    file: InputFile, columns: Mapping[str, str], q_values: InputFile | None = None
) -> StartingPopulation | PackTable:
    """A population file of either kind: a row an animal, or else a row a pack."""
    try:
        return read_population(file, columns, q_values=q_values)
    except InputError:
        if not _has_a_row_a_pack(file, columns):
            raise
    if q_values is not None:
        raise InputError(
            f"{file} has a row a pack, but q_values needs a row and an id for each wolf."
        )
    return read_pack_table(file, columns)


def read_pack_table(file: InputFile, columns: Mapping[str, str]) -> PackTable:
    wanted = Wanted(PACK, _OPTIONAL, columns, {**EVIDENCE, **dict.fromkeys(COUNTS, _are_wolves)})
    grid = read_grid(file, wanted.score, "population with a row a pack")
    table = Table(grid, wanted)
    if not table.has("size") and not table.has("adults"):
        raise table.error("a table of packs needs a column 'size', or 'adults'. Add one.")
    _check_for_classes(table, wanted.given)
    if not any(map(table.has, ANCESTRIES)) and "ancestry" not in wanted.given:
        check_for_ancestry(table)
    rows: list[PackRow] = []
    lines: dict[str, int] = {}
    for row in table:
        pack = _read_row(table, row)
        if pack.name and lines.setdefault(loose_name(pack.name), row.line) != row.line:
            raise row.error(
                f"{quote(pack.name)} is on line {lines[loose_name(pack.name)]} too. Keep one row "
                "a pack, from the year in which the run starts.",
                "pack",
            )
        if pack.size:
            rows.append(pack)
        else:
            row.note("a pack with no wolves was left out.")
    if not rows:
        raise table.error("there are no wolves. Add a row for each pack below the header.")
    _check_ancestries(table, grid.account, wanted.given, rows)
    living, mixed = sum(pack.size for pack in rows), [p for p in rows if p.ancestry != PURE]
    grid.account.facts["Living animals"] = living
    grid.account.facts["Packs"] = sum(pack.name is not None for pack in rows)
    grid.account.facts["Hybrids (ancestry below 1)"] = hybrids_in_words(
        sum(pack.size for pack in mixed), living, [pack.name or "dispersers" for pack in mixed]
    )
    grid.account.assume(
        "Two adults of a pack are its breeders. Ages and sexes that the table leaves open are "
        "drawn in each replicate, as the life cycle would give them. No wolves are added.",
        quietly=True,
    )
    return PackTable(tuple(rows), grid.account, table)


def _has_a_row_a_pack(file: InputFile, columns: Mapping[str, str]) -> bool:
    lines = read_grid(file, Wanted(PACK, _OPTIONAL, columns).score).lines
    of_animals = {name: REQUIRED[name] for name in ("sex", "age")}
    return (
        Wanted(COUNTS, (), columns).score(lines) > 0 == Wanted(of_animals, (), columns).score(lines)
    )


def _read_row(table: Table, row: Row) -> PackRow:
    name: str | None = row.text("pack", "")
    if not name:
        raise row.error("the pack has no name. Give it one, or write 'dispersers'.", "pack")
    name = None if fold(name) in NO_PACK else name
    counts = {column: row.whole_number(column, None) for column in COUNTS}
    for column, count in counts.items():
        if count is not None and not 0 <= count <= (_LARGEST_PACK if name else _MOST_DISPERSERS):
            raise row.error(f"{count:,} cannot be a number of wolves in one pack.", column)
    size = counts.pop("size")
    known = [count for count in counts.values() if count is not None]
    if size is None:
        if counts["adults"] is None:
            raise row.error("the row has no size and no number of adults. Fill one in.")
        for column in CLASSES:
            if name and counts[column] is None and table.has(column):
                raise row.error(
                    "the number is not given. Write 0 if there are none. If it is not known, give "
                    "the pack's whole size in a column 'size'.",
                    column,
                )
        size, counts = sum(known), {column: count or 0 for column, count in counts.items()}
    elif sum(known) > size or (len(known) == len(CLASSES) and sum(known) < size):
        raise row.error(
            f"the size is {size}, but the age classes add up to {sum(known)}. Make them agree, "
            "or empty the cell that is not known.",
            "size",
        )
    adults, yearlings, pups = (counts[column] for column in CLASSES)
    return PackRow(name, size, adults, yearlings, pups, read_ancestry(row) or PURE, row)


def _are_wolves(values: set[str]) -> bool:
    """Whether any could be a number of wolves in a pack."""
    return any(cell.isdecimal() and len(cell) < 3 for cell in values)


def _check_for_classes(table: Table, given: Mapping[str, str]) -> None:
    """With no size, a class that has no column has no wolves, whatever another column says."""
    absent = [name for name in CLASSES if not table.has(name) and name not in given]
    if table.has("size") or not absent:
        return
    numbers = [name for name, cells in table.unread_cells() if name and _are_wolves({*cells})]
    if numbers := [name for name in numbers if fold(name) not in _PLACES]:
        raise table.error(
            f"the numbers in {listing(numbers, 20)} are not read, so the packs would start without "
            f"{' or '.join(absent)}. Name a column of wolves"
            + column_as_in(absent[-1], numbers[0])
            + ", and leave out the others with "
            + how_to_ignore(*numbers)
            + "."
        )
    if "pups" in absent:
        table.note("there is no column 'pups' or 'size', so the packs start without pups.")


def _check_ancestries(
    table: Table, account: Account, given: Mapping[str, str], packs: list[PackRow]
) -> None:
    rows = [pack.row for pack in packs if pack.row]
    blank = [row for row in rows if all(is_missing(row[role]) for role in ANCESTRIES)]
    stated = [ends for row in rows if (ends := read_ancestry(row))]
    check_shares(table, account, given, stated)
    check_blanks(blank, stated)
    if blank and stated:
        blank[0].note(
            f"an empty ancestry was taken as 1, pure wolves ({len(blank)} of {len(rows)} rows)."
        )
