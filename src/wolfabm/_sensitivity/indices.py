"""Morris screening and Sobol indices through SALib, with chance as one more parameter."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from SALib.analyze import morris as morris_analysis
from SALib.analyze import sobol as sobol_analysis
from SALib.sample import morris as morris_sample
from SALib.sample import sobol as sobol_sample

from .._report.render import readable
from .factors import Factor, values_at
from .noise import by_output, judged, listed, p_against_chance
from .plan import CHANCE, FEWEST_SAMPLES, Answer, SensitivityPlan
from .runs import Series

_LEVELS = 4
_RESAMPLES = 200


@dataclass(frozen=True)
class _Design:
    """Samples of points in the unit cube. Its last axis is chance, which is 0 or 1."""

    #: By sample, point and axis.
    points: np.ndarray
    labels: list[str]
    #: By axis and sample, the points that its estimate needs. The first two differ in it alone.
    needs: np.ndarray
    #: From the outputs at those points and the way the axis moved, to the values of `columns`.
    estimate: Callable[[np.ndarray, np.ndarray, int], tuple[float, ...]]
    columns: tuple[str, ...]
    #: By axis and sample, what the difference between those two is multiplied by.
    scales: np.ndarray | None = None


def morris(plan: SensitivityPlan) -> Answer:
    factors = plan.choice.factors(plan.notes)
    count = len(factors)
    plan.expect_runs((count + 2) * plan.samples * plan.replicates)
    paths = morris_sample.sample(
        _problem(count), plan.samples, num_levels=_LEVELS, seed=_seed(plan)
    ).reshape(plan.samples, count + 1, count)
    # Each path ends with one more step, which changes the random numbers alone.
    points = np.pad(np.concatenate([paths, paths[:, -1:]], axis=1), [(0, 0), (0, 0), (0, 1)])
    points[:, -1, -1] = 1
    before = np.abs(np.diff(points, axis=1)).argmax(axis=1).T
    design = _Design(
        points,
        [*(f"point {step}" for step in range(count + 1)), CHANCE],
        np.stack([before, before + 1], axis=-1),
        _morris_effects,
        ("mu_star", "lower", "upper", "mu", "sigma"),
        np.stack(
            [*(_scale(f, paths[..., at]) for at, f in enumerate(factors)), np.ones(len(paths))]
        ),
    )
    return _answer(plan, factors, design)


def _scale(factor: Factor, shares: np.ndarray) -> np.ndarray:
    """Each path's step as planned over the step as taken, which differs for whole numbers."""
    taken = np.ptp(factor.at(shares), axis=1) / (factor.high - factor.low)
    return np.ptp(shares, axis=1) / taken if factor.is_whole else np.ones(len(shares))


def sobol(plan: SensitivityPlan) -> Answer:
    factors = plan.choice.factors(plan.notes)
    count = len(factors) + 1
    plan.expect_runs((count + 2) * plan.samples * plan.replicates)
    points = sobol_sample.sample(
        _problem(count), plan.samples, calc_second_order=False, seed=_seed(plan)
    ).reshape(plan.samples, count + 2, count)
    # B has random numbers of its own, and the series for chance is A with those of B.
    points[:, :, -1] = np.arange(count + 2) >= count
    design = _Design(
        points,
        ["A", *(f"A with {factor.key} of B" for factor in factors), CHANCE, "B"],
        np.array([[(0, axis + 1, count + 1)] * plan.samples for axis in range(count)]),
        _sobol_indices,
        ("total", "lower", "upper", "first_order", "first_lower", "first_upper"),
    )
    return _answer(plan, factors, design)


def _problem(count: int) -> dict[str, Any]:
    return {"num_vars": count, "names": list(map(str, range(count))), "bounds": [[0, 1]] * count}


def _seed(plan: SensitivityPlan) -> int:
    # SALib takes a seed of 0 for none.
    return int(plan.generator("salib").integers(1, 2**32))


