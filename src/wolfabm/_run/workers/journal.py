"""The finished cases of an unfinished study. Entries come in any order, and are read sorted."""

import sqlite3
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from .serialising import pack, unpack

#: A series, by its round and its place in that.
Key = tuple[int, int]

_SCHEMA = """
CREATE TABLE IF NOT EXISTS study (record TEXT);
CREATE TABLE IF NOT EXISTS done (round INT, series INT, first INT, stop INT, result BLOB);
CREATE INDEX IF NOT EXISTS in_order ON done (round, series, first, stop);
"""


class Journal:
    def add(self, entries: Iterable[tuple[Key, range, Any]]) -> None:
        """Enters stretches of cases with their results: all of them, or none."""
        raise NotImplementedError

    def results(self, key: Key) -> Iterator[Any]:
        raise NotImplementedError

    def missing(self, key: Key, count: int) -> list[range]:
        """The stretches that are still to run."""
        gaps, reached = [], 0
        for first, stop in (*self._stretches(key), (count, count)):
            if first > reached:
                gaps.append(range(reached, first))
            reached = max(reached, stop)
        return gaps

    def _stretches(self, key: Key) -> Iterable[tuple[int, int]]:
        return ()


class MemoryJournal(Journal):
    """For one round of a study that is stored nowhere."""

    def __init__(self) -> None:
        self._entries: dict[Key, dict[int, Any]] = {}

    def add(self, entries: Iterable[tuple[Key, range, Any]]) -> None:
        for key, stretch, result in entries:
            self._entries.setdefault(key, {})[stretch.start] = result

    def results(self, key: Key) -> Iterator[Any]:
        entries = self._entries.get(key, {})
        return (entries[first] for first in sorted(entries))


class StoredJournal(Journal):
    """SQLite makes each entry whole or absent, whenever the process dies."""

    def __init__(self, path: Path, *, can_lock: bool = True) -> None:
        address = path.absolute().as_uri() + ("" if can_lock else "?nolock=1")
        self._database = sqlite3.connect(address, uri=True)

    def close(self) -> None:
        self._database.close()

    def start(self, record: str) -> None:
        """Says which study the entries belong to."""
        self._database.executescript(_SCHEMA)
        with self._database as database:
            database.execute("DELETE FROM study")
            database.execute("INSERT INTO study VALUES (?)", (record,))

    def record(self) -> str | None:
        """What `start` was told, if any case was finished since."""
        tables = [name for (name,) in self._database.execute("SELECT name FROM sqlite_master")]
        query = "SELECT record FROM study WHERE EXISTS (SELECT 1 FROM done)"
        found = self._database.execute(query).fetchone() if "in_order" in tables else None
        return found[0] if found else None

    def add(self, entries: Iterable[tuple[Key, range, Any]]) -> None:
        rows = ((*key, cases.start, cases.stop, pack(result)) for key, cases, result in entries)
        with self._database as database:
            database.executemany("INSERT INTO done VALUES (?, ?, ?, ?, ?)", rows)

    def results(self, key: Key) -> Iterator[Any]:
        return (unpack(packed) for (packed,) in self._select("result", key))

    def _stretches(self, key: Key) -> Iterable[tuple[int, int]]:
        return self._select("first, stop", key)

    def _select(self, columns: str, key: Key) -> sqlite3.Cursor:
        where = "WHERE round = ? AND series = ? ORDER BY first, stop, rowid"
        return self._database.execute(f"SELECT {columns} FROM done {where}", key)
