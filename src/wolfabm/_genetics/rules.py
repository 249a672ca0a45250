"""The rules that class an animal by its q."""

import re
from typing import NamedTuple

import numpy as np

from .._errors import InputError
from .._io.cells import quote

HYBRID, UNCLASSED, PURE = "hybrid", "unclassed", "wolf"
#: Santostasi (2020), chapter 2.
RULES = {"A": (0.975,), "B": (0.990, 0.997)}


class Rule(NamedTuple):
    """Hybrid below the first threshold. Otherwise wolf, but only above a second if it has one."""

    name: str
    thresholds: tuple[float, ...]

    def classes(self, q: np.ndarray) -> np.ndarray:
        """The class for each q. NaN is unclassed."""
        low, *high = self.thresholds
        is_wolf = q > high[0] if high else q >= low
        return np.where(q < low, HYBRID, np.where(is_wolf, PURE, UNCLASSED))

    def class_of(self, q: float) -> str:
        return str(self.classes(np.array(q)))

    def __str__(self) -> str:
        low, *high = self.thresholds
        return f"hybrid if q < {low:g}, " + (f"wolf if q > {high[0]:g}" if high else "else wolf")


def parse_rule(rule: object) -> Rule:
    """From A, B, one threshold or two, as numbers or as text."""
    text = ",".join(map(str, rule)) if isinstance(rule, tuple | list) else str(rule).strip()
    if text.upper() in RULES:
        return Rule(text.upper(), RULES[text.upper()])
    number = r" *(0?\.[0-9]+|1(?:\.0*)?) *"
    match = re.fullmatch(f"{number}(?:,{number})?", text)
    thresholds = tuple(float(part) for part in match.groups() if part) if match else ()
    if not thresholds or thresholds[0] > thresholds[-1]:
        raise InputError(
            f"rule is {quote(text)}. Give A, B, one threshold such as 0.95, or a lower and an "
            "upper one such as 0.95,0.99."
        )
    return Rule(" to ".join(f"{each:g}" for each in thresholds), thresholds)
