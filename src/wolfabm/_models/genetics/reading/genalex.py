"""GenAlEx's codominant layout, and the same table without its first two rows."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from ...._files.cells import CellError, Line, cell_problem, is_missing, listing, quote
from ...._files.columns import Wanted
from ...._files.grid import Grid
from ...._files.numbers import is_number
from ..genotypes import Genotypes
from .sheet import Sheet

_DEPTH = 20  # how many lines may stand above the table
_COUNT = re.compile(r"([1-9][0-9]{0,8})(?:[.,]0+)?")
_NUMBER = re.compile(r"0*([0-9]{1,9}?)(?:[.,]([0-9]{1,9}?)??0*)?")
_PLAIN = {
    "id": ["sample", "sample id", "ind", "individual", "animal", "name"],
    "group": ["pop", "population", "species"],
}
# As people, pandas and R head a locus's two columns.
_FIRST_OF_TWO = re.compile(r"[._ -](?:1|a|a1)$|(?<=[0-9])a$", re.IGNORECASE)
_SECOND_OF_TWO = re.compile(r"[._ -](?:1|2|b|a2)|b", re.IGNORECASE)
_UNNAMED = re.compile(r"Unnamed: \d+|X(?:\.\d+)?|\.\.\.\d+")


def score(columns: Mapping[str, str], lines: Sequence[Line]) -> int:
    """Whether these lines begin a table of genotypes: 2 if so, and 3 with GenAlEx's counts."""
    if _counts_at(lines) is not None:
        return 3
    return 2 * (_plain_header_at(lines, columns) is not None)


def is_unmistakable(lines: Sequence[Line]) -> bool:
    """Whether it has GenAlEx's counts, or pairs in most columns, as no other kind of table has."""
    if (at := _plain_header_at(lines, {})) is None or _counts_at(lines) is not None:
        return _counts_at(lines) is not None
    cells = lines[at].cells
    pairs = sum(bool(a) and _are_one_locus(a, b) for a, b in pairwise(cells))
    return pairs > 1 and 4 * pairs > len(cells)


def read_genalex(grid: Grid, columns: Mapping[str, str]) -> Genotypes:
    """Reads a row an animal: its id, its group, and two columns a locus."""
    sheet = Sheet(grid.name, grid.account, grid.line_word)
    if (at := _counts_at(grid.lines)) is not None:
        if columns:
            raise sheet.error(0, "GenAlEx's columns go by position, not by name.")
        return _read_counted(grid, sheet, grid.lines[at:])
    if (at := _plain_header_at(grid.lines, columns)) is None:
        raise sheet.error(
            grid.lines[0].number,
            "this does not begin as GenAlEx does, with the numbers of loci, animals and groups, "
            "a row of titles and a row of headings. A plain table needs the columns id and group, "
            "and two for each locus.",
        )
    return _read_plain(grid, sheet, grid.lines[at:], columns)


def _read_plain(
    grid: Grid, sheet: Sheet, lines: list[Line], columns: Mapping[str, str]
) -> Genotypes:
    header, *rows = lines
    found = Wanted(_PLAIN, (), columns).locate(
        header.cells, grid.place(header.number), grid.account
    )
    grid.account.columns = {name: header.cells[at] for name, at in found.items()}
    width = max(max(at for at, cell in enumerate(row.cells, 1) if cell) for row in lines)
    headings = [*header.cells, *[""] * (width + 1)]
    free = [at for at in range(width + 1) if at not in found.values()]
    names, kept = [], [found["id"], found["group"]]
    while len(free) > 1:
        first, second = headings[free[0]], headings[free[1]]
        is_last = free[1] == width and len(header.cells) <= width
        if first and free[1] == free[0] + 1 and not is_last and _are_one_locus(first, second):
            names.append(
                _FIRST_OF_TWO.sub(
                    "", second if first[-2:] in (".2", "_2") and second[-1:] == "1" else first
                )
            )
            kept += free[:2]
            del free[:2]
        else:
            grid.account.columns_left_out.append(headings[free.pop(0)])
    if not names:
        raise sheet.error(header.number, "no locus has two columns, such as FH2004.1 and FH2004.2.")
    if left_out := [name for name in grid.account.columns_left_out if name]:
        sheet.note(f"not read, as they are not the two columns of a locus: {listing(left_out)}.")
    for at, row in enumerate(rows):
        cells = row.cells if grid.separator else row.cells + ("",) * (width + 1)
        rows[at] = Line(row.number, tuple([cells[c] for c in kept if c < len(cells)]))
    for row in rows:
        if is_missing("".join(row.cells[1:2])):
            raise sheet.error(
                row.number, f"{quote(row.cells[0])} has no group. Give it one, or remove the row."
            )
    _add(grid, sheet, rows, names, [row.cells[1] for row in rows])
    return sheet.pairs(names, _allele)


