"""A study's folder, written so that the study can be cut off at any moment and resumed.

Finished cases go to the journal, and nothing else changes until all are there. The files then
replace those of an earlier study, the record is marked complete, and the journal is removed.
"""

import hashlib
import re
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from pickle import UnpicklingError

from .._errors import InputError, RunError, Stopped, notice
from .._execution.journal import StoredJournal
from .._files.writing import write_bytes
from .fingerprint import difference
from .locking import LOCK, locked
from .record import RUN, StudyRecord, parse_record

JOURNAL = "unfinished.sqlite"
_JOURNAL_FILES = (JOURNAL, f"{JOURNAL}-journal")
_KEPT = "Finished work is kept: repeat the command with --resume."


class Folder:
    """With `is_shared` it may hold other files, and overwriting replaces any of the same name."""

    def __init__(
        self, path: Path, record: StudyRecord, *, overwrite: bool, resume: bool, is_shared: bool
    ) -> None:
        self.path, self.record = path, record
        self._overwrite, self._resume, self._is_shared = overwrite, resume, is_shared
        self._record_path = path / f"{record.study}.json"
        self._journal: StoredJournal | None = None
        self._can_lock = True
        self._earlier: StudyRecord | None = None
        #: The study, finished or not, that this one continues.
        self.resumed: StudyRecord | None = None

    @contextmanager
    def opened(self, names: Iterable[str]) -> Iterator[None]:
        """Refuses now if the files `names` could not be written at the end."""
        self._refuse_foreign()
        with locked(self.path) as self._can_lock, self._failures():
            self._take_over()
            for draft in self.path.glob("**/.wolfabm-*.tmp") if self.resumed else ():
                draft.unlink()  # Left by a study that was killed as it wrote.
            self._refuse_users_files(names)
            try:
                yield
            except BaseException as error:
                # What is complete needs no journal, unless a resume is to draw the report.
                is_done = self.record.complete and not isinstance(error, KeyboardInterrupt)
                if self._journal is not None and (is_done or not self._journal.record()):
                    self._remove_journal()
                raise
            else:
                self._remove_journal()
            finally:
                self._close_journal()

    def journal(self) -> StoredJournal:
        if self._journal is None:
            self._journal = StoredJournal(self.path / JOURNAL, can_lock=self._can_lock)
            self._journal.start(self.record.model_dump_json())
        return self._journal

    def begin(self, copies: Mapping[str, bytes], names: Iterable[str]) -> None:
        """Clears the way for the files `names`, and writes `copies` of the study's inputs."""
        names = sorted({*names, *copies})
        self._refuse_users_files(names)
        for name, digest in (self._earlier.copies if self._earlier else {}).items():
            self._set_aside_if_edited(name, digest, copies.get(name))
        old = self._own_files()
        self.update(written=sorted({*old, *names}))
        self._remove(*old)
        self._earlier = None
        self.update(written=names)
        for name, content in copies.items():
            self.write(name, [content])
        self.update(copies={name: digest_of(self.path / name) for name in copies})

    def claim(self, names: Iterable[str], **entries: object) -> None:
        """Lists further files in the record before they are written."""
        self._refuse_users_files(names := set(names) - set(self.record.written))
        self.update(written=sorted({*self.record.written, *names}), **entries)

    def write(self, name: str, pieces: Iterable[bytes], *, durably: bool = True) -> None:
        write_bytes(self.path / name, pieces, overwrite=True, durably=durably)

    def update(self, **changes: object) -> None:
        self.record = self.record.model_copy(update=changes)
        self.write(self._record_path.name, [self.record.model_dump_json(indent=1).encode(), b"\n"])

    def _refuse_foreign(self) -> None:
        if self.path.exists() and not self.path.is_dir():
            raise InputError(f"{self.path} is a file. Name a folder with --out.")
        names = {path.name for path in self.path.glob("*") if path.suffix != ".tmp"}
        is_ours = self._is_shared or self._record_path.name in names
        if not is_ours and names - {LOCK, ".DS_Store", *_JOURNAL_FILES}:
            raise InputError(
                f"{self.path} holds other files and is not a result folder of this command, so "
                "nothing is written there. Name a new or empty folder with --out."
            )

    def _take_over(self) -> None:
        if self._record_path.exists():
            self._earlier = parse_record(self._record_path.read_bytes(), self._record_path)
        unfinished = None
        if (self.path / JOURNAL).exists() and (self._resume or not self._overwrite):
            self._journal = StoredJournal(self.path / JOURNAL, can_lock=self._can_lock)
            text = self._journal.record()
            unfinished = parse_record(text, self.path / JOURNAL) if text else None
            self._close_journal()
        if (earlier := unfinished or self._earlier) and not (self._resume or self._overwrite):
            raise InputError(
                f"{self.path} holds results already. Choose another --out, pass --overwrite to "
                "replace them, or --resume to continue them."
            )
        if earlier and self._resume:
            if (changed := difference(earlier, self.record)) is None:
                self.resumed = earlier
            elif unfinished or not self._overwrite:
                raise InputError(
                    f"The work in {self.path} was made with another {changed}, so it cannot be "
                    "resumed. Restore that and pass --resume, or choose another --out."
                )
        if not unfinished:
            self._remove_journal()

    def _own_files(self) -> list[str]:
        if self._earlier is None:
            return []
        unlisted = [self._earlier.page, *["summary.csv"] * (self._earlier.study == RUN)]
        # A record that someone edited must not lead outside the folder.
        inside, names = self.path.resolve(), [*self._earlier.written, *unlisted]
        return [name for name in names if inside in (self.path / name).resolve().parents]

    def _refuse_users_files(self, names: Iterable[str]) -> None:
        for path in (self.path / name for name in sorted(set(names) - set(self._own_files()))):
            if path.is_file() and self._is_shared:
                if not (self._overwrite or self.resumed):
                    raise InputError(
                        f"{path} exists. Choose another --out, or pass --overwrite to replace it."
                    )
            elif path.exists():
                raise InputError(
                    f"{path} is not from an earlier run, and this one would write there. "
                    "Move it, or choose another --out."
                )

    def _set_aside_if_edited(self, name: str, digest: str, new: bytes | None) -> None:
        path = self.path / name
        is_there = name in self._own_files() and path.is_file()
        if is_there and digest_of(path) != digest and path.read_bytes() != new:
            names = (path.with_stem(f"{path.stem}-edited-{number}") for number in count(1))
            kept = path.rename(next(name for name in names if not name.exists()))
            notice(f"{path} was edited after the run. Your version is now {kept.name}.")

    def _remove(self, *names: str) -> None:
        for path in (self.path / name for name in names):
            is_folder = path.is_dir()
            for file in replicate_files(path) if is_folder else [path]:
                file.unlink(missing_ok=True)
            if (emptied := path if is_folder else path.parent) != self.path:
                with suppress(OSError):  # It holds other files.
                    emptied.rmdir()

    def _close_journal(self) -> None:
        if self._journal is not None:
            self._journal.close()
            self._journal = None

    def _remove_journal(self) -> None:
        self._close_journal()
        self._remove(*_JOURNAL_FILES)

    @contextmanager
    def _failures(self) -> Iterator[None]:
        try:
            yield
        except KeyboardInterrupt:
            raise Stopped(self.path, (self.path / JOURNAL).exists()) from None
        except sqlite3.OperationalError as error:
            problem = f"{self.path} cannot be written: {error}. Free some space."
            raise RunError(f"{problem} {_KEPT}") from None
        except (sqlite3.DatabaseError, UnpicklingError) as error:
            raise InputError(
                f"{self.path / JOURNAL} is damaged ({error}). Start again with --overwrite."
            ) from None
        except RunError as error:
            raise RunError(f"{error} {_KEPT}") from None


def replicate_files(folder: Path) -> list[Path]:
    """What a run wrote into a folder that has a file for each replicate."""
    return sorted(path for path in folder.glob("*.*") if re.fullmatch(r"[\w-]+-\d+", path.stem))


def digest_of(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
