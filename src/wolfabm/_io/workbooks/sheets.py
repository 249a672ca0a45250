"""The sheets of an .xlsx, .xls or .ods workbook, as lines of text."""

from bisect import bisect_right
from collections.abc import Callable
from datetime import date, datetime
from functools import lru_cache
from io import BytesIO
from typing import Any, NamedTuple
from zipfile import ZipFile

from ..._errors import InputError, suggest
from ..cells import Formula, Line, StoredDate, StoredNumber, clean, fold, quote
from ..source import MAX_FILE_BYTES, InputFile
from .marks import Marks, Values
from .ods import ods_marks
from .xls import XlsMarks
from .xlsx import XlsxMarks

_MAX_UNPACKED_BYTES = 2 * MAX_FILE_BYTES
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_EXACT_BELOW = 1e15  # spreadsheets keep 15 digits


class Sheet(NamedTuple):
    title: str
    format: str
    lines: list[Line]
    hidden_lines: list[int]


def is_workbook(file: InputFile) -> bool:
    return file.content.startswith((_ZIP, _OLD_OFFICE))


@lru_cache(maxsize=1)  # Several readers try one file in turn.
def read_sheets(file: InputFile) -> list[Sheet]:
    """The sheet that the file names, or else every visible one."""
    try:
        return _read_sheets(file)
    except (InputError, ImportError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # damage raises nearly anything, and a Rust panic is no Exception
        raise InputError(
            f"{file} is damaged, has a password, or is not an .xlsx, .xls or .ods workbook. "
            "Open it in a spreadsheet, and save it as .xlsx or CSV."
        ) from None


def _read_sheets(file: InputFile) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    # Marks come first: they refuse a sheet that calamine could not hold.
    kind, marks_of = _open_marks(file)
    book = CalamineWorkbook.from_filelike(BytesIO(file.content))
    tables = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    titles = [each.name for each in tables if each.visible == SheetVisibleEnum.Visible]
    if file.sheet is not None:
        titles = [_named_sheet(file, file.sheet, [each.name for each in tables], titles)]
    sheets = []
    for title in titles:
        sheet = book.get_sheet_by_name(title, load_merged_cells=kind != ".ods")
        values = sheet.to_python(skip_empty_area=False, preserve_errors=True, empty_as_none=True)
        marks = marks_of(title, values)
        if kind != ".ods":
            marks.merged = [(first, last[0]) for first, last in sheet.merged_cell_ranges]
        lines = _lines(values, marks)
        hidden = [line.number for line in lines if line.number - 1 in marks.hidden_rows]
        sheets.append(Sheet(title, f"{kind} workbook", lines, hidden))
    return sheets


def _open_marks(file: InputFile) -> tuple[str, Callable[[str, Values], Marks]]:
    if file.content.startswith(_OLD_OFFICE):
        return ".xls", XlsMarks(file.content).of
    archive = ZipFile(BytesIO(file.content))
    if sum(part.file_size for part in archive.infolist()) > _MAX_UNPACKED_BYTES:
        raise InputError(
            f"{file} unpacks to more than the limit of {_MAX_UNPACKED_BYTES // 2**20} MB. "
            "Save the sheet that is needed as CSV."
        )
    if "content.xml" in archive.namelist():
        marks = ods_marks(archive, str(file))
        return ".ods", lambda title, _: marks[title]
    return ".xlsx", XlsxMarks(file.content, str(file)).of


def _named_sheet(file: InputFile, name: str, titles: list[str], visible: list[str]) -> str:
    numbered = {str(number): title for number, title in enumerate(visible, 1)}
    alike = [title for title in titles if fold(title) == fold(name)]
    if name in titles:
        return name
    if len(alike) == 1:
        return alike[0]
    if name in numbered:
        return numbered[name]
    raise InputError(f"{file} has no sheet {quote(name)}. {suggest(name, titles)}")


def _lines(values: Values, marks: Marks) -> list[Line]:
    rows: dict[int, list[str]] = {}
    for number, row in enumerate(values):
        if row.count(None) < len(row):
            cells = rows[number] = ["" if value is None else _text(value) for value in row]
            while cells and not cells[-1]:
                cells.pop()
    _apply(marks, rows)
    return [Line(at + 1, tuple(cells)) for at, cells in sorted(rows.items()) if any(cells)]


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value and clean(value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        is_rounded = abs(value) >= _EXACT_BELOW and (value % 10 == 0 or abs(value) > 2**53)
        return StoredNumber(f"{value:.14e}" if is_rounded else repr(value).removesuffix(".0"))
    if isinstance(value, date):
        return StoredDate(value.date() if isinstance(value, datetime) else value)
    return str(getattr(value, "value", value))  # An error, such as #REF!, or a time of day.


def _apply(marks: Marks, rows: dict[int, list[str]]) -> None:
    def get(row: int, column: int) -> str:
        cells = rows.get(row, [])
        return cells[column] if column < len(cells) else ""

    def put(row: int, column: int, text: str) -> None:
        cells = rows.setdefault(row, [])
        cells.extend([""] * (column + 1 - len(cells)))
        cells[column] = text

    for place, width in marks.widths.items():
        if isinstance(cell := get(*place), StoredNumber) and cell.isdigit():
            put(*place, str(cell).zfill(width))
    for place, text in marks.cells.items():
        put(*place, text if isinstance(text, Formula) else clean(text))
    # A cell merged down over several rows, such as a pack's name, belongs to each of them.
    filled = sorted(rows)
    for (top, column), bottom in marks.merged:
        for row in filled[bisect_right(filled, top) : bisect_right(filled, bottom)]:
            put(row, column, get(top, column))
