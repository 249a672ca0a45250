"""E-SURGE's headed format, and the /* */ comments that it shares with MARK."""

import re
from dataclasses import replace

from ..._io.cells import Line
from ..._io.grid import Grid

_KEY = re.compile(r"(H|S|RC|\$?COV):(.*)", re.IGNORECASE)


def as_plain_table(grid: Grid) -> Grid:
    """The grid without comments, and with our names for the headings H:, S: and $COV:."""
    lines = _without_comments(grid) or grid.lines
    for at, line in enumerate(lines[:20]):
        keys = [match for cell in line.filled if (match := _KEY.fullmatch(cell))]
        kinds = [key[1].upper() for key in keys]
        if "H" not in kinds or len(keys) < len(line.filled):
            continue
        if kinds.count("S") > 1:
            raise grid.error(
                line.number, "there are several S: columns. Keep one, and add a column of groups."
            )
        if "RC" in kinds:
            censored = kinds.index("RC")
            for row in lines[at + 1 :]:
                if row.cells[censored : censored + 1] not in (("0",), ()):
                    raise grid.error(
                        row.number,
                        "RC: marks these animals as not released, and is not read. Make their "
                        "count under S: negative, and remove the column RC:.",
                    )
        names = {"S": "count", "H": "history" if kinds.count("H") == 1 else ""}
        header = [
            names.get(kind, key[2] or kind) or key[2] or f"occasion_{kinds[:n].count('H')}"
            for n, (kind, key) in enumerate(zip(kinds, keys, strict=True), 1)
        ]
        lines = [Line(line.number, tuple(header)), *lines[at + 1 :]]
        grid.account.facts["Layout"] = "E-SURGE's headed format"
        break
    return replace(grid, lines=lines)


def _without_comments(grid: Grid) -> list[Line]:
    lines, opened = [], 0
    for line in grid.lines:
        if not opened and not any("/*" in cell for cell in line.cells):
            lines.append(line)
            continue
        cells = []
        for cell in line.cells:
            text = re.sub(r"/\*.*?\*/", "", "/*" * bool(opened) + cell)
            opened = (opened or line.number) if "/*" in text else 0
            if (kept := text.partition("/*")[0].strip()) or text == cell:
                cells.append(kept)
        if any(cells):
            lines.append(line._replace(cells=tuple(cells)))
    if opened:
        raise grid.error(opened, "a /* */ comment is not closed. End it with */.")
    return lines
