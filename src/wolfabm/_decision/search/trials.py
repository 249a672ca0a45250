"""Simulates candidates. All share their random numbers, replicate by replicate."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from ..._core.outputs import Column
from ..._core.setup import Setup
from ..._io.source import InputFile
from ..._run.record import Record
from ..._run.replicates import perform
from ..._run.results.collapse import collapse
from ..._run.workers.evaluator import Cases, Evaluator
from ..._run.workers.job import Job
from ..._scenario.plan import Plan
from ..costs import apply_plan
from ..futures import REGIONS, Futures
from ..ranking import Option, Setting
from .space import Candidate, Space

Key = tuple[Candidate, Setting]
Tables = dict[str, dict[str, np.ndarray]]


@dataclass(eq=False)
class Trials:
    """The replicates of one seed. With `keeps_rows` it holds their yearly tables too."""

    _space: Space
    _record: Record
    _columns: Mapping[str, Column]
    _plugins: Sequence[InputFile]
    _evaluate: Evaluator
    _note_spent: Callable[[int], None]
    _seed: int
    keeps_rows: bool = False
    spent: int = 0
    options: dict[Key, Option] = field(default_factory=dict)
    rows: dict[Key, list[dict[str, pd.DataFrame]]] = field(default_factory=dict)
    _jobs: dict[Key, Job] = field(default_factory=dict)

    def count(self, key: Key) -> int:
        return len(self.options[key].futures) if key in self.options else 0

    def setup(self, key: Key) -> Setup:
        return self._space.setup(*key).with_values({"seed": self._seed})

    def extend(self, wanted: Mapping[Key, int]) -> None:
        """Brings each to so many replicates, in one round."""
        short = {key: n for key, n in wanted.items() if n > self.count(key)}
        series = [Cases(n - self.count(key), self._task(key)) for key, n in short.items()]
        readers = self._evaluate.stretches("", series) if series else []
        for key, read in zip(short, readers, strict=True):
            self._take_in(key, read())
        self.spent += (spent := sum(each.count for each in series))
        self._note_spent(spent)
        for key in short:
            self._note_fall(key)

    def _task(self, key: Key) -> Callable[[range], Callable[[], Tables]]:
        if key not in self._jobs:
            self._jobs[key] = Job(self.setup(key), self._plugins)
        job, plan, done = self._jobs[key], self._space.plan(*key), self.count(key)
        work = partial(_simulate, list(self._record.columns), list(self._columns), job, plan)
        return lambda stretch: partial(work, range(done + stretch.start, done + stretch.stop))

    def _take_in(self, key: Key, parts: Iterable[Tables]) -> None:
        variant = self._record.variants[self._space.source(*key)]
        known = self.options.get(key)
        futures = known.futures if known else Futures(variant.plan.aims, self._columns)
        for tables in parts:
            frames = {name: pd.DataFrame(table) for name, table in tables.items()}
            futures.add(frames["yearly"], variant.years)
            if REGIONS in frames:
                futures.add_regions(frames[REGIONS], variant.years)
            if self.keeps_rows:
                self.rows.setdefault(key, []).append(frames)
        self.options[key] = Option(self._space.setup(*key).label, variant, futures, key[1])

    def _note_fall(self, key: Key) -> None:
        option = self.options[key]
        base = self.options.get((self._space.baseline, key[1]), option)
        count = min(len(option.futures), len(base.futures))
        found = collapse(option.futures.fates(count), base.futures.fates(count))
        option.falls = bool(found["collapses"])


def _simulate(every: list[str], kept: Sequence[str], job: Job, plan: Plan, wanted: range) -> Tables:
    frames = perform(every, False, job, partial(apply_plan, plan), wanted).frames
    tables = {"yearly": {n: frames["yearly"][n].to_numpy() for n in ("replicate", "year", *kept)}}
    if regional := [aim.column for aim in plan.aims.values() if aim.region is not None]:
        rows = frames[REGIONS]
        tables[REGIONS] = {n: rows[n].to_numpy(float) for n in ("replicate", "year", *regional)}
        tables[REGIONS]["region"] = rows["region"].to_numpy(str)
    return tables
