"""What the reader of an answer should take care of."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ...._core.wording import listed
from ...results.decision import UNCLEAR, Option
from .words import capital, percent

if TYPE_CHECKING:
    from .answer import Answer

_NOTABLE_SHORTFALL = 0.1  # of the target
_FEW_REPLICATES = 20


def cautions(answer: "Answer") -> list[str]:
    return [capital(text) for text in (*_collapses(answer), *_doubts(answer))]


def _collapses(answer: "Answer") -> Iterator[str]:
    best = answer.subject
    lost = [each for each in answer.ranked if each.collapses]
    if lost and not best.collapses:
        worst = max(lost, key=lambda each: each.weakest.collapsed)
        named = listed([answer.quoted(each) for each in lost], 3)
        which = f"with {answer.quoted(worst)}, " * (len(lost) > 1)
        yield (
            f"The population collapses with {named}, which {'are' if which else 'is'} "
            f"therefore not ranked: {which}{answer.fall(worst)}."
        )
    if not best.collapses and (fallen := [o for o in best.options if o.falls]):
        option = max(fallen, key=lambda each: each.collapsed)
        yield (
            f"With {answer.quoted(best)} the population dies out, halves, or ends far below "
            f"the other options' in {percent(option.collapsed)} of futures. Check that the "
            "aims are meant to allow that."
        )


def _doubts(answer: "Answer") -> Iterator[str]:
    best, decision = answer.subject, answer.decision
    if decision.aims and answer.leaders:
        close = [
            answer.quoted(each)
            for each in answer.ranked
            if each.standing == UNCLEAR and not each.collapses
            if each.loss < best.loss
        ]
        if close:
            verb = "are" if len(close) > 1 else "is"
            yield f"{listed(close, 3)} would rank higher, but {verb} too close to call."
    if (short := max(map(partial(_unfilled, answer), best.options))) > _NOTABLE_SHORTFALL:
        yield (
            f"With {answer.quoted(best)}, {percent(short)} of the target goes unfilled. "
            "The figures count only the animals that are taken."
        )
    empty = max((np.isnan(c.slack).mean() for c in best.chances.values()), default=0)
    if empty:
        yield (
            f"In {percent(empty)} of futures an aim has no value to judge, as after "
            "extinction or in a year without a survey. Those count as misses."
        )
    options = decision.options.values()
    if len({(o.variant.years, repr(o.variant.plan.aims)) for o in options}) > 1:
        yield "The options differ in their aims or years. Each is judged by its own."
    if "start.fitted" in answer.variant.values:
        yield (
            "A model of packs can be more hopeful than a simple one of the same counts. "
            "Compare with the forecast's own quotas, and take the smaller."
        )
    if (count := min(len(option.futures) for option in options)) < _FEW_REPLICATES:
        futures = "1 future was" if count == 1 else f"{count} futures were"
        yield f"Only {futures} simulated: too few to decide on, if chance plays any part."


def _unfilled(answer: "Answer", option: Option) -> float:
    short = np.nansum(option.futures("total", "shortfall"))
    return float(short and short / (short + answer.decision.handled(option).sum()))
