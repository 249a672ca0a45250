"""The whole search: races on one seed, and their finalists' confirmation on another."""

import hashlib
from collections.abc import Callable
from dataclasses import replace
from math import exp

import numpy as np
import pandas as pd

from ..._core.labels import join_label
from ..._errors import InputError
from ..._run.record import make_record
from ..._run.results.results import Results
from ..._run.workers.evaluator import Evaluator
from ..._run.workers.progress import progress_bar
from ..._scenario.scenario import Scenario
from ..._scenario.writing import InputNames
from ..futures import decision_columns
from ..ranking import MET, MISSED, Decision, Objective, Option, Setting
from .checks import confirming_replicates, unknown_objective
from .race import Race
from .space import Candidate, Space
from .trials import Trials

#: Each passes a strategy that misses an aim once in forty times at most.
MOST_FINALISTS = 4
_FOR_THE_BASELINE, _FOR_A_SETTING = 16, 32


class Contest:
    """Everything is checked on making one. `replicates` is the user's explicit wish, if any."""

    def __init__(self, scenario: Scenario, replicates: int | None = None) -> None:
        self.scenario, self.space = scenario, Space(scenario)
        self._record = make_record(scenario, InputNames("inputs"))
        self.replicates = confirming_replicates(scenario, replicates)
        #: By label, the value of the parameter that is to be least or most.
        self._values: dict[str, float] = {}
        self.objective = self._objective()
        summed = [self.objective.name] * (self.objective.kind == "total")
        self._columns = decision_columns(self._record, summed)
        self.seed = scenario.setups[scenario.reference].settings.seed
        self.fresh_seed = int(hashlib.sha256(f"confirm {self.seed}".encode()).hexdigest()[:12], 16)
        self.winner: Candidate | None = None
        #: Those that were confirmed under every setting, in turn.
        self.finalists: list[Candidate] = []
        self.ran_out = False

    def run(self, evaluate: Evaluator, *, progress: bool = False) -> None:
        settings = len(self.space.settings)
        usual = self.replicates * settings * (4 + 2 * len(self.space.keys)) * min(settings, 2)
        spent = shown = 0

        def note(replicates: int) -> None:
            nonlocal spent, shown
            spent += replicates
            # The end is not known, so the bar slows as it nears it.
            before, shown = shown, int(99 * (1 - exp(-2 * spent / usual)))
            advance(shown - before)

        with progress_bar("Searching", 100, show=progress) as advance:
            self._run(evaluate, note)
            advance(100 - shown)

    def _run(self, evaluate: Evaluator, note: Callable[[int], None]) -> None:
        space, files = self.space, self.scenario.catalogue.files
        shared = (space, self._record, self._columns, files, evaluate, note)
        self.searched = Trials(*shared, self.seed)
        self.confirmed = Trials(*shared, self.fresh_seed, keeps_rows=True)
        baselines = [(space.baseline, setting) for setting in space.settings]
        self.searched.extend(dict.fromkeys(baselines, _FOR_THE_BASELINE))
        # It is shown beside the finalists. With fewer replicates, it would look the less safe.
        self.confirmed.extend(dict.fromkeys(baselines, self.replicates))
        race = self._race(space.settings)
        while self.winner is None and len(self.finalists) < MOST_FINALISTS:
            finalist = race.finalist()
            if finalist is None or (self.finalists and not race.is_hopeful(finalist)):
                break
            self.finalists.append(finalist)
            if self._confirm(finalist, space.settings):
                self.winner = finalist
            else:
                race.reject(finalist)
        self.ran_out = race.ran_out
        for setting in space.settings if len(space.settings) > 1 else ():
            self._try_alone(setting)

    def decision(self) -> Decision:
        """Of the figures from fresh seeds, and no others."""
        keys = list(self.confirmed.options)
        scenario = self.scenario_of(keys)
        record = make_record(scenario, InputNames("inputs"))
        columns = {name: self._record.columns[name] for name in self._columns}
        headline = [name for name in record.headline if name in columns]
        record = record.model_copy(update={"columns": columns, "headline": headline})
        parts = [
            (name, frame.assign(variant=self.confirmed.options[key].label))
            for key in keys
            for frames in self.confirmed.rows[key]
            for name, frame in frames.items()
        ]
        tables = {
            name: pd.concat([frame for own, frame in parts if own == name], ignore_index=True)
            for name in dict(parts)
        }
        decision = Decision(Results(record, tables=tables), self.objective)
        decision.is_reference_aside = self.space.baseline not in self.finalists
        return decision

    def scenario_of(self, keys: list[tuple[Candidate, Setting]]) -> Scenario:
        """Gives the confirmed figures of these again. The first is its reference."""
        setups, plans = {}, {}
        for key in keys:
            setup = self.confirmed.setup(key).with_values({"replicates": self.confirmed.count(key)})
            setups[setup.label], plans[setup.label] = setup, self.space.plan(*key)
        notes = dict.fromkeys(setups, "")
        return replace(
            self.scenario, setups=setups, plans=plans, notes=notes, reference=next(iter(setups))
        )

    def _race(self, settings: list[Setting]) -> Race:
        return Race(
            self.space, self.searched, self.objective, self._can_win, settings, self.replicates
        )

    def _can_win(self, candidate: Candidate) -> bool:
        if self.objective.kind != "parameter":
            return True
        if (value := self.space.values(candidate).get(self.objective.name)) is not None:
            name = self.space.name(candidate)
            self._values |= {join_label(name, dict(each)): value for each in self.space.settings}
        return value is not None

    def _confirm(self, candidate: Candidate, settings: list[Setting]) -> bool:
        keys = [(candidate, setting) for setting in settings]
        self.confirmed.extend(dict.fromkeys(keys, self.replicates))
        options = [self.confirmed.options[key] for key in keys]
        return all(option.standing == MET and not option.collapses for option in options)

    def _try_alone(self, setting: Setting) -> None:
        """What would be chosen under this setting alone, if another clearly rules it out."""
        race = self._race([setting])
        finalist = race.finalist()
        if finalist is None or finalist == self.winner or not race.is_hopeful(finalist):
            return
        others = [(finalist, other) for other in self.space.settings if other != setting]
        self.searched.extend(dict.fromkeys(others, max(_FOR_A_SETTING, self.replicates // 4)))
        options = [self.searched.options[key] for key in others]
        if self.winner is None or any(o.standing == MISSED or o.collapses for o in options):
            self._confirm(finalist, [setting])

    def _objective(self) -> Objective:
        plans = self.scenario.plans.values()
        wishes = {(plan.search.objective, plan.search.maximise) for plan in plans if plan.search}
        if len(wishes) > 1:
            raise InputError("The variants differ in what to minimise or maximise. Say it once.")
        ((name, maximise),) = wishes
        verb = "maximise" if maximise else "minimise"
        if name in self.space.keys:
            axes = (plan.search.axes.get(name) for plan in plans if plan.search)
            if not all(axis.is_ordered for axis in axes if axis):
                raise InputError(f"The search cannot {verb} {name}: its choices are not numbers.")
            return Objective("parameter", name, maximise, self._value_of)
        if name not in self._record.columns:
            raise InputError(unknown_objective(verb, name, self._record, self.space.keys))
        is_cost = any(plan.cost_column == name for plan in plans)
        kind = "cost" if is_cost else "total"
        return Objective(kind, name, maximise, lambda option: option.futures("total", name))

    def _value_of(self, option: Option) -> np.ndarray:
        return np.full(len(option.futures), self._values.get(option.label, np.nan), float)
