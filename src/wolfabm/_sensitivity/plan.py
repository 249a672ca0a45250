"""What every method starts from, and what it hands back."""

import math
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np
import pandas as pd

from .._core.limits import MAX_REPLICATES
from .._core.setup import Setup
from .._errors import InputError, notice, suggest
from .._run.workers.evaluator import Evaluator
from .._run.workers.job import Job, simulate
from .._scenario.scenario import Scenario
from .factors import Choice, Factor, Range
from .methods import METHODS
from .runs import Outputs, Series, objection, reseeded, run_series

#: The row that shows what sampling noise alone looks like.
CHANCE = "(chance alone)"
FEWEST_SAMPLES = 4
_PUBLISHED_PERCENT = 5
_RUNS_TRIED_FIRST = 200


@dataclass(frozen=True)
class Answer:
    table: pd.DataFrame
    findings: list[str]
    factors: Sequence[Factor] = ()


class SensitivityPlan:
    """Checks what the user asked for, and fills in the defaults, before anything runs."""

    def __init__(
        self,
        scenario: Scenario,
        label: str,
        method: str,
        *,
        parameters: Sequence[str],
        ranges: Mapping[str, Range],
        outputs: Sequence[str],
        samples: int | None,
        percent: float | None,
        keep_replicates: bool,
    ) -> None:
        if method not in METHODS:
            raise InputError(f"There is no method '{method}'. {suggest(method, METHODS)}")
        if method == "structure" and (parameters or ranges):
            raise InputError("--method structure varies steps. Leave out --parameter and --range.")
        self.scenario, self.method = scenario, method
        self.setup = setup = scenario.setup(label)
        self.choice = Choice(setup, parameters, ranges)
        #: Each output's column name, with its label.
        self.outputs = _outputs(setup, outputs, risks_only=method == "logistic")
        self._asked = outputs
        self.samples = _samples(setup, method, samples)
        written = setup.settings.replicates
        self.replicates = written if keep_replicates else min(written, METHODS[method].replicates)
        self.percent = _percent(method, percent)
        self.is_random = _is_random(setup)
        self.evaluate = Evaluator()
        #: What the reader must know of changes that were not made and runs that were left out.
        self.notes: list[str] = []
        self.runs = pd.DataFrame()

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

    def is_absent(self, output: str) -> bool:
        """Whether it is a harm, such as hybrids, that no run had and nobody asked about."""
        is_harm = self.setup.columns()[output].better == "lower" and len(self.outputs) > 1
        return is_harm and not self._asked and bool(self.runs[output].max() == 0)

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


def _outputs(setup: Setup, names: Sequence[str], *, risks_only: bool) -> dict[str, str]:
    columns = setup.columns()
    fitting = [name for name in columns if not risks_only or columns[name].style == "risk"]
    if not fitting:
        raise InputError(
            f"The {setup.model.name} model has no yes-or-no output, such as extinction, for "
            "--method logistic to explain. Use --method morris or sobol."
        )
    for name in names:
        if name not in fitting:
            fault = "is not a yes-or-no output" if name in columns else "is not an output"
            raise InputError(f"'{name}' {fault}. {suggest(name, fitting)}")
    chosen = names or [name for name in setup.model.headline if name in fitting] or fitting
    return {name: columns[name].label for name in chosen}


def _samples(setup: Setup, method: str, given: int | None) -> int:
    defaults = METHODS[method].samples
    if given is None:
        return defaults[setup.model.batch > 1] if defaults else 1
    if defaults is None:
        raise InputError(f"--method {method} takes no --samples. Raise --replicates instead.")
    if not isinstance(given, Integral) or given < FEWEST_SAMPLES:
        raise InputError(f"samples is {given!r}. Give a whole number of {FEWEST_SAMPLES} or more.")
    # Sobol's sequence is balanced only at powers of two.
    samples = 2 ** math.ceil(math.log2(given)) if method == "sobol" else int(given)
    if samples != given:
        notice(f"Sobol's method needs a power of two, so it takes {samples} samples.")
    return samples


def _percent(method: str, given: float | None) -> float:
    if given is None:
        return _PUBLISHED_PERCENT
    if method != "oat":
        raise InputError(f"--percent is for --method oat. Leave it out for --method {method}.")
    if not isinstance(given, Real) or not 0 < float(given) <= 100:
        raise InputError(f"percent is {given!r}. Give a number above 0 and up to 100, such as 5.")
    return float(given)


def _is_random(setup: Setup) -> bool:
    """Whether the seed matters. A scenario that cannot run at all fails here, at once."""
    one, other = (simulate([version], 0)[0].yearly for version in (setup, reseeded(setup)))
    return not all(
        np.array_equal(np.array(one[name], float), np.array(other[name], float), equal_nan=True)
        for name in one
    )
