"""A forecast's answers in plain sentences."""

import numpy as np
import pandas as pd

from .counts.hindcast import FIRST_ORIGIN
from .counts.series import Array
from .futures import chances_of_decline
from .pooled import MODELS, PACK, STATE_SPACE, Pooled

NAMES = {
    PACK: "pack model",
    STATE_SPACE: "state-space model",
    "trend": "trend line",
    "last_value": "last count",
}
# Scores nearer than this differ by little more than another seed would give.
_TIE = 0.01
_TELLING_RISE = 0.15
_MOST_PLANS_TOLD = 6


def chance(share: float) -> str:
    """No simulation shows that something is impossible or certain."""
    return "under 1%" if share < 0.01 else "over 99%" if share > 0.99 else f"{share:.0%}"


def wolves(number: float) -> str:
    """Rounded, so that it claims no more than is known."""
    return f"{round(number, -1) if number >= 200 else number:,.0f}"


def quota_in_words(quota: int | None) -> str:
    return "none" if quota is None else f"{quota:,}"


def interval(row: pd.Series) -> str:
    """A row's median, lower and upper."""
    return f"{wolves(row['median'])} ({wolves(row['lower'])} to {wolves(row['upper'])})"


def plan_in_words(plan: Array, first_year: int) -> str:
    """Such as "50 removed a year"."""
    if not plan.any():
        return "no removals"
    if len(set(plan.tolist())) == 1:
        return f"{plan[0]:,} removed" + " a year" * (len(plan) > 1)
    listed = [f"{n:,} in {year}" for year, n in enumerate(plan.tolist(), first_year) if n]
    return f"the table's removals ({', '.join(listed)}{', none in other years' * (0 in plan)})"


def advice(found: Pooled) -> str:
    """The largest quota within the risk."""
    question, quotas = found.question, found.quotas
    limit = f"{100 * question.risk:g}%"
    decline = f"fewer wolves in {found.last_year + question.years} than in {found.last_year}"
    each = [f"the {NAMES[model]} allows {quota_in_words(quotas[model])}" for model in MODELS]
    if found.advised is None:
        return (
            f"No quota is safe enough. Even with no removals, the chance of {decline} is "
            f"{_chances_at(found, 0)}; your limit is {limit}."
        )
    low, *_, high = map(quota_in_words, found.island_quotas)
    each[0] += f" (its four fits give {low} to {high})" * (low != high)
    reason = "Counts cannot tell which is right, so the smaller stands." * (
        quotas[PACK] != quotas[STATE_SPACE]
    )
    return (
        f"Advised quota: at most {found.advised:,} {'wolf' if found.advised == 1 else 'wolves'} a "
        f"year. That keeps the chance of {decline} within {limit}: {' and '.join(each)}. {reason}"
    ).strip()


def answers(found: Pooled) -> list[str]:
    """How many wolves there are, where each plan leads, and how the models did on the past."""
    now = found.population[found.population["year"] == found.last_year].set_index("model")
    numbers = _by_model([interval(now.loc[model]) for model in MODELS])
    told = [f"Wolves in {found.last_year}, with 90% intervals: {numbers}."]
    end, plans = found.last_year + found.question.years, found.question.plans(found.series)
    last = found.forecast[found.forecast["year"] == end]
    for at, plan in enumerate(plans[:_MOST_PLANS_TOLD]):
        rows = [last[last["model"] == model].iloc[at] for model in MODELS]
        told.append(
            f"With {plan_in_words(plan, found.last_year + 1)}, the chance of decline by {end} is "
            f"{_by_model([chance(row['chance_of_decline']) for row in rows])}. They expect "
            f"{' and '.join(map(interval, rows))} wolves then." + _on_the_way(found, at)
        )
    told += ["forecast.csv has the other quotas."] * (len(plans) > _MOST_PLANS_TOLD)
    latest = found.series.removed[found.series.last]
    if latest and not found.question.quotas and (plans[0] != latest).any():
        told.append(
            f"If the {latest:,} removals of the year to {found.last_year} went on every year, that "
            f"chance would be {_chances_at(found, latest)}."
        )
    if found.series.after(found.series.last, found.question.years)[0].any():
        told[-1] += (
            f" A quota stands in place of the table's removals after {found.last_year}, not on "
            "top of them."
        )
    return [*told, verdict(found)]


def _on_the_way(found: Pooled, plan: int) -> str:
    """A recovery by the horizon must not hide a likely decline before it."""
    chances = np.array([chances_of_decline(found.plans[model][plan]) for model in MODELS])
    worst = int(chances.max(axis=0).argmax())
    if chances[:, worst].max() < chances[:, -1].max() + _TELLING_RISE:
        return ""
    each = " and ".join(map(chance, chances[:, worst]))
    return f" In {found.last_year + 1 + worst} the chances are higher: {each}."


def verdict(found: Pooled) -> str:
    """Which model forecast the past best."""
    if found.scores.empty:
        why = (
            f"the test needs counts over at least {FIRST_ORIGIN + 2} years"
            if found.question.hindcast
            else "the hindcast was left out"
        )
        return f"The models were not tested on past counts: {why}. A simple baseline may do better."
    scores = found.scores.set_index("model")["crps"].sort_values(kind="stable")
    best, second = scores.index[:2]
    ranking = ", ".join(f"{NAMES[model]} {score:.3f}" for model, score in scores.items())
    margin = ", though by too little to tell" * bool(scores[second] - scores[best] < _TIE)
    moral = (
        "That is one series: on others a simple baseline does better."
        if best == PACK
        else "The pack model was not the best here."
    )
    return (
        f"Tested on past counts, the {NAMES[best]} did best{margin}. Errors (lower is better): "
        f"{ranking}. {moral}"
    )


def why_they_differ(found: Pooled) -> str:
    """The growth that each model has found."""
    each = [
        f"{middle:+.0%} ({low:+.0%} to {high:+.0%})"
        for middle, low, high in (np.asarray(found.growth[model]) - 1 for model in MODELS)
    ]
    return (
        f"With no removals, next year's growth would be {_by_model(each)}. The state-space model "
        "has one rate for all years, and takes removals before growth. The pack model's rate can "
        "drift and slows as territories fill. A quota rests on the low end of these ranges. "
        "Timing matters too: a breeder removed before births takes a litter with it (--timing)."
    )


def _chances_at(found: Pooled, quota: int) -> str:
    """Each model's chance of decline with this quota."""
    chances = found.risk[found.risk["quota"] == quota].set_index("model")["chance_of_decline"]
    return _by_model([chance(chances[model]) for model in MODELS])


def _by_model(values: list[str]) -> str:
    return " and ".join(f"{v} by the {NAMES[m]}" for m, v in zip(MODELS, values, strict=True))
