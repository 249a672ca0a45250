"""A table with a row an animal, and one or two columns a locus."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice, zip_longest

from ..._io.cells import Line, cell_problem, fold, is_missing, listing, quote
from ..._io.columns import Wanted
from ..._io.grid import Grid
from ..genotypes import Genotypes
from .answers import flags
from .sheet import Sheet, halves

DEPTH = 20  # how many lines may stand above the table
MISSING_MARKS = ("0", "-1", "-9")
ID = {"id": ["sample", "sample id", "sample name", "ind", "individual", "animal", "name"]}
GROUP = {"group": ["pop", "population", "species"]}
# As people, laboratories, pandas and R head a locus's two columns.
_COPY = re.compile(r"(.*?)[._ (-]*(?:allele[._ -]?|(?<=[._ (-])a?|(?=[ab]))([12ab])\)?", re.I)
_UNNAMED = re.compile(r"|Unnamed: \d+|X(?:\.\d+)?|\.\.\.\d+")
# The ways to write a whole genotype in one cell.
_STYLES = (
    re.compile(r"(?:[0-9.]+|[A-Za-z]) ?[/|] ?(?:[0-9.]+|[A-Za-z])"),
    re.compile(r"[0-9]{2,3} ?[-:_,; ] ?[0-9]{2,3}|[ACGT][-:_,; ]?[ACGT]|[AB]{2}"),
    re.compile(r"[0-9]{5,6}"),
    re.compile(r"(?!19|20)[0-9]{4}"),
)
_SAMPLE = 200

#: A locus's name and columns.
Locus = tuple[str, tuple[int, ...]]


def header_at(lines: Sequence[Line], columns: Mapping[str, str]) -> int | None:
    """Which line heads a table of genotypes, if any does."""
    wanted = Wanted(ID, GROUP, columns)
    for at, line in enumerate(lines[:DEPTH]):
        named = wanted.count(line)
        if named == 2 and len(lines) == 1:
            return at  # The separator is chosen by the headings alone.
        headings, rows = _headings(lines[: at + 12], at) if len(line.filled) > 2 else ([], [])
        found = [name for name, _ in _loci(dict(enumerate(headings[:60])), rows)]
        if found and (named == 2 or (named and _marker_column(headings) is not None)):
            return at
        # With other words for id and group, the names of the loci must show it.
        if sum(bool(re.match("[A-Za-z].*[0-9]", name)) for name in found) > 4 - 2 * named:
            return at
    return None


def is_unmistakable(lines: Sequence[Line]) -> bool:
    """Whether loci take up much of it, as in no other kind of table."""
    if (at := header_at(lines, {})) is None:
        return False
    headings, rows = _headings(lines, at)
    loci = _loci(dict(enumerate(headings)), rows)
    if Wanted(ID, GROUP, {}).count(lines[at]) < 2:
        # Dated samples may carry their genotypes too, and capture histories have paired columns.
        loci = [(name, own) for name, own in loci if not own[1:] or are_alleles(rows, own[0])]
        return len(loci) > 4 and not any("dat" in fold(heading) for heading in headings)
    is_wide = len(loci) > 1 and 2 * sum(len(own) for _, own in loci) >= len(headings)
    return is_wide or len(loci) > 4 or _marker_column(headings) is not None


def read_plain_table(grid: Grid, sheet: Sheet, columns: Mapping[str, str]) -> Genotypes:
    if (at := header_at(grid.lines, columns)) is None:
        raise sheet.error(
            grid.lines[0].number,
            "this does not begin as GenAlEx does, with the numbers of loci, animals and groups, "
            "a row of titles and a row of headings. A plain table needs the columns id and group, "
            "and for each locus two columns, such as FH2004.1 and FH2004.2, or one with 102/106.",
        )
    top, (headings, rows) = grid.lines[at].number, _headings(grid.lines, at)
    if not rows:
        raise sheet.error(0, "there are no animals. Check that it is the right file.")
    offered = ["" if sheet.ignores(heading) else heading for heading in headings]
    wanted = Wanted(ID, GROUP, columns) if sheet.answers.group_table else None
    found = (wanted or Wanted(ID | GROUP, (), columns)).locate(offered, grid.place(top))
    grid.account.columns = {name: headings[at] for name, at in found.items()}
    free = {at: heading for at, heading in enumerate(headings) if at not in found.values()}
    loci = _loci(free, rows)
    read = {at for _, own in loci for at in own}
    unread = {at: offered[at] for at in free if offered[at] and at not in read}
    if not loci:
        raise sheet.error(top, "there is no locus beside the id and the group. Check the headings.")
    while rows[1:] and not any(rows[-1].cells[1:]):
        grid.account.rows_left_out.append(f"{grid.line_word} {rows.pop().number}, a note")
    groups = [_cell(row, found["group"]) if "group" in found else "" for row in rows]
    for row, group in zip(rows, groups, strict=True):
        if is_missing(group) and not sheet.answers.group_table:
            name = quote(_cell(row, found["id"]))
            raise sheet.error(row.number, f"{name} has no group. Give it one, or remove the row.")
    if (marker := _marker_column(headings)) is not None and len(loci) == 1:
        unread.pop(marker, None)
        names = _add_by_marker(sheet, rows, found["id"], groups, marker, loci[0][1])
    else:
        _check_unread(sheet, top, rows, unread, loci)
        loci = [(name, own) for name, own in loci if all(offered[c] == headings[c] for c in own)]
        add_rows(grid, sheet, rows, found["id"], groups, [own for _, own in loci])
        names = [name for name, _ in loci]
    grid.account.columns_left_out += unread.values()
    return sheet.genotypes(names, MISSING_MARKS)


def add_rows(
    grid: Grid,
    sheet: Sheet,
    rows: list[Line],
    id_column: int,
    groups: list[str],
    loci: Sequence[tuple[int, ...]],
) -> None:
    """`loci` gives the columns of each."""
    width = max((max(own) + 1 for own in loci), default=0)
    for row, group in zip(rows, groups, strict=True):
        name = _cell(row, id_column)
        if problem := cell_problem(name) or cell_problem(group):
            raise sheet.error(row.number, problem)
        if len(row.cells) < width and grid.separator:
            given = sum(2 // len(own) for own in loci for at in own if at < len(row.cells))
            raise sheet.error(
                row.number,
                f"{quote(name)} has {given:,} alleles, but {len(loci):,} loci need "
                f"{2 * len(loci):,}. Write 0 for a missing one.",
            )
        cells = row.cells + ("",) * (width - len(row.cells))
        words: list[str] = []
        for own in loci:
            words += (cells[own[0]], cells[own[1]]) if own[1:] else halves(cells[own[0]])
        sheet.add(row.number, str(name), str(group), words)


def are_alleles(rows: Sequence[Line], at: int) -> bool:
    """Whether this column and the next hold a locus, of which some animals are homozygous."""
    pairs = [(_cell(row, at), _cell(row, at + 1)) for row in rows[:_SAMPLE]]
    typed = [pair for pair in pairs if all(re.fullmatch("[1-9][0-9]{0,2}|[ACGT]", c) for c in pair)]
    return 2 * len(typed) > len(pairs) and 10 * sum(a == b for a, b in typed) >= len(typed)


def _cell(row: Line, at: int) -> str:
    return row.cells[at] if at < len(row.cells) else ""


def _headings(lines: Sequence[Line], at: int) -> tuple[list[str], list[Line]]:
    """And the rows below. A locus's name may stand on a line above its Allele 1 and Allele 2."""
    headings, rows = list(lines[at].cells), list(lines[at + 1 :])
    upper: Sequence[str] = ()
    if rows and _has_bare_alleles(rows[0].cells):
        upper, headings = headings, list(rows.pop(0).cells)
    elif at and _has_bare_alleles(headings):
        upper = lines[at - 1].cells
    locus, joined = "", []
    for above, own in zip_longest(upper, headings, fillvalue=""):
        locus = above or locus
        joined.append(f"{locus} {own}" if locus and _is_bare(own) else own or above)
    # A workbook leaves out the empty heading of the last locus's second column.
    is_wider = any(_cell(row, len(joined)) for row in rows)
    return joined + [""] * is_wider, rows


