"""What one tab of the planning page holds, and all that its user can do."""

import warnings
from collections.abc import Callable
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..._errors import InputError, Notice, StepError, message_of
from ..._io.source import InputFile
from ..._scenario.scenario import load_scenario
from ..edited_scenario import Source
from .command import ARCHIVE, Command, Run
from .quota import Quota
from .strategies import Strategies
from .upload import MAX_BYTES, ONE_READER, SUFFIXES, Upload, received
from .wording import for_the_page, notes_for_the_page

_EXAMPLES = {
    "counts": ("wolfabm.scenarios", "simulated-counts.csv"),
    "packs": (__package__, "example-packs.csv"),
    "population": ("wolfabm.scenarios", "apennines.csv"),
}


class PlanningTab:
    def __init__(self, home: Source) -> None:
        self.upload: Upload | None = None
        self.quota, self.strategies = Quota(), Strategies(home)
        #: Which of the two has its forms on the page. A table that cannot be read leaves it.
        self.way: Quota | Strategies | None = None
        #: The latest run, and the latest that was finished.
        self.run: Run | None = None
        self.answer: Run | None = None
        #: Why the last action was refused, and where the page says so.
        self.refusal = {"text": "", "action": ""}
        self._review()

    def act(self, name: str, *arguments: Any) -> None:
        """Does what the page asks. Bad input leaves a message, and all else as it was."""
        if name == "follow":
            return self._follow()
        plan = self.strategies
        actions: dict[str, Callable[..., None]] = {
            "upload": lambda name, encoded: self._take(Upload(received(name, encoded))),
            "example": self._take_example,
            "correct": lambda *choice: self._take(self._uploaded().corrected(*choice)),
            "column": lambda *choice: self._take(self._uploaded().with_column(*choice)),
            "set_value": self._set_value,
            "base": plan.choose_base,
            "add_strategy": plan.add_strategy,
            "add_aim": plan.add_aim,
            "rename": plan.rename,
            "remove": plan.remove,
            "run": self._start,
            "stop": self._stop,
        }
        self.refusal = {"text": "", "action": name}
        try:
            actions[name](*arguments)
        except InputError as error:
            self.refusal["text"] = str(error)
        self._review()

    def close(self) -> None:
        """Stops the work, and deletes the tab's files."""
        for run in (self.run, self.answer):
            if run:
                run.close()

    def view(self) -> dict[str, Any]:
        run, answer = self.run, self.answer
        if run and run.state != "running" and run.command != self._command:
            run = None  # Its failure may have been mended since.
        later = run.notes if run and run.command == self._command else []
        return self._question | {
            "notes": list(dict.fromkeys([*self._question["notes"], *later])),
            "refusal": self.refusal,
            "run": run and {k: getattr(run, k) for k in ("state", "share", "seconds", "problem")},
            "answer": answer
            and {
                "address": f"/answers/{answer.secret}/",
                "pages": [name for name in ("brief.html", "report.html") if name in answer.served],
                "archive": ARCHIVE,
                "is_stale": answer.command != self._command,
            },
        }

    def _uploaded(self) -> Upload:
        if self.upload is None:
            raise InputError("Start with a table of your own, or with an example.")
        return self.upload

    def _take(self, upload: Upload) -> None:
        self.upload = upload
        if not upload.reading.problem:
            self.way = self.quota if upload.reading.kind == "counts" else self.strategies

    def _take_example(self, kind: str) -> None:
        package, name = _EXAMPLES[kind]
        self._take(Upload(InputFile(name, files(package).joinpath(name).read_bytes())))
        if self.way is self.strategies and self.strategies.is_blank:
            self.strategies.fill_in_example()

    def _set_value(self, key: str, text: str) -> None:
        name, _, key = key.partition("/")
        forms = self.way.forms() if self.way else {}
        if name in forms:
            forms[name].type(key, text)

    def _start(self) -> None:
        if self._command is None:
            raise InputError(self._question["problem"])
        self._stop()
        self.run = Run(self._command)

    def _stop(self) -> None:
        if self.run and self.run.state == "running":
            self.run.close()
            self.run.state = "stopped"

    def _follow(self) -> None:
        if self.run and self.run.state == "running":
            self.run.follow()
            if self.run.state == "done":
                if self.answer:
                    self.answer.close()
                self.answer = self.run

    def _review(self) -> None:
        """Makes the command anew, or finds what stands in its way."""
        self._command: Command | None = None
        problem, notes = "", []
        try:
            upload = self._uploaded()
            if upload.reading.problem or self.way is None:
                raise InputError("The table cannot be read yet. Part 1 says why.")
            command = self.way.command(upload)
            notes = _load(command) if self.way is self.strategies else []
            self._command = command
        except (InputError, StepError) as error:
            problem = for_the_page(message_of(error))
        forms = self.way.forms() if self.way else {}
        self._question: dict[str, Any] = {
            "accepted": {"bytes": MAX_BYTES, "suffixes": [f".{each}" for each in SUFFIXES]},
            "table": self.upload and self.upload.view(),
            "forms": {name: form.view(name) for name, form in forms.items()},
            "plan": self.strategies.view() if self.way is self.strategies else None,
            "problem": problem,
            "notes": notes,
        }


def _load(command: Command) -> list[str]:
    """Loads the scenario as its command will. Returns the notes that are not about the table."""
    with ONE_READER, TemporaryDirectory() as name, warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", Notice)
        folder = Path(name)
        command.write_files(folder)
        paths = [folder / file for file in command.files]
        plugins = [folder / file for file in command.files if file.startswith("plugins/")]
        try:
            load_scenario(folder / command.words[1], plugins=plugins)
        except (InputError, StepError) as error:
            raise InputError(for_the_page(message_of(error), paths)) from None
    notes = [message_of(each.message) for each in raised if issubclass(each.category, Notice)]
    return notes_for_the_page(notes, paths)
