"""Keeps two studies from writing to one folder at once."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from filelock import FileLock, Timeout

from .._errors import InputError, notice

LOCK = ".lock"
# The workers of a study that was just killed hold its lock for a moment longer.
_SECONDS_TO_WAIT = 1


@contextmanager
def locked(folder: Path) -> Iterator[bool]:
    """Yields whether the file system has locks. A folder that it made stays only if it is used."""
    is_new = not folder.exists()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        can_lock = _has_locks(folder)
        lock = FileLock(folder / LOCK)
        if can_lock:
            lock.acquire(timeout=_SECONDS_TO_WAIT)
    except Timeout:
        raise InputError(
            f"Another run is writing to {folder}. Wait for it, or choose another --out."
        ) from None
    except OSError as error:
        raise InputError(f"{folder} cannot be written: {error.strerror}. Choose another.") from None
    if not can_lock:
        notice(f"The file system of {folder} has no locks. Start no second run into that folder.")
    try:
        yield can_lock
    finally:
        with suppress(OSError):
            (folder / LOCK).unlink()
        lock.release()
        with suppress(OSError):  # Windows removes the lock's file only now.
            if is_new:
                folder.rmdir()


def _has_locks(folder: Path) -> bool:
    """Without locks, taking one fails just as if it were held. So try one that nobody can hold."""
    probe = folder / f".wolfabm-{uuid4().hex}.tmp"
    probe.touch()
    try:
        import fcntl

        with probe.open("wb") as stream:
            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
            fcntl.flock(stream, fcntl.LOCK_UN)
            fcntl.lockf(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)  # SQLite's kind.
    except ImportError:
        return True  # Windows always has them.
    except OSError:
        return False
    finally:
        probe.unlink()
    return True
