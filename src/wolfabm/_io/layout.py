"""Where the table lies in a grid: its header, and its rows without titles, notes and totals."""

import re
from collections import Counter

from .._errors import Message, Phrase
from .cells import Line, fold, quote
from .columns import HEADER_DEPTH, Wanted
from .delimited import SPACES
from .grid import Grid
from .numbers import is_number
from .positions import is_data
from .totals import sums_up

_COMMENT = re.compile(r"#+ +\D|##|#$")
_RULE = re.compile(r"[-=_:+]{3,}|```\w*")
_FOOTER = re.compile(
    r"(?:grand )?(?:totals?|totale|sum|summe|gesamt|mean|average)(?: ?[:(=].*| \w+:.*)?$"
    r"|(?:sources?|notes?|quelle|fonte|n) ?[:=]"
    r"|(?:exported|generated|printed|created|updated|end of|page|total) |\(?\d+ (?:rows|records)|©",
    re.IGNORECASE,
)


def find_header(grid: Grid, wanted: Wanted) -> int:
    """The header's position among the grid's lines."""
    top = grid.lines[:HEADER_DEPTH]
    ranks = [(wanted.count(line), not _is_comment(line), len(line.filled) > 1) for line in top]
    best = max(ranks)
    if best[0]:
        return ranks.index(best)
    usual = Counter(len(line.filled) for line in reversed(top)).most_common(1)[0][0]
    wide = [at for at, line in enumerate(top) if 2 * len(line.filled) > usual]
    position = next((at for at in wide if not _is_comment(top[at])), wide[0])
    if _groups_columns(*top[position : position + 3]):
        position += 1
    if all(map(is_number, top[position].filled)) or (
        wanted.required and is_data(top[position], top)
    ):
        names = f": {', '.join(wanted.required)}" if wanted.required else ""
        first = next(iter(wanted.required), None)
        by_number = f" Or give each by its number, as in --column {first}=1." if first else ""
        raise grid.error(
            top[position].number,
            Message(
                f"there is no header. Add a line that names the columns{names}.",
                Phrase("aside", by_number),
            ),
        )
    return position


def find_rows(grid: Grid, header_at: int) -> list[Line]:
    """The lines of data, each as wide as the header."""
    header = grid.lines[header_at]
    lines = [line for line in grid.lines[header_at + 1 :] if not _is_decoration(line, header)]
    rows = [line for line in lines if not _is_comment(line)]
    del rows[_footer_start(rows, header) :]
    if rows and sums_up(rows[-1], rows[:-1], header.cells.index(header.filled[0])):
        rows.pop()
    grid.account.rows_left_out = [_shown(grid, line) for line in grid.lines[:header_at]]
    if len(rows) < len(lines):
        _report_skipped(grid, lines, rows)
    if _has_row_names(grid, header, rows):
        rows = [Line(row.number, row.cells[1:]) for row in rows]
    width = len(header.cells)
    return [row if len(row.cells) == width else _fit(grid, row, width) for row in rows]


def _groups_columns(line: Line, *below: Line) -> bool:
    """Whether the line is the upper one of a header in two rows."""
    has_numbers = [any(map(is_number, each.cells)) for each in below]
    return has_numbers == [False, True] and len(line.filled) < len(below[0].filled)


def _is_comment(line: Line) -> bool:
    # COLONY's unsampled mothers, #1 and so on, are not comments.
    return bool(_COMMENT.match(line.cells[0]))


def _is_decoration(line: Line, header: Line) -> bool:
    """A ruled line, or the header again where two files were joined."""
    return line.cells == header.cells or all(map(_RULE.fullmatch, line.filled))


def _footer_start(rows: list[Line], header: Line) -> int:
    end = len(rows)
    while end > 1 and len(rows) - end < 20 and _is_footer(rows, end - 1, header):
        end -= 1
    return end


def _is_footer(rows: list[Line], at: int, header: Line) -> bool:
    filled = rows[at].filled
    if rows[at].cells.index(filled[0]) > header.cells.index(header.filled[0]):
        return False
    if _FOOTER.match(filled[0]) or _FOOTER.match(" ".join(filled)):
        return fold(filled[0]) != fold(rows[0].filled[0])
    # A lone name can be a founder's row; a sentence, unlike the names above it, cannot.
    longest = max(len(row.filled[0].split()) for row in rows[: (at + 1) // 2])
    return len(filled) == 1 < len(header.filled) and len(filled[0].split()) > longest + 1


def _report_skipped(grid: Grid, lines: list[Line], rows: list[Line]) -> None:
    kept = {row.number for row in rows}
    first, *others = [line for line in lines if line.number not in kept]
    more = f", and {len(others)} more like it" if others else ""
    grid.account.rows_left_out += [_shown(grid, line) for line in (first, *others[:19])]
    grid.account.assume(
        f"{grid.place(first.number)}: skipped {quote(' '.join(first.filled))} "
        f"as a note or a total{more}."
    )


def _shown(grid: Grid, line: Line) -> str:
    return f"{grid.line_word} {line.number}: {quote(' '.join(line.filled))}"


def _has_row_names(grid: Grid, header: Line, rows: list[Line]) -> bool:
    """R's write.table begins each row with a name, for which the header has no cell."""
    if not grid.separator or any(len(row.cells) != len(header.cells) + 1 for row in rows):
        return False
    if not any(row.cells[-1] for row in rows):
        return False
    if header.starts_quoted and all(row.starts_quoted for row in rows):
        return True
    # With commas, the extra cell may as well come from a decimal comma.
    counted = all(row.cells[0] == str(number) for number, row in enumerate(rows, 1))
    return counted and grid.separator != ","


def _fit(grid: Grid, row: Line, width: int) -> Line:
    count = f"there are {len(row.cells)} cells, but the header has {width}."
    if grid.separator == SPACES:
        raise grid.error(
            row.number,
            f"{count} Where spaces part the columns, write NA for an empty cell, and put "
            "quotation marks around text that has spaces.",
        )
    if grid.separator and any(row.cells[width:]):
        raise grid.error(
            row.number,
            f"{count} Name every column, and put quotation marks around any text or number "
            f"that holds a {grid.separator!r}.",
        )
    return Line(row.number, (row.cells + ("",) * width)[:width])
