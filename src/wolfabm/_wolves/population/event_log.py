"""Writes events as numbers, and makes an `Event` only of those that are read."""

from typing import Any

import cython

from ..._errors import suggest
from .events import KINDS, Event
from .number_buffer import NumberBuffer
from .pack import Pack
from .wolf import Wolf

if not cython.compiled:
    from ..._kinship.arrays import doubles

_ROLES = ("breeder", "subordinate", "disperser")


class EventLog:
    """An event is four numbers: a code, the wolf's id, its age and the pack's id, with 0 for none.

    The code is 8 times the place of its label, plus 4 for a male, plus the place of its role.
    """

    def __init__(self, keep_past_years: bool) -> None:
        #: The step that is running.
        self.step = "start"
        self._year = 0
        #: The year, step, kind and cause of each run of like events.
        self._labels: list[tuple[int, str, str, str]] = []
        self._step = self._kind = self._cause = ""
        self._numbers = NumberBuffer()
        #: The labels and numbers of each past year. They never change, so forks share them.
        self._past: list[Any] | None = [] if keep_past_years else None

    def note(self, kind: str, cause: str, wolf: Wolf | None, pack: Pack | None) -> int:
        if kind is not self._kind or cause is not self._cause or self.step is not self._step:
            self._step, self._kind, self._cause = self.step, kind, cause
            self._labels.append((self._year, self.step, kind, cause or self.step))
        code, pack_id = 8 * (len(self._labels) - 1), 0 if pack is None else pack.id
        if wolf is None:
            return self._numbers.put_four(code, 0, 0, pack_id)
        code += 0 if wolf.is_breeder else 2 if wolf.pack is None else 1
        code += 4 - 4 * wolf._is_female
        return self._numbers.put_four(code, wolf.unique_id, wolf.age, pack_id)

    def start_year(self, year: int) -> None:
        if self._past is not None:
            self._past.append((self._labels, self._numbers.written()))
        self._year, self._labels, self._kind = year, [], ""
        self._numbers.clear()

    def fork(self) -> "EventLog":
        twin = EventLog.__new__(EventLog)
        twin.step, twin._year = self.step, self._year
        twin._step = twin._kind = twin._cause = ""
        twin._labels, twin._numbers = self._labels.copy(), self._numbers.fork()
        twin._past = None if self._past is None else self._past.copy()
        return twin

    def select(self, kind: str | None, cause: str | None, all_years: bool) -> list[Event]:
        if kind is not None and kind not in KINDS:
            raise ValueError(f"'{kind}' is no kind of event. {suggest(kind, KINDS)}")
        events = []
        if all_years:
            if self._past is None:
                raise ValueError('past years\' events are kept only with save = ["events"]')
            for labels, numbers in self._past:
                events += _read(labels, numbers, kind, cause)
        return events + _read(self._labels, self._numbers.written(), kind, cause)


def _read(labels: list[Any], numbers: Any, kind: str | None, cause: str | None) -> list[Event]:
    wanted = [kind in (None, label[2]) and cause in (None, label[3]) for label in labels]
    values, found = doubles(numbers), []
    for start in range(0, len(numbers), 4):
        code = int(values[start])
        if wanted[code // 8]:
            wolf, age, pack = int(values[start + 1]), int(values[start + 2]), int(values[start + 3])
            rest: tuple[Any, ...] = (None, None, None, None, pack or None)
            if wolf:
                rest = (wolf, "M" if code & 4 else "F", age, _ROLES[code & 3], pack or None)
            found.append(tuple.__new__(Event, labels[code // 8] + rest))
    return found
