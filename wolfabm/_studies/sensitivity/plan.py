"""What every method starts from, and what it hands back."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..._core.limits import MAX_REPLICATES
from ..._core.setup import Setup
from ..._errors import InputError
from ..._execution.evaluator import Evaluator
from ..._execution.job import Job
from ..._scenario.scenario import Scenario
from .factors import Choice, Factor
from .runs import Outputs, Series, objection, run_series

#: The row that shows what sampling noise alone looks like.
CHANCE = "(chance alone)"
_RUNS_TRIED_FIRST = 200


@dataclass(frozen=True)
class Answer:
    table: pd.DataFrame
    findings: list[str]
    factors: Sequence[Factor] = ()


@dataclass
class Plan:
    scenario: Scenario
    method: str
    setup: Setup
    choice: Choice
    #: Each output's column name, with its label.
    outputs: dict[str, str]
    samples: int
    replicates: int
    percent: float
    is_random: bool
    evaluate: Evaluator = field(default_factory=Evaluator)
    #: What the reader must know of changes that were not made and runs that were left out.
    notes: list[str] = field(default_factory=list)
    runs: pd.DataFrame = field(default_factory=pd.DataFrame)

    def generator(self, purpose: str) -> np.random.Generator:
        return self.setup.stream(0, f"sensitivity/{purpose}").numpy

    def expect_runs(self, count: int) -> None:
        """Call it before drawing the points, which take memory."""
        if count > MAX_REPLICATES:
            raise InputError(
                f"That makes {count:,} runs, past the limit of {MAX_REPLICATES:,}. Ask for fewer "
                "samples, replicates or parameters."
            )

    def in_words(self, runs: int) -> str:
        repeats = f", {self.replicates:,} replicates of each version" if self.replicates > 1 else ""
        return f"{runs:,} runs to year {self.setup.settings.years}{repeats}"

    def run(self, series: Sequence[Series]) -> np.ndarray:
        """The outputs, indexed by series, run and output. NaN where a run has none."""
        self._refuse_if_hopeless(series[0])
        if self.evaluate.workers.progress:
            count = sum(each.size for each in series)
            print(f"Making {self.in_words(count)}.", file=sys.stderr, flush=True)
        job = Job(self.setup, self.scenario.catalogue.files)
        found = run_series(self.evaluate, job, list(self.outputs), series)
        self.runs = self._table_of_runs(series, found)
        self._note_problems()
        return np.stack([outputs.numbers for outputs in found])

    def _refuse_if_hopeless(self, series: Series) -> None:
        for row in range(min(series.size, _RUNS_TRIED_FIRST)):
            problem = objection(self.setup, {k: v[row].item() for k, v in series.values.items()})
            if not problem:
                return
        raise InputError(f"These parameters cannot be varied together over such ranges: {problem}")

    def _table_of_runs(self, series: Sequence[Series], found: Sequence[Outputs]) -> pd.DataFrame:
        frames = [
            pd.DataFrame(
                {"series": each.label, "replicate": np.arange(each.size), **each.values}
                | dict(zip(self.outputs, outputs.numbers.T, strict=True))
                | {"problem": [outputs.problems.get(row, "") for row in range(each.size)]}
            )
            for each, outputs in zip(series, found, strict=True)
        ]
        runs = pd.concat(frames, ignore_index=True)
        last = [*self.outputs, "problem"]
        return runs[[*(name for name in runs if name not in last), *last]]

    def _note_problems(self) -> None:
        failed = self.runs[self.runs["problem"] != ""]
        if len(failed):
            first = failed.iloc[0]
            self.notes.append(
                f"{len(failed):,} of {len(self.runs):,} runs were invalid or failed, and are left "
                f"out, so the results hold for the others only. The first, in the series "
                f"'{first['series']}': {first['problem']}"
            )
