"""The record of what happened to whom, and why."""

from collections import Counter
from operator import itemgetter
from typing import Any, NamedTuple

from .._errors import suggest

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


class EventLog:
    """Holds plain tuples, which are several times cheaper to make than `Event`s."""

    def __init__(self, keep_past_years: bool) -> None:
        self.this_year: list[tuple[Any, ...]] = []
        self._past: list[tuple[Any, ...]] | None = [] if keep_past_years else None

    def start_year(self) -> None:
        if self._past is not None:
            self._past += self.this_year
        self.this_year.clear()

    def select(self, kind: str | None, cause: str | None, all_years: bool) -> list[Event]:
        if kind is not None and kind not in KINDS:
            raise ValueError(f"'{kind}' is no kind of event. {suggest(kind, KINDS)}")
        entries = self.this_year
        if all_years:
            if self._past is None:
                raise ValueError('past years\' events are kept only with save = ["events"]')
            entries = self._past + entries
        if kind is not None:
            entries = [entry for entry in entries if entry[2] == kind]
        return [Event._make(entry) for entry in entries if cause is None or entry[3] == cause]

    def counts(self) -> Counter[str]:
        """This year's events by kind."""
        return Counter(map(itemgetter(2), self.this_year))
