"""From a table of dated genetic samples to histories."""

import datetime
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...._errors import InputError, notice
from ...._files.cells import NO, YES, Line, quote
from ...._files.columns import Wanted
from ...._files.grid import Grid
from ...._files.table import Row, Table
from ..histories import HYBRID, MAX_OCCASIONS, MISSED, PARENTAL, UNCLASSED, Histories
from .calendar import Calendar
from .names import ANIMAL, GROUP, name_key, place_of, tidy_groups

# Santostasi (2020), chapter 2.
RULES = {"A": (0.975,), "B": (0.990, 0.997)}
_REQUIRED = {
    "animal": ANIMAL,
    "date": ("sample date", "sampling date", "collection date", "collected", "datum", "fecha"),
    "q": ("qw", "q wolf", "q value", "qi", "wolf q", "membership"),
}
_OPTIONAL = {"group": GROUP, "dog_marker": ("marker", "dog", "dog flag", "y haplotype")}


class _Sample(NamedTuple):
    row: Row
    date: datetime.date
    code: int
    marked: bool


def score(lines: Sequence[Line]) -> int:
    return Wanted(_REQUIRED, _OPTIONAL, {}).score(lines)


def is_sample_table(grid: Grid, columns: Mapping[str, str]) -> bool:
    """Whether it has dates and no histories; a missing q is then for the reader to report."""
    if columns.keys() & {"animal", "date", "q", "dog_marker"}:
        return True
    dated = Wanted({"date": _REQUIRED["date"]}, (), {}).score(grid.lines)
    measured = Wanted({"q": _REQUIRED["q"]}, (), {}).score(grid.lines)
    has_histories = Wanted({"history": ["ch"]}, (), {}).score(grid.lines)
    codes = sum(cell in ("0", "1", "2", "3") for cell in grid.lines[-1].cells)
    return not has_histories and (bool(dated and measured) or (dated != measured and codes < 3))


def read_samples(
    grid: Grid,
    columns: Mapping[str, str],
    rule: object,
    period: str | None,
    start: str | datetime.date | None,
    date_order: str | None,
    assignment: str | None,
) -> Histories:
    thresholds = _parse_rule("B" if rule is None else rule)
    given = {"animal" if name == "id" else name: theirs for name, theirs in columns.items()}
    table = Table(grid, Wanted(_REQUIRED, _OPTIONAL, given))
    samples = [_read_sample(row, thresholds, date_order) for row in table]
    if not samples:
        raise table.error("there are no samples below the header. Give one row for each.")
    calendar = Calendar(period or "2 months", start, min(sample.date for sample in samples))
    samples = _within_study(table, samples, calendar)
    occasions = 1 + max(calendar.occasion(sample.date) for sample in samples)
    animals = _by_animal(samples)
    events = [_history(own, calendar, occasions, assignment) for own in animals.values()]
    if rule is None:
        notice(
            f"{grid.name}: classing by rule B (hybrid if q < 0.990, parental if q > 0.997). "
            "Choose the thresholds that suit your markers with --rule."
        )
    _mention_empty_occasions(grid, events)
    histories = Histories(
        events,
        ids=list(animals),
        groups=_first_groups(grid, animals) if table.has("group") else None,
        occasions=[calendar.label(number) for number in range(occasions)],
        source=grid.name,
        places=[place_of(grid, own[0].row.line) for own in animals.values()],
        assignment="every" if assignment == "every" else "first",
    )
    return histories


def _parse_rule(rule: object) -> tuple[float, ...]:
    text = ",".join(map(str, rule)) if isinstance(rule, tuple | list) else str(rule).strip()
    if text.upper() in RULES:
        return RULES[text.upper()]
    number = r" *(0?\.[0-9]+|1(?:\.0*)?) *"
    match = re.fullmatch(f"{number}(?:,{number})?", text)
    thresholds = tuple(float(part) for part in match.groups() if part) if match else ()
    if not thresholds or thresholds[0] > thresholds[-1]:
        raise InputError(
            f"rule is {quote(text)}. Give A, B, one threshold such as 0.95, or a lower and an "
            "upper one such as 0.95,0.99."
        )
    return thresholds


def _classify(q: float | None, thresholds: tuple[float, ...]) -> int:
    if q is None:
        return UNCLASSED
    if q < thresholds[0]:
        return HYBRID
    return PARENTAL if len(thresholds) == 1 or q > thresholds[1] else UNCLASSED


