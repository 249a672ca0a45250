"""Capture histories: who was seen when, and how each was classed."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from .._errors import InputError, notice

MISSED, PARENTAL, HYBRID, UNCLASSED = range(4)
STATES = ("parental", "hybrid")
CODES = "0 (not seen), 1 (parental), 2 (hybrid) or 3 (seen, not classed)"
# Longer histories are too improbable for floating-point numbers to hold.
MAX_OCCASIONS = 200
MAX_COUNT = 10**9


class Histories:
    """One row of `events` for each animal, one column for each occasion.

    Rows with no detection are dropped with a notice.

    Args:
        events: Codes 0 (not seen), 1 (seen, parental), 2 (seen, hybrid) and 3 (seen, not
            classed). A row may also be a string such as "01030".
        ids: A name for each row.
        groups: Each row's group, such as its pack.
        counts: How many animals share each row. As in MARK, a negative count means that they
            were not released after their last capture.
        occasions: A label for each occasion.
        intervals: The time from each occasion to the next, in the unit that survival is to have.
            They are 1 by default. No animal dies in an interval of 0.
        not_searched: The occasions, counted from 1, on which nobody searched.
        assignment: "first" or "every", if it is known at which captures animals were classed.
        source: What messages call these histories.
        places: What messages call each row.
    """

    def __init__(
        self,
        events: ArrayLike,
        *,
        ids: Sequence[object] | None = None,
        groups: Sequence[object] | None = None,
        counts: ArrayLike | None = None,
        occasions: Sequence[object] | None = None,
        intervals: Sequence[float] | None = None,
        not_searched: Iterable[int] = (),
        assignment: str | None = None,
        source: str = "histories",
        places: Sequence[str] | None = None,
    ) -> None:
        self.source = source
        self.assignment = assignment
        #: How the file was read, if they come from one.
        self.account: dict[str, Any] | None = None
        rows: list[Any] = list(np.asarray(events) if hasattr(events, "shape") else events)  # type: ignore[arg-type]
        numbers = range(1, len(rows) + 1)
        self.places = self._labels(places, len(rows), "places") or [f"row {n}" for n in numbers]
        codes = self._parse(rows)
        weights = self._check_counts(counts, len(rows))
        kept = self._detected(codes, weights)

        def keep(labels: list[str]) -> tuple[str, ...]:
            return tuple(labels[row] for row in kept) if labels else ()

        self.events: NDArray[np.int8] = codes[kept]
        self.counts: NDArray[np.int64] = weights[kept]
        self.ids = keep(self._labels(ids, len(rows), "ids") or self.places)
        self.groups = keep(self._labels(groups, len(rows), "groups"))
        self.places = list(keep(self.places))
        names = self._labels(occasions, codes.shape[1], "occasions")
        self.occasions = tuple(names or map(str, range(1, codes.shape[1] + 1)))
        self.intervals = self._check_intervals(intervals)
        self.not_searched = self._check_not_searched(not_searched)

    @property
    def animals(self) -> int:
        """How many animals were ever seen."""
        return int(np.abs(self.counts).sum())

    @property
    def detections(self) -> int:
        """How many times an animal was seen on an occasion, first captures included."""
        return int(np.abs(self.counts) @ (self.events > 0).sum(axis=1))

    def to_frame(self) -> pd.DataFrame:
        """A table with a column for each occasion, which `read_histories` can read again.

        Returns:
            A row for each history. An occasion with no search holds dots, and where intervals
            are not 1 each column's name ends with its time.
        """
        columns: dict[str, Any] = {"id": self.ids}
        if self.groups:
            columns["group"] = self.groups
        if (self.counts != 1).any():
            columns["count"] = self.counts
        times = np.cumsum([0, *self.intervals]) if set(self.intervals) - {1} else None
        for number, codes in enumerate(self.events.T, 1):
            name = f"occasion_{number}" + ("" if times is None else f"_at_{times[number - 1]:.12g}")
            columns[name] = "." if number in self.not_searched else codes
        return pd.DataFrame(columns)

    def __repr__(self) -> str:
        return f"<Histories of {self.animals} animals on {len(self.occasions)} occasions>"

    def _labels(self, labels: Sequence[object] | None, size: int, name: str) -> list[str]:
        if labels is not None and len(labels) != size:
            raise InputError(f"{self.source}: `{name}` has {len(labels)} entries. Give {size}.")
        return [] if labels is None else [str(label) for label in labels]

    def _parse(self, rows: list[Any]) -> NDArray[np.int8]:
        if not rows:
            raise InputError(f"{self.source} holds no histories. Give one row for each animal.")
        known: dict[object, int] = {key: code for code in range(4) for key in (code, str(code))}
        parsed = []
        for row, history in enumerate(rows):
            if not hasattr(history, "__len__"):
                raise row_error(self, row, f"{history} is not a history. Give a code an occasion.")
            try:
                parsed.append([known[code] for code in history])
            except (KeyError, TypeError):
                at = next(t for t, code in enumerate(history) if str(code) not in known)
                raise row_error(
                    self, row, f"unknown code '{history[at]}' at occasion {at + 1}. Use {CODES}."
                ) from None
        self._check_lengths(parsed)
        return np.array(parsed, dtype=np.int8)

    def _check_lengths(self, rows: list[list[int]]) -> None:
        lengths = np.array([len(row) for row in rows])
        longest = int(lengths.max())
        if longest > MAX_OCCASIONS:
            raise row_error(
                self,
                int(lengths.argmax()),
                f"{longest} occasions is past the limit of {MAX_OCCASIONS}. Pool occasions.",
            )
        if lengths.min() == longest:
            return
        stripped = not any(row[:1] == [MISSED] and len(row) > 1 for row in rows)
        usual = longest if stripped else int(np.bincount(lengths).argmax())
        odd, normal = int((lengths != usual).argmax()), int((lengths == usual).argmax())
        raise row_error(
            self,
            odd,
            f"histories are of unequal length: this one has {lengths[odd]} occasions, and "
            f"{self.places[normal]} has {usual}. A spreadsheet may have stripped leading zeros: "
            "restore them and format the column as text, or give each occasion a column.",
        )

    def _check_counts(self, counts: ArrayLike | None, size: int) -> NDArray[np.int64]:
        numbers = np.ones(size) if counts is None else np.asarray(counts, dtype=float)
        if numbers.shape != (size,):
            raise InputError(f"{self.source}: `counts` has {numbers.size} entries. Give {size}.")
        bad = (numbers != np.round(numbers)) | (np.abs(numbers) > MAX_COUNT)
        if bad.any():
            row = int(bad.argmax())
            raise row_error(
                self,
                row,
                f"the count is {numbers[row]:g}. Give a whole number up to {MAX_COUNT:,}.",
            )
        return numbers.astype(np.int64)

    def _check_intervals(self, intervals: Sequence[float] | None) -> tuple[float, ...]:
        size = len(self.occasions) - 1
        try:
            lengths = (1.0,) * size if intervals is None else tuple(map(float, intervals))
        except (TypeError, ValueError):
            lengths = (np.nan,)
        if len(lengths) != size or not all(n == 0 or 1e-6 <= n <= 1e6 for n in lengths):
            raise InputError(
                f"{self.source}: its {size + 1} occasions need {size} intervals, each a time from "
                f"one occasion to the next, as in --intervals {','.join('1' * (size - 1) + '2')}. "
                "Write decimals with a point."
            )
        return lengths

    def _check_not_searched(self, occasions: Iterable[int]) -> tuple[int, ...]:
        numbers = set(occasions)
        for number in numbers:
            if number not in range(1, len(self.occasions) + 1):
                raise InputError(
                    f"{self.source} has no occasion {number!r}. Give those that were not searched "
                    f"as numbers from 1 to {len(self.occasions)}."
                )
            if (seen := self.events[:, int(number) - 1]).any():
                raise row_error(
                    self,
                    int(seen.argmax()),
                    f"this animal was seen on occasion {number}, which is given as not searched. "
                    "Correct one or the other.",
                )
        return tuple(sorted(map(int, numbers)))

    def _detected(self, codes: NDArray[np.int8], counts: NDArray[np.int64]) -> NDArray[np.intp]:
        seen, present = codes.any(axis=1), counts != 0
        if not (seen & present).any():
            raise InputError(f"{self.source}: too little data to fit: no animal was ever seen.")
        if len(blank := np.flatnonzero(~seen & present)):
            places = list(dict.fromkeys(self.places[row] for row in blank))
            notice(
                f"{self.source}: dropped {len(blank)} "
                f"{'history' if len(blank) == 1 else 'histories'} with no detection "
                f"({', '.join(places[:5])}{', ...' if len(places) > 5 else ''})."
            )
        return np.flatnonzero(seen & present)


def row_error(histories: Histories, row: int, message: str) -> InputError:
    return InputError(f"{histories.source}, {histories.places[row]}: {message}")


def spell(events: NDArray[np.int8]) -> str:
    """A history as its string of codes."""
    return "".join(map(str, events.tolist()))
