"""Ranks a run's strategies by the aims, under every setting of its assumptions."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from .._run.record import Record, VariantRecord
from .._run.results.collapse import PopulationSizes, collapse, size_column
from .._run.results.paired import PairedDifferences
from .._run.results.results import Results
from .._scenario.plan import split_key
from .futures import Chance, Futures, read_futures
from .intended_fall import is_intended

MET, UNCLEAR, MISSED = range(3)
_STANDING = {"yes": MET, "unclear": UNCLEAR, "no": MISSED}

#: The values of the grid's assumptions, by dotted key.
Setting = tuple[tuple[str, str], ...]


@dataclass(eq=False)
class Option:
    """One strategy under one setting."""

    label: str
    variant: VariantRecord
    futures: Futures
    setting: Setting = ()
    #: Whether the population collapses notably often.
    falls: bool = False
    #: An option that leaves far more animals than this one.
    dwarfed_by: "Option | None" = None
    #: By the decision's objective; lower is better.
    loss: float = 0

    @cached_property
    def chances(self) -> dict[str, Chance]:
        return self.futures.chances

    @property
    def fates(self) -> PopulationSizes:
        return self.futures.fates(len(self.futures))

    @property
    def collapses(self) -> bool:
        """A fall that the user's own aims allow for is told of, but bars nothing."""
        aims = self.variant.plan.aims.values()
        return self.falls and not is_intended(aims, self.fates, self.futures.columns)

    @cached_property
    def standing(self) -> int:
        return max((_STANDING[chance.met] for chance in self.chances.values()), default=MET)

    @cached_property
    def miss(self) -> tuple[float, float, float]:
        """Sorts the nearest miss first, and of those that miss nothing the safest."""
        short = [chance for chance in self.chances.values() if chance.margin < 0]
        return (
            round(-sum(chance.margin for chance in short), 9),
            sum(chance.distance for chance in short),
            -min((chance.margin for chance in self.chances.values()), default=0),
        )


@dataclass(frozen=True)
class Objective:
    """What orders the strategies that meet the aims."""

    #: "cost", "handled", "chance", "end" or "total" (of `name`), or "parameter" (`name`).
    kind: str
    name: str
    maximise: bool
    values: Callable[[Option], np.ndarray]

    def mean(self, option: Option) -> float:
        values = self.values(option)
        return float(np.nanmean(values)) if np.isfinite(values).any() else np.nan

    def loss(self, option: Option) -> float:
        """Lower is better. A mean over half of the replicates or fewer cannot lead."""
        if 2 * np.isfinite(self.values(option)).sum() <= len(option.futures):
            return np.inf
        return -self.mean(option) if self.maximise else self.mean(option)


@dataclass(frozen=True)
class Strategy:
    """It is judged by its least favourable setting."""

    name: str
    options: Sequence[Option]

    @property
    def standing(self) -> int:
        return max(option.standing for option in self.options)

    @property
    def collapses(self) -> bool:
        return any(option.collapses for option in self.options)

    @property
    def weakest(self) -> Option:
        def key(option: Option) -> tuple[object, ...]:
            # Every aim counts: one such as "no extinction" has no room under any setting.
            tightness = sorted((-chance.room for chance in option.chances.values()), reverse=True)
            return option.collapses, option.standing, option.miss, tightness, option.loss

        return max(self.options, key=key)

    @property
    def worst_fall(self) -> Option:
        return max(self.options, key=lambda o: (o.collapses, o.fates.collapsed.mean()))

    @property
    def loss(self) -> float:
        return max(option.loss for option in self.options)

    @property
    def chances(self) -> dict[str, Chance]:
        names = dict.fromkeys(name for option in self.options for name in option.chances)
        every = {n: [o.chances[n] for o in self.options if n in o.chances] for n in names}
        return {
            name: max(own, key=lambda chance: (_STANDING[chance.met], -chance.margin))
            for name, own in every.items()
        }

    def highest(self, values: Callable[[Option], np.ndarray]) -> np.ndarray:
        return max(map(values, self.options), key=np.mean)


