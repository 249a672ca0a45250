"""From the codes as a file has them to histories, whatever the kind of file."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._errors import InputError
from ..._io.account import Account
from ..._io.cells import is_missing, listing, quote
from ..histories import CODES, UNCLASSED, Histories
from ..patterns import likely_assignment
from .code_checks import doubts

_VALID = frozenset("0123")
# With fewer animals on an average occasion, chance alone leaves one empty in many studies.
_TOO_MANY_TO_MISS = 5
_BARE_ZERO = "A bare 0 would bias detection."


class Schedule(NamedTuple):
    """The user's own word on when animals were searched for and classed. None is no word."""

    intervals: str | Sequence[float] | None
    not_searched: str | Sequence[int] | None
    assignment: str | None


def make_histories(
    rows: Sequence[Sequence[str]],
    places: Sequence[str],
    source: str,
    account: Account,
    schedule: Schedule,
    **more: Any,
) -> Histories:
    """`more` is for `Histories`, and may hold the intervals that the file shows."""
    codes, marked = _settle_marks(rows, places, source, account)
    if schedule.intervals is not None:
        more["intervals"] = _numbers("intervals", schedule.intervals, "equal", "1,1,2.5") or None
    stated = _numbers("not-searched", schedule.not_searched or (), "none", "3,5")
    skipped = {*marked, *(int(n) if n.is_integer() else n for n in stated)}
    histories = Histories(codes, source=source, places=places, not_searched=skipped, **more)  # type: ignore[arg-type]
    blank = (place for place, row in zip(places, codes, strict=True) if set(row) == {"0"})
    account.rows_left_out += [f"{place}: no detection" for place in dict.fromkeys(blank)][:20]
    if not (schedule.assignment or histories.assignment) and len(histories.occasions) > 2:
        for doubt in doubts(histories):
            raise InputError(
                f"{source}: {doubt} If all the codes are live captures, say when animals were "
                "classed, with `wolfabm prevalence --assignment first` or `every`."
            )
    if schedule.not_searched is None:
        _refuse_empty_occasions(histories, source)
    account.facts |= {"Animals": histories.animals, "Occasions": listing(histories.occasions, 12)}
    if set(histories.intervals) - {1}:
        account.facts["Intervals"] = ", ".join(f"{length:.4g}" for length in histories.intervals)
    account.facts["Occasions not searched"] = ", ".join(map(str, histories.not_searched))
    if not histories.assignment and (histories.events == UNCLASSED).any():
        when, reason, _ = likely_assignment(histories.events)
        account.facts["Classed, by default"] = f"at {when} capture, as {reason}"
    histories.account = account.as_dict()
    return histories


def _numbers(option: str, given: str | Sequence[float], nothing: str, example: str) -> list[float]:
    try:
        if not isinstance(given, str):
            return list(map(float, given))
        return (
            [] if given.lower() == nothing else list(map(float, re.split("[, ]+", given.strip())))
        )
    except (TypeError, ValueError):
        raise InputError(
            f"--{option} is {quote(str(given))}. Give numbers such as {example}, or '{nothing}'."
        ) from None


def _settle_marks(
    rows: Sequence[Sequence[str]], places: Sequence[str], source: str, account: Account
) -> tuple[Sequence[Sequence[str]], list[int]]:
    """The rows with 0 for each mark that is no code, and the occasions marked as not searched."""
    tally = Counter(code for row in rows for code in row)
    if tally.keys() <= _VALID or len(set(map(len, rows))) > 1:
        return rows, []
    columns = [set(column) for column in zip(*rows, strict=True)]
    # Whatever stands for every animal says something about the occasion, not about an animal.
    skipped = {
        at
        for at, cells in enumerate(columns)
        if (marks := cells - {"0"})
        and (all(map(is_missing, marks)) or (len(cells - _VALID) == len(cells) == 1 < len(rows)))
    }
    others = set().union(*(cells for at, cells in enumerate(columns) if at not in skipped))
    _refuse_letters(tally, others, source)
    if "0" not in tally and (blanks := sorted(filter(is_missing, others))):
        shown = listing(blanks) if any(blanks) else "empty cells"
        account.assume(f"{source}: there is no code 0, so {shown} are read as not seen.")
        skipped = {at for at in skipped if not columns[at] <= set(blanks)}
        rows = [["0" if code in blanks else code for code in row] for row in rows]
    for at in sorted(skipped):
        shown = listing(sorted(columns[at] - {"0", ""})) or "empty cells"
        account.assume(
            f"{source}: occasion {at + 1} holds {shown} and no "
            "detection, so it is read as not sampled: nobody searched then. That is the same as "
            f'--fix "detection[occasion {at + 1}]=0".'
        )
    settled = [["0" if at in skipped else code for at, code in enumerate(row)] for row in rows]
    early = [_settle_row(row, f"{source}, {at}") for row, at in zip(settled, places, strict=True)]
    if any(early):
        account.assume(
            f"{source}: {listing(sorted(set().union(*early)))} marks an occasion not sampled "
            "for some animals, before their first capture. It is read as 0, which leaves the fit "
            "as it is, but abundance then covers only the animals that were searched for. If "
            'nobody searched, write it for every animal, or use --fix "detection[occasion N]=0".'
        )
    return settled, [at + 1 for at in sorted(skipped)]


def _settle_row(row: list[str], place: str) -> set[str]:
    """Puts 0 for the marks before the first capture, and returns them."""
    first = next((at for at, code in enumerate(row) if code != "0" and not is_missing(code)), None)
    early = set(row[:first]) - {"0"}
    row[:first] = ["0"] * len(row[:first])
    for at, code in enumerate(row):
        if code in _VALID:
            continue
        if is_missing(code):
            raise InputError(
                f"{place}: {quote(code) if code else 'an empty cell'} at occasion {at + 1} says "
                "that it was not sampled, yet other animals were seen then. If this one was "
                "searched for, write 0. If it was removed, write 0 and make its count negative. If "
                "its group was not searched, write 0 and use "
                f'--fix "detection[group NAME, occasion {at + 1}]=0". {_BARE_ZERO}'
            )
        last = at + 1 < len(row) and set(row[at + 1 :]) == {"0"} and at != first
        raise InputError(
            f"{place}: unknown code {quote(code)} at occasion {at + 1}. Use {CODES}."
            + (" If it means found dead, write 0: dead recoveries are not modelled." * last)
        )
    return early


def _refuse_letters(tally: Counter[str], found: set[str], source: str) -> None:
    letters = sorted(code for code in found if code.isalpha() and not is_missing(code))
    if sum(map(tally.__getitem__, letters)) > sum(tally[code] for code in "123"):
        raise InputError(
            f"{source}: the states are written as letters ({listing(letters)}). Replace them with "
            f"the codes {CODES}."
        )


def _refuse_empty_occasions(histories: Histories, source: str) -> None:
    """The codes cannot show whether nobody searched, or nobody was found."""
    seen = np.abs(histories.counts) @ (histories.events > 0)
    numbers = np.flatnonzero(seen == 0) + 1
    empty = ",".join(str(n) for n in numbers if n not in histories.not_searched)
    if empty and seen[seen > 0].mean() >= _TOO_MANY_TO_MISS:
        raise InputError(
            f"{source}: no animal was seen on occasion {empty}. If nobody searched then, use "
            f"`wolfabm prevalence --not-searched {empty}`. If all were searched, use "
            "`--not-searched none`. The wrong choice biases detection."
        )
