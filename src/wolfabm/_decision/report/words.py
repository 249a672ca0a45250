"""Numbers, aims and names in ordinary words."""

import math
import textwrap
from collections.abc import Mapping

import numpy as np

from ..._core.wording import capital, percent
from ..._report.render import readable
from ..._run.record import Record, VariantRecord
from ..._scenario.plan import Aim, is_share
from ..futures import Chance
from ..ranking import Option, Setting

VERDICTS = {"yes": "met", "no": "not met", "unclear": "too close to call"}


def exact_percent(share: float) -> str:
    """For what the user wrote."""
    return f"{100 * share:.6g}%"


def chance_range(chance: Chance) -> str:
    """Its 95% interval, with as many decimals as the chance that is wanted.

    The share alone would claim 100% where all futures held, and a bound for that case only would
    read worse than the share of an option that failed once.
    """
    wanted = 100 * chance.aim.chance
    scale = next((n for n in (1, 10) if round(n * wanted, 9) % 1 == 0 and n * wanted > 1), 100)
    low, high = (100 * scale * end for end in chance.interval)
    # Rounded outwards, but a miss must not seem to reach what is wanted.
    top = min(math.ceil(high), round(scale * wanted) - 1) if chance.met == "no" else math.ceil(high)
    return f"{math.floor(low) / scale:g}–{top / scale:g}%"


def chance_text(chance: Chance) -> str:
    return f"{chance_range(chance)} ({of_futures(chance.held)})"


def of_futures(happened: np.ndarray) -> str:
    """Such as "29 of 30 futures"."""
    return f"{happened.sum():,} of {len(happened):,} future{'s' * (len(happened) != 1)}"


def rounded(value: float) -> str:
    if not math.isfinite(value):
        return "–"
    if abs(value) < 10:
        return readable(float(f"{value:.2g}"))
    return f"{float(f'{value:.3g}'):,.0f}"


def clipped(text: str, length: int) -> str:
    text = " ".join(text.split())
    if len(text) <= length:
        return text
    whole_words = textwrap.shorten(text, length, placeholder="…")
    return whole_words if len(whole_words) > length // 2 else text[: length - 1] + "…"


def plain(name: str) -> str:
    """A name from a scenario, such as do_nothing or step.choice=random."""
    parts = []
    for part in name.split(" / "):
        key, equals, value = part.partition("=")
        is_cell = bool(equals and key) and " " not in key
        parts.append(f"{key.replace('.', ' ')} {value}" if is_cell else part)
    return ", ".join(parts).replace("_", " ")


def setting_text(setting: Setting) -> str:
    return " and ".join(plain(f"{key}={value}") for key, value in setting)


def when(variant: VariantRecord, year: int | None = None) -> str:
    year = variant.years if year is None else year
    return f"year {year}" if variant.start_year is None else str(variant.start_year + year)


def span(variant: VariantRecord) -> str:
    return f"{variant.years} year{'s' * (variant.years != 1)}"


class Words:
    """Those that depend on a run's columns."""

    def __init__(self, record: Record) -> None:
        self._columns = record.columns
        plan = next(iter(record.variants.values())).plan
        self._cost, self._currency = plan.cost_column, plan.costs.currency if plan.costs else ""

    def is_share(self, column: str) -> bool:
        return is_share(column, self._columns)

    def label(self, column: str) -> str:
        return capital(self.noun(column).removeprefix("the ").removeprefix("number of "))

    def noun(self, column: str) -> str:
        if noun := self._columns[column].noun:
            return noun
        label = "cost" if column == self._cost else self._columns[column].label
        label = label if label[1:2].isupper() else label[:1].lower() + label[1:]
        if self._columns[column].is_effort:
            return f"the number {label}" if " " not in label else f"the number of {label}"
        if self._is_count(column):
            return f"the number of {label}"
        return f"the {label}" if column == self._cost else label

    def amount(self, column: str, value: float) -> str:
        if column == self._cost:
            return self.money(value)
        return percent(value) if self.is_share(column) and math.isfinite(value) else rounded(value)

    def money(self, value: float, *, exact: bool = False) -> str:
        return f"{self._currency} {f'{value:,.12g}' if exact else rounded(value)}".strip()

    def spread(self, column: str, values: np.ndarray) -> str:
        """The range of 19 in 20 futures."""
        values = values[np.isfinite(values)]
        if not len(values):
            return ""
        low, high = np.quantile(values, [0.025, 0.975])
        if column and self._is_count(column):
            low, high = round(low), round(high)
        show = rounded if column in (self._cost, "") else lambda end: self.amount(column, end)
        return "" if show(low) == show(high) else f"{show(low)} to {show(high)}"

    def aim(self, aim: Aim, variant: VariantRecord) -> str:
        """Completes "a 90% chance of"."""
        where = f" in {aim.region}" if aim.region else ""
        time = f"in {when(variant)}"
        if aim.every_year or aim.total:
            time = f"in {'every year' if aim.every_year else 'all'} up to {when(variant)}"
        column = self._columns[aim.column]
        if column.style == "risk" and not aim.total and aim.at_most == 0:
            if aim.column == "extinct":
                return f"no extinction{where} up to {when(variant)}"
            return f"avoiding “{column.label.lower()}”{where} {time}"
        limits = self._limits(aim)
        if self._is_count(aim.column) or column.is_effort:
            return f"{limits} {column.label.lower()}{where} {time}"
        if column.is_share and column.noun.startswith("the share of "):
            return f"{limits} {column.noun.removeprefix('the share of ')}{where} {time}"
        return f"{self.noun(aim.column)}{where} being {limits} {time}"

    def chances(self, chances: Mapping[str, Chance], option: Option) -> str:
        """Such as "of at least 60 adults in 2040 is 96%". The weakest three, if there are more."""
        weakest = sorted(chances, key=lambda name: chances[name].margin)[:3]
        kept = [chance for name, chance in chances.items() if name in weakest]
        texts = [f"of {self.aim(c.aim, option.variant)} is {chance_text(c)}" for c in kept]
        return ", and that ".join(texts)

    def _is_count(self, column: str) -> bool:
        """Whether its label is a plural, such as "Adult females"."""
        label = self._columns[column].label.partition(" (")[0]
        is_phrase = " of " in label or " within " in label or label.endswith(("ss", "us"))
        return label.endswith("s") and not is_phrase and not self.is_share(column)

    def _limits(self, aim: Aim) -> str:
        def text(limit: float) -> str:
            if aim.column == self._cost:
                return self.money(limit, exact=True)
            is_percent = self.is_share(aim.column) and not aim.total
            return exact_percent(limit) if is_percent else f"{limit:,.12g}"

        if aim.at_least is None:
            return f"at most {text(aim.at_most or 0)}"
        if aim.at_most is None:
            return f"at least {text(aim.at_least)}"
        return f"{text(aim.at_least)} to {text(aim.at_most)}"