class Decision:
    """With an `objective` it is a search's, whose variants' names are the strategies."""

    #: Whether the reference is only shown, and cannot be chosen.
    is_reference_aside = False

    def __init__(self, results: Results, objective: Objective | None = None) -> None:
        self.results, self.record = results, results.record
        record = self.record
        is_total = objective is not None and objective.kind == "total"
        futures = read_futures(results, [objective.name] if objective and is_total else [])
        levers = set() if objective else _levers(record)
        self._names: dict[str, str] = {}
        self.options: dict[str, Option] = {}
        for label, variant in record.variants.items():
            chosen = [f"{key}={text}" for key, text in variant.cell.items() if key in levers]
            self._names[label] = " / ".join(filter(None, [variant.name, *chosen]))
            setting = tuple(pair for pair in variant.cell.items() if pair[0] not in levers)
            self.options[label] = Option(label, variant, futures[label], setting)
        self.reference = self.options[results.reference]
        self.size = size_column(record.columns)
        self.efforts = [name for name, column in record.columns.items() if column.is_effort]
        self.cost_column = self.reference.variant.plan.cost_column
        self.aims = {n: c.aim for o in self.options.values() for n, c in o.chances.items()}
        self.aims |= self.reference.variant.plan.aims
        self.settings: dict[Setting, list[Option]] = {}
        for option in self.options.values():
            self.settings.setdefault(option.setting, []).append(option)
        for options in self.settings.values():
            self._note_falls(options)
        self.objective = objective or self._objective()
        for option in self.options.values():
            option.loss = self.objective.loss(option) if self.objective else 0
        every = self.strategies(self.options.values())
        whole = [each for each in every if len(each.options) == len(self.settings)]
        #: Best first. Those that collapse the population come last, whatever else they do.
        self.ranked = self.rank(whole or every)

    def strategies(self, options: Iterable[Option]) -> list[Strategy]:
        grouped: dict[str, list[Option]] = {}
        for option in options:
            grouped.setdefault(self._names[option.label], []).append(option)
        return [Strategy(name, own) for name, own in grouped.items()]

    def rank(self, strategies: Iterable[Strategy]) -> list[Strategy]:
        def key(strategy: Strategy) -> tuple[object, ...]:
            loss, miss, standing = strategy.loss, strategy.weakest.miss, strategy.standing
            within = (loss, miss) if standing == MET else (miss, loss)
            return strategy.collapses, standing, within

        return sorted(strategies, key=key)

    def leaders(self, ranked: Sequence[Strategy]) -> list[Strategy]:
        """The best, and those that cannot be told from it. Empty if none can be advised."""
        fit = [each for each in ranked if each.standing == MET and not each.collapses]
        fit = [each for each in fit if not (self.is_reference_aside and self.is_reference(each))]
        if not fit or self.objective is None:
            return fit
        if fit[0].loss == np.inf:
            return []
        return [fit[0], *(other for other in fit[1:] if not self._differ(fit[0], other))]

    def is_reference(self, strategy: Strategy) -> bool:
        return strategy.name == self._names[self.reference.label]

    def cost(self, option: Option) -> np.ndarray:
        return option.futures("total", self.cost_column)

    def handled(self, option: Option) -> np.ndarray:
        totals = [option.futures("total", name) for name in self.efforts]
        return np.asarray(sum(totals, np.zeros(len(option.futures))))

    def aims_table(self) -> pd.DataFrame:
        rows = [
            (label, name, chance.share, *chance.interval, chance.met, chance.aim.chance)
            for label, option in self.options.items()
            for name, chance in option.chances.items()
        ]
        header = ["variant", "aim", "chance", "lower", "upper", "met", "wanted"]
        return pd.DataFrame(rows, columns=header)

    def _differ(self, one: Strategy, other: Strategy) -> bool:
        objective = self.objective
        assert objective is not None
        pair = [objective.values(max(each.options, key=objective.loss)) for each in (one, other)]
        count = min(map(len, pair))
        ours, theirs = (values[:count, None] for values in pair)
        found = PairedDifferences(ours, theirs, np.array([objective.kind == "chance"]))
        if count == 1:  # As of a deterministic model. The answer warns of it.
            return bool(found.difference[0] != 0)
        return found.verdicts()[0] in ("lower", "higher", "no data")

    def _note_falls(self, options: list[Option]) -> None:
        name = self._names[self.reference.label]
        base = next((o for o in options if self._names[o.label] == name), self.reference)
        for option in options:
            count = min(len(option.futures), len(base.futures))
            found = collapse(option.futures.fates(count), base.futures.fates(count))
            option.falls |= bool(found["collapses"])
            if base.setting == option.setting:
                base.falls |= bool(found["reference_collapses"])
                if found["far_fewer"]:
                    option.dwarfed_by = base
                if found["reference_far_fewer"]:
                    base.dwarfed_by = option

    def _objective(self) -> Objective | None:
        if self.aims:
            if self.cost_column:
                return Objective("cost", self.cost_column, False, self.cost)
            if any(self.handled(option).any() for option in self.options.values()):
                return Objective("handled", "", False, self.handled)
            return SAFEST
        if len({variant.years for variant in self.record.variants.values()}) > 1:
            return None
        for name, column in self.record.columns.items():
            if column.better and self._moves(name):
                return Objective("end", name, column.better == "higher", _at_the_end(name))
        return None

    def _moves(self, name: str) -> bool:
        ends = np.concatenate([option.futures("end", name) for option in self.options.values()])
        return len(np.unique(ends[np.isfinite(ends)])) > 1


def managed_steps(variant: VariantRecord) -> list[str]:
    """The steps that are a manager's doing."""
    return [step for step, action in variant.actions.items() if action.is_management]


def _levers(record: Record) -> set[str]:
    """The grid's keys that a manager chooses. The others are assumptions."""
    variants: Mapping[str, VariantRecord] = record.variants
    steps = {s: v.actions[s].circumstances for v in variants.values() for s in managed_steps(v)}
    keys = {key: split_key(key) for variant in variants.values() for key in variant.cell}
    return {
        key for key, (_, step, name) in keys.items() if step in steps and name not in steps[step]
    }


def _all_held(option: Option) -> np.ndarray:
    held = [chance.held for chance in option.chances.values()]
    return np.all([np.ones(len(option.futures), bool), *held], axis=0).astype(float)


SAFEST = Objective("chance", "", True, _all_held)


def _at_the_end(name: str) -> Callable[[Option], np.ndarray]:
    return lambda option: option.futures("end", name)
