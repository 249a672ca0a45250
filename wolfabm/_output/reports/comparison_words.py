"""Puts the comparison of one setting into sentences."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import pandas as pd

from ..page.render import readable
from .comparison_groups import CLEAR, Group, Grouped

_MOST_NAMED = 5
_TOO_MANY_REPLICATES = 100_000
_NOTABLE_SHORTFALL = 0.1  # of the target


class Findings:
    def __init__(self, grouped: Grouped, group: Group) -> None:
        self._grouped, self._group = grouped, group
        self._reference = group.reference_name
        self._goal = mid_sentence(grouped, grouped.goal)
        direction = grouped.improvement or 1
        rows = [row for row in group.of(grouped.goal) if row.pairs]
        self._rows = sorted(rows, key=lambda row: -direction * row.difference)
        self._clear = [row for row in self._rows if row.verdict in CLEAR]
        self._gains = [row for row in self._clear if row.difference * grouped.improvement > 0]
        # Differences in unequal years cannot be ranked.
        self._leader = self._gains[0] if self._gains and group.has_one_year else None

    def paragraphs(self) -> list[str]:
        parts = (self._effects(), self._doubts(), self._effort(), self._side_effects())
        return [text for text in map(" ".join, parts) if text]

    def _effects(self) -> Iterator[str]:
        if best := self._leader:
            yield self._about_leader(best)
        if self._grouped.improvement:
            gains = [row for row in self._gains if row is not best]
            losses = [row for row in self._clear if row not in self._gains]
            also = "Also better" if best else "Better"
            yield from self._listed(f"{also} than {self._reference} on {self._goal}", gains)
            yield from self._listed(f"Worse than {self._reference} on {self._goal}", losses)
        else:
            yield from self._changes(self._goal, self._clear)
        single = [row for row in self._rows if row.pairs == 1]
        if not self._clear and len(single) < len(self._rows):
            yield f"No variant clearly differs from {self._reference} in {self._goal}."
        start = f"Change in {self._goal} against {self._reference}, in a single replicate"
        yield from self._listed(start, single)
        yield from self._missing_values()

    def _about_leader(self, best: Any) -> str:
        verb = "lowers" if best.difference < 0 else "raises"
        start = f"{best.name} {verb}"
        if len(self._rows) > 1:
            standing = "has the best estimate" if self._rivals() else "does best"
            if best is not self._rows[0]:
                standing = "has the best estimate of those that clearly help"
            start = f"{best.name} {standing}: it {verb}"
        effort = (
            f", with about {_animals(best.handled)} animals handled in all"
            if best.handled > 0
            else ""
        )
        margin = best.upper - best.difference
        return (
            f"{start} {self._goal} in year {best.year} from {readable(best.reference_mean)} to "
            f"{readable(best.mean)} on average{effort}. The change is "
            f"{signed(best.difference, margin)} (95% interval "
            f"{interval(best.lower, best.upper)}), and it beats {self._reference} in "
            f"{best.chance_better:.0%} of the replicates."
        )

    def _missing_values(self) -> Iterator[str]:
        rows = [row for row in self._group.of(self._grouped.goal) if row.left_out]
        if rows:
            counts = [f"{r.name} {r.left_out:,} of {r.left_out + r.pairs:,}" for r in rows]
            yield (
                f"Take care: some pairs of replicates have no value for {self._goal}, as happens "
                f"after extinction ({joined(counts)}). The figures describe only the others."
            )

    def _doubts(self) -> Iterator[str]:
        same = [row.name for row in self._rows if row.verdict == "identical"]
        if same:
            yield f"In every replicate, {self._goal} is as in {self._reference}: {joined(same)}."
        neighbours = [pair for pair in pairwise(self._clear) if pair[0] is not self._leader]
        open_pairs = [
            *self._rivals(),
            *((row.name, self._reference, row) for row in self._rows if row.verdict == "undecided"),
            *self._unseparated(neighbours),
        ]
        texts = [f"{one} from {other} ({_needed(row)})" for one, other, row in open_pairs]
        if texts:
            yield (
                f"On {self._goal}, these replicates cannot separate {joined(texts)}. "
                "In brackets is roughly how many replicates it would take."
            )

    def _rivals(self) -> list[tuple[str, str, Any]]:
        best = self._leader
        return self._unseparated((best, row) for row in self._rows if best and row is not best)

    def _unseparated(self, pairs: Iterable[tuple[Any, Any]]) -> list[tuple[str, str, Any]]:
        found = []
        for one, other in pairs:
            rows = pd.DataFrame(self._grouped.comparison.contrast(one.variant, other.variant))
            row = next(rows[rows["metric"] == self._grouped.goal].itertuples())
            if row.verdict not in CLEAR:
                found.append((one.name, other.name, row))
        return found

    def _effort(self) -> Iterator[str]:
        paying = [row for row in self._gains if row.extra_handled > 0 and abs(row.per_animal) > 0]
        if len(paying) > 1 and self._group.has_one_year:
            row = max(paying, key=lambda row: abs(row.per_animal))
            margin = row.per_animal_upper - row.per_animal
            yield (
                f"By the estimates, {row.name} does most for each animal handled: it changes "
                f"{self._goal} by {signed(row.per_animal, margin)} an animal (95% interval "
                f"{interval(row.per_animal_lower, row.per_animal_upper)})."
            )
        short = [
            f"{row.name} by {row.shortfall / (row.shortfall + row.handled):.0%}"
            for row in self._group.of(self._grouped.goal)
            if row.shortfall > _NOTABLE_SHORTFALL * (row.shortfall + row.handled)
        ]
        if short:
            yield f"Too few animals could be taken, so the target was missed: {joined(short)}."

    def _side_effects(self) -> Iterator[str]:
        for measure in self._grouped.measures[1:]:
            rows = [row for row in self._group.of(measure) if row.verdict in CLEAR]
            yield from self._changes(mid_sentence(self._grouped, measure), rows)

    def _changes(self, measure: str, rows: Sequence[Any]) -> Iterator[str]:
        rows = sorted(rows, key=lambda row: -abs(row.difference))
        sides = [
            f"{verdict} in {joined(changes)}"
            for verdict in CLEAR
            if (changes := [self._with_change(row) for row in rows if row.verdict == verdict])
        ]
        if sides:
            yield f"Against {self._reference}, {measure} is {', and '.join(sides)}."

    def _listed(self, start: str, rows: Sequence[Any]) -> Iterator[str]:
        if rows:
            yield f"{start}: {joined([self._with_change(row) for row in rows])}."

    def _with_change(self, row: Any) -> str:
        when = "" if self._group.has_one_year else f" in year {row.year}"
        return f"{row.name} ({signed(row.difference, row.upper - row.difference)}{when})"


def mid_sentence(grouped: Grouped, measure: str) -> str:
    """A measure's label as a singular noun, whatever its own grammar."""
    column = grouped.columns[measure]
    label = column.label
    if column.style == "risk":
        return f"the chance of “{label}”"
    if not label[1:2].isupper():  # not an abbreviation
        label = label[:1].lower() + label[1:]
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


def _animals(count: float) -> str:
    return f"{count:,.0f}" if count >= 10 else f"{count:.2g}"


def joined(texts: Sequence[str]) -> str:
    if len(texts) > _MOST_NAMED + 1:
        texts = [*texts[:_MOST_NAMED], f"{len(texts) - _MOST_NAMED} more"]
    return texts[0] if len(texts) == 1 else f"{', '.join(texts[:-1])} and {texts[-1]}"
