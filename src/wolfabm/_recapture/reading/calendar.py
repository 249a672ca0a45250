"""Pooling dates into occasions of equal length."""

import re
from datetime import date

from ..._errors import InputError
from ..._io.cells import CellError, quote
from ..._io.dates import ORDERS, parse_date

_PERIOD = re.compile(r"([1-9][0-9]{0,3})? ?(d|w|m|y)(?:(?:ay|eek|onth|ear)s?)?")
_UNITS = {"d": 1, "w": 7, "m": 1, "y": 12}  # in days or in months


class Calendar:
    """Occasions of `period` from `start`, or else from the `earliest` date or its month."""

    def __init__(self, period: str, start: str | date | None, earliest: date) -> None:
        if not (match := _PERIOD.fullmatch(str(period).strip().lower())):
            raise InputError(
                f"period is {quote(str(period))}. Give a number of days, weeks, months or years, "
                'such as "2 months" or 14d.'
            )
        self._monthly = match[2] in "my"
        self._length = int(match[1] or 1) * _UNITS[match[2]]
        self.start = earliest.replace(day=1) if self._monthly else earliest
        if start is not None:
            try:
                self.start = parse_date(str(start), ORDERS, stated=False)
            except CellError as problem:
                raise InputError(f"start: {quote(str(start))} {problem}") from None
        if self._monthly and self.start.day > 28:
            raise InputError(f"start is {self.start}, a day that some months lack. Choose 1 to 28.")

    def occasion(self, day: date) -> int:
        """Counted from 0."""
        if not self._monthly:
            return (day - self.start).days // self._length
        months = 12 * (day.year - self.start.year) + day.month - self.start.month
        return (months - (day.day < self.start.day)) // self._length

    def label(self, occasion: int) -> str:
        """The occasion's first day."""
        steps = occasion * self._length
        if not self._monthly:
            return str(date.fromordinal(self.start.toordinal() + steps))
        years, month = divmod(self.start.month - 1 + steps, 12)
        return str(self.start.replace(self.start.year + years, month + 1))
