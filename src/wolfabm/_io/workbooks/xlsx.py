"""The marks of an .xlsx sheet, as openpyxl shows them."""

import warnings
from collections import defaultdict
from io import BytesIO
from typing import Any
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

from ..cells import Formula
from .marks import Marks, Place, Values, check_extent, raised, zero_padding


class XlsxMarks:
    def __init__(self, content: bytes, file: str) -> None:
        self._book = _load(_with_drawings(content), rich_text=True)
        if any(sheet.max_row * sheet.max_column > 10**6 for sheet in self._book):
            self._check_extents(content, file)
        # openpyxl reports this request even where the file does not make it.
        settings = fromstring(ZipFile(BytesIO(content)).read("xl/workbook.xml"))
        requests = [each.get("fullCalcOnLoad") for each in settings.findall("{*}calcPr")]
        self._asks_to_calculate = "1" in requests or "true" in requests

    def of(self, title: str, values: Values) -> Marks:
        sheet, marks = self._book[title], Marks()
        marks.hidden_rows = {at - 1 for at, row in sheet.row_dimensions.items() if row.hidden}
        formulas: dict[int, dict[Place, str]] = defaultdict(dict)
        # Formulas with no result may lie just beyond the values. Empty, styled cells lie anywhere.
        height, width = len(values) + 1, max(map(len, values), default=0) + 1
        for row in sheet.iter_rows(max_row=min(height, sheet.max_row), max_col=width):
            for cell in row:
                place = cell.row - 1, cell.column - 1
                if cell.data_type == "f":
                    text = getattr(cell.value, "text", cell.value)
                    formulas[cell.column][place] = Formula(str(text), cell.coordinate)
                elif isinstance(cell.value, list):
                    marks.cells[place] = "".join(map(_shown, cell.value))
                if cell.has_style and (digits := zero_padding(cell.number_format)):
                    marks.widths[place] = digits
        for column in formulas.values():
            marks.cells |= self._uncalculated(column, values)
        return marks

    def _uncalculated(self, formulas: dict[Place, str], values: Values) -> dict[Place, str]:
        """Programs that cannot calculate store nothing, or 0 and a request to calculate."""
        results = {
            (row, column): values[row][column]
            if row < len(values) and column < len(values[row])
            else None
            for row, column in formulas
        }
        if self._asks_to_calculate and not any(results.values()):
            return formulas
        return {place: text for place, text in formulas.items() if results[place] is None}

    def _check_extents(self, content: bytes, file: str) -> None:
        """Only a streamed sheet can be walked without making all its empty cells."""
        for sheet in _load(content, read_only=True):
            sheet.reset_dimensions()
            last_row = last_column = filled = 0
            for at, row in enumerate(sheet.values):
                if columns := [n for n, value in enumerate(row) if value is not None]:
                    last_row, last_column = at, max(last_column, columns[-1])
                    filled += len(columns)
            check_extent(f"{file}, sheet '{sheet.title}'", last_row, last_column, filled)


def _with_drawings(content: bytes) -> bytes:
    """R's openxlsx points each sheet at a drawing that it omits, and openpyxl insists on it."""
    copy = BytesIO(content)
    with ZipFile(copy, "a") as archive:
        parts = set(archive.namelist())
        sheets = sum(name.startswith("xl/worksheets/sheet") for name in parts)
        for name in {f"xl/drawings/drawing{n + 1}.xml" for n in range(sheets)} - parts:
            archive.writestr(name, "<wsDr/>")
    return copy.getvalue()


def _load(content: bytes, **options: bool) -> Any:
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about features that it would drop on saving
        return load_workbook(BytesIO(content), keep_links=False, **options)


def _shown(run: Any) -> str:
    is_raised = not isinstance(run, str) and run.font and run.font.vertAlign == "superscript"
    return raised(str(run)) if is_raised else str(run)
