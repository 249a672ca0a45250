"""GenAlEx's codominant layout."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ..._io.cells import Line, is_missing, quote
from ..._io.grid import Grid
from ..genotypes import Genotypes
from .answers import flags
from .plain_table import DEPTH, MISSING_MARKS, add_rows, are_alleles
from .sheet import Sheet

_COUNT = re.compile(r"([1-9][0-9]{0,8})(?:[.,]0+)?")


def read_genalex(grid: Grid, sheet: Sheet) -> Genotypes:
    """Reads a row an animal: its id, its group, and two columns a locus."""
    lines = grid.lines[counts_at(grid.lines) :]
    grid.account.format = f"GenAlEx, as {grid.account.format}"
    top, counts = lines[0].number, [_count(cell) for cell in lines[0].cells]
    loci, animals, groups = counts[:3]
    sizes = counts[3 : 3 + groups]
    if len(sizes) < groups or not all(sizes) or sum(sizes) != animals:
        raise sheet.error(
            top,
            f"it gives {animals:,} animals in {groups:,} groups, but the groups' sizes that "
            f"follow add up to {sum(sizes):,}. Mend the counts.",
        )
    has_titles = not _is_heading(lines[1]) or _is_heading(lines[2])
    titles: Sequence[str] = lines[1].cells[3 : 3 + groups] if has_titles else ()
    header, *below = lines[1 + has_titles :]
    names = _locus_names(sheet, header, loci)
    end = 2 + 2 * loci
    for at, beyond in enumerate(header.cells[end:], end):
        if beyond and not sheet.ignores(beyond):
            if are_alleles(below, at):
                raise sheet.error(
                    top,
                    f"it gives {loci:,} loci, but {quote(beyond)} looks like one more. Mend the "
                    f"count, or leave it out with {flags('ignore', [beyond])}.",
                )
            grid.account.columns_left_out.append(beyond)
    # Notes may stand to the right of the table, and below it.
    rows = [row for row in below if any(row.cells[:end])]
    while len(rows) > animals and not any(rows[-1].cells[1:end]):
        grid.account.rows_left_out.append(f"{grid.line_word} {rows.pop().number}, a note")
    if len(rows) != animals:
        raise sheet.error(
            top, f"it gives {animals:,} animals, but {len(rows):,} rows follow. Mend the counts."
        )
    titles = [title or str(at) for at, title in enumerate([*titles, *[""] * groups][:groups], 1)]
    by_count = [title for title, size in zip(titles, sizes, strict=True) for _ in range(size)]
    written = [row.cells[1] if row.cells[1:] else "" for row in rows]
    if not all(written):
        # A row with no group has that of the first two rows, under the name that others give it.
        known = {title: own for title, own in zip(by_count, written, strict=True) if own}
        written = [own or known.get(by_count[at], by_count[at]) for at, own in enumerate(written)]
    usual = {own.casefold(): own for own in (*written, *titles)}
    aliases = _compare_groups(sheet, top, [usual[own.casefold()] for own in written], by_count)
    add_rows(grid, sheet, rows, 0, written, [(at, at + 1) for at in range(2, end, 2)])
    return replace(sheet.genotypes(names, MISSING_MARKS), aliases=aliases)


def _compare_groups(sheet: Sheet, top: int, written: list[str], counted: list[str]) -> dict:
    """The rows' own groups must have the stated sizes. Returns the titles that stand for them."""
    found, stated = Counter(written), Counter(counted)
    if found == stated:
        return {}
    pairs = set(zip(counted, written, strict=True))
    if len(pairs) == len(found) == len(stated) and not found.keys() & {
        a for a, b in pairs if a != b
    }:
        return dict(pairs)
    group = next(name for name in (*found, *stated) if found[name] != stated[name])
    raise sheet.error(
        top,
        f"{found[group]:,} rows are of the group {quote(group)}, but the first two rows give it "
        f"{stated[group]:,} animals. Mend the counts or the groups' names.",
    )


def _locus_names(sheet: Sheet, header: Line, loci: int) -> list[str]:
    names = list(map(str, header.cells[2 : 2 + 2 * loci : 2]))
    if len(names) < loci or not all(names):
        raise sheet.error(
            header.number,
            f"there should be {loci:,} loci, but {sum(map(bool, names)):,} are named. Put each "
            "name over the first of its two columns, and check the count of loci.",
        )
    return names


def _count(cell: str) -> int:
    return int(found[1]) if (found := _COUNT.fullmatch(cell)) else 0


def _is_heading(line: Line) -> bool:
    """Whether it names the first locus, with a word for the groups before that."""
    cell = "".join(line.cells[2:3])
    return not is_missing(cell) and not re.fullmatch("-?[0-9.,]+|[ACGT]", cell)


def counts_at(lines: Sequence[Line]) -> int | None:
    """Which line gives the numbers of loci, animals and groups, if any does."""
    for at, line in enumerate(lines[: min(DEPTH, len(lines) - 2)]):
        if len(line.cells) > 2 and all(map(_count, line.cells[:3])):
            titles, header = lines[at + 1 : at + 3]
            is_titled = not any(titles.cells[2:3]) and any(header.cells[2:3])
            return at if is_titled or _is_heading(titles) or _is_heading(header) else None
    return None
