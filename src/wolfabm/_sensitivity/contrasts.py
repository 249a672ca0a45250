"""Changes one thing at a time, a parameter or the life cycle, and compares with no change."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import binomtest, sem, t

from .._core.cautions import order_cautions
from .._core.parameters import Parameter
from .._errors import InputError
from .._report.render import readable
from .._run.results.paired import PairedDifferences
from .factors import nothing_to_vary
from .noise import by_output, judged, listed
from .plan import CHANCE, Answer, SensitivityPlan
from .runs import Series, objection

# Bauduin et al. (2020) call an output sensitive if its mean moves by more than this.
_SENSITIVE_PERCENT = 20
_NUMBERS = ["base_mean", "mean", "difference", "lower", "upper", "percent", "replicates"]

#: The table's columns that say what was changed, and the runs that do it.
Change = tuple[dict[str, Any], Series]


def one_at_a_time(plan: SensitivityPlan) -> Answer:
    changes = [change for p in plan.choice.parameters for change in _moves(plan, p)]
    if not changes:
        raise nothing_to_vary(plan.notes)
    return _compare(plan, changes)


def structure(plan: SensitivityPlan) -> Answer:
    steps = list(plan.setup.steps)
    if not steps:
        raise InputError(
            f"The {plan.setup.model.name} model has no steps to drop or swap. Use --method oat."
        )
    orders = {f"drop {name}": [other for other in steps if other != name] for name in steps}
    for at, (one, other) in enumerate(pairwise(steps)):
        orders[f"swap {one} and {other}"] = [*steps[:at], other, one, *steps[at + 2 :]]
    changes: list[Change] = []
    known = order_cautions(plan.setup)
    for label, order in orders.items():
        if problem := objection(plan.setup.reordered(order), {}):
            plan.notes.append(f"It is not possible to {label}: {problem}")
        else:
            changes.append(({"change": label}, Series(label, plan.replicates, order=tuple(order))))
            broken = order_cautions(plan.setup.reordered(order))
            plan.notes += [f"With '{label}': {text}" for text in broken if text not in known]
    return _compare(plan, changes)


def _moves(plan: SensitivityPlan, parameter: Parameter) -> Iterator[Change]:
    key = parameter.key
    draw, seed = plan.setup.draws.get(key), plan.setup.settings.seed
    # An uncertain parameter stays uncertain: each replicate's own draw is moved.
    now = [draw.value(seed, r) for r in range(plan.replicates)] if draw else [parameter.value]
    if key in plan.choice.ranges:
        ways = [[end] for end in plan.choice.ranges[key]]
    elif parameter.value is None or not all(map(math.isfinite, now)):
        state = "not set" if parameter.value is None else "infinite"
        return plan.choice.pass_over(key, f"is {state}", plan.notes)
    else:
        ways = [[_moved(parameter, v, sign * plan.percent) for v in now] for sign in (-1, 1)]
        if ways == [now, now]:
            return plan.choice.pass_over(key, f"is {now[0]:g}, with no room to move", plan.notes)

    for word, values in zip(("down", "up"), ways, strict=True):
        value = sorted(values)[len(values) // 2]
        label = f"{key} {word}" if len(values) > 1 else f"{key} = {value:g}"
        if values == now and key not in plan.choice.ranges:
            plan.notes.append(f"{key} is not moved {word}: it is at its limit of {value:g}.")
        elif problem := objection(plan.setup, {key: value}):
            plan.notes.append(f"{key} is not moved {word}: {problem}")
        else:
            series = Series(label, plan.replicates, {key: np.resize(values, plan.replicates)})
            yield {"change": label, "parameter": key, "direction": word, "value": value}, series


def _moved(parameter: Parameter, value: float, percent: float) -> float:
    """A value of 0 has no per cent, so it moves by that much of its plausible range."""
    low, high = parameter.plausible or (0, 0)
    step = (abs(value) or high - low) * abs(percent) / 100
    if parameter.is_whole:
        step = max(1, round(step))
    moved = float(f"{value + math.copysign(step, percent):.12g}")
    lowest, highest = parameter.limits
    moved = moved if lowest is None else max(moved, lowest)
    moved = moved if highest is None else min(moved, highest)
    return int(moved) if parameter.is_whole else float(moved)


def _compare(plan: SensitivityPlan, changes: Sequence[Change]) -> Answer:
    if plan.is_random and plan.replicates < 2:
        raise InputError(
            "One replicate cannot tell an effect from chance. Ask for more, as in --replicates 100."
        )
    changes = [*changes, ({"change": CHANCE}, Series(CHANCE, plan.replicates, other_seed=True))]
    plan.expect_runs((len(changes) + 1) * plan.replicates)
    base, *changed = plan.run([Series("unchanged", plan.replicates), *(s for _, s in changes)])
    risks = {name for name, column in plan.setup.columns().items() if column.style == "risk"}
    rows = [
        {"output": name, **what}
        | _contrast(base[:, at], runs[:, at], plan.is_random, name in risks)
        for at, name in enumerate(plan.outputs)
        for (what, _), runs in zip(changes, changed, strict=True)
    ]
    table = pd.DataFrame(rows, columns=["output", *changes[0][0], *_NUMBERS, "p"])
    table = judged(table, "difference")
    is_large = table["percent"].abs() > _SENSITIVE_PERCENT
    table.insert(table.shape[1] - 1, "sensitive", table["clear"] & is_large)
    findings = []
    for name, own in by_output(table):
        if plan.is_absent(name):
            continue
        findings.append(f"{plan.outputs[name]}: {_finding(own, plan.is_random)}")
        if 0 < own["replicates"].max() > own["replicates"].min():
            fewer = own["change"][own["replicates"] < own["replicates"].max()].tolist()
            plan.notes.append(
                f"{name} has no value in some runs of {listed(fewer)}. Only pairs of runs that "
                "both have one are compared; the column 'replicates' counts them."
            )
    return Answer(table, findings)


def _contrast(
    base: np.ndarray, changed: np.ndarray, is_random: bool, is_risk: bool
) -> dict[str, float]:
    paired = PairedDifferences(changed[:, None], base[:, None], np.array([is_risk and is_random]))
    count, difference, unchanged = paired.pairs[0], paired.difference[0], paired.reference_mean[0]
    if count < (2 if is_random else 1):
        return {"replicates": count}
    gaps = (changed - base)[~np.isnan(changed - base)]
    if not (is_random and difference):
        p = float(difference == 0)
    elif is_risk or not np.ptp(gaps):
        # A few random runs can all differ alike by luck, which the sign test allows for.
        p = binomtest(int((gaps > 0).sum()), np.count_nonzero(gaps)).pvalue
    else:
        p = 2 * t.sf(abs(difference) / sem(gaps), count - 1)
    return {
        "base_mean": unchanged,
        "mean": paired.mean[0],
        "difference": difference,
        "lower": paired.lower[0] if is_random else difference,
        "upper": paired.upper[0] if is_random else difference,
        "percent": 100 * difference / abs(unchanged) if unchanged else math.nan,
        "replicates": count,
        "p": p,
    }


def _finding(rows: pd.DataFrame, is_random: bool) -> str:
    if rows["difference"].isna().all():
        return "too few runs have a value to compare."
    unchanged = readable(rows["base_mean"][rows["replicates"].idxmax()])
    if not rows["difference"].fillna(0).any():
        return f"the mean is {unchanged}, and no change moves it{' in these runs' * is_random}."
    clear = rows[rows["clear"]]
    if clear.empty:
        margin = ((rows["upper"] - rows["lower"]) / 2).median()
        return (
            f"the mean is {unchanged}. No change stands out from sampling noise (about "
            f"±{readable(margin)}); more replicates would show smaller effects."
        )
    effects = [f"{row.change} ({_size(row.percent, row.difference)})" for row in clear.itertuples()]
    large = clear["sensitive"].sum()
    how = "by more than sampling noise" if is_random else "most"
    return f"the mean is {unchanged}. It moves {how} with {listed(effects)}." + (
        f" The move is over {_SENSITIVE_PERCENT}% in {large} of these." if large else ""
    )


def _size(percent: float, difference: float) -> str:
    sign = "+" if difference > 0 else "-"
    return sign + (
        readable(abs(difference)) if math.isnan(percent) else f"{readable(abs(percent))}%"
    )
