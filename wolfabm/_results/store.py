"""Writes a result folder so that a run can be cut off at any moment and resumed.

The record goes first, marked incomplete. Replicates go to the journal as they finish. The tables
are then put together from the journal, the record is marked complete, and the journal is removed.
"""

import os
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from .._errors import InputError
from .._files.writing import write_text
from .folder import RECORD, digest_of, read_record
from .journal import Journal, Part
from .record import Record
from .summary import summarise
from .tables import damaged, open_stored, table_text

JOURNAL = "unfinished.sqlite"
REPORT = "report.html"
_OWN_FILES = (JOURNAL, f"{JOURNAL}-journal", "summary.csv", REPORT, "scenario.toml")


class Store:
    """One run's folder. The caller holds its lock."""

    def __init__(self, folder: Path, record: Record) -> None:
        self.folder = folder
        self.record = record
        self._positions = {label: position for position, label in enumerate(record.variants)}
        self._journal: Journal | None = None

    @property
    def journal(self) -> Journal:
        if self._journal is None:
            self._journal = Journal(self.folder / JOURNAL)
        return self._journal

    def close(self) -> None:
        if self._journal is not None:
            self._journal.close()
            self._journal = None

    def begin(self, files: Mapping[str, bytes]) -> None:
        """Writes the record, and `files`: the scenario, its inputs and its plugins."""
        self.note_written(files)
        for name, content in files.items():
            _write_whole(self.folder / name, [content])

    def take_over(self, earlier: Record) -> None:
        """Continues the run that the folder holds, which must be the same but for its length."""
        for what, digest in self.record.fingerprint.items():
            if earlier.fingerprint.get(what) != digest:
                raise InputError(
                    f"The run in {self.folder} was made with another {what}"
                    f"{_difference(earlier, self.record)}, so it cannot be resumed. "
                    "Repeat its first command with --resume, or choose another --out."
                )
        for label, variant in earlier.variants.items():
            if self.record.variants[label].replicates < variant.replicates:
                raise InputError(
                    f"The run in {self.folder} has {variant.replicates} replicates, and resuming "
                    f"cannot drop any. Pass --replicates {variant.replicates} or more."
                )
        self.record = self.record.model_copy(update={"written": earlier.written})
        if earlier.complete:
            tables = {name: self.folder / f"{name}.csv" for name in earlier.tables}
            for name, path in tables.items():
                if not path.is_file() or digest_of(path) != earlier.tables[name]:
                    raise damaged(path, "it was changed or removed after the run")
            self._remove(JOURNAL, f"{JOURNAL}-journal")
            counts = {label: variant.replicates for label, variant in earlier.variants.items()}
            self.journal.take_in(tables, counts)
        self.note_written(())
        self._remove(REPORT)

    def missing(self) -> dict[str, list[range]]:
        return {
            label: self.journal.missing(self._positions[label], variant.replicates)
            for label, variant in self.record.variants.items()
        }

    def add(
        self, label: str, replicates: range, parts: Mapping[str, Part], files: Mapping[str, str]
    ) -> None:
        self.note_written([*(f"{name}.csv" for name in parts), *map(_top_folder, files)])
        for name, text in files.items():
            write_text(self.folder / name, text, overwrite=True)
        self.journal.add(self._positions[label], replicates, parts)

    def finish(self) -> None:
        digests = {}
        for name in sorted(self.journal.table_names()):
            path = self.folder / f"{name}.csv"
            _write_whole(path, (piece.encode() for piece in self.journal.table(name)))
            digests[name] = digest_of(path)
        with open_stored(self.folder / "yearly.csv", iterator=True) as reader:
            summary = summarise(self.record, reader.get_chunk)
        write_text(self.folder / "summary.csv", table_text(summary), overwrite=True)
        self._update(complete=True, tables=digests)
        self.close()
        self._remove(JOURNAL)

    def note_written(self, names: Iterable[str]) -> None:
        """Lists files in the record, which is how --overwrite tells them from the user's own."""
        written = sorted({*self.record.written, *names})
        if written != self.record.written or not names:
            self._update(written=written)

    def clear(self) -> None:
        """Removes what the folder's run wrote, and nothing else."""
        self.close()
        names = [*read_record(self.folder).written, *_OWN_FILES, RECORD]
        # A record that someone edited must not lead outside the folder.
        inside = self.folder.resolve()
        self._remove(*(name for name in names if inside in (self.folder / name).resolve().parents))

    def _update(self, **changes: object) -> None:
        self.record = self.record.model_copy(update=changes)
        _write_whole(self.folder / RECORD, [self.record.model_dump_json(indent=1).encode(), b"\n"])

    def _remove(self, *names: str) -> None:
        for path in (self.folder / name for name in names):
            if path.is_dir():
                shutil.rmtree(path)
            path.unlink(missing_ok=True)
            if (
                path.parent != self.folder
                and path.parent.is_dir()
                and not any(path.parent.iterdir())
            ):
                path.parent.rmdir()


def _write_whole(path: Path, pieces: Iterable[bytes]) -> None:
    path.parent.mkdir(exist_ok=True)
    draft = path.with_name(f".{path.name}.tmp")
    try:
        with draft.open("wb") as stream:
            stream.writelines(pieces)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _top_folder(name: str) -> str:
    return name.partition("/")[0]


def _difference(earlier: Record, now: Record) -> str:
    if list(earlier.variants) != list(now.variants):
        return " (the variants differ)"
    for old, new in zip(earlier.variants.values(), now.variants.values(), strict=True):
        if list(old.steps.items()) != list(new.steps.items()):
            return " (the life cycle differs)"
        for key in (old.values | new.values).keys() - {"replicates"}:
            if old.values.get(key) != new.values.get(key):
                return f" ({key} was {old.values.get(key, 'not set')})"
    return ""
