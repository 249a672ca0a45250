"""Histories as the likelihood takes them: recoded for the kind of assignment, equal ones merged."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError, notice, suggest
from .histories import HYBRID, PARENTAL, UNCLASSED, Histories, row_error, spell
from .reading.code_checks import only_ends

ASSIGNMENTS = ("first", "every")
_ENOUGH_RECAPTURES = 10
_BOTH_WAYS = (
    "and as hybrid (2). Correct it, or code the doubtful captures 3. If animals can change state, "
    "use --assignment every --transition state."
)
_FOUND_DEAD = (
    "and as hybrid (2). But 2 always ends a history here, so it may mean found dead. Dead "
    "recoveries are not modelled: write 0 in their place, and keep 2 for hybrids."
)
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Patterns:
    """The distinct histories, one a row."""

    events: NDArray[np.int8]
    group: NDArray[np.intp]
    removed: Mask  # not released after the last capture
    counts: Floats
    of_row: NDArray[np.intp]  # the pattern of each row of the histories
    group_names: tuple[str, ...]
    assignment: str
    intervals: Floats
    not_searched: tuple[int, ...]  # counted from 1

    @property
    def occasions(self) -> int:
        return self.events.shape[1]

    @cached_property
    def seen(self) -> Mask:
        return self.events > 0

    @cached_property
    def first(self) -> NDArray[np.intp]:
        return self.seen.argmax(axis=1)

    @cached_property
    def last(self) -> NDArray[np.intp]:
        return self.occasions - 1 - self.seen[:, ::-1].argmax(axis=1)

    @cached_property
    def classed_now(self) -> Mask:
        """[pattern, occasion, state]: given that class at that capture."""
        return self.events[..., None] == np.array([PARENTAL, HYBRID])

    @cached_property
    def classed(self) -> Mask:
        """[pattern, state]: ever given that class."""
        return np.asarray(self.classed_now.any(axis=1))

    @property
    def always_classed(self) -> bool:
        """Whether every attempt to class an animal succeeded."""
        if self.assignment == "first":
            return bool(self.classed.any(axis=1).all())
        return not (self.events == UNCLASSED).any()

    def unclassed(self, moving: bool) -> Mask:
        """The patterns whose state is in doubt at some capture."""
        return np.asarray(
            (self.events == UNCLASSED).any(axis=1) if moving else ~self.classed.any(axis=1)
        )


def collapse(
    histories: Histories, assignment: str | None, *, moving: bool = False, grouped: bool = False
) -> Patterns:
    """`moving` lets animals change state; `grouped` keeps the groups apart."""
    if assignment is None:
        assignment = histories.assignment or _infer_assignment(histories)
    check_assignment(assignment)
    if assignment == "first" or not moving:
        _refuse_both_classes(histories)
    events = _class_once(histories) if assignment == "first" else histories.events
    names = tuple(dict.fromkeys(histories.groups)) if grouped else ()
    number = {name: index for index, name in enumerate(names)}
    group = np.array([number[name] for name in histories.groups] if names else [0] * len(events))
    rows = np.column_stack([group, histories.counts < 0, events])
    distinct, of_row = distinct_rows(rows)
    return Patterns(
        events=distinct[:, 2:].astype(np.int8),
        group=distinct[:, 0],
        removed=distinct[:, 1] > 0,
        counts=np.bincount(of_row, np.abs(histories.counts)).astype(float),
        of_row=of_row,
        group_names=names,
        assignment=assignment,
        intervals=np.array(histories.intervals),
        not_searched=histories.not_searched,
    )


def check_assignment(assignment: str) -> None:
    if assignment not in ASSIGNMENTS:
        raise InputError(f"assignment is '{assignment}'. {suggest(str(assignment), ASSIGNMENTS)}")


def distinct_rows(rows: NDArray[np.intp]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """As `np.unique` along axis 0 with its inverse, and much faster. No value may be negative."""
    packed = np.ascontiguousarray(rows, dtype=">u4")
    keys = packed.view(f"S{4 * rows.shape[1]}")[:, 0]
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    return rows[first], inverse


def _recaptures(events: NDArray[np.int8]) -> tuple[Mask, NDArray[np.int8]]:
    """Where each animal was seen again, and its code at first capture (as a column)."""
    seen = events > 0
    first_code = np.take_along_axis(events, seen.argmax(axis=1)[:, None], axis=1)
    return seen & (seen.cumsum(axis=1) > 1), first_code


def likely_assignment(events: NDArray[np.int8]) -> tuple[str, str, bool]:
    """At which captures animals seem to be classed, why, and whether the codes leave no doubt."""
    again, first_code = _recaptures(events)
    enough = bool(again.sum() >= _ENOUGH_RECAPTURES)
    if (events == UNCLASSED)[again].all() or (events == first_code)[again].all():
        return "first", "no recapture adds to an animal's class", enough
    classed_late = (again & (events != UNCLASSED) & (first_code == UNCLASSED)).sum()
    return "every", "the codes differ among an animal's captures", enough and bool(classed_late > 2)


def _infer_assignment(histories: Histories) -> str:
    assignment, reason, is_clear = likely_assignment(histories.events)
    # A file's account has it too, so a clear case needs no notice.
    if (histories.events == UNCLASSED).any() and not (is_clear and histories.account):
        notice(
            f"{histories.source}: taking animals as classed at {assignment} capture, as {reason}. "
            "Set this with --assignment first or --assignment every."
        )
    return assignment


def _refuse_both_classes(histories: Histories) -> None:
    events = histories.events
    both = (events == PARENTAL).any(axis=1) & (events == HYBRID).any(axis=1)
    if both.any():
        row = int(both.argmax())
        raise row_error(
            histories,
            row,
            f"the animal with history {spell(events[row])} is classed both ways, as parental (1) "
            + (_FOUND_DEAD if only_ends(events, events == HYBRID).any() else _BOTH_WAYS),
        )


def _class_once(histories: Histories) -> NDArray[np.int8]:
    again, first_code = _recaptures(histories.events)
    late = (again & (histories.events != UNCLASSED) & (first_code == UNCLASSED)).any(axis=1)
    if late.any():
        notice(
            f"{histories.source}: {late.sum()} histories, the first at "
            f"{histories.places[int(late.argmax())]}, get their class only on recapture, which "
            "--assignment first ignores. Move it to the first capture, or use --assignment every."
        )
    return np.where(again, UNCLASSED, histories.events).astype(np.int8)
