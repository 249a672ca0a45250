"""The marks of an .xlsx sheet. Patterns pick the few cells that matter, faster than a parser."""

import re
from collections import defaultdict
from functools import cached_property
from html import unescape
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from ..cells import Formula
from .marks import Marks, Place, cell_name, check_extent

_FILLED = re.compile(rb'<c\s[^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>(?!</c>)')
_FORMULA = re.compile(
    rb"<c(\s[^>]*)>\s*<f\b[^>]*?(?:/>|>([^<]*)</f>)\s*(<v\s*/>|<v\b[^>]*>([^<]*)</v>|<is>)?"
)
_ERROR = re.compile(rb'<c(\s[^>]*?\bt="e"[^>]*)>\s*(?:<f\b[^>]*>(?:[^<]*</f>)?\s*)?<v>([^<]+)<')
_HIDDEN = re.compile(rb'<row(\s[^>]*?\bhidden="(?:1|true)"[^>]*)>')
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]+)(\d+):[A-Z]+(\d+)"')
_REFERENCE = re.compile(rb'\sr="([A-Z]*)(\d+)"')


class XlsxMarks:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._book = self._part("xl/workbook.xml")

    def of(self, title: str, place: str) -> Marks:
        xml = self._archive.read(self._path(title))
        if b"<sheetData" not in xml:
            xml = re.sub(rb"<(/?)\w+:", rb"<\1", xml)
        last_row, columns, filled = 0, {b"A"}, 0
        for cell in _FILLED.finditer(xml):
            last_row = max(last_row, int(cell[2]) - 1)
            columns.add(cell[1])
            filled += 1
        check_extent(place, last_row, max(map(_column, columns)), filled)
        marks = Marks(self._uncalculated(xml))
        marks.cells |= {_place(tag): error.decode() for tag, error in _ERROR.findall(xml)}
        marks.hidden_rows = {_place(tag)[0] for tag in _HIDDEN.findall(xml)}
        for letters, first, last in _MERGED.findall(xml):
            marks.merged.append(((int(first) - 1, _column(letters)), int(last) - 1))
        if widths := self._padded_styles:
            styled = re.findall(rb'<c(\s[^>]*?\bs="(%s)"[^>]*)(?<!/)>' % b"|".join(widths), xml)
            marks.widths = {_place(tag): widths[style] for tag, style in styled}
        return marks

    def _uncalculated(self, xml: bytes) -> dict[Place, str]:
        """Programs that cannot calculate store nothing, or 0 and a request to calculate."""
        asks = any(
            each.get("fullCalcOnLoad") in ("1", "true") for each in self._book.findall("{*}calcPr")
        )
        found: dict[Place, str] = {}
        doubtful: dict[int, dict[Place, str]] = defaultdict(dict)
        calculated = set()
        for match in _FORMULA.finditer(xml):
            tag, text, stored, value = match.groups(b"")
            at = _place(tag)
            is_empty_text = stored and b't="str"' in tag
            if value not in (b"", b"0") or stored == b"<is>":
                calculated.add(at[1])
            elif asks or not (value or is_empty_text):
                formula = Formula(f"={unescape(text.decode())}", cell_name(*at))
                (doubtful[at[1]] if value or is_empty_text else found)[at] = formula
        for column in doubtful.keys() - calculated:
            found |= doubtful[column]
        return found

    @cached_property
    def _padded_styles(self) -> dict[bytes, int]:
        if "xl/styles.xml" not in self._archive.namelist():
            return {}
        styles = self._part("xl/styles.xml")
        codes = {
            each.get("numFmtId"): each.get("formatCode", "")
            for each in styles.findall("{*}numFmts/*")
        }
        used = [codes.get(each.get("numFmtId"), "") for each in styles.findall("{*}cellXfs/*")]
        return {b"%d" % at: len(code) for at, code in enumerate(used) if re.fullmatch("00+", code)}

    def _path(self, title: str) -> str:
        sheet = next(
            each for each in self._book.findall("{*}sheets/*") if each.get("name") == title
        )
        link = next(value for name, value in sheet.items() if name.endswith("}id"))
        links = self._part("xl/_rels/workbook.xml.rels")
        target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
        return target[1:] if target.startswith("/") else f"xl/{target}"

    def _part(self, path: str) -> Element:
        return fromstring(self._archive.read(path))


def _place(tag: bytes) -> Place:
    """A cell that does not state its place is put where no value is."""
    found = _REFERENCE.search(tag)
    return (int(found[2]) - 1, _column(found[1])) if found else (-1, -1)


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1
