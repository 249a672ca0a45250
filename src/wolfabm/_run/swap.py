"""Replaces files in a result folder, and loses none of the user's.

New files are written aside, and then swapped in whole or not at all. Only a file that the record
lists with the bytes that it has now is ever deleted. Anything else in the way stops the work.
"""

import hashlib
import json
import os
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

from pydantic_core import to_json

from .._errors import InputError, damaged, notice
from .._io.writing import is_among, move_all, move_back, save, writing_to
from .record import is_copy, listed_files, parse_record

#: Within a result folder: the new files, the old ones on their way out, and the list of moves.
ASIDE = ".wolfabm-swap"
_NEW, _OLD, _MOVES = f"{ASIDE}/new", f"{ASIDE}/old", f"{ASIDE}/moves.json"
_FILES_NAMED = 10


class Swap:
    """New files for the locked folder whose record is, or will be, at `record_path`.

    With `is_whole` they replace all that the record lists, and else only files of their own names.
    `inputs` are the files that the command reads.
    """

    def __init__(self, record_path: Path, *, is_whole: bool, inputs: Iterable[Path] = ()) -> None:
        self._folder, self._record_path = record_path.parent, record_path
        self._is_whole, self._inputs = is_whole, list(inputs)
        #: Where the new files are until they are swapped in.
        self.aside = self._folder / _NEW
        self._new: dict[str, str] = {}
        self._listed: dict[str, str | None] = {}
        if record_path.exists():
            record = parse_record(record_path.read_bytes(), record_path)
            self._listed = listed_files(record, self._folder)

    def check(self, names: Iterable[str]) -> dict[str, str]:
        """Refuses if anything is in the way of these files. Gives the digests of the old ones."""
        old, obstacles = {}, []
        for name in sorted({*names, *(self._listed if self._is_whole else ())}):
            path = self._folder / name
            if path.parent != self._folder and (path.parent.is_file() or path.parent.is_symlink()):
                obstacles.append(f"{path.parent} is not from an earlier run")
            elif not os.path.lexists(path):
                continue
            elif is_among(path, self._inputs):
                obstacles.append(f"{path} is a data file or a scenario that this command reads")
            elif name not in self._listed or path.is_symlink() or path.is_dir():
                obstacles.append(f"{path} is not from an earlier run")
            else:
                _refuse_if_open(path)
                old[name] = digest_of(path)
                if self._listed[name] not in (None, old[name]) and not is_copy(name):
                    obstacles.append(f"{path} was changed after wolfabm wrote it")
        if obstacles:
            raise _in_the_way(obstacles, "Move or rename {}, or choose another --out.")
        return old

    def write(self, name: str, pieces: Iterable[bytes], *, durably: bool = True) -> None:
        with writing_to(self._folder / name):
            save(self.aside / name, pieces, durably=durably)
            self._new[name] = digest_of(self.aside / name)

    def commit(self, record: dict[str, Any]) -> dict[str, str]:
        """Swaps the new files in, with this record. Gives the digests that it now lists."""
        old = self.check(self._new)  # The user may have been at work in the meantime.
        digests = dict(sorted((record.get("digests", {}) | self._new).items()))
        own = self._record_path.name
        self.write(own, [to_json(record | {"digests": digests}, indent=1), b"\n"])
        if self._record_path.exists():
            old = {own: digest_of(self._record_path), **old}
        kept, notes = self._places_to_keep(old)
        staying = {name for name in old if name not in kept and self._stays(name, old[name])}
        # The record leaves first and comes last, so a folder that is half swapped has none.
        moves = [(name, kept.get(name, f"{_OLD}/{name}")) for name in old if name not in staying]
        moves += [(f"{_NEW}/{name}", name) for name in self._new if name not in staying]
        with writing_to(self._folder):
            plan = {"moves": moves, "digests": [*old.values(), *self._new.values()]}
            save(self._folder / f"{_MOVES}.tmp", [json.dumps(plan).encode()])
            (self._folder / f"{_MOVES}.tmp").replace(self._folder / _MOVES)
        move_all([(self._folder / source, self._folder / target) for source, target in moves])
        for note in notes:
            notice(note)
        return digests

    def _stays(self, name: str, digest: str) -> bool:
        if name == self._record_path.name:
            return False
        return digest == self._new[name] if name in self._new else digest != self._listed[name]

    def _places_to_keep(self, old: dict[str, str]) -> tuple[dict[str, str], list[str]]:
        """Where the old files go that may hold the user's work, and what to say of them."""
        listed = {name: self._listed[name] for name in old if name in self._listed}
        unsure = [name for name, digest in listed.items() if digest is None]
        if not self._is_whole:
            unsure = [name for name in unsure if old[name] != self._new[name]]
        if unsure:
            place = self._free_name(Path("earlier"))
            note = (
                f"{self._folder} is from a release that kept no checksums, so your edits cannot be "
                f"recognised. The replaced files are now in {self._folder / place}."
            )
            return {name: f"{place}/{name}" for name in (old if self._is_whole else unsure)}, [note]
        edited = [name for name, digest in listed.items() if digest not in (None, old[name])]
        kept = {
            name: self._free_name(Path(name), "-edited") for name in edited if name in self._new
        }
        return kept, [
            f"{self._folder / name} was edited after the run. Your version is now {place}."
            for name, place in kept.items()
        ]

    def _free_name(self, name: Path, mark: str = "") -> str:
        names = (name.with_stem(f"{name.stem}{mark}-{number}") for number in count(1))
        return next(n.as_posix() for n in names if not os.path.lexists(self._folder / n))


