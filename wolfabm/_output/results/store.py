"""Writes a result folder so that a run can be cut off at any moment and resumed.

The record goes first, marked incomplete. Replicates go to the journal as they finish. The tables
are then put together from the journal, the record is marked complete, and the journal is removed.
"""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from ..._errors import InputError, notice
from ..._files.writing import write_text
from .folder import RECORD, digest_of
from .journal import Journal, Part
from .record import Record
from .summary import summarise
from .tables import damaged, open_stored, table_text

JOURNAL = "unfinished.sqlite"
REPORT = "report.html"
_OWN_FILES = (JOURNAL, f"{JOURNAL}-journal", "summary.csv", REPORT)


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

    def begin(self, copies: Mapping[str, bytes]) -> None:
        """Writes the record, and `copies`: the scenario, its inputs and its plugins."""
        for name, digest in self.record.copies.items():
            self._set_aside_if_edited(self.folder / name, digest, copies.get(name))
        self.claim(copies)
        for name, content in copies.items():
            _write_whole(self.folder / name, [content])
        self._update(copies={name: digest_of(self.folder / name) for name in copies})
        self._remove(REPORT)

    def replace(self, earlier: Record, names: Iterable[str]) -> None:
        """Removes what an earlier run wrote, unless this one would hit a file of the user's."""
        self._refuse_users_files(set(names) - set(earlier.written))
        # A record that someone edited must not lead outside the folder.
        inside = self.folder.resolve()
        ours = [
            name for name in earlier.written if inside in (self.folder / name).resolve().parents
        ]
        self._remove(*ours, *_OWN_FILES)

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
        self.record = self.record.model_copy(
            update={"written": earlier.written, "copies": earlier.copies}
        )
        if earlier.complete:
            tables = {name: self.folder / f"{name}.csv" for name in earlier.tables}
            for name, path in tables.items():
                if not path.is_file() or digest_of(path) != earlier.tables[name]:
                    raise damaged(path, "it was changed or removed after the run")
            self._remove(JOURNAL, f"{JOURNAL}-journal")
            counts = {label: variant.replicates for label, variant in earlier.variants.items()}
            self.journal.take_in(tables, counts)
        self._update()

    def missing(self) -> dict[str, list[range]]:
        return {
            label: self.journal.missing(self._positions[label], variant.replicates)
            for label, variant in self.record.variants.items()
        }

    def add(
        self, label: str, replicates: range, parts: Mapping[str, Part], files: Mapping[str, str]
    ) -> None:
        self.claim(names_of(parts, files))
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

    def claim(self, names: Iterable[str]) -> None:
        """Lists files in the record before they are written, which tells them from the user's."""
        if new := set(names) - set(self.record.written):
            self._refuse_users_files(new)
            self._update(written=sorted({*self.record.written, *new}))

    def _refuse_users_files(self, names: Iterable[str]) -> None:
        for path in (self.folder / name for name in sorted(names)):
            if path.exists():
                raise InputError(
                    f"{path} is not from an earlier run, and this one would write there. "
                    "Move it, or choose another --out."
                )

    def _set_aside_if_edited(self, path: Path, digest: str, new: bytes | None) -> None:
        if path.is_file() and digest_of(path) != digest and path.read_bytes() != new:
            names = (path.with_stem(f"{path.stem}-edited-{number}") for number in count(1))
            kept = path.rename(next(name for name in names if not name.exists()))
            notice(f"{path} was edited after the run. Your version is now {kept.name}.")

    def _update(self, **changes: object) -> None:
        self.record = self.record.model_copy(update=changes)
        _write_whole(self.folder / RECORD, [self.record.model_dump_json(indent=1).encode(), b"\n"])

    def _remove(self, *names: str) -> None:
        for path in (self.folder / name for name in names):
            is_folder = path.is_dir()
            for file in path.glob("*-[0-9]*.csv") if is_folder else [path]:
                file.unlink(missing_ok=True)
            if (emptied := path if is_folder else path.parent) != self.folder:
                with suppress(OSError):  # It holds other files.
                    emptied.rmdir()


def names_of(parts: Iterable[str], files: Iterable[str]) -> list[str]:
    """What the record lists for these tables and for these files of single replicates."""
    return [*(f"{name}.csv" for name in parts), *(name.partition("/")[0] for name in files)]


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
