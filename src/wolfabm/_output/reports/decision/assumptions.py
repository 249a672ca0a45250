"""The main assumptions of a run, and what its intervals leave out."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...._core.step import SCHEDULE
from ...._core.wording import joined, listed, percent
from ...._scenario.plan import split_key
from ...record import Variant
from ...results.decision import actions
from .answer import Answer
from .words import clipped, exact_percent, plain, rounded, span, when

_MOST_COUNTS = 3
_MAP = (
    "How wolves move on the map is assumed. In past tests it barely beat, or lost to, plain "
    "distance from known packs."
)


def assumptions(answer: Answer) -> list[str]:
    decision, option = answer.decision, answer.subject.weakest
    variant = option.variant
    varied = dict.fromkeys(key for setting in decision.settings for key, _ in setting)
    # What the grid varies, or a draw or the year changes, has no one value to state.
    values = {
        k: v for k, v in variant.values.items() if k not in varied and not isinstance(v, dict)
    }
    found = [clipped(decision.record.about_model.rule, 170)]
    if decision.record.model == "wolf":
        found = [_start(answer, values), _hybrids(answer, values), _management(variant, values)]
        if any("habitat.sites" in each.values for each in decision.record.variants.values()):
            found.insert(1, _MAP)
    if varied:
        tried = {
            key: dict.fromkeys(dict(s).get(key, "") for s in decision.settings) for key in varied
        }
        texts = [f"{_key(key)} ({' or '.join(own)})" for key, own in tried.items()]
        found.append(clipped(f"Assumptions that were varied: {listed(texts, 3)}.", 200))
    return [text for text in (*found, _prices(answer)) if text]


def left_out(answer: Answer) -> str:
    decision = answer.decision
    variant = answer.subject.weakest.variant
    drawn = [
        _key(key)
        for key, value in variant.values.items()
        if isinstance(value, dict)
        and value.keys() & {"distribution", "table"}
        and "by" not in value
        and "fitted_parameters" not in str(value.get("table"))
    ]
    covered = ["chance events"]
    covered += ["the uncertainty of the fit to past counts"] * ("start.fitted" in variant.values)
    covered += [f"the stated uncertainty in {listed(drawn, 3)}"] * bool(drawn)
    missing = "a wrong model, errors in other values" if covered[1:] else "a wrong model or values"
    if decision.record.model == "wolf":
        missing += " (such as survival, or the room for packs)"
    return (
        f"{answer.basis()} and cover "
        f"{listed(covered)}. They leave out {missing}, and any change that the scenario does not "
        "foresee. The real uncertainty is larger: count again, and revise the plan."
    )


def _key(key: str) -> str:
    return plain(key.replace(".", " "))


def _start(answer: Answer, values: Mapping[str, Any]) -> str:
    option = answer.subject.weakest
    start = option.futures("start", "wolves")
    spread = answer.words.spread("wolves", start)
    number = f"about {rounded(start.mean())} wolves ({spread})" if spread else ""
    text = f"The start is {number or f'{start[0]:,.0f} wolves'} in {when(option.variant, 0)}"
    if "start.fitted" in option.variant.values:
        fitted = "That, their survival and the room for packs are fitted to past counts"
        return f"{text}. {fitted}, which are taken as unbiased."
    rooms = [key for key in option.variant.values if split_key(key)[1:] == ("habitat", "max_packs")]
    rooms = [key for key in rooms if split_key(key)[0]] or rooms
    if rooms and all(key in values for key in rooms):
        text += f", with room for {sum(values[key] for key in rooms):,} packs"
    return f"{text}. {_arrivals(answer, values)}".strip()


def _arrivals(answer: Answer, values: Mapping[str, Any]) -> str:
    """The rule if it is a plain one, and else what happened."""
    options, variant = answer.subject.options, answer.subject.weakest.variant
    steps = [name for name, rule in variant.steps.items() if rule == "immigration"]
    if any(split_key(key)[1] in steps for key, _ in options[0].setting):
        return ""
    arrived = np.mean([option.futures("total", "immigrants").mean() for option in options])
    if len(steps) == 1 and any(counts := values.get(f"{steps[0]}.counts", ())):
        own = {key for key in variant.shown_values() if split_key(key)[1] == steps[0]}
        if not any(split_key(key)[0] or split_key(key)[2] in (*SCHEDULE, "regions") for key in own):
            ancestry = tuple(values.get(f"{steps[0]}.ancestry", ()))
            kind = {(1, 1): "pure ", (): ""}.get(ancestry, "part-dog ")
            return _yearly_arrivals(counts, kind * has_hybrids(answer))
    if not arrived > 0:
        return "No wolves arrive from elsewhere."
    return f"On average, arrivals and releases add {rounded(arrived)} over {span(variant)}."


def _yearly_arrivals(counts: Sequence[int], kind: str) -> str:
    """Each entry is equally likely, so one that is repeated is the more likely."""
    times = dict(sorted(Counter(counts).items()))
    mean = rounded(sum(counts) / len(counts)) if len(times) > 1 else f"{counts[0]:,}"
    arrive = f"{mean} {kind}{'wolf arrives' if mean == '1' else 'wolves arrive'} from elsewhere"
    if len(times) == 1:
        return f"Each year {arrive}."
    if len(times) > _MOST_COUNTS:
        return f"On average {arrive} a year, and at most {max(times):,}."
    shares = [
        f"{count or 'none'} in {percent(often / len(counts))}{' of years' * (not place)}"
        for place, (count, often) in enumerate(times.items())
    ]
    return f"On average {arrive} a year: {joined(shares)}."


def has_hybrids(answer: Answer) -> bool:
    ends = (
        option.futures(figure, "prevalence")
        for option in answer.decision.options.values()
        for figure in ("start", "total")
    )
    return any(np.nansum(values) > 0 for values in ends)


def _hybrids(answer: Answer, values: Mapping[str, Any]) -> str:
    if not has_hybrids(answer):
        return ""
    option, parts = answer.subject.weakest, []
    if (bound := values.get("census.admixed_up_to")) is not None:
        at_first = percent(np.nan_to_num(option.futures("start", "prevalence")).mean())
        parts.append(f"A hybrid is {exact_percent(1 - bound)} dog or more ({at_first} at first).")
    threshold = values.get("dogs.threshold")
    if threshold == 0 or not any(r.startswith("dog_mating") for r in option.variant.steps.values()):
        parts.append("No wolf mates with a dog.")
    else:
        few = "few" if threshold is None else f"at most {threshold:,}"
        parts.append(f"Lone young females may mate with dogs while there are {few} wolves.")
    return " ".join(parts)


def _management(variant: Variant, values: Mapping[str, Any]) -> str:
    texts = []
    for step in actions(variant):
        own = {k.partition(".")[2]: v for k, v in values.items() if k.startswith(f"{step}.")}
        given = {k.partition(".")[2] for k in variant.values if k.startswith(f"{step}.")}
        if given & {"count_share", "count_threshold"} and {"count_error", "count_delay"} <= {*own}:
            years = f"{own['count_delay']} year{'s' * (own['count_delay'] > 1)}"
            texts.append(f"Counts are {years} old, and err by about {percent(own['count_error'])}.")
        elif own.get("min_population") or (own.get("fraction") and "regions" not in own):
            texts.append("Managers know the true number of animals.")
        screening = {"capture_probability", "max_screened", "detection_limit", "classify"}
        if own.get("max_ancestry", 1) < 1 and not given & screening:
            texts.append("Every hybrid can be found and recognised.")
        if (filled := own.get("quota_filled")) is not None:
            share = "in full" if filled == 1 else f"to {percent(filled)}"
            texts.append(f"Targets are filled {share}, where there are animals to take.")
    hidden = [s for s in variant.steps if variant.values.get(f"{s}.counts_as_effort") is False]
    for step in hidden:
        if fraction := values.get(f"{step}.fraction"):
            texts.append(f"A further {percent(fraction)} a year die of {plain(step)}.")
    return clipped(" ".join(dict.fromkeys(texts)), 260)


def _prices(answer: Answer) -> str:
    costs = answer.subject.weakest.variant.plan.costs
    if costs is None or not (costs.prices or costs.fixed):
        return ""
    money = answer.words.money
    texts = [f"{plain(name)} {money(p, exact=True)} each" for name, p in costs.prices.items()]
    texts += [f"{money(p, exact=True)} a year of {plain(name)}" for name, p in costs.fixed.items()]
    discount = f"discounted by {exact_percent(costs.discount)} a year"
    return (
        f"Prices are the author's: {clipped(listed(texts, 5), 190)}. Later costs are "
        f"{discount if costs.discount else 'not discounted'}."
    )
