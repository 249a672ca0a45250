"""Finished replicates of an unfinished run. SQLite makes each entry whole or absent."""

import csv
import io
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from pathlib import Path

from ..._files.writing import format_rows, unguard

#: A table's header and the text of its rows.
Part = tuple[str, str]

_REPLICATES_A_PART = 200
_SCHEMA = """
CREATE TABLE IF NOT EXISTS done (variant INT, first INT, stop INT, PRIMARY KEY (variant, first));
CREATE TABLE IF NOT EXISTS parts (
    name TEXT, variant INT, first INT, header TEXT, body TEXT, PRIMARY KEY (name, variant, first)
);
"""


class Journal:
    """Variants go by their position. Entries may come in any order, and are read back sorted."""

    def __init__(self, path: Path) -> None:
        self._database = sqlite3.connect(path)
        self._database.executescript(_SCHEMA)

    def close(self) -> None:
        self._database.close()

    def add(self, variant: int, replicates: range, parts: Mapping[str, Part]) -> None:
        first = replicates.start
        with self._database as database:
            database.execute("INSERT INTO done VALUES (?, ?, ?)", (variant, first, replicates.stop))
            for name, part in parts.items():
                self._add_part(name, variant, first, part)

    def missing(self, variant: int, replicates: int) -> list[range]:
        """The stretches of replicates that are still to run."""
        gaps, reached = [], 0
        query = "SELECT first, stop FROM done WHERE variant = ? ORDER BY first"
        for first, stop in (*self._database.execute(query, (variant,)), (replicates, replicates)):
            if first > reached:
                gaps.append(range(reached, first))
            reached = stop
        return gaps

    def take_in(self, tables: Mapping[str, Path], replicates: Mapping[str, int]) -> None:
        """Enters the tables of a complete run, so that it can be extended."""
        positions = {label: position for position, label in enumerate(replicates)}
        with self._database as database:
            for label, count in replicates.items():
                database.execute("INSERT INTO done VALUES (?, 0, ?)", (positions[label], count))
            for name, path in tables.items():
                with path.open(encoding="utf-8", newline="") as stream:
                    header = stream.readline()
                    for (label, block), rows in groupby(_records(stream), _block_of):
                        part = (header, "".join(text for _, text in rows))
                        self._add_part(name, positions[label], block * _REPLICATES_A_PART, part)

    def table_names(self) -> list[str]:
        return [name for (name,) in self._database.execute("SELECT DISTINCT name FROM parts")]

    def table(self, name: str) -> Iterator[str]:
        """A table's text in pieces. Variants with different columns get all of them."""
        query = "SELECT {} FROM parts WHERE name = ? ORDER BY variant, first"
        headers = dict.fromkeys(
            h for (h,) in self._database.execute(query.format("header"), (name,))
        )
        columns = list(dict.fromkeys(c for header in headers for c in _cells(header)[0]))
        whole_header = format_rows([columns])
        yield whole_header
        for header, body in self._database.execute(query.format("header, body"), (name,)):
            if header == whole_header:
                yield body
            else:
                rows = (dict(zip(_cells(header)[0], row, strict=True)) for row in _cells(body))
                yield format_rows([_retyped(row.get(c, "")) for c in columns] for row in rows)

    def _add_part(self, name: str, variant: int, first: int, part: Part) -> None:
        self._database.execute(
            "INSERT INTO parts VALUES (?,?,?,?,?)", (name, variant, first, *part)
        )


def _records(lines: Iterable[str]) -> Iterator[tuple[list[str], str]]:
    """Each row's cells with its exact text, which may span lines."""
    text: list[str] = []

    def remembered() -> Iterator[str]:
        for line in lines:
            text.append(line)
            yield line

    for cells in csv.reader(remembered()):
        yield cells, "".join(text)
        text.clear()


def _block_of(record: tuple[list[str], str]) -> tuple[str, int]:
    label, replicate = record[0][:2]
    return unguard(label), int(replicate) // _REPLICATES_A_PART


def _cells(text: str) -> list[list[str]]:
    return list(csv.reader(io.StringIO(text, newline="")))


def _retyped(cell: str) -> str | float:
    """A written cell as a value that is written the same way again."""
    if cell.startswith("-"):
        return float(cell) if "e" in cell or "inf" in cell else cell
    return unguard(cell)