@contextmanager
def swapping(folder: Path) -> Iterator[None]:
    """Leaves the locked folder whole, whether a swap was cut off before or is cut off within."""
    recover(folder)
    try:
        yield
    finally:
        recover(folder)


def is_half_swapped(folder: Path) -> bool:
    return (folder / _MOVES).exists()


def recover(folder: Path) -> None:
    """Undoes a swap that did not reach its end, and clears away what is aside."""
    if is_half_swapped(folder):
        moves, digests = _read_moves(folder)
        places = {path for move in moves for path in move if folder / ASIDE not in path.parents}
        if moves[-1][0].exists():
            if changed := [p for p in places if p.is_file() and digest_of(p) not in digests]:
                problem = "was changed after wolfabm was stopped in the middle of writing"
                raise _in_the_way([f"{p} {problem}" for p in changed], "Move or rename {}.")
            move_back(moves)
        for subfolder in {path.parent for path in places} - {folder}:
            for emptied in (subfolder, *subfolder.parents):
                with suppress(OSError):  # It holds other files.
                    if folder in emptied.parents:
                        emptied.rmdir()
        (folder / _MOVES).unlink()
    shutil.rmtree(folder / ASIDE, ignore_errors=True)


def digest_of(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _read_moves(folder: Path) -> tuple[list[tuple[Path, Path]], set[str]]:
    try:
        plan = json.loads((folder / _MOVES).read_bytes())
        moves = [(folder / source, folder / target) for source, target in plan["moves"]]
        inside = folder.resolve()
        if not moves or any(inside not in p.resolve().parents for move in moves for p in move):
            raise ValueError("it names no files of this folder")
        return moves, set(plan["digests"])
    except (ValueError, KeyError, TypeError) as error:
        raise damaged(folder / _MOVES, str(error)) from None


def _refuse_if_open(path: Path) -> None:
    """On Windows, a table that Excel shows can be neither opened for writing nor renamed."""
    with writing_to(path):
        path.open("r+b").close()


def _in_the_way(obstacles: Collection[str], fix: str) -> InputError:
    lines = sorted(set(obstacles))
    if len(lines) == 1:
        return InputError(f"{lines[0]}, so it stays and nothing is replaced. {fix.format('it')}")
    if more := lines[_FILES_NAMED:]:
        lines[_FILES_NAMED:] = [f"and {len(more):,} more"]
    opening = f"These files are in the way, so nothing is replaced. {fix.format('them')}"
    return InputError("\n  ".join([opening, *lines]))
