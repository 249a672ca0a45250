"""Runs a command of `wolfabm` in a process and a folder of its own."""

import os
import secrets
import shlex
import shutil
import subprocess
import sys
import time
import weakref
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from tempfile import mkdtemp
from threading import Lock
from typing import Any, NamedTuple

import psutil

from ..._errors import InputError, Message
from ..._run.workers.watching import RECORDS, read_records
from .wording import for_the_page, notes_for_the_page

MOST_AT_ONCE = 3
ANSWER, ARCHIVE = "answer", "wolfabm-plan.zip"
_RECORDS = "records.jsonl"
#: By the secret in their address. A run is forgotten with the tab that started it.
RUNS: "weakref.WeakValueDictionary[str, Run]" = weakref.WeakValueDictionary()
_STARTING = Lock()


class Command(NamedTuple):
    """The words after `wolfabm`, and the files that they name."""

    words: list[str]
    files: Mapping[str, bytes]

    @property
    def text(self) -> str:
        return shlex.join(["wolfabm", *self.words])

    def write_files(self, folder: Path) -> None:
        for name, content in self.files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)


class Run:
    """A command under way, or over. `follow` brings it up to date."""

    def __init__(self, command: Command) -> None:
        self.command, self.secret = command, secrets.token_urlsafe(24)
        self.state, self.problem = "running", ""
        self.notes: list[str] = []
        self.share, self.seconds, self._started = 0.0, 0, time.monotonic()
        #: What its address serves, once it is done.
        self.served: dict[str, Path] = {}
        with _STARTING:
            if sum(run._process.poll() is None for run in RUNS.values()) >= MOST_AT_ONCE:
                raise InputError("The computer is busy with other runs. Try again in a minute.")
            self._folder = Path(mkdtemp(prefix="wolfabm-"))
            self._process: subprocess.Popen[bytes] = self._start()
            RUNS[self.secret] = self
        #: Stops the command, and deletes its files.
        self.close = weakref.finalize(self, _clear_away, self._process, self._folder)

    def _start(self) -> "subprocess.Popen[bytes]":
        self.command.write_files(self._folder)
        (self._folder / _RECORDS).touch()
        # -P: Python must import nothing from the folder that holds an upload.
        words = [sys.executable, "-P", "-m", "wolfabm", *self.command.words, "--out", ANSWER]
        with (self._folder / "log").open("ab") as log:
            return subprocess.Popen(
                words,
                cwd=self._folder,
                env=os.environ
                | {RECORDS: str(self._folder / _RECORDS), "PYTHONIOENCODING": "utf-8"},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=log,
            )

    def follow(self) -> None:
        if self.state != "running":
            return
        code = self._process.poll()
        records = read_records(self._folder / _RECORDS)
        files = list(map(Path, self.command.files))
        self.seconds = round(time.monotonic() - self._started)
        self.share = share_done(records)
        self.notes = notes_for_the_page(_messages(records, "note"), files)
        if code == 0:
            self._pack()
            self.state = "done"
        elif code is not None:
            self.state = "failed"
            if errors := _messages(records, "error"):
                self.problem = for_the_page(errors[-1], files)
            else:
                log = (self._folder / "log").read_text(encoding="utf-8", errors="replace")
                print(log, file=sys.stderr)
                self.problem = "The run broke off. The window in which the app runs may say why."
            self.close()

    def _pack(self) -> None:
        answer = self._folder / ANSWER
        with zipfile.ZipFile(self._folder / ARCHIVE, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(
                "README.txt",
                f"The folder '{ANSWER}' holds the pages to read, and the tables.\n"
                f"To make them again, run this in the unpacked folder:\n\n{self.command.text}\n",
            )
            for name, content in self.command.files.items():
                archive.writestr(name, content)
            for path in sorted(answer.rglob("*")):
                archive.write(path, path.relative_to(self._folder))
        files = [*answer.glob("*.html"), *answer.glob("*.csv"), self._folder / ARCHIVE]
        self.served = {path.name: path for path in files}


def _messages(records: list[dict[str, Any]], kind: str) -> list[Message]:
    return [Message.from_data(each["message"]) for each in records if each["kind"] == kind]


def share_done(records: list[dict[str, Any]]) -> float:
    counts = [(each["done"], each["total"]) for each in records if each["kind"] == "progress"]
    done, total = counts[-1] if counts else (0, 1)
    shares = {each["case"]: each["share"] for each in records if each["kind"] == "case"}
    # Cases start in order, so the finished ones are taken to be the first.
    under_way = sum(share for case, share in shares.items() if case >= done)
    return float(min((done + under_way) / max(total, 1), 1))


def _clear_away(process: "subprocess.Popen[bytes]", folder: Path) -> None:
    if process.poll() is None:
        with suppress(psutil.Error):
            for worker in psutil.Process(process.pid).children(recursive=True):
                worker.kill()
        process.kill()
        process.wait()
    shutil.rmtree(folder, ignore_errors=True)
