"""Which columns of a table of histories are occasions. A doubtful one is asked about."""

import re

from ..._errors import InputError
from ..._io.cells import fold, listing, quote
from ..._io.columns import how_to_ignore
from ..histories import CODES
from .column import Column, as_code
from .names import is_flag, is_sex
from .timing import longest_series

_COVARIATES = {"sex", "age", "weight", "mass", "q", "qw", "state", "status", "site", "cohort"}
_MAYBE_COUNTS = {"n", "number", "num", "nb", "no", "animals", "individuals"}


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
        ignored: set[int],
    ) -> None:
        self.named, self._place = named, place
        self._count_is_settled = no_count or "count" in named
        present = [column for column in columns if any(column.cells) or column.name]
        self._spare = [
            column
            for column in present
            if column not in named.values() and column.position not in ignored
        ]
        self.occasions: list[Column] = []
        if span is not None:
            self.occasions = self._take_span(span, columns)
        elif "history" not in named:
            self._find_occasions()
        self.data = self.occasions or [self.named["history"]]
        left_over = [column for column in self._spare if column not in self.data]
        for column in left_over:
            self._explain(column, settled=span is not None)
        self.unread = [column for column in left_over if column not in self.named.values()]

    def _take_span(self, span: str, columns: list[Column]) -> list[Column]:
        names = {str(column.position + 1): column.position for column in columns}
        names |= {fold(column.name): column.position for column in columns if column.name}
        ends = [names.get(fold(end.strip())) for end in span.split(":")]
        if len(ends) != 2 or ends[0] is None or ends[1] is None or ends[0] >= ends[1]:
            raise InputError(
                f"{self._place}: --occasion-columns is {quote(span)}. Give the first and the last, "
                f"by name or by position from 1 to {len(columns)}, as in --occasion-columns 2:6."
            )
        within = [column for column in self._spare if ends[0] <= column.position <= ends[1]]
        if not within:
            raise InputError(
                f"{self._place}: --occasion-columns is {quote(span)}, but those columns are empty "
                "or hold the id, the group or the count. Give the occasions' first and last."
            )
        return within

    def _find_occasions(self) -> None:
        spare = [column for column in self._spare if fold(column.name) not in _COVARIATES]
        codes = [column for column in spare if column.holds_codes and not column.counts_rows]
        strings = [column for column in spare if column.holds_strings]
        if len(spare) == 1 or (len(strings) == 1 and len(codes) < 3):
            self.named["history"] = (strings or spare)[0]
        elif len(codes) > 1:
            ends = codes[0].position, codes[-1].position
            self.occasions = _series(spare) or self._check_ends(
                [column for column in spare if ends[0] <= column.position <= ends[1]]
            )
        else:
            raise InputError(
                f"{self._place}: cannot tell which columns hold the histories. Name a column of "
                "strings 'history' (or pass --column history=POSITION), or give the occasions' "
                f"columns with --occasion-columns FIRST:LAST. The codes must be {CODES}."
            )

    def _check_ends(self, block: list[Column]) -> list[Column]:
        """Counts stand beside the occasions in E-SURGE's files and in many a spreadsheet."""
        if len(block) > 3 and block[-1].is_total_of(block[:-1]):
            block = block[:-1]
        first, last = block[0], block[-1]
        span = f"{first.position + 1}:{last.position + 1}"
        if not self._count_is_settled:
            pairs = zip(block[-2].cells, last.cells, strict=True)
            split_counts = len(last.cells) > 9 and all((a == "0") != (b == "0") for a, b in pairs)
            if last.never_zero or split_counts or fold(last.name) in _MAYBE_COUNTS:
                raise self._doubt(last, span)
            # A study of one cohort begins with a column of ones.
            if fold(first.name) in _MAYBE_COUNTS or (
                first.never_zero and set(first.cells) != {"1"}
            ):
                raise self._doubt(first, span)
        if first.headed and not _is_automatic(block):
            raise InputError(
                f"{self._place}: are {listing(_names(block), 20)} all occasions, in that order? If "
                f"so, pass --occasion-columns {span}. If not, give the first and the last that are."
            )
        return block

    def _explain(self, column: Column, *, settled: bool) -> None:
        """Finds a use for a column that is left over, or stops if it may change the histories."""
        in_front = column.position < self.data[0].position
        may_count = column.holds_integers and not (self._count_is_settled or column.counts_rows)
        if in_front and column.is_distinct and "id" not in self.named:
            rows = list(zip(*(each.cells for each in self.data), strict=True))
            # A table with counts has each history once.
            if may_count and not settled and len(set(rows)) == len(rows):
                raise self._count_doubt(column, f'--column id="{column.name}"')
            self.named["id"] = column
            return
        known = fold(column.name) in _COVARIATES or column.counts_rows
        if settled or known or not any(column.cells) or column.is_total_of(self.data):
            return
        is_yes_or_no = is_flag(column.name, column.cells) and fold(column.name) not in _MAYBE_COUNTS
        if self.occasions and column.holds_codes and (is_yes_or_no or self._adds_animals(column)):
            if self._adds_animals(column) or not is_sex(column.name, column.cells):
                raise self._doubt(column, self._span_with(column))
        elif may_count and not is_yes_or_no:
            if self.occasions:
                raise self._doubt(column, self._span_with(column))
            is_by_animal = "id" in self.named and fold(column.name) not in _MAYBE_COUNTS
            if set(column.cells) != {"1"} and not (is_by_animal and column.headed):
                raise self._count_doubt(column, how_to_ignore(column.name))

    def _adds_animals(self, column: Column) -> bool:
        """Whether some animal has a code there and none on the occasions."""
        rows = zip(column.cells, *(each.cells for each in self.occasions), strict=True)
        return any(
            as_code(own) not in ("0", None) and all(as_code(cell) in ("0", None) for cell in rest)
            for own, *rest in rows
        )

    def _span_with(self, column: Column) -> str:
        positions = [each.position + 1 for each in (column, *self.occasions)]
        return f"{min(positions)}:{max(positions)}"

    def _doubt(self, column: Column, span: str) -> InputError:
        return InputError(
            f"{self._place}: {column} may be a count of animals or an occasion. If it is a count, "
            f'pass --column count="{column.name}". If it is an occasion, pass --occasion-columns '
            f"{span}. If it is neither, pass {how_to_ignore(column.name)}."
        )

    def _count_doubt(self, column: Column, otherwise: str) -> InputError:
        return InputError(
            f"{self._place}: {column} may be a count of animals. If it is, pass "
            f'--column count="{column.name}". If not, pass {otherwise}.'
        )


def _series(columns: list[Column]) -> list[Column]:
    """The columns whose headings have one form, if they are most of those that hold codes."""
    headed = [column for column in columns if column.headed]
    longest = [headed[at] for at in longest_series(_names(headed))]
    coded, in_series = (sum(column.holds_codes for column in some) for some in (columns, longest))
    # A lone letter may name an occasion, but n is a count.
    mixed = any(fold(column.name) in _MAYBE_COUNTS for column in longest) and len(longest) < 14
    return (
        longest if in_series > max(1, coded / 2) and not (mixed or _is_automatic(longest)) else []
    )


def _is_automatic(columns: list[Column]) -> bool:
    """R and Excel number unnamed columns, whatever they hold."""
    return all(re.fullmatch(r"(?:V|X|Column ?)\d\d?", column.name) for column in columns)


def _names(columns: list[Column]) -> list[str]:
    return [column.name for column in columns]
