"""The marks of every sheet of an .ods file."""

import re
from itertools import product
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from ..cells import Formula, is_not_available, is_spreadsheet_error
from .marks import Marks, cell_name, check_extent

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"


def ods_marks(archive: ZipFile, file: str) -> dict[str, Marks]:
    sheets: dict[str, Marks] = {}
    marks, row, last_column, filled = Marks(), 0, 0, 0
    with archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag == f"{_TABLE}table":
                sheets[element.get(f"{_TABLE}name", "")] = marks
                marks, row, last_column, filled = Marks(), 0, 0, 0
            elif element.tag == f"{_TABLE}table-row":
                rows = range(row, row + _count(element, "rows-repeated"))
                for columns, cell in _filled_cells(element):
                    last_column = max(last_column, columns[-1])
                    filled += len(rows) * len(columns)
                    check_extent(file, rows[-1], last_column, filled)
                    _mark_cell(marks, cell, rows, columns)
                    if element.get(f"{_TABLE}visibility", "visible") != "visible":
                        marks.hidden_rows.update(rows)
                row = rows.stop
                element.clear()
    return sheets


def _filled_cells(row: Element) -> list[tuple[range, Element]]:
    cells, column = [], 0
    for cell in row:
        columns = range(column, column + _count(cell, "columns-repeated"))
        if cell.get(f"{_OFFICE}value-type") or cell.get(f"{_TABLE}formula"):
            cells.append((columns, cell))
        column = columns.stop
    return cells


def _mark_cell(marks: Marks, cell: Element, rows: range, columns: range) -> None:
    first = rows[0], columns[0]
    shown, formula = cell.findtext("{*}p"), cell.get(f"{_TABLE}formula")
    if (height := _count(cell, "rows-spanned")) > 1:
        marks.merged.append((first, first[0] + height - 1))
    if shown and (is_spreadsheet_error(shown) or is_not_available(shown)):
        marks.cells |= dict.fromkeys(product(rows, columns), shown)
    elif formula and shown is None and cell.get(f"{_OFFICE}value", "0") in ("", "0"):
        text = Formula(re.sub(r"^\w+:|\[\.|\]", "", formula), cell_name(*first))
        marks.cells |= dict.fromkeys(product(rows, columns), text)
    elif shown and re.fullmatch(r"0\d+", shown):
        marks.widths |= dict.fromkeys(product(rows, columns), len(shown))


def _count(element: Element, name: str) -> int:
    return int(element.get(f"{_TABLE}number-{name}", 1))
