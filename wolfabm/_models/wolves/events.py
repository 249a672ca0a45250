"""The record of what happened to whom, and why."""

from itertools import compress
from typing import Any, NamedTuple

from ..._errors import suggest

KINDS = (
    *("present", "born", "arrived", "died", "emigrated", "dispersed", "joined", "promoted"),
    *("deposed", "settled", "sterilised", "conceived", "pack_founded", "pack_ended"),
)


class Event(NamedTuple):
    """One change. `wolf` and `pack` are ids; the events of a pack as a whole have no wolf.

    `role` is the wolf's just before the change, or its first one. `pack` is the pack that the
    wolf enters, or else the one it was in.
    """

    year: int
    step: str
    kind: str
    cause: str
    wolf: int | None
    sex: str | None
    age: int | None
    role: str | None
    pack: int | None


_WIDTH = len(Event._fields)


class EventLog:
    """Holds all fields in one flat list: a tuple an event keeps the cycle collector busy."""

    def __init__(self, keep_past_years: bool) -> None:
        self.this_year: list[Any] = []
        self._past: list[Any] | None = [] if keep_past_years else None

    def start_year(self) -> None:
        if self._past is not None:
            self._past += self.this_year
        self.this_year.clear()

    def select(self, kind: str | None, cause: str | None, all_years: bool) -> list[Event]:
        if kind is not None and kind not in KINDS:
            raise ValueError(f"'{kind}' is no kind of event. {suggest(kind, KINDS)}")
        fields = self.this_year
        if all_years:
            if self._past is None:
                raise ValueError('past years\' events are kept only with save = ["events"]')
            fields = self._past + fields
        starts = range(0, len(fields), _WIDTH)
        kinds = fields[Event._fields.index("kind") :: _WIDTH]
        chosen = starts if kind is None else compress(starts, map(kind.__eq__, kinds))
        events = [Event._make(fields[start : start + _WIDTH]) for start in chosen]
        return events if cause is None else [event for event in events if event.cause == cause]
