"""How a model declares its published results, and the runs that recompute them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib.resources import files
from math import isnan
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from .targets import Claim, Estimate, Figure, Verdict


@dataclass(frozen=True)
class Options:
    data: Path | None = None
    #: The published design, in place of a subsample.
    full: bool = False
    #: Parameters of the wolf simulation that the user has changed.
    changes: Mapping[str, Any] = field(default_factory=dict)

    def size(self, subsample: int, published: int) -> int:
        return published if self.full else subsample


class DataFile(NamedTuple):
    """A file of the data folder, with its credit for the manual."""

    name: str
    collected_by: str
    found_in: str


@dataclass(frozen=True, eq=False)
class Run:
    """Work for one worker. It is done once, however many checks read its result."""

    #: Gives plain data, such as a data frame.
    work: Callable[..., Any]
    #: The work gets each as an `InputFile`.
    needs: Sequence[DataFile] = ()
    #: Too long for one worker. The work also gets a `Venue`, and is a study of its own there.
    is_long: bool = False

    def check(
        self, what: str, published: Figure, *place: Any, known: "Known | None" = None
    ) -> "Check":
        """Of the exact figure at this `place` in the result."""
        return Check(what, published, exact(*place), [self], known)


@dataclass(frozen=True)
class Known:
    """Why a correct model misses a published result, and what it gives instead."""

    correct: Figure
    reason: str


@dataclass(frozen=True)
class Check:
    what: str
    published: Figure | Claim
    #: Takes the results of the runs.
    measure: Callable[..., Estimate]
    runs: Sequence[Run]
    known: Known | None = None


@dataclass(frozen=True)
class Plot:
    caption: str
    #: Takes a matplotlib figure, and the results of the runs.
    draw: Callable[..., None]
    runs: Sequence[Run]


@dataclass(frozen=True)
class Section:
    title: str
    source: str
    method: str
    checks: Sequence[Check]
    plot: Plot | None = None


@dataclass(frozen=True)
class JudgedRow:
    """A check with our figure, which is None if its data are missing."""

    check: Check
    ours: Estimate | None

    @property
    def target(self) -> Figure | Claim:
        return self.check.known.correct if self.check.known else self.check.published

    @property
    def verdict(self) -> Verdict:
        if self.ours is None:
            return Verdict.SKIPPED
        verdict = self.target.judge(self.ours)
        if verdict is not Verdict.AGREES:
            return verdict
        if self.target.own:
            return Verdict.OWN
        return Verdict.KNOWN if self.check.known else verdict

    def cells(self) -> tuple[str, str, str]:
        """The published value, ours and the tolerance, as text."""
        published = "none" if self.check.published.own else self.check.published.text
        if self.ours is None or isnan(self.ours.value):
            return published, "" if self.ours is None else "no value", ""
        tolerance = self.target.show_tolerance(self.ours)
        if self.check.known or self.check.published.own:
            tolerance = f"{self.target.text} {tolerance}"
        return published, self.target.show(self.ours), tolerance


@dataclass(frozen=True)
class Judged:
    """A model's section, with the results of the runs that could be done."""

    model: str
    section: Section
    found: Mapping[Run, Any]

    def results(self, runs: Sequence[Run]) -> list[Any]:
        """Empty if any is missing."""
        return [self.found[run] for run in runs] if self.found.keys() >= set(runs) else []

    @cached_property
    def rows(self) -> list[JudgedRow]:
        given = ((check, self.results(check.runs)) for check in self.section.checks)
        return [
            JudgedRow(check, check.measure(*found) if found else None) for check, found in given
        ]


def authors_figures(name: str) -> pd.DataFrame:
    """A shipped table of results from the authors' own program."""
    with (files(__package__) / name).open(encoding="utf-8") as stream:
        return pd.read_csv(stream)


def exact(*place: Any) -> Callable[[Any], Estimate]:
    """A measure that looks its figure up in a run's result, by one key after another."""

    def measure(found: Any) -> Estimate:
        for key in place:
            found = found[key]
        return Estimate(float(found))

    return measure
