"""Picks a finalist: best first, with more replicates only while a candidate may still win."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import bdtr

from ..._core.intervals import wilson
from ..ranking import MET, Objective, Option, Setting
from .space import Candidate, Space
from .trials import Trials

_AT_FIRST, _BEFORE_REFINING, _FOR_A_MISS = 4, 16, 32
_MOST_GROUPS, _MOST_RIVALS = 6, 4
#: A candidate is dropped if one that just passes would do as badly this seldom.
_SELDOM = 0.05


class _State(NamedTuple):
    runs: int
    loss: float
    miss: tuple[float, float, float]
    #: How often a candidate that just passes would do as badly, on its weakest aim.
    odds: float
    #: Whether its shares so far are at the pass mark.
    is_high: bool
    passes: bool
    #: Its first replicates, if an aim fails in any. Others share them if they act just alike.
    history: bytes


@cache
def pass_mark(wanted: float, replicates: int) -> float:
    """The least share of so many replicates that shows a chance."""
    shares = (held / replicates for held in range(replicates + 1))
    return next(share for share in shares if wilson(share, replicates)[0] >= wanted)


class Race:
    """Candidates must pass under all the `settings`, as they would with `replicates` of each."""

    def __init__(
        self,
        space: Space,
        trials: Trials,
        objective: Objective,
        can_win: Callable[[Candidate], bool],
        settings: Sequence[Setting],
        replicates: int,
    ) -> None:
        self._space, self._trials, self._objective = space, trials, objective
        self._can_win, self._settings, self._replicates = can_win, settings, replicates
        self._states: dict[Candidate, _State] = {}
        #: Into how many parts the ranges have been cut around each candidate.
        self._parts: dict[Candidate, int] = {}
        self._failures = 0
        first = space.coarse()
        self._enter(first)
        axes = max(len(space.axes(candidate.family)) for candidate in first)
        self._start = trials.spent
        # In replicates. With its confirmation, a small search aims at a fifth of trying all.
        share = min(3 + 2 * axes, max(space.size / 5 - 1.5, 1.5))
        self._budget = len(settings) * (share * replicates + _AT_FIRST * len(first))
        self.ran_out = False

    def finalist(self) -> Candidate | None:
        """The best that passes, or else the nearest miss."""
        while self._states and self._pressure < 1.5 and self._advance():
            self.ran_out |= self._pressure >= 1
        passed = [c for c in self._live() if self._states[c].passes]
        return next(iter(passed or self._nearest(self._states)), None)

    def is_hopeful(self, candidate: Candidate) -> bool:
        """Whether it is worth confirming, once another has failed."""
        return self._states[candidate].miss[0] == 0

    def reject(self, candidate: Candidate) -> None:
        """It failed on fresh seeds, so the next must pass by more."""
        del self._states[candidate]
        self._failures += 1
        self._budget = max(self._budget, self._trials.spent - self._start)
        self._budget += 2 * self._replicates * len(self._settings)
        self._states = {each: self._state(each) for each in self._states}

    @property
    def _pressure(self) -> float:
        return (self._trials.spent - self._start) / self._budget

    def _advance(self) -> bool:
        """Runs one round, unless nothing is left to learn."""
        live = self._live()
        # A good answer first; what is left of the work then goes to the doubtful.
        if high := [each for each in live if self._states[each].is_high]:
            is_finest = self._space.is_finest(high[0], self._parts[high[0]])
            live = live if self._states[high[0]].passes and is_finest else high
        is_settled = bool(live) and self._states[live[0]].passes
        if self._pressure < (1 if is_settled else 0.7) and self._refine(live):
            return True
        if not live:
            nearest = self._nearest(self._states)[:3]
            return self._double(nearest, min(_FOR_A_MISS, self._replicates))
        leader = self._states[live[0]]
        if self._pressure >= 1 and any(self._states[each].passes for each in live):
            return False
        if not leader.passes:
            return self._double(live[:1], self._replicates)
        most = min(leader.runs, self._replicates // 4)
        rivals = [c for c in live[1:] if self._states[c].runs < most and self._may_beat(c, live[0])]
        return self._double(rivals[:_MOST_RIVALS], most)

    def _refine(self, live: list[Candidate]) -> bool:
        """Looks more closely around the best of each combination of choices."""
        centres: dict[object, Candidate] = {}
        for candidate in (*live, *self._nearest(self._states)):
            centres.setdefault(self._space.group(candidate), candidate)
        best = list(centres.values())[: _MOST_GROUPS if self._pressure < 0.7 else 1]
        coarse = [c for c in best if not self._space.is_finest(c, self._parts[c])]
        enough = min(_BEFORE_REFINING, self._replicates)
        if self._double([c for c in coarse if c in live], enough):
            return True
        for centre in coarse:
            parts = self._parts[centre] = 2 * self._parts[centre]
            # At the finest spacing a newcomer must still look at its own neighbours.
            own = parts // 2 if self._space.is_finest(centre, parts) else parts
            self._enter(dict.fromkeys(self._space.neighbours(centre, parts), own))
        return bool(coarse)

    def _live(self) -> list[Candidate]:
        """Best first. As the budget runs down, only the more promising stay."""
        seldom = np.interp(self._pressure, [0.4, 1], [_SELDOM, 0.6])
        states = self._states
        live = [c for c, state in states.items() if state.passes or state.odds >= seldom]
        # Targets past what can be taken all do the same: once one has failed, so have the others.
        dropped = {states[c].history for c in states.keys() - set(live)} - {b""}
        live = [c for c in live if states[c].passes or states[c].history not in dropped]
        return sorted(live, key=lambda c: (states[c].loss, not states[c].passes, states[c].miss))

    def _nearest(self, candidates: Iterable[Candidate]) -> list[Candidate]:
        def key(candidate: Candidate) -> tuple[object, ...]:
            state = self._states[candidate]
            return self._collapses(candidate), state.miss, -state.runs

        return sorted(candidates, key=key)

    def _enter(self, newcomers: dict[Candidate, int]) -> None:
        new = {c: parts for c, parts in newcomers.items() if c not in self._parts}
        self._parts |= new
        fit = [c for c in new if self._can_win(c) and self._space.problem(c) is None]
        self._run(dict.fromkeys(fit, min(_AT_FIRST, self._replicates)))

    def _double(self, candidates: Iterable[Candidate], most: int) -> bool:
        counts = {c: self._states[c].runs for c in candidates if self._states[c].runs < most}
        half = (self._replicates + 1) // 2
        self._run({c: min(2 * n, most, half if n < half else most) for c, n in counts.items()})
        return bool(counts)

    def _run(self, counts: dict[Candidate, int]) -> None:
        wanted = {(c, setting): n for c, n in counts.items() for setting in self._settings}
        self._trials.extend(wanted)
        self._states |= {candidate: self._state(candidate) for candidate in counts}

    def _options(self, candidate: Candidate) -> list[Option]:
        return [self._trials.options[candidate, setting] for setting in self._settings]

    def _collapses(self, candidate: Candidate) -> bool:
        return any(option.collapses for option in self._options(candidate))

    def _state(self, candidate: Candidate) -> _State:
        options = self._options(candidate)
        count = min(len(option.futures) for option in options)
        odds, is_high, is_clear = 1.0, True, True
        for chance in (chance for option in options for chance in option.chances.values()):
            mark = 1 - (1 - pass_mark(chance.aim.chance, self._replicates)) * 0.7**self._failures
            odds = min(odds, bdtr(int(chance.held.sum()), len(chance.held), mark))
            is_high &= chance.share >= mark
            is_clear &= chance.interval[0] >= mark
        is_met = is_high and all(option.standing == MET for option in options)
        passes = is_met and (is_clear or 2 * count >= self._replicates)
        loss = max(map(self._objective.loss, options))
        if self._collapses(candidate) or (count >= self._replicates and not passes):
            odds, passes = 0, False
        return _State(
            count,
            loss,
            max(option.miss for option in options),
            odds,
            is_high,
            passes,
            _history(options),
        )

    def _may_beat(self, rival: Candidate, leader: Candidate) -> bool:
        """On the replicates that they share, it is not clearly worse."""
        objective = self._objective
        ours, theirs = (
            objective.values(max(self._options(c), key=objective.loss)) for c in (rival, leader)
        )
        count = min(len(ours), len(theirs))
        gaps = (ours[:count] - theirs[:count]) * (-1 if objective.maximise else 1)
        return bool(gaps.mean() < 2 * gaps.std(ddof=1) / np.sqrt(count))


def _history(options: Sequence[Option]) -> bytes:
    slack = [c.slack[:_BEFORE_REFINING] for option in options for c in option.chances.values()]
    if len(slack[0]) < _BEFORE_REFINING or all((each >= 0).all() for each in slack):
        return b""
    sizes = [option.futures.fates(_BEFORE_REFINING).end for option in options]
    return np.concatenate([*slack, *sizes]).tobytes()
