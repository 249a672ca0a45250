"""A file's cells as they stand, before any row is taken for a header."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from .._errors import InputError, suggest
from .account import Account
from .cells import Line, fold, listing, quote
from .delimited import HeaderScore, split_text
from .formats import refuse_other_formats
from .source import InputFile, Source, how_to_give
from .text import decode_text
from .workbooks.sheets import Sheet, is_workbook, read_sheets

_SEPARATOR_NAMES = {",": "commas", ";": "semicolons", "\t": "tabs", " ": "spaces"}


@dataclass(frozen=True)
class Grid:
    """The lines that hold anything. Cells are trimmed text, so leading zeros survive."""

    name: str  # the file, and the sheet if there are several
    lines: list[Line]
    separator: str | None  # None in a workbook
    account: Account = field(default_factory=Account)
    file: InputFile | None = None

    @property
    def line_word(self) -> str:
        return "line" if self.separator else "row"

    def place(self, line: int) -> str:
        return f"{self.name}, {self.line_word} {line}" if line else self.name

    def error(self, line: int, message: str) -> InputError:
        return InputError(f"{self.place(line)}: " + message)

    def ignored(self, header: Sequence[str], place: str) -> set[int]:
        """The positions of the columns that the user has left out on purpose."""
        found: set[int] = set()
        for name in self.file.ignore if self.file else ():
            alike = {at for at, cell in enumerate(header) if fold(cell) == fold(name)}
            if not alike:
                raise InputError(
                    f"{place}: there is no column {quote(name)} to ignore. "
                    + suggest(name, filter(None, header[:40]))
                )
            found |= {at for at in alike if header[at] == name} or alike
        return found


def read_grid(file: Source, score: HeaderScore = lambda lines: 0, kind: str = "table") -> Grid:
    """`score` counts the wanted columns in some lines; it helps to choose separator and sheet."""
    file = InputFile.read(file)
    refuse_other_formats(file)
    account = Account(file.name, kind)
    if is_workbook(file):
        grid = _read_workbook(file, score, account)
    else:
        separator, lines = split_text(str(file), decode_text(file, account), score)
        account.format = f"text with {_SEPARATOR_NAMES.get(separator, repr(separator))}"
        grid = Grid(str(file), lines, separator, account, file)
    if not any(cell.strip(",;| ") for line in grid.lines for cell in line.cells):
        raise InputError(
            f"{grid.name} is empty. Check that it is the right file, and that it is saved."
        )
    return _split_single_column(grid, score)


def _read_workbook(file: InputFile, score: HeaderScore, account: Account) -> Grid:
    sheets = [sheet for sheet in read_sheets(file) if sheet.lines or file.sheet]
    if not sheets:
        return Grid(str(file), [], None)
    sheet = _choose_sheet(file, sheets, score, account) if len(sheets) > 1 else sheets[0]
    name = f"{file}, sheet {quote(sheet.title)}" if len(sheets) > 1 or file.sheet else str(file)
    account.format, account.sheet = sheet.format, sheet.title
    if file.encoding:
        account.assume(f"{file} is a workbook, so the encoding {quote(file.encoding)} is not used.")
    if hidden := sheet.hidden_lines:
        more = f", as are {len(hidden) - 1:,} more rows" if hidden[1:] else ""
        raise InputError(
            f"{name}: row {hidden[0]} is hidden or filtered out{more}. If such rows count, show "
            "them or clear the filter. If they do not, delete them. Then save the file."
        )
    return Grid(name, sheet.lines, None, account, file)


def _choose_sheet(
    file: InputFile, sheets: list[Sheet], score: HeaderScore, account: Account
) -> Sheet:
    ranks = {sheet.title: (score(sheet.lines), _is_table(sheet.lines)) for sheet in sheets}
    top = max(ranks.values())
    best, *equals = [sheet for sheet in sheets if ranks[sheet.title] == top]
    if equals:
        titles = " or ".join(quote(sheet.title) for sheet in (best, *equals))
        raise InputError(
            f"{file}: the table could be on sheet {titles}. "
            "Choose one with " + how_to_give(file, "sheet", best.title) + "."
        )
    others = [title for title in ranks if title != best.title]
    account.facts["Sheets left out"] = listing(others, 20)
    if rivals := [title for title in others if ranks[title][0] > 1]:
        account.assume(
            f"{file}: read sheet {quote(best.title)}, which has the most of the wanted columns. "
            "For another, use " + how_to_give(file, "sheet", rivals[0]) + "."
        )
    return best


def _is_table(lines: list[Line]) -> bool:
    return sum(len(line.filled) > 1 or line.filled[0].isdigit() for line in lines[:1000]) > 1


def _split_single_column(grid: Grid, score: HeaderScore) -> Grid:
    """A spreadsheet that expects another separator puts each whole line in its first column."""
    if any(len(line.filled) > 1 or "\n" in line.filled[0] for line in grid.lines):
        return grid
    texts = {line.number: line.filled[0] for line in grid.lines}
    text = "\n".join(texts.get(number, "") for number in range(1, max(texts) + 1))
    separator, lines = split_text(grid.name, text, score)
    is_better = score(lines) > score(grid.lines)
    return replace(grid, lines=lines, separator=separator) if is_better else grid
