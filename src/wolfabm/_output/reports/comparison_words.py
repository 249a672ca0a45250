"""Puts the comparison of one setting into sentences."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import pandas as pd

from ..._core.wording import listed
from ..page.render import readable
from ..results.comparison import improvement
from .comparison_groups import CLEAR, Group, Grouped

_NOTABLE_SHORTFALL = 0.1  # of the target
_NOTABLE_LOSS = 0.1  # of the reference's population
_TOO_MANY_REPLICATES = 100_000
_MOST_NAMED = 5

joined = partial(listed, most=_MOST_NAMED + 1)


class Findings:
    def __init__(self, grouped: Grouped, group: Group) -> None:
        self._grouped, self._group = grouped, group
        self._reference = group.reference_name
        self._goal = mid_sentence(grouped, grouped.goal)
        direction = grouped.improvement or 1
        self._all = [*group.of(grouped.goal), *group.hidden.itertuples()]
        rows = [row for row in group.of(grouped.goal) if row.pairs and not row.collapses]
        self._rows = sorted(rows, key=lambda row: -direction * row.difference)
        self._clear = [row for row in self._rows if row.verdict in CLEAR]
        self._gains = [row for row in self._clear if row.difference * grouped.improvement > 0]
        # Differences in unequal years cannot be ranked, nor those of a few survivors.
        ranked = [row for row in self._gains if row.pairs > row.left_out and group.has_one_year]
        self._leader = ranked[0] if ranked and not grouped.has_aims else None

    def paragraphs(self) -> list[str]:
        parts = (self._effects(), self._doubts(), self._effort(), self._side_effects())
        return [text for text in map(" ".join, (self._collapses(), *parts)) if text]

    def _collapses(self) -> Iterator[str]:
        lost = sorted((row for row in self._all if row.collapses), key=lambda row: -row.collapsed)
        for row in lost[:_MOST_NAMED]:
            is_held = row.size >= row.start_size and row.collapsed == 1
            verb = "holds the population far down" if is_held else "collapses the population"
            if row.reference_collapses and row.reference_collapsed >= row.collapsed:
                verb = "does not stop the population's collapse"
            share = _how_often(row.collapsed, row)
            if row.reference_collapsed and share:
                share += f" ({self._reference}: {row.reference_collapsed:.0%})"
            yield f"{row.name} {verb}{share}{self._sizes(row)}."
        if rest := lost[_MOST_NAMED:]:
            yield f"It also collapses with {joined([row.name for row in rest])}."
        if lost and self._grouped.improvement:
            who = "Such variants are" if len(lost) > 1 else "It is"
            yield f"{who} not ranked, whatever happens to {self._goal}."
        if row := next((row for row in self._all if row.reference_collapses), None):
            yield (
                f"The population collapses in the reference ({self._reference})"
                f"{_how_often(row.reference_collapsed, row)}, so it is no standard of success."
            )

    def _sizes(self, row: Any) -> str:
        if (size := self._grouped.comparison.size) is None:
            return ""
        return (
            f": on average {mid_sentence(self._grouped, size)} goes from "
            f"{readable(row.start_size)} to {readable(row.size)} by "
            f"{self._grouped.when(row.year)}, "
            f"against {readable(row.reference_size)} with {self._reference}"
        )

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
            other = "other " * any(row.collapses for row in self._all)
            yield f"No {other}variant clearly differs from {self._reference} in {self._goal}."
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
            elif any(row.collapses for row in self._all):
                standing += " of the rest"
            start = f"{best.name} {standing}: it {verb}"
        effort = (
            f", with about {_animals(best.handled)} animals handled in all"
            if best.handled > 0
            else ""
        )
        if best.left_out:
            effort += f" ({over_pairs(best)})"
        if best.size < (1 - _NOTABLE_LOSS) * best.reference_size:
            effort += f", but it leaves a smaller population{self._sizes(best)}"
        margin = best.upper - best.difference
        return (
            f"{start} {self._goal} in {self._grouped.when(best.year)} from "
            f"{readable(best.reference_mean)} to {readable(best.mean)} on average{effort}. "
            f"The change is {signed(best.difference, margin)} (95% interval "
            f"{interval(best.lower, best.upper)}), and it beats {self._reference} in "
            f"{best.chance_better:.0%} of {'those pairs' if best.left_out else 'the replicates'}."
        )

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
        paying = [row for row in paying if row.pairs > row.left_out and not row.standing]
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
            and not row.collapses
        ]
        if short:
            yield f"Too few animals could be taken, so the target was missed: {joined(short)}."

    def _side_effects(self) -> Iterator[str]:
        for measure in self._grouped.measures[1:]:
            rows = [row for row in self._group.of(measure) if row.verdict in CLEAR]
            if measure != self._grouped.comparison.size:
                rows = [row for row in rows if not row.collapses or self._is_harm(row)]
            yield from self._changes(mid_sentence(self._grouped, measure), rows)

    def _is_harm(self, row: Any) -> bool:
        """What a collapse does for the better is no news."""
        return bool(row.difference * improvement(self._grouped.columns[row.metric]) <= 0)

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
        when = "" if self._group.has_one_year else f" in {self._grouped.when(row.year)}"
        when += f", {over_pairs(row)}" if row.left_out else ""
        when += ("", "; too close to call on an aim", "; misses an aim")[row.standing]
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


def _how_often(share: float, row: Any) -> str:
    count = row.pairs + row.left_out
    return f" in {round(share * count):,} of {count:,} replicates" if count > 1 else ""


def _needed(row: Any) -> str:
    if math.isnan(row.replicates_needed):
        return "no estimate" if row.difference else "no difference seen"
    if row.replicates_needed > _TOO_MANY_REPLICATES:
        return f"over {_TOO_MANY_REPLICATES:,}"
    return f"about {row.replicates_needed:,.0f}"


def _animals(count: float) -> str:
    return f"{count:,.0f}" if count >= 10 else f"{count:.2g}"
