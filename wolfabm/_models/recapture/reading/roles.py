"""Which columns of a table of histories are occasions. A doubtful one is asked about."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

from ...._errors import InputError, notice
from ...._files.cells import fold, is_missing, quote
from ...._files.numbers import is_number

_COVARIATES = {"sex", "age", "weight", "mass", "q", "qw", "state", "status", "site", "cohort"}
_MAYBE_COUNTS = {"n", "number", "num", "nb", "no", "animals", "individuals"}


@lru_cache(maxsize=256)
def as_code(cell: str) -> str | None:
    """The code that a cell holds, also when written as 1.0."""
    if is_number(cell) and not re.fullmatch(r"\d{2,}", cell):
        value = float(cell.replace(",", "."))
        return str(int(value)) if value in (0, 1, 2, 3) else None
    return None


def as_history(cell: str) -> str:
    """Without spaces, or the apostrophe that keeps a spreadsheet from dropping zeros."""
    return cell.lstrip("'").replace(" ", "")


@dataclass(frozen=True)
class Column:
    position: int
    name: str  # its number, where there is no header
    cells: tuple[str, ...]
    headed: bool

    def __str__(self) -> str:
        return f"column {quote(self.name) if self.headed and self.name else self.position + 1}"

    @cached_property
    def holds_codes(self) -> bool:
        return self._mostly(lambda cell: as_code(cell) is not None) and not self.holds_strings

    @cached_property
    def holds_strings(self) -> bool:
        long = sum(len(cell) > 1 and as_code(cell) is None for cell in self.cells)
        coded = self._mostly(lambda cell: bool(re.fullmatch("[0-3]+", as_history(cell))))
        return coded and 4 * long >= len(self.cells) and not self.counts_rows

    @cached_property
    def holds_integers(self) -> bool:
        return self._mostly(lambda cell: bool(re.fullmatch(r"-?\d+(?:\.0)?", cell)))

    @property
    def counts_rows(self) -> bool:
        numbers = [int(cell) for cell in self.cells if re.fullmatch("0|[1-9][0-9]{0,8}", cell)]
        consecutive = numbers and numbers == list(range(numbers[0], numbers[0] + len(self.cells)))
        return bool(consecutive) and len(numbers) > 3

    @property
    def is_distinct(self) -> bool:
        return len(set(self.cells)) == len(self.cells)

    @property
    def never_zero(self) -> bool:
        return all(cell and as_code(cell) != "0" for cell in self.cells)

    def _mostly(self, test: Callable[[str], bool]) -> bool:
        # Not all, so that a slip of the hand is reported as one and does not change the layout.
        filled = {cell: n for cell, n in Counter(self.cells).items() if not is_missing(cell)}
        passed = sum(n for cell, n in filled.items() if test(cell))
        return 3 * passed >= 2 * sum(filled.values()) > 0


class Roles:
    """`named` holds id, history, count and group; `occasions` is empty if there is a history."""

    def __init__(
        self,
        place: str,
        columns: list[Column],
        named: dict[str, Column],
        span: str | None,
        *,
        no_count: bool,
    ) -> None:
        self.named, self._place, self._no_count = named, place, no_count
        self._spare = [
            column
            for column in columns
            if all(column is not other for other in named.values())
            and (any(column.cells) or column.name)
        ]
        self.occasions: list[Column] = []
        if span is not None:
            self.occasions = self._take_span(span, columns)
        elif "history" not in named:
            self._find_occasions()
        taken = {column.position for column in (*self.occasions, *self.named.values())}
        for column in self._spare:
            if column.position not in taken:
                self._explain(column, settled=span is not None)

    def _take_span(self, span: str, columns: list[Column]) -> list[Column]:
        names = {str(column.position + 1): column.position for column in columns}
        names |= {fold(column.name): column.position for column in columns if column.name}
        ends = [names.get(fold(end.strip())) for end in span.split(":")]
        if len(ends) != 2 or ends[0] is None or ends[1] is None or ends[0] >= ends[1]:
            raise InputError(
                f"{self._place}: --occasion-columns is {quote(span)}. Give the first and the last, "
                f"by name or by position from 1 to {len(columns)}, as in --occasion-columns 2:6."
            )
        return [column for column in self._spare if ends[0] <= column.position <= ends[1]]

    def _find_occasions(self) -> None:
        spare = [column for column in self._spare if fold(column.name) not in _COVARIATES]
        codes = [column for column in spare if column.holds_codes and not column.counts_rows]
        strings = [column for column in spare if column.holds_strings]
        if len(spare) == 1 or (len(strings) == 1 and len(codes) < 3):
            self.named["history"] = (strings or spare)[0]
        elif len(codes) > 1:
            ends = codes[0].position, codes[-1].position
            self.occasions = self._in_order(_numbered_series(spare)) or self._check_ends(
                [column for column in spare if ends[0] <= column.position <= ends[1]]
            )
        else:
            raise InputError(
                f"{self._place}: cannot tell which columns hold the histories. Name a column of "
                "strings 'history' (or pass --column history=POSITION), or give the occasions' "
                "columns with --occasion-columns FIRST:LAST."
            )

    def _in_order(self, series: list[Column]) -> list[Column]:
        """Sorting columns by name puts t10 before t2. But months may well run 11, 12, 1, 2."""
        found = [re.findall(r"[0-9]{1,9}", column.name) for column in series]
        numbers = [int(digits[0]) for digits in found if len(digits) == 1]
        if len(numbers) < len(series) or numbers == sorted(numbers):
            return series
        wraps = sum(b < a for a, b in pairwise(numbers)) == 1 and numbers[-1] < numbers[0]
        if not wraps:
            series = [series[at] for at in sorted(range(len(series)), key=numbers.__getitem__)]
        notice(
            f"{self._place}: the occasions' columns are not in the order of their numbers, and are "
            f"read as {', '.join(column.name for column in series)}. If wrong, rename them."
        )
        return series

    def _check_ends(self, block: list[Column]) -> list[Column]:
        """Counts stand beside the occasions in E-SURGE's files and in many a spreadsheet."""
        if "count" in self.named or self._no_count:
            return block
        first, last = block[0], block[-1]
        pairs = zip(block[-2].cells, last.cells, strict=True)
        split_counts = len(last.cells) > 9 and all((a == "0") != (b == "0") for a, b in pairs)
        if last.never_zero or split_counts or fold(last.name) in _MAYBE_COUNTS:
            raise self._doubt(last, f"{first.position + 1}:{last.position + 1}")
        if fold(first.name) in _MAYBE_COUNTS:
            raise self._doubt(first, f"{first.position + 1}:{last.position + 1}")
        if first.never_zero:
            notice(
                f"{self._place}: {first} is never 0, and is read as the first occasion. If it "
                f"counts animals, pass --column count={first.name}."
            )
        return block

    def _explain(self, column: Column, *, settled: bool) -> None:
        """Finds a use for a column that is left over, or says that it has none."""
        data = self.occasions or [self.named["history"]]
        in_front = column.position < data[0].position
        if in_front and column.is_distinct and "id" not in self.named:
            self.named["id"] = column
            if column.holds_integers and not column.counts_rows and not settled:
                notice(f"{self._place}: {column} is read as the animals' ids, not as a count.")
            return
        known = fold(column.name) in _COVARIATES or column.counts_rows
        if settled or known or not any(column.cells):
            return
        if not column.holds_integers:
            if not column.headed:
                notice(f"{self._place}: {column} is not read. Is it --column group={column.name}?")
        elif "count" in self.named or self._no_count:
            notice(f"{self._place}: {column} is not read.")
        elif self.occasions:
            ends = sorted([column.position, data[0].position, data[-1].position])
            raise self._doubt(column, f"{ends[0] + 1}:{ends[-1] + 1}")
        elif column.headed and fold(column.name) not in _MAYBE_COUNTS:
            notice(
                f"{self._place}: {column} is not read. If it counts animals, pass "
                f'--column count="{column.name}".'
            )
        elif set(column.cells) != {"1"}:
            raise InputError(
                f"{self._place}: {column} may be a count of animals. If it is, pass "
                f'--column count="{column.name}". If not, pass --column count="".'
            )

    def _doubt(self, column: Column, span: str) -> InputError:
        return InputError(
            f"{self._place}: {column} may be a count of animals or an occasion. If it is a count, "
            f'pass --column count="{column.name}". Otherwise say which columns are the occasions; '
            f"to include this one, --occasion-columns {span}."
        )


def _numbered_series(columns: list[Column]) -> list[Column]:
    """The longest run of headings that differ only in their numbers, as t1, t2, t3 or years do."""
    series = defaultdict(list)
    for column in columns:
        if column.headed and re.search(r"\d", column.name):
            series[re.sub(r"\d+", "#", fold(column.name))].append(column)
    longest = max(series.values(), key=len, default=[])
    coded = sum(column.holds_codes for column in columns)
    # R and Excel number unnamed columns, whatever they hold.
    automatic = all(re.fullmatch(r"(?:V|X|Column ?)\d\d?", column.name) for column in longest)
    in_series = sum(column.holds_codes for column in longest)
    return longest if in_series > max(1, coded / 2) and not automatic else []