def _read_sample(row: Row, thresholds: tuple[float, ...], date_order: str | None) -> _Sample:
    q: float | None = row.number("q", None)
    if q is not None and not 0 <= q <= 1:
        raise row.error(f"{q:g} is not a membership. Give a proportion from 0 to 1.", "q")
    marked = row.choice("dog_marker", {True: (*YES, "dog"), False: (*NO, "wolf")}, False)
    # Percentages leave rounding errors, which must not tip a value over a threshold.
    code = _classify(None if q is None else round(q, 12), thresholds)
    return _Sample(row, row.date("date", order=date_order), code, marked)


def _within_study(table: Table, samples: list[_Sample], calendar: Calendar) -> list[_Sample]:
    kept = sorted((s for s in samples if s.date >= calendar.start), key=lambda s: s.date)
    if not kept:
        raise table.error(f"every sample is from before {calendar.start}. Give an earlier --start.")
    if len(kept) < len(samples):
        notice(f"Left out {len(samples) - len(kept)} sample(s) from before {calendar.start}.")
    if calendar.occasion(kept[-1].date) >= MAX_OCCASIONS:
        middle = kept[len(kept) // 2].date
        odd = max(kept[-1], kept[0], key=lambda sample: abs(sample.date - middle))
        raise odd.row.error(
            f"with {odd.date}, the study is past the limit of {MAX_OCCASIONS} occasions. "
            "Check the date and --start, or give a longer --period.",
            "date",
        )
    return kept


def _by_animal(samples: list[_Sample]) -> dict[str, list[_Sample]]:
    animals: dict[str, list[_Sample]] = defaultdict(list)
    spellings: dict[str, str] = {}
    for sample in samples:
        name: str = sample.row.text("animal")
        usual = spellings.setdefault(name_key(name), name)
        if usual != name:
            raise sample.row.error(
                f"{quote(name)} and {quote(usual)} (line {animals[usual][0].row.line}) look like "
                "one animal. Spell it one way, or give each a clearly different name.",
                "animal",
            )
        animals[name].append(sample)
    return animals


def _class_of(samples: list[_Sample]) -> int:
    if any(sample.marked for sample in samples):
        return HYBRID
    first = {sample.code: sample.row for sample in reversed(samples) if sample.code != UNCLASSED}
    if len(first) > 1:
        raise first[HYBRID].error(
            f"{quote(first[HYBRID]['animal'])} is classed both ways: hybrid here, and parental on "
            f"line {first[PARENTAL].line}. Give the q of its consensus genotype in both.",
            "q",
        )
    return next(iter(first), UNCLASSED)


def _history(
    samples: list[_Sample], calendar: Calendar, occasions: int, assignment: str | None
) -> list[int]:
    """`samples` are one animal's, in order of date."""
    animal_class, history = _class_of(samples), [MISSED] * occasions
    for sample in samples:
        history[calendar.occasion(sample.date)] = UNCLASSED
    telling = [sample for sample in samples if sample.marked or sample.code == animal_class]
    for sample in telling if assignment == "every" else samples[:1]:
        history[calendar.occasion(sample.date)] = animal_class
    return history


def _first_groups(grid: Grid, animals: Mapping[str, list[_Sample]]) -> list[str]:
    groups = [
        [group for sample in own if (group := sample.row.text("group", ""))]
        for own in animals.values()
    ]
    movers = [
        name for name, own in zip(animals, groups, strict=True) if len(set(map(name_key, own))) > 1
    ]
    if movers:
        notice(
            f"{grid.name}: {len(movers)} animal(s), such as {quote(movers[0])}, were sampled in "
            "several groups. Each counts in its first."
        )
    return tidy_groups(own[0] if own else "" for own in groups)


def _mention_empty_occasions(grid: Grid, events: list[list[int]]) -> None:
    empty = [str(n) for n, codes in enumerate(zip(*events, strict=True), 1) if not any(codes)]
    if empty:
        notice(
            f"{grid.name}: no sample falls in occasion {', '.join(empty[:10])}"
            f"{', ...' if len(empty) > 10 else ''}. Check the dates. If nobody searched then, "
            f'say so with --fix "detection[occasion {empty[0]}]=0".'
        )
