"""The question, and its answer in two or three sentences. Nothing else judges strategies."""

import math

import numpy as np

from ..._core.outputs import Premise
from ..._core.wording import capital, listed
from ..._run.record import VariantRecord
from ..ranking import MET, MISSED, UNCLEAR, Decision, Option, Strategy
from .actions import action_text, worded_steps
from .cautions import cautions
from .falls import collapse_text, collapse_verb
from .robustness import robustness
from .words import (
    Words,
    chance_text,
    clipped,
    exact_percent,
    of_futures,
    plain,
    rounded,
    setting_text,
    span,
    when,
)


class Answer:
    """A search overrides the parts that it words otherwise."""

    def __init__(self, decision: Decision) -> None:
        self.decision, self.words = decision, Words(decision.record)
        self.ranked = decision.ranked
        self.leaders = decision.leaders(self.ranked) if decision.objective else []
        self.variant = decision.reference.variant
        self.is_single = len(self.ranked) == 1

    @property
    def subject(self) -> Strategy:
        """The strategy that the answer is about."""
        return self.ranked[0]

    @property
    def tone(self) -> str:
        """ "good", "doubtful", "bad", or "" where nothing is judged."""
        if self.subject.collapses or self.subject.standing == MISSED:
            return "bad"
        if not self.decision.aims:
            return ""
        return "good" if self.subject.standing == MET else "doubtful"

    def name(self, strategy: Strategy) -> str:
        if self.is_single and strategy.name in ("", "base"):
            return "the plan" if self.action(strategy) else "the scenario"
        return clipped(plain(strategy.name), 70)

    def marked(self, strategy: Strategy) -> str:
        """For a table or a chart, where no sentence stands beside it."""
        verdict = f" ({self.verdict(strategy.worst_fall)})" if strategy.collapses else ""
        return capital(self.name(strategy)) + verdict

    def verdict(self, option: Option) -> str:
        """What stands against it, if anything."""
        if option.collapses:
            return collapse_verb([option.fates])
        return ("", "too close to call on an aim", "misses an aim")[option.standing]

    def quoted(self, strategy: Strategy) -> str:
        is_unnamed = self.is_single and strategy.name in ("", "base")
        return self.name(strategy) if is_unnamed else f"“{capital(self.name(strategy))}”"

    def action(self, strategy: Strategy) -> str:
        return action_text(self.decision.record, *self._beside_reference(strategy))

    def is_order(self, strategy: Strategy) -> bool:
        """Whether its action starts in a step's own words, and so can follow "to"."""
        variant, base = self._beside_reference(strategy)
        return any(variant.actions[step].is_order for step in worded_steps(variant, base)[:1])

    def _beside_reference(self, strategy: Strategy) -> tuple[VariantRecord, VariantRecord]:
        option = strategy.options[0]
        others = self.decision.strategies(self.decision.settings[option.setting])
        base = next(filter(self.decision.is_reference, others), strategy).options[0]
        return option.variant, base.variant

    def premises(self, role: str) -> list[Premise]:
        """Those of the strategy that the answer is about, which hold under all its settings."""
        first, *others = (option.variant.premises for option in self.subject.options)
        return [
            premise
            for premise in first
            if premise.role == role
            and all(premise in other for other in others)
            and (premise.only_with is None or self._occurs(premise.only_with))
            and (premise.only_without is None or not self._occurs(premise.only_without))
        ]

    def _occurs(self, column: str) -> bool:
        options = self.subject.options
        return any(np.nansum(o.futures(f, column)) > 0 for o in options for f in ("start", "total"))

    def question(self) -> str:
        objective, count = self.decision.objective, len(self.ranked)
        if self.decision.aims:
            aims = "these aims" if len(self.decision.aims) > 1 else "this aim"
            if self.is_single:
                return f"Does {self.quoted(self.subject)} meet {aims}?"
            assert objective is not None
            how = {"cost": "at the lowest cost", "handled": "with the fewest animals handled"}
            return (
                f"Which of {count} options meets {aims} {how.get(objective.kind, 'most surely')}?"
            )
        under = "" if self.is_single else f" under each of {count} options"
        return f"What happens by {when(self.variant)}{under}?"

    def aims(self) -> list[str]:
        return [
            f"{capital(clipped(plain(name), 40))}: {self.words.aim(aim, self.variant)}, "
            f"with a chance of {exact_percent(aim.chance)} or more."
            for name, aim in self.decision.aims.items()
        ]

    def sentences(self) -> list[str]:
        first = self._judged() if self.decision.aims else self._unjudged()
        last = robustness(self) or self._against_reference()
        return [capital(text) for text in (*first, last) if text][:3]

    def cautions(self) -> list[str]:
        return cautions(self)

    def basis(self) -> str:
        """Starts the sentence on what the figures cover."""
        counts = sorted({len(option.futures) for each in self.ranked for option in each.options})
        count = f"{counts[0]:,}" + (f" to {counts[-1]:,}" if len(counts) > 1 else "")
        futures = "future" if counts == [1] else "futures"
        return f"The figures come from {count} simulated {futures}{' each' * (not self.is_single)},"

    def effort(self, strategy: Strategy) -> str:
        """Such as "about EUR 40,000 over 10 years"."""
        decision = self.decision
        if decision.cost_column:
            cost = strategy.highest(decision.cost).mean()
            return f"about {self.words.money(cost)}" if cost else "no cost"
        handled = strategy.highest(decision.handled).mean()
        return f"about {rounded(handled)} animals handled" if handled else "no animals handled"

    def success(self) -> str:
        """The first sentence, where a strategy meets every aim."""
        best, objective = self.subject, self.decision.objective
        assert objective is not None
        effort = f"{self.effort(best)} over {span(self.variant)}"
        effort = "" if objective.kind == "chance" else effort
        action = self.action(best)
        effort = (", for " if self.decision.cost_column else ", with ").join(
            filter(None, [action * (len(action) < 110), effort])
        )
        effort = effort and f": {effort}"
        if self.is_single:
            return f"{self.quoted(best)} meets {self.every_aim}{effort}."
        if len(self.leaders) > 1:
            named = [self.quoted(each) for each in self.leaders]
            what = {"cost": "is cheaper", "handled": "handles fewer animals", "chance": "is safer"}
            efforts = " against ".join(self.effort(each) for each in self.leaders[:2])
            efforts *= objective.kind != "chance"
            return (
                f"It is a tie: {listed(named, 3)} each meet {self.every_aim}, and the simulations "
                f"cannot tell which {what[objective.kind]}{efforts and f' ({efforts})'}."
            )
        ranks = {"cost": "cheapest", "handled": "least intrusive", "chance": "safest"}
        fit = [each for each in self.ranked if each.standing == MET and not each.collapses]
        rank = ranks[objective.kind] if len(fit) > 1 else "only"
        safely = " without a collapse" * any(s.collapses and s.standing == MET for s in self.ranked)
        return (
            f"{self.quoted(best)} is the {rank} option shown to meet {self.every_aim}{safely}"
            f"{effort}."
        )

    @property
    def every_aim(self) -> str:
        return "every aim" if len(self.decision.aims) > 1 else "the aim"

    def _judged(self) -> list[str]:
        best, option = self.subject, self.subject.weakest
        if best.collapses:
            return self._all_collapse()
        if best.standing == MET:
            whose = f"For {self.quoted(best)} the" if len(self.leaders) > 1 else "The"
            worst = ", at worst" * (len(best.options) > 1)
            return [
                self.success(),
                f"{whose} chance {self.words.chances(best.chances, option)}{worst}.",
            ]
        wanted = "no" if best.standing == MISSED else "unclear"
        open_aims = [chance for chance in best.chances.values() if chance.met == wanted]
        gaps = [
            f"the chance of {self.words.aim(chance.aim, option.variant)} is {chance_text(chance)}"
            f", where {exact_percent(chance.aim.chance)} is wanted"
            for chance in sorted(open_aims, key=lambda chance: chance.margin)[:2]
        ]
        gap, name = "; and ".join(gaps), self.quoted(best)
        safely = " without a collapse of the population" * any(
            other.collapses and other.standing < MISSED for other in self.ranked
        )
        always = " under all the assumptions" * (len(best.options) > 1)
        if best.standing == UNCLEAR:
            none = "" if self.is_single else f"No option is shown to meet {self.every_aim}"
            start = f"{none}{safely}{always}, and {name}" if none else name
            return [f"{start} is too close to call.", f"For it {gap}: more simulations may tell."]
        if self.is_single:
            return [f"{name} does not meet {self.every_aim}{always}.", f"{gap}."]
        return [f"Nothing meets the aims{safely}{always}.", f"The nearest miss is {name}: {gap}."]

    def _all_collapse(self) -> list[str]:
        start = f"The population {collapse_text(self.subject.worst_fall.fates)}"
        if not self.is_single:
            verb = collapse_verb(each.worst_fall.fates for each in self.ranked)
            start = f"No option can be advised: the population {verb} under each"
        if not all(option.collapses for each in self.ranked for option in each.options):
            start += ", with some of the assumptions"
        return [f"{start}.", f"With {self.quoted(self.subject)}, {self.fall(self.subject)}."]

    def _unjudged(self) -> list[str]:
        best, objective = self.subject, self.decision.objective
        if best.collapses:
            return self._all_collapse()
        if self.is_single:
            return [
                f"{self._course(best, best.weakest)}.",
                "No aims were given, so nothing is judged.",
            ]
        if objective is None or not self.leaders:
            return [
                "No aims were given, so no option is chosen.",
                f"With {self.quoted(best)}, {self._course(best, best.weakest)}.",
            ]
        value = objective.mean(max(best.options, key=objective.loss))
        runs = "on average" if len(best.weakest.futures) > 1 else "in a single run"
        outcome = f"{self.words.amount(objective.name, value)} {runs}"
        outcome += ", at worst" * (len(best.options) > 1)
        rest = " of those that keep the population" * any(s.collapses for s in self.ranked)
        second = f"{self.quoted(best)} does best{rest} ({outcome})."
        if len(self.leaders) > 1:
            named = listed([self.quoted(each) for each in self.leaders], 3)
            second = f"The simulations cannot tell {named} apart (the first has {outcome})."
        return [
            f"No aims were given, so the options are ranked by {self.words.noun(objective.name)} "
            f"in {when(self.variant)}, {'highest' if objective.maximise else 'lowest'} first.",
            second,
        ]

    def _course(self, strategy: Strategy, option: Option) -> str:
        record = self.decision.record
        column = self.decision.size or next(iter(record.headline or record.columns))
        start, end = (option.futures(figure, column) for figure in ("start", "end"))
        if np.isnan(start).all() or np.isnan(end).all():
            return f"{self.words.noun(column)} has no value at the start or the end"
        spread = self.words.spread(column, end)
        return (
            f"{self.words.noun(column)} goes from {self.words.amount(column, np.nanmean(start))} "
            f"to {self.words.amount(column, np.nanmean(end))} by {when(option.variant)}"
            + (f" on average (95% range {spread})" if spread else "")
            + (f", with {setting_text(option.setting)}" if len(strategy.options) > 1 else "")
        )

    def fall(self, strategy: Strategy) -> str:
        option = strategy.worst_fall
        extinct = option.fates.extinct > 0
        dies = f", and it dies out in {of_futures(extinct)}" if extinct.any() else ""
        return f"{self._course(strategy, option)}{dies}"

    def _against_reference(self) -> str:
        base = next(filter(self.decision.is_reference, self.ranked), None)
        if base is None or base is self.subject or base in self.leaders or base.collapses:
            return ""
        option, objective = base.weakest, self.decision.objective
        if self.decision.aims:
            if not base.chances:
                return ""
            name, chance = min(base.chances.items(), key=lambda item: item[1].margin)
            return (
                f"With {self.quoted(base)} the chance {self.words.chances({name: chance}, option)}."
            )
        if objective is None or math.isnan(value := objective.mean(option)):
            return ""
        return f"With {self.quoted(base)} it is {self.words.amount(objective.name, value)}."
