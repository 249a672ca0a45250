"""What the headings of the occasions' columns say about their order and the time between them."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..._io.cells import CellError, fold
from ..._io.dates import ORDERS, parse_date

_DAYS = {"day": 1, "month": 365.25 / 12, "year": 365.25}
_ABOUT_EQUAL = 31 / 28  # as calendar months are
_WIDEST_GAP = 12  # in a counter. Beyond it the numbers are codes, as 101, 102, 201
_DATE = re.compile(r"\d{1,4}[-./_ ]+(?:\d\d?|[^\W\d_]+)[-./_ ]+\d{1,4}|(?:19|20)\d{6}")
_YEAR = r"(?<!\d)((?:1[89]|20)\d\d)"
_SEASONS = {"spring": 3, "summer": 6, "autumn": 9, "fall": 9, "winter": 12}


class Timing(NamedTuple):
    """When each column's occasion was, counted in `unit`s. With no unit only the order is known."""

    times: Sequence[float]
    unit: str = ""
    is_ambiguous: bool = False  # whether dates would give other intervals month first

    @property
    def order(self) -> list[int]:
        return sorted(range(len(self.times)), key=self.times.__getitem__)

    @property
    def intervals(self) -> list[float]:
        return [b - a for a, b in pairwise(sorted(self.times))]

    @property
    def is_even(self) -> bool:
        slack = _ABOUT_EQUAL if self.unit in _DAYS else 1
        return max(self.intervals) <= slack * min(self.intervals) + 1e-9


def read_timing(names: Sequence[str], date_order: str | None = None) -> Timing | None:
    if len(names) < 2:
        return None
    stated = [re.fullmatch(r"occasion_\d+_at_(\d+(?:\.\d+)?(?:e-0\d)?)", name) for name in names]
    if all(stated):
        return Timing([float(match[1]) for match in stated if match], "stated unit")
    found = _dates(names, date_order) or _months(names) or _numbers(names)
    return found if found and len(set(found.times)) == len(names) else None


def longest_series(names: Sequence[str]) -> list[int]:
    """The positions of the most headings of one form, such as t1, t2, t3 or Jan, Feb, Mar."""
    series = defaultdict(list)
    for at, name in enumerate(names):
        stem = re.fullmatch(r"(.{3,}[ _.-]|.*[a-z](?=[A-Z])|)(?:[A-Za-z]|[IVX]+)", name)
        if _month(name):
            series["month"].append(at)
        elif re.search(r"\d", name):
            series[re.sub(r"\d+", "#", fold(name))].append(at)
        elif stem:
            series[f"{stem[1]}?"].append(at)
    return max(series.values(), key=len, default=[])


def _dates(names: Sequence[str], date_order: str | None) -> Timing | None:
    texts = [match[0] for name in names if (match := _DATE.search(name))]
    readings = []
    for order in [date_order] if date_order else ORDERS if len(texts) == len(names) else ():
        with suppress(CellError):
            readings.append([parse_date(text, [order], stated=bool(date_order)) for text in texts])
    if not readings or len(texts) < len(names):
        return None
    first, *others = map(_of_days, [days for days in readings if days == sorted(days)] or readings)
    differs = any(
        each != first and not (each.is_even and first.is_even and each.order == first.order)
        for each in others
    )
    return first._replace(is_ambiguous=differs)


def _of_days(days: list[date]) -> Timing:
    if len({(day.month, day.day) for day in days}) == 1:
        return Timing([day.year for day in days], "year")
    if len({day.day for day in days}) == 1:
        return Timing([12 * day.year + day.month for day in days], "month")
    usual = sorted((b - a).days for a, b in pairwise(sorted(days)))[(len(days) - 1) // 2]
    unit = "year" if usual > 300 else "month" if usual > 25 else "day"
    return Timing([(day - days[0]).days / _DAYS[unit] for day in days], unit)


def _month(name: str) -> int:
    """The month or season that a heading names in a word, or 0."""
    for word in re.findall(r"[^\W\d_]{3,}", re.sub(r"^X(?=\d)", "", name)):
        with suppress(CellError):
            return _SEASONS.get(word.lower()) or _first_of(word).month
    return 0


def _first_of(month: str) -> date:
    return parse_date(f"1 {month} 2000", ORDERS, stated=False)


def _months(names: Sequence[str]) -> Timing | None:
    months = list(map(_month, names))
    if not all(months):
        return _numbered_months(names)
    # A winter has two years, and a season no set length.
    unit = "" if any(season in name.lower() for name in names for season in _SEASONS) else "month"
    years = [re.search(rf"{_YEAR}|(?<=\D)(\d\d)$", name) for name in names]
    if all(years) and unit:
        found = [int(year[0]) for year in years if year]
        if min(found) > 1000 or max(found) - min(found) <= len(names) // 2:
            return Timing([12 * y + m for y, m in zip(found, months, strict=True)], unit)
    if any(re.search(r"\d\d", name) for name in names):
        return Timing(range(len(names)))
    steps = [(b - a) % 12 for a, b in pairwise(months)]
    if sum(steps) >= 12 and len(set(months)) == len(months):
        # Sorted by name, perhaps. The study began after the longest pause.
        first = max(sorted(months), key=lambda m: min((m - o) % 12 or 12 for o in months))
        return Timing([(month - first) % 12 for month in months], unit)
    return Timing([0, *accumulate(steps)], "month" if set(steps) == {3} else unit)


def _numbered_months(names: Sequence[str]) -> Timing | None:
    for form in (rf"{_YEAR}\D?(\d\d)(?!\d)", rf"(?<!\d)(\d\d)\D{_YEAR}"):
        pairs = [sorted(map(int, m.groups())) for name in names if (m := re.search(form, name))]
        if len(pairs) < len(names):
            continue
        if all(second == (year + 1) % 100 for second, year in pairs):  # winters, as 2015/16
            return Timing([year for _, year in pairs], "year")
        if all(1 <= month <= 12 for month, _ in pairs):
            return Timing([12 * year + month for month, year in pairs], "month")
    return None


def _numbers(names: Sequence[str]) -> Timing | None:
    found = [tuple(map(int, re.findall(r"[0-9]{1,9}", name))) for name in names]
    varying = [numbers for numbers in zip(*found, strict=False) if len(set(numbers)) > 1]
    if not varying:
        return None
    numbers = varying[0]
    are_years = all(1800 <= number < 2100 for number in numbers)
    if are_years and len(set(numbers)) == len(numbers):
        return Timing(numbers, "year")
    if are_years:  # each with the number of a visit
        return Timing([sorted(found).index(each) for each in found])
    if len(set(numbers)) < len(numbers) or (len(varying) > 1 and list(numbers) != sorted(numbers)):
        return Timing(range(len(names)))
    # Sorting columns by name puts t10 before t2. But months may well run 11, 12, 1, 2.
    if sum(b < a for a, b in pairwise(numbers)) == 1 and numbers[-1] < numbers[0]:
        is_monthly = all(b == a % 12 + 1 for a, b in pairwise(numbers))
        return Timing(range(len(names)), "month" if is_monthly else "")
    gaps = Timing(numbers).intervals
    is_counter = len(varying) == 1 and max(gaps) <= _WIDEST_GAP * min(gaps)
    return Timing(numbers, "step" if is_counter else "")
