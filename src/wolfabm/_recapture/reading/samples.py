"""From a table of dated genetic samples to histories."""

import datetime
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..._errors import InputError
from ..._genetics import rules
from ..._genetics.rules import Rule, parse_rule
from ..._io.cells import NO, YES, Line, fold, is_missing, listing, quote
from ..._io.columns import Wanted, how_to_ignore
from ..._io.grid import Grid
from ..._io.source import InputFile
from ..._io.spelling import means_unknown
from ..._io.table import Row, Table
from ..._wolves.start.reading.q_values import COLUMNS as Q_COLUMNS
from ..._wolves.start.reading.q_values import QValues, read_q
from ..histories import HYBRID, MAX_OCCASIONS, MISSED, PARENTAL, UNCLASSED, Histories
from .animals import Animals, Sample, by_animal, refuse_sample_ids
from .calendar import Calendar
from .codes import Schedule, make_histories
from .names import ANIMAL, GROUP, is_flag, name_key, place_of, tidy_groups

_CODES = {rules.HYBRID: HYBRID, rules.UNCLASSED: UNCLASSED, rules.PURE: PARENTAL}
_REQUIRED = {
    "animal": ANIMAL,
    "date": ("sample date", "sampling date", "collection date", "collected", "datum", "fecha"),
    "q": Q_COLUMNS["q"],
}
_OPTIONAL = {"group": GROUP, "dog_marker": ("marker", "dog", "dog flag", "y haplotype")}


_OF_DOGS = re.compile("dog|hybrid|introgress|admix|marker|haplo")
_OF_DEATH = re.compile(r"\b(?:dead|carcass|cull|killed|mort[eoa]?\b|muert|tot\b)", re.IGNORECASE)


class Pooling(NamedTuple):
    """How samples become histories. None stands for the default."""

    rule: object
    period: str | None
    start: str | datetime.date | None
    date_order: str | None
    assignment: str | None
    q: InputFile | None = None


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
    grid: Grid, columns: Mapping[str, str], pooling: Pooling, schedule: Schedule
) -> Histories:
    rule, period, start, date_order, assignment, q_file = pooling
    classing = parse_rule("B" if rule is None else rule)
    given = {"animal" if name == "id" else name: theirs for name, theirs in columns.items()}
    if q_file and given.get("q"):
        raise InputError("--q and --column q= each say where q is. Give one of them.")
    table = _open(grid, given | {"q": ""} if q_file else given)
    has_q = bool(q_file) or table.has("q")
    q = _joined(table, grid, q_file) if q_file else [read_q(row) for row in table]
    samples = [
        _read_sample(row, own, classing if has_q else None, date_order)
        for row, own in zip(table, q, strict=True)
    ]
    if not samples:
        raise table.error("there are no samples below the header. Give one row for each.")
    if "animal" not in given:
        refuse_sample_ids(table, samples)
    _refuse_the_dead(table)
    if "dog_marker" not in given:
        _look_for_markers(table, samples)
    calendar = Calendar(period or "2 months", start, min(sample.date for sample in samples))
    animals = by_animal(table, _within_study(table, samples, calendar))
    occasions = 1 + max(calendar.occasion(own[-1].date) for own in animals.values())
    events = [_history(own, calendar, occasions, assignment) for own in animals.values()]
    if not has_q:
        table.note("with no q, every animal without a dog marker is taken as parental.")
    elif rule is None:
        table.note(
            "classing by rule B (hybrid if q < 0.990, parental if q > 0.997). Choose the "
            "thresholds that suit your markers with --rule."
        )
    grid.account.facts["Thresholds of q"] = " and ".join(map(str, classing.thresholds))
    grid.account.facts["Unit of time"] = f"occasion of {period or '2 months'}"
    return make_histories(
        [list(map(str, history)) for history in events],
        [place_of(grid, own[0].row.line) for own in animals.values()],
        grid.name,
        grid.account,
        schedule,
        ids=list(animals),
        groups=_first_groups(table, animals) if table.has("group") else None,
        occasions=[calendar.label(number) for number in range(occasions)],
        assignment="every" if assignment == "every" else "first",
    )


def _open(grid: Grid, given: Mapping[str, str]) -> Table:
    if given.get("q") == "":
        required = {name: words for name, words in _REQUIRED.items() if name != "q"}
        return Table(grid, Wanted(required, _OPTIONAL | {"q": ()}, given))
    try:
        return Table(grid, Wanted(_REQUIRED, _OPTIONAL, given))
    except InputError as error:
        if "no column 'q'" not in str(error):
            raise
        raise InputError(
            f"{error} q is the membership of the wolf cluster, and is needed for prevalence. To "
            "take it from the table that `assign` writes, pass --q q.csv. For "
            'survival and abundance alone, pass --column q="", which takes q = 1 for all.'
        ) from None


