"""The comparison's numbers and names, as parts of sentences."""

import math
from functools import partial
from typing import Any

from ..._core.wording import listed
from ..page.render import readable
from .comparison_groups import Grouped

MOST_NAMED = 5
joined = partial(listed, most=MOST_NAMED + 1)
_TOO_MANY_REPLICATES = 100_000


def over_pairs(row: Any) -> str:
    return f"in only {row.pairs:,} of {row.pairs + row.left_out:,} pairs"


def how_often(share: float, row: Any) -> str:
    count = row.pairs + row.left_out
    return f" in {round(share * count):,} of {count:,} replicates" if count > 1 else ""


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


def needed(row: Any) -> str:
    if math.isnan(row.replicates_needed):
        return "no estimate" if row.difference else "no difference seen"
    if row.replicates_needed > _TOO_MANY_REPLICATES:
        return f"over {_TOO_MANY_REPLICATES:,}"
    return f"about {row.replicates_needed:,.0f}"


def animals(count: float) -> str:
    return f"{count:,.0f}" if count >= 10 else f"{count:.2g}"
