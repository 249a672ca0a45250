"""Regresses extinction on parameters drawn at random (McCarthy et al. 1995, as cited by
Santostasi et al. 2020)."""

import warnings
from typing import Any

import numpy as np
import pandas as pd
from statsmodels.discrete.discrete_model import Logit

from .._core.intervals import Z_95
from .factors import values_at
from .noise import by_output, judged, listed
from .plan import Answer, SensitivityPlan
from .runs import Series

_COLUMNS = ["output", "parameter", "kept", "coefficient", "standard_error", "z", "lower", "upper"]
# Wald's z all but fixes which term costs the least likelihood; the runners-up are a safeguard.
_TERMS_TRIED = 3
_CASES_A_TERM = 10


class _Separated(Exception):
    """Some combination of the terms foretells the outcome, so the likelihood has no maximum."""


def analyse(plan: SensitivityPlan) -> Answer:
    factors = plan.choice.factors(plan.notes)
    plan.expect_runs(plan.samples * plan.replicates)
    shares = plan.generator("logistic").random((plan.samples, len(factors)))
    values = values_at(factors, shares, plan.replicates)
    outputs = plan.run([Series("draws", plan.samples * plan.replicates, values)])[0]

    rows, findings = [], {}
    for name, outcome in zip(plan.outputs, outputs.T, strict=True):
        known = ~np.isnan(outcome)
        fitted, findings[name] = _regress(pd.DataFrame(values)[known], outcome[known])
        rows += [{"output": name, **row} for row in fitted]
        rarer = min(outcome[known].sum(), (1 - outcome[known]).sum())
        if fitted and rarer < _CASES_A_TERM * len(factors):
            plan.notes.append(
                f"For {name}, the rarer outcome came up in only {rarer:,.0f} runs, which is few "
                f"for {len(factors)} parameters. Raise --samples before you trust the ranks."
            )
    table = judged(pd.DataFrame(rows, columns=[*_COLUMNS, "p"]), "z")
    for name, fit in by_output(table):
        findings[name] += _leaders(fit[fit["clear"]])
    return Answer(table, [f"{plan.outputs[n]}: {text}" for n, text in findings.items()], factors)


def _regress(draws: pd.DataFrame, outcome: np.ndarray) -> tuple[list[dict[str, Any]], str]:
    """The table's rows for one outcome, and how often it came about."""
    cases, runs = int(outcome.sum()), len(outcome)
    if cases in (0, runs):
        return [], (
            f"this happened in {'all' if cases else 'none'} of the {runs:,} runs, so there is "
            "nothing to explain. Try other ranges, years or thresholds, or --method morris."
        )
    often = f"this happened in {cases:,} of {runs:,} runs ({cases / runs:.1%})."
    varied = draws.loc[:, draws.nunique() > 1]
    spread = varied.std()
    terms = ((varied - varied.mean()) / spread).to_numpy()
    try:
        full = _fit(terms, outcome, None)
        kept, fit = _eliminate(terms, outcome, full)
    except _Separated:
        return [], (
            f"{often} The parameters foretell it perfectly (separation), so coefficients and "
            "standard errors do not exist. Raise --samples, or use --method sobol."
        )
    rows = {key: {"parameter": key, "kept": False} for key in draws}
    for term, key in enumerate(varied.columns[kept], 1):
        slope, error = fit.params[term] / spread[key], fit.bse[term] / spread[key]
        rows[key] |= {"kept": True, "coefficient": slope, "standard_error": error}
        rows[key] |= {"lower": slope - Z_95 * error, "upper": slope + Z_95 * error}
        # Elimination keeps lucky terms and flatters them, so the full model is the judge.
        rows[key] |= {"z": slope / error, "p": full.pvalues[kept[term - 1] + 1]}
    # The dropped terms were tested too, and count when luck is allowed for.
    return [{"p": 1.0} | row for row in rows.values()], often


def _eliminate(terms: np.ndarray, outcome: np.ndarray, best: Any) -> tuple[list[int], Any]:
    """Drops terms one by one while that lowers the AIC. Gives the columns kept, and their fit."""
    kept = list(range(terms.shape[1]))
    while kept:
        weakest = np.argsort(np.abs(best.tvalues[1:]))[:_TERMS_TRIED]
        fits = {
            int(term): _fit(
                terms[:, np.delete(kept, term)], outcome, np.delete(best.params, term + 1)
            )
            for term in weakest
            if abs(best.tvalues[term + 1]) < 2 * Z_95
        }
        term = min(fits, key=lambda term: fits[term].aic, default=None)
        if term is None or fits[term].aic >= best.aic:
            break
        best = fits[term]
        del kept[term]
    return kept, best


def _fit(terms: np.ndarray, outcome: np.ndarray, start: np.ndarray | None) -> Any:
    design = np.column_stack([np.ones(len(outcome)), terms])
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        try:
            fit = Logit(outcome, design, check_rank=False).fit(start, disp=False, maxiter=50)
        except np.linalg.LinAlgError:
            raise _Separated from None
        is_perfect = np.array_equal(fit.fittedvalues > 0, outcome)
        if is_perfect or not fit.mle_retvals["converged"] or not np.isfinite(fit.bse).all():
            if start is None:
                raise _Separated
            # Newton's method can overshoot from the larger model's coefficients.
            return _fit(terms, outcome, None)
        # Worked out here, where far-out predictions may overflow in silence.
        fit.aic  # noqa: B018
    return fit


def _leaders(clear: pd.DataFrame) -> str:
    if clear.empty:
        return " No parameter's effect stands out from sampling noise."
    named = [
        f"{row.parameter} ({'raises' if row.z > 0 else 'lowers'} it)" for row in clear.itertuples()
    ]
    return f" The chance depends most on {listed(named)}."
