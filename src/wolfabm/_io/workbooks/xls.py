"""The marks of a sheet of an old Excel file, as xlrd shows them."""

from io import BytesIO, StringIO
from itertools import pairwise

from ..cells import Formula
from .marks import Marks, Values, cell_name, raised, zero_padding

_SUPERSCRIPT = 1


class XlsMarks:
    def __init__(self, content: bytes) -> None:
        import xlrd
        from python_calamine import CalamineWorkbook

        self._book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=StringIO()
        )
        # A spreadsheet dates what it saves. Programs that cannot calculate do not.
        properties = CalamineWorkbook.from_filelike(BytesIO(content)).workbook_properties
        self._is_calculated = bool(properties.created or properties.modified)

    def of(self, title: str, values: Values) -> Marks:
        book, sheet, marks = self._book, self._book.sheet_by_name(title), Marks()
        codes = {key: each.format_str or "" for key, each in book.format_map.items()}
        widths = [zero_padding(codes.get(style.format_key, "")) for style in book.xf_list]
        marks.hidden_rows = {row for row, info in sheet.rowinfo_map.items() if info.hidden}
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if digits := widths[cell.xf_index]:
                    marks.widths[row, column] = digits
        for row, cells in enumerate(() if self._is_calculated else values):
            # An empty cell is None. Empty text is what such programs store for a formula.
            for column in (at for at, value in enumerate(cells) if value == ""):
                marks.cells[row, column] = Formula("=...", cell_name(row, column))
        for place, runs in sheet.rich_text_runlist_map.items():
            text = sheet.cell_value(*place)
            for (start, font), (end, _) in pairwise([*runs, (len(text), None)]):
                if book.font_list[font].escapement == _SUPERSCRIPT:
                    text = text[:start] + raised(text[start:end]) + text[end:]
                    marks.cells[place] = text
        return marks