def _look_for_markers(table: Table, samples: list[Sample]) -> None:
    """An unread column matters if it singles out animals that would not be hybrids otherwise."""
    for column in table.unread:
        cells = table.cells_of(column)
        flag = is_flag(column, cells)
        says = [c.lower() in YES if flag else bool(_OF_DOGS.search(fold(c))) for c in cells]
        of_dogs = bool(_OF_DOGS.search(fold(column)))
        if of_dogs and not flag and not any(says):
            says = [not (is_missing(cell) or cell.lower() in NO) for cell in cells]
        chosen = [sample for sample, yes in zip(samples, says, strict=True) if yes]
        changed = [sample for sample in chosen if sample.code != HYBRID and not sample.marked]
        # A marker belongs to the animal, whereas "scat: yes" belongs to the sample.
        carriers = {sample.row["animal"] for sample in chosen}
        denied = (s for s, c in zip(samples, cells, strict=True) if flag and c.lower() in NO)
        if not changed or (not of_dogs and any(s.row["animal"] in carriers for s in denied)):
            continue
        raise table.error(
            f"the column {quote(column)} is not read, and singles out animals such as "
            f"{quote(changed[0].row['animal'])}. If it marks hybrids with yes or no, pass "
            f'--column dog_marker="{column}". If not, pass {how_to_ignore(column)}.'
        )


def _refuse_the_dead(table: Table) -> None:
    for column in table.unread:
        cells = table.cells_of(column)
        words = [column] if is_flag(column, cells) else set(cells)
        if any(_OF_DEATH.search(word) for word in words):
            raise table.error(
                f"the column {quote(column)} seems to mark samples from dead animals, which would "
                "count as live captures. Dead recoveries are not modelled: remove those rows. To "
                f"keep them all, pass {how_to_ignore(column)}."
            )


def _read_sample(row: Row, q: float | None, rule: Rule | None, date_order: str | None) -> Sample:
    marked = row.choice("dog_marker", {True: (*YES, "dog"), False: (*NO, "wolf")}, False)
    code = PARENTAL if rule is None else UNCLASSED if q is None else _CODES[rule.class_of(q)]
    return Sample(row, row.date("date", order=date_order), q, code, marked)


def _joined(table: Table, grid: Grid, file: InputFile) -> list[float | None]:
    """Each sample's q, from a table with a row an animal."""
    values, names = QValues(file), [row["animal"] for row in table]
    animals = [name for name in dict.fromkeys(names) if not means_unknown(name)]
    absent = [name for name in animals if name not in values]
    if animals and absent == animals:
        raise values.none_match(absent[0], grid.name)
    if absent:
        table.note(
            f"{len(absent):,} of {len(animals):,} animals are not in {file.name}, and have no q: "
            f"{listing(absent)}."
        )
    grid.account.facts["q from"] = file.name
    return [values.of(name) for name in names]


def _within_study(table: Table, samples: list[Sample], calendar: Calendar) -> list[Sample]:
    kept = sorted((s for s in samples if s.date >= calendar.start), key=lambda s: s.date)
    if not kept:
        raise table.error(f"every sample is from before {calendar.start}. Give an earlier --start.")
    if len(kept) < len(samples):
        table.note(f"left out {len(samples) - len(kept)} sample(s) from before {calendar.start}.")
    if calendar.occasion(kept[-1].date) >= MAX_OCCASIONS:
        middle = kept[len(kept) // 2].date
        odd = max(kept[-1], kept[0], key=lambda sample: abs(sample.date - middle))
        raise odd.row.error(
            f"with {odd.date}, the study is past the limit of {MAX_OCCASIONS} occasions. "
            "Check the date and --start, or give a longer --period.",
            "date",
        )
    return kept


def _class_of(samples: list[Sample]) -> int:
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
    samples: list[Sample], calendar: Calendar, occasions: int, assignment: str | None
) -> list[int]:
    """`samples` are one animal's, in order of date."""
    animal_class, history = _class_of(samples), [MISSED] * occasions
    for sample in samples:
        history[calendar.occasion(sample.date)] = UNCLASSED
    telling = [sample for sample in samples if sample.marked or sample.code == animal_class]
    for sample in telling if assignment == "every" else samples[:1]:
        history[calendar.occasion(sample.date)] = animal_class
    return history


def _first_groups(table: Table, animals: Animals) -> list[str]:
    groups = [
        [group for sample in own if (group := sample.row.text("group", ""))]
        for own in animals.values()
    ]
    movers = [
        name for name, own in zip(animals, groups, strict=True) if len(set(map(name_key, own))) > 1
    ]
    if movers:
        table.note(
            f"{len(movers)} animal(s), such as {quote(movers[0])}, were sampled in "
            "several groups. Each counts in its first."
        )
    return tidy_groups(own[0] if own else "" for own in groups)
