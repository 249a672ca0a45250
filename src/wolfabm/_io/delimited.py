"""Finding the separator of a text table, and splitting it into cells."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from statistics import mode

from .._errors import InputError
from .cells import Line, clean

SPACES = " "
# Commas and spaces come late, as they also turn up in headings, notes and numbers.
_SEPARATORS = "\t;,| "
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_SAMPLE_LINES, _SAMPLE_WIDTH = 200, 2000

HeaderScore = Callable[[Sequence[Line]], int]


def split_text(name: str, text: str, score: HeaderScore) -> tuple[str, list[Line]]:
    """The separator, and the lines that hold anything. `score` counts the wanted columns."""
    lines = text.split("\n")
    if declared := _DECLARATION.fullmatch(lines[0]):
        lines[0] = ""
    separator = declared[1] if declared and declared[1] != '"' else _separator(lines, score)
    return separator, list(_split(name, lines, separator))


def _separator(lines: list[str], score: HeaderScore) -> str:
    sample = [line[:_SAMPLE_WIDTH].strip(" ") for line in lines if line.strip()][:_SAMPLE_LINES]
    sniffer = csv.Sniffer()
    sniffer.preferred = list(_SEPARATORS)
    try:
        return sniffer.sniff(_top_of_table(sample or [""], score), _SEPARATORS).delimiter
    except csv.Error:  # The table has one column.
        return ","


def _top_of_table(lines: list[str], score: HeaderScore) -> str:
    """The header or the first row, since titles and notes would mislead the sniffer."""
    bare = [re.sub(r""""[^"]*"|['"]""", "x", line) for line in lines]
    marks = [frozenset(line).intersection(_SEPARATORS) for line in bare]
    first = marks.index(mode(reversed(marks)))
    usual = bare[first]
    as_wide = [
        at for at, line in enumerate(bare) if abs(len(line.split()) - len(usual.split())) < 2
    ]
    for candidates, parting in ((range(len(lines)), r"[\t;,|]"), (as_wide, r"\s+")):
        cells = {at: re.split(parting, lines[at].replace('"', "")) for at in candidates}
        known, at = max((score([Line(1, tuple(map(clean, cells[at])))]), at) for at in cells)
        if known > 1:
            return bare[at]
    # A header with unknown names has the separators of its rows, without those inside their cells.
    above = bare[max(first - 1, 0)]
    alike = [mark for mark in marks[first] if above.count(mark) == usual.count(mark)]
    return f"{above}\n{usual}" if alike else usual


def _reader(lines: list[str], separator: str) -> Iterator[list[str]]:
    if separator == SPACES:
        lines = [line.replace("\t", " ").replace("\xa0", " ").strip() for line in lines]
    return csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True)


def _split(name: str, lines: list[str], separator: str) -> Iterator[Line]:
    number = 1
    try:
        # The extra line lets a quote left open on the last line show itself.
        for row in _reader([*lines, ""], separator):
            breaks = "".join(row).count("\n")
            if breaks and (number + breaks > len(lines) or _swallowed_rows(row, separator)):
                raise InputError(
                    f'{name}, line {number}: a quotation mark (") opens a cell and is not closed. '
                    "Close it or remove it."
                )
            cells = tuple(map(clean, row))
            if any(cells):
                yield Line(number, cells, lines[number - 1].startswith('"'))
            number += 1 + breaks
    except csv.Error:
        raise InputError(
            f"{name}, line {number}: a cell is far too long. "
            'Look for a quotation mark (") that is not closed.'
        ) from None


def _swallowed_rows(row: list[str], separator: str) -> bool:
    """Whether a cell of several lines is really rows that lie between two stray quotes."""
    needed = max(1, len(row) - 1)
    return separator != SPACES and any(
        "\n" in cell and cell.count(separator) >= max(needed, cell.count(" ")) for cell in row
    )