def _is_bare(heading: str) -> bool:
    return bool(re.fullmatch("allele[._ -]?[12ab]|a[12]", heading, re.IGNORECASE))


def _has_bare_alleles(cells: Sequence[str]) -> bool:
    return sum(map(_is_bare, cells[:60])) > 3


def _loci(headings: Mapping[int, str], rows: Sequence[Line]) -> list[Locus]:
    """Two columns are paired by their headings. One alone is a locus if its cells show it."""
    styles = {at: _style(rows, at) for at, heading in headings.items() if heading}
    pairs = _pairs({at: own for at, own in headings.items() if styles.get(at) not in (0, 1)}, rows)
    paired = {at for _, own in pairs for at in own}
    found = Counter(style for at, style in styles.items() if style is not None and at not in paired)
    # Only 102/106 is plainly a genotype. Any other style must be the table's usual one.
    usual = [style for style, count in found.most_common(1) if count > len(pairs)]
    whole = {at for at, style in styles.items() if style in (0, *usual)}
    loci = [(name, own) for name, own in pairs if not whole.issuperset(own)]
    return sorted(loci + [(headings[at], (at,)) for at in whole], key=lambda locus: locus[1])


def _pairs(headings: Mapping[int, str], rows: Sequence[Line]) -> list[Locus]:
    pairs: list[Locus] = []
    waiting: dict[str, int] = {}
    # R heads unnamed columns X, X.1 and so on. Any other X is a coordinate.
    is_from_r = "X.1" in headings.values()
    for at, heading in headings.items():
        if _UNNAMED.fullmatch(heading) or (pairs and at in pairs[-1][1]):
            continue
        copy, after = _COPY.fullmatch(heading[-200:]), headings.get(at + 1)
        if copy and (first := waiting.pop(fold(copy[1]), None)) is not None:
            pairs.append(
                (copy[1] or heading, (at, first) if heading < headings[first] else (first, at))
            )
        elif after is not None and _is_second(heading, after, is_from_r, rows, at):
            pairs.append((heading, (at, at + 1)))
        elif copy:
            waiting[fold(copy[1])] = at
    return pairs


