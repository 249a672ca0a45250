"""The original and the changed model over many replicates, a few at a time."""

import time
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from .._core.cautions import cautions_after_run
from .._core.setup import Setup
from .._decision.report.falls import collapse_text, far_fewer_text
from .._report.render import readable
from .._run.results.collapse import PopulationSizes, collapse
from .._run.results.paired import PairedDifferences
from .._run.workers.job import simulate
from .charts import Line, line_chart

_SECONDS_A_TURN = 0.4
_CHARTS = 6
_UNCLEAR = {
    "no data": "Nothing to compare",
    "one replicate": "Too few runs to tell",
    "identical": "No difference",
    "undecided": "No clear change",
}
_FIRST_CHOICES = (
    *("wolves", "breeding_pairs", "new_packs", "prevalence", "related_pairs", "mean_inbreeding"),
    "dispersers",
)


class Comparison:
    """Replicate by replicate the two share a seed, as variants do in `wolfabm run`."""

    def __init__(self, original: Setup, changed: Setup) -> None:
        self.setups = (original, changed)
        self.columns = original.columns() | changed.columns()
        self.total = changed.settings.replicates
        #: For each replicate, the yearly census of the two models.
        self._runs: list[list[Any]] = []
        #: What turned out to do little or nothing in the changed model, once all runs are done.
        self.cautions: list[str] = []

    @property
    def done(self) -> int:
        return len(self._runs)

    def run_more(self) -> None:
        """Works for a moment only, so that the page stays awake."""
        deadline = time.monotonic() + _SECONDS_A_TURN
        while self.done < self.total:
            outcomes = [simulate([setup], self.done)[0].yearly for setup in self.setups]
            self._runs.append([{k: np.array(v, float) for k, v in o.items()} for o in outcomes])
            if time.monotonic() > deadline:
                break
        if self.done == self.total:
            self.cautions = cautions_after_run(self.setups[1], partial(self.values, 1))

    def collapse(self) -> str:
        """A warning if either model loses the population, which flatters other measures."""
        year = min(setup.settings.years for setup in self.setups)
        counts = [(self.values(side, "wolves"), self.values(side, "extinct")) for side in (0, 1)]
        original, changed = (
            PopulationSizes(n[:, 0], n[:, year], gone[:, year]) for n, gone in counts
        )
        found = collapse(changed, original)
        sides = (
            ("reference_", "original", original, "changed", changed),
            ("", "changed", changed, "original", original),
        )
        texts = []
        for key, name, fates, other_name, other in sides:
            if found[f"{key}collapses"]:
                course = f"{collapse_text(fates)}: it dies out or halves. Read the rest with care"
            elif found[f"{key}far_fewer"]:
                course = far_fewer_text(fates, other, f"the {other_name} one")
            else:
                continue
            texts.append(f"In the {name} model the population {course}.")
        return " ".join(texts)

    def first_choices(self, asked: Sequence[str] = ()) -> list[str]:
        """The measures to start with: a lesson's, a plugin's own, and any hybrids."""
        changed = self.setups[1]
        own = [name for name in self.columns if name not in changed.model.columns(changed)]
        has_hybrids = any(np.any(self.values(side, "prevalence") > 0) for side in (0, 1))
        usual = [name for name in _FIRST_CHOICES if has_hybrids or name != "prevalence"]
        return list(dict.fromkeys([*asked, *usual[:2], *own[:2], *usual[2:]]))[:_CHARTS]

    def values(self, side: int, name: str) -> np.ndarray:
        """A row for each replicate and a column for each year."""
        blank = np.full(self.setups[side].settings.years + 1, np.nan)
        values = np.array([run[side].get(name, blank) for run in self._runs])
        return np.where(np.isfinite(values), values, np.nan)

    def chart(self, name: str) -> dict[str, Any]:
        """Means, with the band that holds the middle half of the replicates."""
        frames = [pd.DataFrame(self.values(side, name)) for side in (0, 1)]
        lines = [Line(f.mean(), f.quantile(0.25), f.quantile(0.75)) for f in frames]
        chart = line_chart(lines, max(frame.shape[1] for frame in frames) - 1, height=132)
        column = self.columns[name]
        ending = _ending(frames, column.style == "risk")
        return chart | ending | {"name": name, "help": column.description}


def _ending(frames: Sequence[pd.DataFrame], is_risk: bool) -> dict[str, Any]:
    """The last year's means, and their difference with the interval that a report would give."""
    year = min(frame.shape[1] for frame in frames) - 1
    original, changed = (frame[[year]].to_numpy() for frame in frames)
    gap = PairedDifferences(changed, original, np.array([is_risk]))
    (verdict,) = gap.verdicts()
    interval = f"95%: {readable(gap.lower[0])} to {readable(gap.upper[0])}".replace("-", "−")
    means, pairs = [frame[year].mean() for frame in frames], gap.pairs[0]
    if pairs:
        means = [gap.reference_mean[0], gap.mean[0]]
    notes = [interval] if verdict in ("higher", "lower", "undecided") else []
    if 0 < pairs < len(original):
        notes.append(f"only {pairs} of {len(original)} runs have a value")
    return {
        "year": year,
        "means": [readable(mean) for mean in means],
        "verdict": _UNCLEAR.get(verdict) or f"{readable(abs(gap.difference[0]))} {verdict}",
        "clear": verdict not in _UNCLEAR,
        "interval": "; ".join(notes),
    }
