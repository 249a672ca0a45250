"""What the reader of an answer should take care of."""

from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from ..._core.wording import capital, listed, percent
from ..ranking import UNCLEAR, Option
from .falls import collapse_text, far_fewer_text
from .words import setting_text

if TYPE_CHECKING:
    from .answer import Answer

_NOTABLE_SHORTFALL = 0.1  # of the target
_NOTABLE_RISK = 0.05  # of the futures
_FEW_REPLICATES = 20


def cautions(answer: "Answer") -> list[str]:
    """The most pressing first, as a brief has room for few."""
    rest = [_doubts(answer), _far_fewer(answer)]
    if any(option.dwarfed_by for option in answer.subject.options):
        rest.reverse()
    return [capital(text) for text in chain(_own_fall(answer), _ruled_out(answer), *rest)]


def _own_fall(answer: "Answer") -> Iterator[str]:
    """Of the option that the answer is about, where that rules nothing out."""
    best = answer.subject
    option = best.worst_fall
    if not best.collapses and (option.falls or option.fates.collapsed.mean() >= _NOTABLE_RISK):
        worst = ", at worst" * (len(best.options) > 1)
        check = " Check that the aims are meant to allow that." * bool(answer.decision.aims)
        yield (
            f"With {answer.quoted(best)} the population {collapse_text(option.fates)}{worst}: it "
            f"dies out or halves.{check}"
        )


def _ruled_out(answer: "Answer") -> Iterator[str]:
    lost = [each for each in answer.ranked if each.collapses]
    if lost and not answer.subject.collapses:
        worst = max(lost, key=lambda each: each.worst_fall.fates.collapsed.mean())
        named = listed([answer.quoted(each) for each in lost], 3)
        verb, which = ("are", answer.quoted(worst)) if len(lost) > 1 else ("is", "it")
        if not all(option.collapses for each in lost for option in each.options):
            named = f"as an option must be safe under all the assumptions, {named}"
        yield (
            f"{named} {verb} ruled out. With {which} the population "
            f"{collapse_text(worst.worst_fall.fates)}: {answer.fall(worst)}."
        )


def _far_fewer(answer: "Answer") -> Iterator[str]:
    """Of the best placed option that leaves far fewer, with the names of any others."""
    names = {option: answer.quoted(each) for each in answer.ranked for option in each.options}
    kept = [option for each in answer.ranked if not each.collapses for option in each.options]
    if few := [(o, o.dwarfed_by) for o in kept if o.dwarfed_by and o.dwarfed_by in names]:
        option, other = few[0]
        under = f" and {setting_text(option.setting)}" * (len(answer.decision.settings) > 1)
        rest = [name for name in dict.fromkeys(names[o] for o, _ in few) if name != names[option]]
        also = f" There are also far fewer with {listed(rest, 3)}." if rest else ""
        course = far_fewer_text(option.fates, other.fates, names[other])
        yield f"With {names[option]}{under} the population {course}.{also}"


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
    yield from (premise.text for premise in answer.premises("caution"))
    if (count := min(len(option.futures) for option in options)) < _FEW_REPLICATES:
        futures = "1 future was" if count == 1 else f"{count} futures were"
        yield f"Only {futures} simulated: too few to decide on, if chance plays any part."


def _unfilled(answer: "Answer", option: Option) -> float:
    short = np.nansum(option.futures("total", "shortfall"))
    return float(short and short / (short + answer.decision.handled(option).sum()))
