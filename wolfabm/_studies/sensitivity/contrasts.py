"""Changes one thing at a time, a parameter or the life cycle, and compares with no change."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import t

from ..._core.parameters import Parameter
from ..._errors import InputError
from ..._output.page.render import readable
from .factors import nothing_to_vary
from .noise import by_output, judged, listed
from .runs import Series, objection, reordered
from .study import CHANCE, Answer, Study

# Bauduin et al. (2020) call an output sensitive if its mean moves by more than this.
_SENSITIVE_PERCENT = 20
_NUMBERS = ["base_mean", "mean", "difference", "lower", "upper", "percent", "replicates"]

#: The table's columns that say what was changed, and the runs that do it.
Change = tuple[dict[str, Any], Series]


def one_at_a_time(study: Study) -> Answer:
    changes = [change for p in study.choice.parameters for change in _moves(study, p)]
    if not changes:
        raise nothing_to_vary(study.notes)
    return _compare(study, changes)


def structure(study: Study) -> Answer:
    steps = list(study.setup.steps)
    if not steps:
        raise InputError(
            f"The {study.setup.model.name} model has no steps to drop or swap. Use --method oat."
        )
    orders = {f"drop {name}": [other for other in steps if other != name] for name in steps}
    for at, (one, other) in enumerate(pairwise(steps)):
        orders[f"swap {one} and {other}"] = [*steps[:at], other, one, *steps[at + 2 :]]
    changes: list[Change] = []
    for label, order in orders.items():
        if problem := objection(reordered(study.setup, order), {}):
            study.notes.append(f"It is not possible to {label}: {problem}")
        else:
            changes.append(({"change": label}, Series(label, study.replicates, order=tuple(order))))
    return _compare(study, changes)


def _moves(study: Study, parameter: Parameter) -> Iterator[Change]:
    key = parameter.key
    draw, seed = study.setup._draws.get(key), study.setup.settings.seed
    # An uncertain parameter stays uncertain: each replicate's own draw is moved.
    now = [draw.value(seed, r) for r in range(study.replicates)] if draw else [parameter.value]
    if key in study.choice.ranges:
        ways = [[end] for end in study.choice.ranges[key]]
    elif parameter.value is None or not all(map(math.isfinite, now)):
        state = "not set" if parameter.value is None else "infinite"
        return study.choice.pass_over(key, f"is {state}", study.notes)
    else:
        ways = [[_moved(parameter, v, sign * study.percent) for v in now] for sign in (-1, 1)]
        if ways == [now, now]:
            return study.choice.pass_over(key, f"is {now[0]:g}, with no room to move", study.notes)

    for word, values in zip(("down", "up"), ways, strict=True):
        value = sorted(values)[len(values) // 2]
        label = f"{key} {word}" if len(values) > 1 else f"{key} = {value:g}"
        if values == now and key not in study.choice.ranges:
            study.notes.append(f"{key} is not moved {word}: it is at its limit of {value:g}.")
        elif problem := objection(study.setup, {key: value}):
            study.notes.append(f"{key} is not moved {word}: {problem}")
        else:
            series = Series(label, study.replicates, {key: np.resize(values, study.replicates)})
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


def _compare(study: Study, changes: Sequence[Change]) -> Answer:
    if study.is_random and study.replicates < 2:
        raise InputError(
            "One replicate cannot tell an effect from chance. Ask for more, as in --replicates 100."
        )
    changes = [*changes, ({"change": CHANCE}, Series(CHANCE, study.replicates, other_seed=True))]
    study.expect_runs((len(changes) + 1) * study.replicates)
    base, *changed = study.run([Series("unchanged", study.replicates), *(s for _, s in changes)])
    rows = [
        {"output": name, **what, **_contrast(base[:, column], runs[:, column], study.is_random)}
        for column, name in enumerate(study.outputs)
        for (what, _), runs in zip(changes, changed, strict=True)
    ]
    table = pd.DataFrame(rows, columns=["output", *changes[0][0], *_NUMBERS, "p"])
    table = judged(table, "difference")
    is_large = table["percent"].abs() > _SENSITIVE_PERCENT
    table.insert(table.shape[1] - 1, "sensitive", table["clear"] & is_large)
    findings = []
    for name, own in by_output(table):
        findings.append(f"{study.outputs[name]}: {_finding(own, study.is_random)}")
        if 0 < own["replicates"].max() > own["replicates"].min():
            fewer = own["change"][own["replicates"] < own["replicates"].max()].tolist()
            study.notes.append(
                f"{name} has no value in some runs of {listed(fewer)}. Only pairs of runs that "
                "both have one are compared; the column 'replicates' counts them."
            )
    return Answer(table, findings)


def _contrast(base: np.ndarray, changed: np.ndarray, is_random: bool) -> dict[str, float]:
    paired = ~np.isnan(base - changed)
    base, changed, count = base[paired], changed[paired], int(paired.sum())
    if count < (2 if is_random else 1):
        return {"replicates": count}
    differences = changed - base
    difference = differences.mean()
    error = differences.std(ddof=1) / math.sqrt(count) if np.ptp(differences) else 0
    if error:
        margin, p = error * t.ppf(0.975, count - 1), 2 * t.sf(abs(difference) / error, count - 1)
    else:
        # A few random runs can all differ alike by luck, which the sign test allows for.
        margin, p = 0, 1 if difference == 0 else 2 * 0.5**count if is_random else 0
    return {
        "base_mean": base.mean(),
        "mean": changed.mean(),
        "difference": difference,
        "lower": difference - margin,
        "upper": difference + margin,
        "percent": 100 * difference / abs(base.mean()) if base.mean() else math.nan,
        "replicates": count,
        "p": p,
    }


def _finding(rows: pd.DataFrame, is_random: bool) -> str:
    if rows["difference"].isna().all():
        return "too few runs have a value to compare."
    unchanged = readable(rows["base_mean"][rows["replicates"].idxmax()])
    if not rows[["lower", "upper"]].fillna(0).to_numpy().any():
        return f"the mean is {unchanged}, and no change moves it."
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
