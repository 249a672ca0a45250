"""The visible sheets of an .xlsx workbook, as lines of text."""

import re
import warnings
from datetime import date, datetime, time
from io import BytesIO
from typing import Any
from zipfile import ZipFile

from .._errors import InputError, notice
from .cells import Line, StoredDate, StoredNumber, clean
from .source import MAX_FILE_BYTES, InputFile

_MAX_UNPACKED_BYTES = 5 * MAX_FILE_BYTES
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+)(\d+):[A-Z]+(\d+)"')
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+)(\d+)"[^<>]*><f[^<>]*>([^<>]*)</f>(?:<v ?/>|<v></v>)?</c>'
)

_Rows = dict[int, list[str]]


def is_workbook(file: InputFile) -> bool:
    return file.content.startswith(b"PK\x03\x04")


def read_sheets(file: InputFile) -> dict[str, list[Line]]:
    try:
        sheets = _read_rows(file)
    except (InputError, Warning):
        raise
    except Exception:  # a damaged workbook makes openpyxl raise nearly anything
        raise InputError(
            f"{file} is damaged, or is not an .xlsx workbook. "
            "Open it in a spreadsheet, and save it as .xlsx or CSV."
        ) from None
    return {
        title: [Line(number, tuple(cells)) for number, cells in sorted(rows.items())]
        for title, rows in sheets.items()
    }


def _read_rows(file: InputFile) -> dict[str, _Rows]:
    from openpyxl import load_workbook

    archive = ZipFile(BytesIO(file.content))
    if sum(part.file_size for part in archive.infolist()) > _MAX_UNPACKED_BYTES:
        raise InputError(
            f"{file} unpacks to more than the limit of {_MAX_UNPACKED_BYTES // 2**20} MB. "
            "Save the sheet that is needed as CSV."
        )
    sheets = {}
    with warnings.catch_warnings():
        # openpyxl warns about styles and extensions that it would drop on saving.
        warnings.filterwarnings("ignore", module="openpyxl")
        book = load_workbook(BytesIO(file.content), read_only=True, data_only=True)
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                rows = sheets[sheet.title] = _sheet_rows(sheet)
                # The streaming reader reports neither merged cells nor formulas without a value.
                xml = archive.read(sheet._worksheet_path)
                _show_uncalculated(f"{file}, sheet '{sheet.title}'", rows, xml)
                _fill_merged(rows, xml)
    return sheets


def _sheet_rows(sheet: Any) -> _Rows:
    sheet.reset_dimensions()  # some programs record a wrong size
    rows = {}
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells = ["" if cell.value is None else _cell_text(cell) for cell in row]
        if any(cells):
            rows[number] = cells
    return rows


def _cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, date):
        return StoredDate(value.date() if isinstance(value, datetime) else value)
    if isinstance(value, int | float):
        digits = repr(value).removesuffix(".0")
        # A format such as 00000 is how a spreadsheet keeps leading zeros.
        padded = re.fullmatch("00+", cell.number_format or "")
        return digits.zfill(len(padded[0])) if padded else StoredNumber(digits)
    return value.isoformat() if isinstance(value, time) else clean(str(value))


def _show_uncalculated(place: str, rows: _Rows, xml: bytes) -> None:
    """A formula that no spreadsheet has worked out yet must not pass for an empty cell."""
    found = [match for match in _UNCALCULATED.finditer(xml) if b't="str"' not in match[0]]
    for match in found:
        _put(rows.setdefault(int(match[2]), []), _column(match[1]), f"={match[3].decode()}")
    if found:
        notice(
            f"{place}: formulas with no saved result, first in {found[0][1].decode()}"
            f"{found[0][2].decode()}, were read as text. To get their values, open the file in "
            "a spreadsheet and save it."
        )


def _fill_merged(rows: _Rows, xml: bytes) -> None:
    """A cell merged down over several rows, such as a pack's name, belongs to each of them."""
    last_row = max(rows, default=0)
    for letters, first, last in _MERGED.findall(xml):
        column, top = _column(letters), rows.get(int(first), [])
        for number in range(int(first) + 1, min(int(last), last_row) + 1):
            if number in rows and column < len(top):
                _put(rows[number], column, top[column])


def _column(letters: bytes) -> int:
    from openpyxl.utils import column_index_from_string

    return column_index_from_string(letters.decode()) - 1


def _put(cells: list[str], column: int, text: str) -> None:
    cells.extend([""] * (column + 1 - len(cells)))
    cells[column] = text
