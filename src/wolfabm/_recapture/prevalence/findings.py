"""What an analysis shows, and what a reader must know before quoting it."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..._core.wording import percent
from ..goodness import overdispersion
from ..histories import STATES
from ..reading.code_checks import doubts
from .abundance import point_estimate

if TYPE_CHECKING:
    from .analysis import Analysis

_FEW_RECAPTURED = 10
_MANY_UNCLASSED = 0.05
_SERIOUS_OVERDISPERSION = 3


def describe_data(analysis: "Analysis") -> str:
    histories = analysis.histories
    parental, hybrid = analysis._patterns.classed[analysis._patterns.of_row].T
    classes = {
        "parental": parental & ~hybrid,
        "hybrid": hybrid & ~parental,
        "seen in both states": parental & hybrid,
        "unclassed": ~parental & ~hybrid,
    }
    counts = [f"{abs(histories.counts)[m].sum()} {name}" for name, m in classes.items() if m.any()]
    return (
        f"{histories.animals} animals ({', '.join(counts)}), {histories.detections} detections on "
        f"{len(histories.occasions)} occasions, classed at {analysis.assignment} capture."
    )


def headline(analysis: "Analysis") -> str:
    patterns = analysis._patterns
    classed = patterns.counts @ patterns.classed
    if not classed.all():
        absent, animals = STATES[int(classed.argmin())], int(classed.max())
        return (
            f"None of the {animals:,} classed animals is a {absent}, so these data give survival "
            f"and abundance, but no estimate of prevalence. If {absent}s were looked for and are "
            f"as easy to find, they may still be up to {percent(1 - 0.05 ** (1 / animals))} of "
            "the population (95% limit)."
        )
    table = analysis.prevalence.dropna(subset="prevalence")
    if table.empty:
        return "This model gives no estimate of prevalence for these data."
    last = table.iloc[-1]
    latest = _with_interval(*last[["prevalence", "prevalence_lower", "prevalence_upper"]])
    text = (
        f"Hybrids made up an estimated {_with_interval(*analysis.mean_prevalence)} of the "
        f"population, as a mean over {len(table)} occasion{'s' * (len(table) > 1)}. On occasion "
        f"{last['label']}, the last, with {last['seen']:,} seen, the estimate is {latest}."
    )
    if not analysis.resamples:
        text += " These figures have no interval yet: add --bootstrap 1000 before quoting them."
    return text


def _with_interval(estimate: float, lower: float, upper: float) -> str:
    if np.isnan(lower):
        return percent(estimate)
    if lower == upper:
        return f"{percent(estimate)} (too few animals for an interval)"
    return f"{percent(estimate)} (95% interval {percent(lower)} to {percent(upper)})"


def cautions(analysis: "Analysis") -> list[str]:
    parts = (_of_the_data, _of_the_unclassed, _of_the_models, _of_the_fit, _of_the_intervals)
    return [*doubts(analysis.histories), *(text for part in parts for text in part(analysis))]


def failed_refits(analysis: "Analysis") -> str:
    """A warning if so many failed that a limit could lie among them."""
    return (analysis.failed_refits > 0.025 * analysis.resamples) * (
        f"{analysis.failed_refits} of {analysis.resamples} bootstrap refits failed, so the "
        "intervals may be too narrow. A simpler model may do better."
    )


def some(names: Sequence[str], most: int = 6) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def _of_the_data(analysis: "Analysis") -> Iterator[str]:
    patterns = analysis._patterns
    if not patterns.classed.any(axis=0).all():
        yield "Only one state was ever identified, so the data say little about prevalence."
    if (again := int(patterns.counts @ (patterns.first < patterns.last))) < _FEW_RECAPTURED:
        yield (
            f"Only {again} animal(s) were seen more than once. Detection and abundance rest on "
            "them, and may be further off than their intervals say."
        )
    if analysis.states == "viterbi" and len(analysis.unclassed):
        shared = point_estimate(analysis._averaged, "posterior")[0]
        own = analysis.mean_prevalence[0]
        if not np.isnan(own) and abs((other := float(np.nanmean(shared))) - own) >= 0.02:
            yield (
                "Each unclassed animal counts in its likelier state, which favours the commoner "
                "one. With --states posterior, which has no such bias, mean prevalence is "
                f"{percent(other)} instead of {percent(own)}."
            )


def _of_the_unclassed(analysis: "Analysis") -> Iterator[str]:
    patterns = analysis._patterns
    parentals, hybrids = patterns.counts @ patterns.classed
    animals = patterns.counts.sum()
    unclassed = animals - parentals - hybrids
    is_untestable = analysis.assignment == "first" and parentals and hybrids
    by_state = any("state" in e.likelihood.layout.varies["classing"] for e in analysis._averaged)
    if is_untestable and not by_state and unclassed >= _MANY_UNCLASSED * animals:
        yield (
            f"{unclassed:,.0f} of the {animals:,.0f} animals were never classed. The estimate and "
            "its interval assume that hybrids and parentals are equally easy to class, which "
            "cannot be tested if each animal is classed only once. Hybrids would be "
            f"{percent(hybrids / animals)} of the animals seen if none of the unclassed is one, "
            f"and {percent((hybrids + unclassed) / animals)} if all of them are."
        )


def _of_the_models(analysis: "Analysis") -> Iterator[str]:
    averaged = analysis.models[analysis.models["weight"] > 0]
    if names := dict.fromkeys(name for names in averaged["boundary"] for name in names):
        yield f"Estimated at a boundary (0 or 1), with no interval: {some(list(names))}."
    if names := dict.fromkeys(name for names in averaged["redundant"] for name in names):
        yield f"Redundant, so left empty: {some(list(names))}."
    likelihoods = [fit.likelihood for fit in analysis._averaged]
    alike = not any("state" in each.layout.varies["detection"] for each in likelihoods)
    if alike and analysis._patterns.classed.any(axis=0).all():
        yield (
            "The estimate takes hybrids and parentals as equally easy to find, and its interval "
            "does not allow for a difference. See what one would do with --detection state."
        )
    uneven = len(set(analysis.histories.intervals)) > 1
    if uneven and any(
        e.moving and "time" not in e.layout.varies["transition"] for e in likelihoods
    ):
        yield (
            "The chance of changing state is taken as the same over short and long intervals. "
            "--transition time lets it differ."
        )


def _of_the_fit(analysis: "Analysis") -> Iterator[str]:
    tests = analysis.goodness_of_fit
    found = overdispersion(tests)
    if np.isnan(found):
        yield "The data are too sparse for any test of fit, so the assumptions are untested."
    if failed := list(tests["test"][tests["p_value"] < 0.05]):
        text = (
            f"Goodness of fit is rejected at the 5% level ({', '.join(failed)}). Animals may "
            "differ in survival or detection; unless the model covers that, abundance may be "
            "biased."
        )
        if analysis.c_hat == 1 and found > 1:
            text += f" --c-hat auto widens the intervals (c-hat {found:.2f}), but removes no bias."
        yield text
    if analysis.c_hat > _SERIOUS_OVERDISPERSION:
        yield f"A c-hat of {analysis.c_hat:.2f} points to a wrong model more than to extra noise."


def _of_the_intervals(analysis: "Analysis") -> Iterator[str]:
    if text := failed_refits(analysis):
        yield text
    table = analysis.prevalence
    empty = table["label"][table["prevalence_lower"] == table["prevalence_upper"]]
    if len(empty) and analysis._patterns.classed.any(axis=0).all():
        yield (
            f"All animals seen on occasion {some(list(empty))} count in one state, so resampling "
            "gives an interval of no width there. It does not show that the other state was absent."
        )
