"""What a source says, what we find, and the rules that decide whether the two agree."""

from dataclasses import dataclass
from enum import StrEnum
from math import hypot, isfinite, nan, sqrt
from typing import ClassVar, Literal

import pandas as pd

# Chance alone passes four standard errors about once in 16,000 rows, and there are hundreds.
ERRORS_TO_DISAGREE = 4
ERRORS_TO_SHOW = 2


class Verdict(StrEnum):
    AGREES = "agrees"
    KNOWN = "known difference"
    OWN = "own figure only"
    UNDECIDED = "undecided"
    SKIPPED = "skipped"
    DISAGREES = "DISAGREES"


@dataclass(frozen=True)
class Estimate:
    """Our figure, and its standard error from `n` runs. An exact figure has none."""

    value: float
    se: float = 0
    n: int = 1


def mean_of(values: pd.Series) -> Estimate:
    return Estimate(float(values.mean()), float(values.sem()), int(values.count()))


def share_of(share: float, expected: float, n: int) -> Estimate:
    """The error is that of the expected share, as a sample with no case would give none."""
    return Estimate(float(share), sqrt(expected * (1 - expected) / n), n)


def rare_share_of(share: float, expected: float, n: int) -> Estimate:
    """A few cases are far from normal, so the error is set by the exact binomial tail."""
    from scipy import stats  # slow to import

    most = stats.binom.isf(stats.norm.sf(ERRORS_TO_DISAGREE), n, expected)
    return Estimate(float(share), float(most / n - expected) / ERRORS_TO_DISAGREE, n)


@dataclass(frozen=True)
class Figure:
    """A number as its source prints it, such as "29.3" or "71%"."""

    printed: str
    #: Its own standard error; or else the runs behind it, which then vary as much as ours.
    se: float = 0
    n: int | None = None
    #: How many figures were added up after each was rounded. 0 for an exact figure.
    roundings: int = 1
    or_more: bool = False
    #: From a run or a calculation of our own. Meeting it is no agreement with the source.
    own: bool = False

    @property
    def value(self) -> float:
        return float(self.printed.removesuffix("%")) / self._scale

    @property
    def text(self) -> str:
        return self.printed + (" or more" if self.or_more else "")

    def tolerance(self, ours: Estimate) -> float:
        theirs = self.se if self.n is None else ours.se * sqrt(ours.n / self.n)
        rounding = self.roundings * 0.5 * 10**-self._decimals / self._scale
        return ERRORS_TO_DISAGREE * hypot(ours.se, theirs) + rounding

    def gap(self, ours: Estimate) -> float:
        return min(ours.value - self.value, 0) if self.or_more else ours.value - self.value

    def judge(self, ours: Estimate) -> Verdict:
        # The last term is for binary fractions. A missing value compares as false.
        within = abs(self.gap(ours)) <= self.tolerance(ours) + 1e-12
        return Verdict.AGREES if within else Verdict.DISAGREES

    def show(self, ours: Estimate) -> str:
        is_exact_count = not ours.se and float(ours.value * self._scale).is_integer()
        extra = 0 if is_exact_count else 2 if self.printed in ("0", "1") else 1
        return f"{ours.value * self._scale:.{self._decimals + extra}f}{self._unit}"

    def show_tolerance(self, ours: Estimate) -> str:
        size = _two_digits(self.tolerance(ours) * self._scale)
        return f"{'-' if self.or_more else '±'}{size}{self._unit}" if size != "0" else "exact"

    @property
    def _unit(self) -> str:
        return "%" if self.printed.endswith("%") else ""

    @property
    def _scale(self) -> int:
        return 100 if self._unit else 1

    @property
    def _decimals(self) -> int:
        return len(self.printed.removesuffix("%").partition(".")[2])


@dataclass(frozen=True)
class Claim:
    """A statement in words, read as: the figure lies on one side of a bound."""

    side: Literal["above", "below"]
    bound: float = 0
    #: The effect is large enough for any run to show, so not finding it is a fault.
    must_show: bool = False
    own: ClassVar[bool] = False

    @property
    def text(self) -> str:
        return f"{self.side} {self.bound:g}"

    def tolerance(self, ours: Estimate) -> float:
        return ERRORS_TO_SHOW * ours.se

    def judge(self, ours: Estimate) -> Verdict:
        lead = ours.value - self.bound if self.side == "above" else self.bound - ours.value
        if lead > self.tolerance(ours):
            return Verdict.AGREES
        is_open = ours.se > 0 and lead >= -ERRORS_TO_DISAGREE * ours.se
        return Verdict.UNDECIDED if is_open and not self.must_show else Verdict.DISAGREES

    def show(self, ours: Estimate) -> str:
        return f"{ours.value:.{3 if abs(ours.value) < 10 else 1}f}"

    def show_tolerance(self, ours: Estimate) -> str:
        return f"by {_two_digits(self.tolerance(ours))}" if ours.se else "exact"


def _two_digits(size: float) -> str:
    rounded = float(f"{size:.2g}") if isfinite(size) else nan
    return f"{rounded:.9f}".rstrip("0").removesuffix(".")
