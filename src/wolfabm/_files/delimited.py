"""Finding the separator of a text table, and splitting it into cells."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from .._errors import InputError
from .cells import Line, clean
from .numbers import is_number

SPACES = " "
# Commas come last, as they also turn up in notes and numbers.
_SEPARATORS = ("\t", ";", "|", ",")
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_SAMPLE_LINES = 200

HeaderScore = Callable[[Sequence[Line]], int]


def split_text(name: str, text: str, score: HeaderScore) -> tuple[str, list[Line]]:
    """The separator, and the lines that hold anything. `score` counts the wanted columns."""
    lines = text.split("\n")
    if declared := _DECLARATION.fullmatch(lines[0]):
        lines[0] = ""
    separator = declared[1] if declared and declared[1] != '"' else sniff(lines, score)
    return separator, list(_split(name, lines, separator))


def sniff(lines: list[str], score: HeaderScore) -> str:
    """The separator that shows the most wanted columns, and then the most regular rows."""
    sample = [line for line in lines if line.strip()][:_SAMPLE_LINES]
    trials = {mark: _try_split(sample, mark) for mark in (*_SEPARATORS, SPACES)}
    ranks = {mark: (score(rows), _regularity(rows)) for mark, rows in trials.items()}
    best = max(_SEPARATORS, key=ranks.__getitem__)
    (found, regularity), (found_by_spaces, regularity_by_spaces) = ranks[best], ranks[SPACES]
    if found != found_by_spaces:
        return best if found > found_by_spaces else SPACES
    if found > 1 or not regularity_by_spaces:
        return best
    with_comma = (cell for row in trials[SPACES] for cell in row.cells if "," in cell)
    if best == "," and regularity_by_spaces > 0.5 and all(map(is_number, with_comma)):
        return SPACES
    return SPACES if regularity_by_spaces > max(0.5, 2 * regularity) else best


def _try_split(sample: list[str], separator: str) -> list[Line]:
    # Line by line, so that a stray quote cannot hide the rest of the sample.
    rows = (next(_reader([line[:50_000]], separator), []) for line in sample)
    return [Line(number, tuple(map(clean, row))) for number, row in enumerate(rows, 1)]


def _regularity(rows: list[Line]) -> float:
    """The share of rows that have the most usual number of cells, if that is two or more."""
    widths = Counter(len(row.cells) for row in rows if len(row.filled) > 1)
    return max(widths.values()) / len(rows) if widths else 0.0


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
