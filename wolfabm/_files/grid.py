"""A file's cells as they stand, before any row is taken for a header."""

from dataclasses import dataclass, field

from .._errors import InputError, notice
from .account import Account
from .cells import Line, quote
from .delimited import HeaderScore, split_text
from .source import InputFile, Source
from .text import decode_text
from .workbook import is_workbook, read_sheets


@dataclass(frozen=True)
class Grid:
    """The lines that hold anything. Cells are trimmed text, so leading zeros survive."""

    name: str  # the file, and the sheet if there are several
    lines: list[Line]
    separator: str | None  # None in a workbook
    account: Account = field(default_factory=Account)
    file: InputFile | None = None

    def place(self, line: int) -> str:
        return f"{self.name}, {'line' if self.separator else 'row'} {line}"

    def error(self, line: int, message: str) -> InputError:
        return InputError(f"{self.place(line)}: {message}")


def read_grid(file: Source, score: HeaderScore = lambda lines: 0) -> Grid:
    """`score` counts the wanted columns in some lines; it helps to choose separator and sheet."""
    file = InputFile.read(file)
    if is_workbook(file):
        grid = _choose_sheet(file, score)
    else:
        separator, lines = split_text(str(file), decode_text(file), score)
        grid = Grid(str(file), lines, separator)
    if not any(cell.strip(",;| ") for line in grid.lines for cell in line.cells):
        raise InputError(f"{file} is empty. Check that it is the right file, and that it is saved.")
    grid = _split_single_column(grid, score)
    return Grid(grid.name, grid.lines, grid.separator, Account(file.name), file)


def _choose_sheet(file: InputFile, score: HeaderScore) -> Grid:
    sheets = {title: lines for title, lines in read_sheets(file).items() if lines}
    if len(sheets) < 2:
        return Grid(str(file), next(iter(sheets.values()), []), None)
    ranks = {title: (score(lines), _is_table(lines)) for title, lines in sheets.items()}
    top = max(ranks.values())
    best = [title for title in sheets if ranks[title] == top]
    if len(best) > 1:
        raise InputError(
            f"{file}: the table could be on sheet {' or '.join(map(quote, best))}. "
            "Hide the sheets that are not meant, or save the right one as a file of its own."
        )
    if any(found > 1 for title, (found, _) in ranks.items() if title != best[0]):
        notice(f"{file}: read sheet {quote(best[0])}, which has the most of the wanted columns.")
    return Grid(f"{file}, sheet {quote(best[0])}", sheets[best[0]], None)


def _is_table(lines: list[Line]) -> bool:
    return sum(len(line.filled) > 1 or line.filled[0].isdigit() for line in lines) > 1


def _split_single_column(grid: Grid, score: HeaderScore) -> Grid:
    """A spreadsheet that expects another separator puts each whole line in its first column."""
    if any(len(line.filled) > 1 or "\n" in line.filled[0] for line in grid.lines):
        return grid
    texts = {line.number: line.filled[0] for line in grid.lines}
    text = "\n".join(texts.get(number, "") for number in range(1, max(texts) + 1))
    separator, lines = split_text(grid.name, text, score)
    return Grid(grid.name, lines, separator) if score(lines) > score(grid.lines) else grid
