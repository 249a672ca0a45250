"""What a column of a table of histories holds."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from ..._io.cells import is_missing, quote
from ..._io.numbers import is_number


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
        # States may be letters, which is for a later message to say.
        letters = "0" in self.cells
        coded = self._mostly(
            lambda c: bool(as_code(c) or (letters and len(c) == 1 and c.isalpha()))
        )
        return coded and not self.holds_strings

    @cached_property
    def holds_strings(self) -> bool:
        long = sum(len(cell) > 1 and as_code(cell) is None for cell in self.cells)
        dotted = len(set(map(len, self.cells))) == 1 and len(self.cells[0]) > 4
        form = r"[0-3.]+" if dotted else r"[0-3]+|[0-3][.,]\d+[eE]\+\d\d"
        coded = self._mostly(lambda cell: bool(re.fullmatch(form, as_history(cell))))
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

    def is_total_of(self, others: Sequence["Column"]) -> bool:
        """Whether it counts the detections in each row of the others."""
        rows = map("".join, zip(*(other.cells for other in others), strict=True))
        totals = (str(sum(map(row.count, "123"))) for row in rows)
        return len(set(self.cells)) > 1 and len(self.cells) > 3 and self.cells == tuple(totals)

    def _mostly(self, test: Callable[[str], bool]) -> bool:
        # Not all, so that a slip of the hand is reported as one and does not change the layout.
        filled = {cell: n for cell, n in Counter(self.cells).items() if not is_missing(cell)}
        passed = sum(n for cell, n in filled.items() if test(cell))
        return 3 * passed >= 2 * sum(filled.values()) > 0
