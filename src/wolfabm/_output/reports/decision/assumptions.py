"""The main assumptions of a run, and what its intervals leave out."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...._core.wording import listed
from ...record import Variant
from ...results.decision import actions
from .answer import Answer
from .words import clipped, exact_percent, percent, plain, rounded, when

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
    if (room := values.get("habitat.max_packs")) is not None:
        text += f", with room for {room:,} packs"
    if "immigration" not in option.variant.steps:
        return f"{text}. No wolves arrive from elsewhere."
    if not (counts := values.get("immigration.counts")):
        return f"{text}."
    low, high = min(counts), max(counts)
    kind = {(1, 1): " pure", (): ""}.get(tuple(values.get("immigration.ancestry", ())), " part-dog")
    kind = kind if has_hybrids(answer) else ""
    number = f"{low} to {high}" if low < high else str(low or "no")
    return f"{text}. Each year {number}{kind} wolves arrive from elsewhere."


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