def _read_counted(grid: Grid, sheet: Sheet, lines: list[Line]) -> Genotypes:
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
    if beyond := next(iter(header.cells[2 + 2 * loci :]), ""):
        sheet.note(f"the first row gives {loci:,} loci, so {quote(beyond)} and on are not read.")
    # Notes may stand to the right of the table, and below it.
    rows = [row for row in below if any(row.cells[: 2 + 2 * loci])]
    while len(rows) > animals and not any(rows[-1].cells[1 : 2 + 2 * loci]):
        grid.account.rows_left_out.append(f"{grid.line_word} {rows.pop().number}, a note")
    if len(rows) != animals:
        raise sheet.error(
            top, f"it gives {animals:,} animals, but {len(rows):,} rows follow. Mend the counts."
        )
    titles = [title or str(at) for at, title in enumerate([*titles, *[""] * groups][:groups], 1)]
    by_count = [title for title, size in zip(titles, sizes, strict=True) for _ in range(size)]
    written = [row.cells[1] if row.cells[1:] else "" for row in rows]
    aliases = _compare_groups(sheet, top, written, by_count) if all(written) else {}
    _add(grid, sheet, rows, names, written if all(written) else by_count)
    if any(written) and not all(written):
        sheet.note("some rows name no group, so the groups are those of the first two rows.")
    return replace(sheet.pairs(names, _allele), aliases=aliases)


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


def _add(grid: Grid, sheet: Sheet, rows: list[Line], names: list[str], groups: list[str]) -> None:
    width = 2 + 2 * len(names)
    for row, group in zip(rows, groups, strict=True):
        if problem := cell_problem(row.cells[0]) or cell_problem(group):
            raise sheet.error(row.number, problem)
        if len(row.cells) < width and grid.separator:
            raise sheet.error(
                row.number,
                f"{quote(row.cells[0])} has {max(len(row.cells) - 2, 0):,} alleles, but "
                f"{len(names):,} loci need {width - 2:,}. Write 0 for a missing one.",
            )
        cells = row.cells + ("",) * (width - len(row.cells))
        sheet.add(row.number, str(cells[0]), str(group), cells[2:width])


def _locus_names(sheet: Sheet, header: Line, loci: int) -> list[str]:
    names = list(map(str, header.cells[2 : 2 + 2 * loci : 2]))
    if len(names) < loci or not all(names):
        raise sheet.error(
            header.number,
            f"there should be {loci:,} loci, but {sum(map(bool, names)):,} are named. Put each "
            "name over the first of its two columns, and check the count of loci.",
        )
    return names


def _allele(cell: str) -> str | None:
    if problem := cell_problem(cell):
        raise CellError(f"cannot be read: {problem}")
    if is_missing(cell) or re.fullmatch(r"(?:0+|[-−]1)(?:[.,]0+)?", cell):
        return None
    if cell in ("A", "C", "G", "T"):
        return cell
    if "e" in cell.lower() and is_number(cell):
        cell = f"{float(cell.replace(',', '.')):.9g}"
    if number := _NUMBER.fullmatch(cell):
        return number[1] + (f".{number[2]}" if number[2] else "")
    raise CellError("is no allele. Write one number a cell, with 0 for a missing one.")


def _count(cell: str) -> int:
    return int(found[1]) if (found := _COUNT.fullmatch(cell)) else 0


def _is_heading(line: Line) -> bool:
    """Whether it names the first locus, with a word for the groups before that."""
    cells = line.cells
    has_name = len(cells) > 2 and bool(cells[2]) and not _NUMBER.fullmatch(cells[2])
    return has_name and cells[2] not in ("A", "C", "G", "T", "-1") and not is_missing(cells[2])


def _counts_at(lines: Sequence[Line]) -> int | None:
    for at, line in enumerate(lines[: min(_DEPTH, len(lines) - 2)]):
        if len(line.cells) > 2 and all(map(_count, line.cells[:3])):
            titles, header = lines[at + 1 : at + 3]
            is_titled = not any(titles.cells[2:3]) and any(header.cells[2:3])
            return at if is_titled or _is_heading(titles) or _is_heading(header) else None
    return None


def _plain_header_at(lines: Sequence[Line], columns: Mapping[str, str]) -> int | None:
    wanted = Wanted(_PLAIN, (), columns)
    for at, line in enumerate(lines[:_DEPTH]):
        pairs = pairwise(line.cells[:50])
        if wanted.count(line) == 2 and any(a and _are_one_locus(a, b) for a, b in pairs):
            return at
    return None


def _are_one_locus(first: str, second: str) -> bool:
    """The second column has no name, the same name, or that of the first with a mark for 2."""
    if not second or second == first or _UNNAMED.fullmatch(second):
        return True
    stems = ((_FIRST_OF_TWO.sub("", a), b) for a, b in ((first, second), (second, first)))
    return any(b.startswith(stem) and _SECOND_OF_TWO.fullmatch(b[len(stem) :]) for stem, b in stems)
