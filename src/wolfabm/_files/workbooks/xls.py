"""The marks of every sheet of an old Excel file."""

import re
from io import StringIO

from .marks import Marks


def xls_marks(content: bytes) -> dict[str, Marks]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=StringIO()
    )
    codes = {key: each.format_str or "" for key, each in book.format_map.items()}
    used = [codes.get(style.format_key, "") for style in book.xf_list]
    widths = {at: len(code) for at, code in enumerate(used) if re.fullmatch("00+", code)}
    sheets = {}
    for sheet in book.sheets():
        marks = sheets[sheet.name] = Marks()
        marks.hidden_rows = {row for row, info in sheet.rowinfo_map.items() if info.hidden}
        marks.merged = [((top, left), end - 1) for top, end, left, _ in sheet.merged_cells]
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    marks.cells[row, column] = xlrd.error_text_from_code[cell.value]
                elif cell.xf_index in widths:
                    marks.widths[row, column] = widths[cell.xf_index]
    return sheets
