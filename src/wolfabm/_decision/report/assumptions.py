"""The main assumptions of a run, and what its intervals leave out."""

from ..._core.wording import joined, listed
from .answer import Answer
from .words import clipped, exact_percent, plain, rounded, when


def assumptions(answer: Answer) -> list[str]:
    decision = answer.decision
    told = [premise.text for premise in answer.premises("assumption")]
    found = [
        clipped(" ".join([_start(answer), *(told or [decision.record.about_model.rule])]), 720)
    ]
    if varied := dict.fromkeys(key for setting in decision.settings for key, _ in setting):
        tried = {
            key: dict.fromkeys(dict(s).get(key, "") for s in decision.settings) for key in varied
        }
        texts = [f"{_key(key)} ({' or '.join(own)})" for key, own in tried.items()]
        found.append(clipped(f"Assumptions that were varied: {listed(texts, 3)}.", 200))
    return [text for text in (*found, _prices(answer)) if text]


def left_out(answer: Answer) -> str:
    told = answer.premises("covered")
    drawn = [
        _key(key)
        for key, value in answer.subject.weakest.variant.values.items()
        if isinstance(value, dict)
        and value.keys() & {"distribution", "table"}
        and "by" not in value
        and not any(key in premise.draws for premise in told)
    ]
    covered = ["chance events", *(premise.text for premise in told)]
    covered += [f"the stated uncertainty in {listed(drawn, 3)}"] * bool(drawn)
    missing = "a wrong model, errors in other values" if covered[1:] else "a wrong model or values"
    if examples := [premise.text for premise in answer.premises("left out")]:
        missing += f" (such as {joined(examples)})"
    return (
        f"{answer.basis()} and cover "
        f"{listed(covered)}. They leave out {missing}, and any change that the scenario does not "
        "foresee. The real uncertainty is larger: count again, and revise the plan."
    )


def _key(key: str) -> str:
    return plain(key.replace(".", " "))


def _start(answer: Answer) -> str:
    option, size = answer.subject.weakest, answer.decision.size
    if size is None:
        return ""
    start, what = option.futures("start", size), answer.words.label(size).lower()
    spread = answer.words.spread(size, start)
    number = f"about {rounded(start.mean())} {what} ({spread})" if spread else ""
    return f"The start is {number or f'{start[0]:,.0f} {what}'} in {when(option.variant, 0)}."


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