def _is_second(first: str, second: str, is_from_r: bool, rows: Sequence[Line], at: int) -> bool:
    """The next column has no name, the same name, or that of the first with a mark."""
    if _UNNAMED.fullmatch(second):
        is_filled = not rows or any(_cell(row, at + 1) for row in rows)
        return is_filled and (second != "X" or is_from_r)
    copy = _COPY.fullmatch(second[-200:])
    return second == first or bool(copy and copy[1] == first)


def _style(rows: Sequence[Line], at: int) -> int | None:
    """Which of the `_STYLES` a column has, by its first genotypes."""
    cells = (_cell(row, at) for row in rows)
    filled = (cell for cell in cells if cell.strip("0/") and not is_missing(cell))
    sample = Counter(islice(filled, 20))
    fits = [sum(n for cell, n in sample.items() if style.fullmatch(cell)) for style in _STYLES]
    return fits.index(max(fits)) if 5 * max(fits) > sample.total() else None


def _check_unread(
    sheet: Sheet, top: int, rows: list[Line], unread: dict[int, str], loci: list[Locus]
) -> None:
    """Refuses to leave out what may be a locus with a slip in a heading, or with spoilt cells."""
    doubtful: dict[int, str] = {}
    among_loci, stems = range(min(loci[0][1]), max(loci[-1][1])), {fold(name) for name, _ in loci}
    for at, heading in unread.items():
        cells = [cell for row in rows[:_SAMPLE] if (cell := _cell(row, at))]
        has_numbers = 2 * sum(cell[0].isdigit() for cell in cells) > len(cells)
        is_marked = bool((copy := _COPY.fullmatch(heading[-200:])) and copy[2].isdigit())
        is_marked |= re.sub("(?:allele)?[0-9]{1,9}$", "", fold(heading)) in stems
        if at + 1 in unread and are_alleles(rows, at):
            doubtful |= {at: heading, at + 1: unread[at + 1]}
        elif has_numbers and (at in among_loci or is_marked):
            doubtful[at] = heading
    if names := list(doubtful.values()):
        raise sheet.error(
            top,
            f"{listing(names)} may hold alleles, but cannot be read as a locus. Head a locus's two "
            "columns as in FH2004.1 and FH2004.2, or write 102/106 in one. To leave them out, "
            f"give {flags('ignore', names)}.",
        )


def _marker_column(headings: Sequence[str]) -> int | None:
    """GeneMapper writes a row for each animal and locus, with the columns Allele 1 and 2."""
    found = [at for at, heading in enumerate(headings) if fold(heading) in ("marker", "locus")]
    return found[0] if found and any(map(_is_bare, headings)) else None


def _add_by_marker(
    sheet: Sheet,
    rows: list[Line],
    id_column: int,
    groups: list[str],
    marker: int,
    columns: tuple[int, ...],
) -> list[str]:
    animals: dict[tuple[str, str], dict[str, Line]] = {}
    for row, group in zip(rows, groups, strict=True):
        name, locus = _cell(row, id_column), _cell(row, marker)
        if animals.setdefault((name, group), {}).setdefault(locus, row) is not row:
            raise sheet.error(
                row.number, f"{quote(name)} has {quote(locus)} twice. Keep its consensus genotype."
            )
    names = list(dict.fromkeys(_cell(row, marker) for row in rows))
    for (name, group), own in animals.items():
        lines = [own.get(locus, Line(0, ())) for locus in names]
        words = [_cell(line, at) for line in lines for at in (columns[0], columns[-1])]
        sheet.add(min(row.number for row in own.values()), str(name), str(group), words)
    return names
