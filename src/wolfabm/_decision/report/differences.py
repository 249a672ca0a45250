"""The differences from the reference in one setting, as sentences. They rank nothing."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import pandas as pd

from ..._core.wording import listed, percent
from ..._report.render import readable
from ..._run.results.comparison import improvement
from .groups import CLEAR, Group, Grouped

_NOTABLE_SHORTFALL = 0.1  # of the target
_TOO_MANY_REPLICATES = 100_000
_MOST_NAMED = 5

joined = partial(listed, most=_MOST_NAMED + 1)


class Differences:
    def __init__(self, grouped: Grouped, group: Group) -> None:
        self._grouped, self._group = grouped, group
        self._reference = group.reference_name
        self._goal = mid_sentence(grouped, grouped.goal)
        direction = grouped.improvement or 1
        rows = [row for row in group.of(grouped.goal) if row.pairs and not row.collapses]
        self._rows = sorted(rows, key=lambda row: -direction * row.difference)
        self._clear = [row for row in self._rows if row.verdict in CLEAR]

    def paragraphs(self) -> list[str]:
        parts = (self._effects(), self._doubts(), self._shortfalls(), self._side_effects())
        return [text for text in map(" ".join, parts) if text]

    def _effects(self) -> Iterator[str]:
        yield from self._changes(self._grouped.goal)
        single = [row for row in self._rows if row.pairs == 1]
        if not self._clear and len(single) < len(self._rows):
            kept = " that is not ruled out" * bool(self._group.rows["collapses"].any())
            yield f"No variant{kept} clearly differs from {self._reference} in {self._goal}."
        start = f"Change in {self._goal} against {self._reference}, in a single replicate"
        yield from self._listed(start, single)
        yield from self._missing_values()

    def _missing_values(self) -> Iterator[str]:
        rows = [r for r in self._group.of(self._grouped.goal) if r.left_out and not r.collapses]
        if rows:
            counts = [f"{r.name} {r.left_out:,} of {r.left_out + r.pairs:,}" for r in rows]
            yield (
                f"Take care: some pairs of replicates have no value for {self._goal}, as happens "
                f"after extinction ({joined(counts)}). The figures describe only the others."
            )

    def _doubts(self) -> Iterator[str]:
        same = [r.name for r in self._rows if r.verdict == "identical" and not r.left_out]
        if same:
            yield f"In every replicate, {self._goal} is as in {self._reference}: {joined(same)}."
        open_pairs = [
            *self._unseparated(pairwise(self._clear)),
            *((row.name, self._reference, row) for row in self._rows if row.verdict == "undecided"),
        ]
        texts = [f"{one} from {other} ({_needed(row)})" for one, other, row in open_pairs]
        if texts:
            yield (
                f"On {self._goal}, these replicates cannot separate {joined(texts)}. "
                "In brackets is roughly how many replicates it would take."
            )

    def _unseparated(self, pairs: Iterable[tuple[Any, Any]]) -> list[tuple[str, str, Any]]:
        found = []
        for one, other in pairs:
            rows = pd.DataFrame(self._grouped.comparison.contrast(one.variant, other.variant))
            row = next(rows[rows["metric"] == self._grouped.goal].itertuples())
            if row.verdict not in CLEAR:
                found.append((one.name, other.name, row))
        return found

    def _shortfalls(self) -> Iterator[str]:
        short = [
            f"{row.name} by {percent(row.shortfall / (row.shortfall + row.handled))}"
            for row in self._group.of(self._grouped.goal)
            if row.shortfall > _NOTABLE_SHORTFALL * (row.shortfall + row.handled)
            and not row.collapses
        ]
        if short:
            yield f"Too few animals could be taken, so the target was missed: {joined(short)}."

    def _side_effects(self) -> Iterator[str]:
        for measure in self._grouped.measures[1:]:
            yield from self._changes(measure)

    def _is_harm(self, row: Any) -> bool:
        """What a collapse does for the better is no news."""
        return bool(row.difference * improvement(self._grouped.columns[row.metric]) <= 0)

    def _changes(self, measure: str) -> Iterator[str]:
        rows = [row for row in self._group.of(measure) if row.verdict in CLEAR]
        rows = [row for row in rows if not row.collapses or self._is_harm(row)]
        rows.sort(key=lambda row: -abs(row.difference))
        sides = [
            f"{verdict} in {joined(changes)}"
            for verdict in CLEAR
            if (changes := [self._with_change(row) for row in rows if row.verdict == verdict])
        ]
        if sides:
            noun = mid_sentence(self._grouped, measure)
            yield f"Against {self._reference}, {noun} is {', and '.join(sides)}."

    def _listed(self, start: str, rows: Sequence[Any]) -> Iterator[str]:
        if rows:
            yield f"{start}: {joined([self._with_change(row) for row in rows])}."

    def _with_change(self, row: Any) -> str:
        when = "" if self._group.has_one_year else f" in {self._grouped.when(row.year)}"
        when += f", {over_pairs(row)}" if row.left_out else ""
        when += f"; {row.objection}" if row.objection else ""
        return f"{row.name} ({signed(row.difference, row.upper - row.difference)}{when})"


def over_pairs(row: Any) -> str:
    return f"in only {row.pairs:,} of {row.pairs + row.left_out:,} pairs"


def mid_sentence(grouped: Grouped, measure: str) -> str:
    """A measure's label as a singular noun, whatever its own grammar."""
    column = grouped.comparison.record.columns[measure]
    label = column.label
    if column.style == "risk":
        return f"the chance of “{label}”"
    if not label[1:2].isupper():  # not an abbreviation
        label = label[:1].lower() + label[1:]
    label = label.removeprefix("all ")
    is_count = " of " not in label and " within " not in label and label.endswith("s")
    return f"the number of {label}" if is_count else label


def signed(value: float, margin: float) -> str:
    """A difference, with no more decimals than its margin of error can bear."""
    if value == 0:
        return "0"
    size = f"{abs(value):,.{_decimals(margin)}f}" if margin > 0 else readable(abs(value))
    if not size.strip("0."):
        size = f"{abs(value):.1g}"
    return ("−" if value < 0 else "+") + size


def interval(lower: float, upper: float) -> str:
    margin = (upper - lower) / 2
    return f"{signed(lower, margin)} to {signed(upper, margin)}"


def _decimals(margin: float) -> int:
    """As many as show one significant digit of the margin, or two if the first is small."""
    return max(0, 1 - math.floor(math.log10(4 * margin)))


def _needed(row: Any) -> str:
    if math.isnan(row.replicates_needed):
        return "no estimate" if row.difference else "no difference seen"
    if row.replicates_needed > _TOO_MANY_REPLICATES:
        return f"over {_TOO_MANY_REPLICATES:,}"
    return f"about {row.replicates_needed:,.0f}"
