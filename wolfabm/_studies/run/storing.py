"""A run into a result folder: claiming it, filling it, and leaving it fit to resume."""

import errno
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from ..._errors import InputError, RunError
from ..._output.results.folder import RECORD, read_record
from ..._output.results.record import make_record
from ..._output.results.store import JOURNAL, Store, names_of
from ..._scenario.scenario import Scenario
from ..._scenario.writing import InputNames, scenario_text
from .fingerprint import fingerprint
from .runner import Workers, all_replicates, run_replicates
from .task import Product, Task

_LOCK = ".lock"
KEPT = "Finished replicates are kept: repeat the command with --resume."


@contextmanager
def stored_run(
    scenario: Scenario, folder: Path, workers: Workers, *, overwrite: bool, resume: bool
) -> Iterator[Store]:
    """Runs what the folder lacks, and yields it complete and still locked."""
    inputs, plugins = InputNames("inputs"), InputNames("plugins")
    record = make_record(scenario, inputs, [plugins.add(f) for f in scenario.catalogue.files])
    record = record.model_copy(
        update={"fingerprint": fingerprint(scenario, record, inputs.contents)}
    )
    copies = {"scenario.toml": scenario_text(scenario, inputs).encode()}
    copies |= inputs.contents | plugins.contents

    with claimed(folder), _disk_errors(folder), closing(Store(folder, record)) as store:
        earlier = read_record(folder) if (folder / RECORD).exists() else None
        if earlier and not (resume or overwrite):
            raise InputError(
                f"{folder} holds results already. Choose another --out, pass --overwrite to "
                "replace them, or --resume to continue them."
            )
        missing = all_replicates(scenario)
        if earlier and resume:
            store.take_over(earlier)
            store.begin(copies)
            missing = store.missing()

        def keep(task: Task, made: Product) -> None:
            # Until a replicate has succeeded, the folder stays as it was.
            if not store.record.written:
                if earlier:
                    store.replace(earlier, [*copies, *names_of(made.parts, made.files)])
                store.begin(copies)
            store.add(task.label, task.replicates, made.parts, made.files)

        run_replicates(scenario, missing, list(record.columns), workers, keep, as_text=True)
        store.finish()
        yield store


@contextmanager
def claimed(folder: Path, record_name: str = RECORD) -> Iterator[None]:
    """Locks a folder that is new, empty, or marked as ours by a file called `record_name`."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder with --out.")
    is_new = not folder.exists()
    if not is_new and not (folder / record_name).exists() and _has_users_files(folder):
        raise InputError(
            f"{folder} holds other files and is not a result folder, so nothing is written there. "
            "Name a new or empty folder with --out."
        )
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = FileLock(folder / _LOCK)
        lock.acquire(blocking=False)
    except Timeout:
        raise InputError(
            f"Another run is writing to {folder}. Wait for it, or choose another --out."
        ) from None
    except OSError as error:
        raise InputError(f"{folder} cannot be written: {error.strerror}. Choose another.") from None
    try:
        yield
    finally:
        lock.release()
        if is_new and not any(path.name != _LOCK for path in folder.iterdir()):
            (folder / _LOCK).unlink(missing_ok=True)
            folder.rmdir()


def _has_users_files(folder: Path) -> bool:
    leftovers = (_LOCK, f".{RECORD}.tmp", ".DS_Store")
    return any(path.name not in leftovers for path in folder.iterdir())


@contextmanager
def _disk_errors(folder: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.OperationalError as error:
        raise RunError(f"{folder} cannot be written: {error}. Free some space. {KEPT}") from None
    except sqlite3.DatabaseError as error:
        raise InputError(
            f"{folder / JOURNAL} is damaged ({error}). Start again with --overwrite."
        ) from None
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        raise RunError(
            f"{folder} cannot be written: {error.strerror}. Free some space. {KEPT}"
        ) from None
    except RunError as error:
        raise RunError(f"{error} {KEPT}") from None
