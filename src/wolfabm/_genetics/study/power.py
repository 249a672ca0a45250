"""Simulates animals of known classes, and counts what each rule makes of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from math import ceil

import numpy as np
import pandas as pd

from ..._run.workers.evaluator import Evaluator
from ..assignment import Assigner
from ..crosses import CLASSES, crossed
from ..laboratory import tested
from ..panel import Recipe
from ..rules import HYBRID, PURE, UNCLASSED, Rule
from .options import Testing

_ANIMALS_A_PANEL = 50


@dataclass(frozen=True)
class Trial:
    """The q of simulated animals: for each class, a row for each panel that was drawn."""

    markers: int
    q: dict[str, np.ndarray]

    @property
    def animals(self) -> int:
        return self.q["wolf"].size

    def share(self, name: str, rule: Rule, called: str = HYBRID) -> float:
        return float((rule.classes(self.q[name]) == called).mean())

    def spread(self, name: str, rule: Rule) -> float:
        """The standard deviation between panels of the share called hybrid, less its noise."""
        is_hybrid = rule.classes(self.q[name]) == HYBRID
        if len(is_hybrid) < 10:
            return float("nan")
        noise = is_hybrid.var(axis=1, ddof=1).mean() / is_hybrid.shape[1]
        return float(max(is_hybrid.mean(axis=1).var(ddof=1) - noise, 0) ** 0.5)

    def standard_error(self, name: str, rule: Rule) -> float:
        share, between = self.share(name, rule), np.nan_to_num(self.spread(name, rule))
        return float((share * (1 - share) / self.animals + between**2 / len(self.q[name])) ** 0.5)

    def table(self, rules: Sequence[Rule]) -> pd.DataFrame:
        rows = [
            {"class": name, "rule": rule.name}
            | {called: self.share(name, rule, called) for called in (HYBRID, UNCLASSED, PURE)}
            | {"hybrid_se": round(self.standard_error(name, rule), 4), "animals": self.animals}
            | dict(zip(("q_lower", "q_median", "q_upper"), self._range(name), strict=True))
            for rule in rules
            for name in self.q
        ]
        return pd.DataFrame(rows)

    def _range(self, name: str) -> np.ndarray:
        q = self.q[name][~np.isnan(self.q[name])]
        return np.quantile(q, (0.05, 0.5, 0.95)).round(3) if len(q) else np.full(3, np.nan)


def usual_animals(markers: int) -> int:
    """As many of each class as take a few seconds."""
    return 5000 if markers <= 100 else 1000 if markers <= 2000 else 250


def try_panel(
    evaluate: Evaluator,
    recipe: Recipe,
    testing: Testing,
    animals: int,
    markers: int | None = None,
    classes: Sequence[str] = CLASSES,
) -> Trial:
    """Whatever the recipe leaves to chance is drawn anew for every few animals."""
    size, panels = markers or recipe.size, ceil(animals / _ANIMALS_A_PANEL)
    work = partial(_one_panel, recipe, testing, markers, classes, ceil(animals / panels))
    found = np.array(evaluate(f"{size:,} markers:", work, range(panels), quick=True))
    return Trial(size, {name: found[:, at] for at, name in enumerate(classes)})


def _one_panel(
    recipe: Recipe,
    testing: Testing,
    markers: int | None,
    classes: Sequence[str],
    count: int,
    number: int,
) -> np.ndarray:
    seed = [testing.seed, number]
    panel = recipe.panel(seed, markers)
    assigner = Assigner(panel, testing.prior)
    return np.array(
        [tested(panel, assigner, crossed(panel, c, count, seed), testing.protocol) for c in classes]
    )
