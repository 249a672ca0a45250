"""A study's folder, written so that the study can be cut off at any moment and resumed.

Finished cases go to the journal, and nothing else changes until all are there. The new files are
then written aside and swapped in with their record, and the journal is removed.
"""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from pickle import UnpicklingError

from .._errors import InputError, RunError, Stopped
from .fingerprint import difference, lacks_source
from .locking import LOCK, locked
from .record import StudyRecord, parse_record
from .swap import ASIDE, Swap, swapping
from .workers.journal import StoredJournal

JOURNAL = "unfinished.sqlite"
_KEPT = "Finished work is kept: repeat the command with --resume."


class Folder:
    """With `is_shared` it may hold other files from the start.

    `copies` are stored with the results. `inputs` are the files that must not be replaced.
    """

    swap: Swap

    def __init__(
        self,
        path: Path,
        record: StudyRecord,
        copies: Mapping[str, bytes],
        inputs: Iterable[Path],
        *,
        overwrite: bool,
        resume: bool,
        is_shared: bool,
    ) -> None:
        self.path = path
        self.record, self._copies, self._inputs = record, copies, inputs
        self._overwrite, self._resume, self._is_shared = overwrite, resume, is_shared
        self._record_path = path / f"{record.study}.json"
        self._journal: StoredJournal | None = None
        self._can_lock = True
        #: The study, finished or not, that this one continues.
        self.resumed: StudyRecord | None = None

    @property
    def has_results(self) -> bool:
        return self._record_path.exists()

    @contextmanager
    def opened(self, names: Iterable[str]) -> Iterator[None]:
        """Refuses now if the files `names` could not be written at the end."""
        self._refuse_foreign()
        with locked(self.path) as self._can_lock, self._failures(), swapping(self.path):
            is_unfinished = self._take_over()
            self.swap = Swap(self._record_path, is_whole=True, inputs=self._inputs)
            self.swap.check([*names, *self._copies])
            if not is_unfinished:
                self._remove_journal()
            try:
                yield
            except BaseException as error:
                if self._journal is None:
                    raise
                if not self._journal.record():
                    self._remove_journal()
                elif isinstance(error, RunError):
                    raise RunError(f"{error} {_KEPT}") from None
                elif isinstance(error, InputError) and self.swap.aside.exists():
                    raise InputError(f"{error}\n{_KEPT}") from None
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

    def finish(self, **entries: object) -> None:
        """Puts what was written in the place of any earlier results. `entries` join the record."""
        for name, content in self._copies.items():
            self.swap.write(name, [content])
        record = self.record.model_copy(update={**entries, "complete": True})
        digests = self.swap.commit(json.loads(record.model_dump_json()))
        self.record = record.model_copy(update={"digests": digests})
        self._remove_journal()

    def _refuse_foreign(self) -> None:
        if self.path.exists() and not self.path.is_dir():
            raise InputError(f"{self.path} is a file. Name a folder with --out.")
        names = {path.name for path in self.path.glob("*") if path.suffix != ".tmp"}
        is_ours = self._is_shared or names & {self._record_path.name, JOURNAL, ASIDE}
        if not is_ours and names - {LOCK, ".DS_Store"}:
            raise InputError(
                f"{self.path} holds other files and is not a result folder of this command, so "
                "nothing is written there. Name a new or empty folder with --out."
            )

    def _take_over(self) -> bool:
        """Whether there is unfinished work to continue."""
        earlier = unfinished = None
        if self.has_results:
            earlier = parse_record(self._record_path.read_bytes(), self._record_path)
        if (self.path / JOURNAL).exists() and (self._resume or not self._overwrite):
            self._journal = StoredJournal(self.path / JOURNAL, can_lock=self._can_lock)
            text = self._journal.record()
            unfinished = parse_record(text, self.path / JOURNAL) if text else None
            self._close_journal()
        if (earlier := unfinished or earlier) and not (self._resume or self._overwrite):
            raise InputError(
                f"{self.path} holds results already. Choose another --out, pass --overwrite to "
                "replace them, or --resume to continue them."
            )
        if earlier and self._resume:
            if (changed := difference(earlier, self.record)) is None:
                self.resumed = earlier
            elif unfinished or not self._overwrite:
                if lacks_source(self.record):
                    raise InputError(
                        f"The work in {self.path} cannot be resumed. A step's source cannot be "
                        "read, so a change in it would not be noticed. Put the step in a file, "
                        "and choose another --out."
                    )
                raise InputError(
                    f"The work in {self.path} was made with another {changed}, so it cannot be "
                    "resumed. Restore that and pass --resume, or choose another --out."
                )
        return unfinished is not None

    def _close_journal(self) -> None:
        if self._journal is not None:
            self._journal.close()
            self._journal = None

    def _remove_journal(self) -> None:
        self._close_journal()
        for name in (JOURNAL, f"{JOURNAL}-journal"):
            (self.path / name).unlink(missing_ok=True)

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