def _morris_effects(values: np.ndarray, ways: np.ndarray, seed: int) -> tuple[float, ...]:
    moves = np.column_stack([np.zeros(len(ways)), ways]).reshape(-1, 1)
    found = morris_analysis.analyze(
        _problem(1), moves, values.ravel(), _RESAMPLES, num_levels=_LEVELS, seed=seed
    )
    size, margin = found["mu_star"][0], found["mu_star_conf"][0]
    return size, max(size - margin, 0), size + margin, found["mu"][0], found["sigma"][0]


def _sobol_indices(values: np.ndarray, ways: np.ndarray, seed: int) -> tuple[float, ...]:
    with warnings.catch_warnings(action="ignore"), np.errstate(invalid="ignore"):
        found = sobol_analysis.analyze(_problem(1), values.ravel(), False, _RESAMPLES, seed=seed)
    total, wide, first, margin = (found[key][0] for key in ("ST", "ST_conf", "S1", "S1_conf"))
    return total, max(total - wide, 0), total + wide, first, first - margin, first + margin


def _answer(plan: SensitivityPlan, factors: Sequence[Factor], design: _Design) -> Answer:
    times = plan.replicates
    series = [
        Series(label, len(at) * times, values_at(factors, at, times), other_seed=bool(at[0, -1]))
        for label, at in zip(design.labels, design.points.swapaxes(0, 1), strict=True)
    ]
    means = plan.run(series).reshape(len(series), plan.samples, times, -1).mean(axis=2).T
    keys = [*(factor.key for factor in factors), CHANCE]
    rows = [
        {"output": name, "parameter": key, **row}
        for name, values in zip(plan.outputs, means, strict=True)
        for key, row in zip(keys, _estimates(design, values, _seed(plan)), strict=True)
    ]
    table = pd.DataFrame(rows, columns=["output", "parameter", *design.columns, "samples", "p"])
    table = judged(table, design.columns[0])
    if short := table["output"][table["samples"] < plan.samples].unique().tolist():
        plan.notes.append(
            f"Some runs have no value for {listed(short)}, so as few as {table['samples'].min():,} "
            f"of the {plan.samples:,} samples count. That can bias the results; narrower ranges "
            "may avoid it."
        )
    findings = [
        f"{plan.outputs[name]}: {_finding(own, design.columns[0])}"
        for name, own in by_output(table)
        if not plan.is_absent(name)
    ]
    return Answer(table, findings, factors)


def _estimates(design: _Design, values: np.ndarray, seed: int) -> list[dict[str, float]]:
    """Each axis by itself, so that a run with no value costs only the estimates that need it."""
    chance = np.diff(np.take_along_axis(values, design.needs[-1, :, :2], 1))[:, 0]
    rows = []
    for axis, needs in enumerate(design.needs):
        own = np.take_along_axis(values, needs, 1)
        ways = np.sign(np.diff(np.take_along_axis(design.points[..., axis], needs, 1)))[:, 0]
        known = ~np.isnan(own).any(axis=1)
        row = {"samples": known.sum()}
        if known.sum() >= FEWEST_SAMPLES:
            row["p"] = p_against_chance((own[:, 1] - own[:, 0]) * ways, chance)
            own = own if design.scales is None else own * design.scales[axis, :, None]
            row |= zip(design.columns, design.estimate(own[known], ways[known], seed), strict=True)
        rows.append(row)
    return rows


def _finding(rows: pd.DataFrame, size: str) -> str:
    if rows["samples"].max() < FEWEST_SAMPLES:
        return "too few runs have a value."
    if not rows[size].fillna(0).any():
        return "nothing that was varied moves it."
    chance = rows[size][rows["parameter"] == CHANCE].item()
    clear = rows[rows["clear"]]
    faint = clear[size] <= chance
    named = [
        f"{key} ({readable(value)})" for key, value in clear[~faint][["parameter", size]].values
    ]
    if named:
        measure = "total index" if size == "total" else "mean effect"
        text = f"by {measure}, it depends most on {listed(named)}."
    else:
        text = "no parameter stands out from sampling noise; raise --samples or --replicates."
    if chance > 0:
        text += f" Chance alone scores {readable(chance)}."
    if faint.any():
        text += f" Weaker than chance, but steady: {listed(clear['parameter'][faint].tolist())}."
    return text
