"""Choosing among models by AICc, or by QAICc where the data are overdispersed."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from ..._errors import InputError, notice
from ..fit import Fit, fit_model
from ..histories import HYBRID, PARENTAL, UNCLASSED, Histories, row_error, spell
from ..likelihood import Likelihood
from ..model import Model, uses_groups
from ..patterns import Floats, Patterns, likely_assignment

SUPPORT = 2.0  # models within this much AICc of the best are averaged
_MAX_PARAMETERS = 1000


def default_candidates(
    histories: Histories, assignment: str | None, classing: str | None = None, **shared: Any
) -> list[Model]:
    """Survival × detection, each constant, by state (if both states occur) or by occasion.

    Classing is tried by state too, where repeated attempts on one animal can show a difference.
    """
    events = histories.events
    both_states = all((events == code).any() for code in (PARENTAL, HYBRID))
    forms = ["constant", "state", "time"] if both_states else ["constant", "time"]
    is_repeated = (assignment or histories.assignment or likely_assignment(events)[0]) == "every"
    can_differ = both_states and is_repeated and (events == UNCLASSED).any()
    classings = [classing] if classing else ["constant", "state"] if can_differ else ["constant"]
    return [
        Model(survival, detection, classing=form, **shared)
        for form, survival, detection in product(classings, forms, forms)
    ]


def fit_candidates(
    histories: Histories, patterns: Patterns, models: Sequence[Model], starts: int, c_hat: float
) -> list[Fit]:
    """The fits, best first. Those that cannot be averaged come last."""
    _check_enough_data(histories, patterns)
    fits = [fit_model(_prepare(histories, patterns, model), starts, c_hat) for model in models]
    fits.sort(key=lambda fit: (not fit.converged, bool(fault(fit)), fit.qaicc))
    _check_best(histories, fits)
    return fits


def fault(fit: Fit) -> str:
    """Why a fit is kept out of the average, or nothing."""
    if not fit.converged:
        return "did not converge"
    if np.isinf(fit.aicc):
        return "too few detections"
    return "redundant" if fit.redundant.any() else ""


def supported(fits: Sequence[Fit]) -> list[Fit]:
    """The fits to average. One with a fault is used only when there is nothing else."""
    close = [fit for fit in fits if not fault(fit) and fit.qaicc <= fits[0].qaicc + SUPPORT]
    return close or [fits[0]]


def akaike_weights(aicc: Floats) -> Floats:
    """Weights along the first axis, shared among the models close to the best."""
    if len(aicc) == 1:
        return np.ones_like(aicc)
    with np.errstate(invalid="ignore"):
        delta = aicc - aicc.min(axis=0)
        support = np.where(delta <= SUPPORT, np.exp(-delta / 2), 0)
        return np.asarray(support / support.sum(axis=0))


def weighted_mean(values: Floats, weights: Floats) -> Floats:
    """Over the first axis, among the models that have a value."""
    weights = np.where(np.isnan(values), 0, weights)
    with np.errstate(invalid="ignore"):
        return np.asarray((np.nan_to_num(values) * weights).sum(axis=0) / weights.sum(axis=0))


def model_table(fits: Sequence[Fit]) -> pd.DataFrame:
    averaged = supported(fits)
    weights = dict(
        zip(averaged, akaike_weights(np.array([f.qaicc for f in averaged])), strict=True)
    )
    least_aicc = min((fit.aicc for fit in fits if not fault(fit)), default=np.nan)
    rows = []
    for fit in fits:
        layout = fit.likelihood.layout
        scored = fit.converged and np.isfinite(fit.aicc)
        rows.append(
            {
                "model": str(fit.likelihood.model),
                "parameters": fit.parameters if fit.converged else len(fit.likelihood.free),
                "deviance": fit.deviance if fit.converged else np.nan,
                "aicc": fit.aicc if scored else np.nan,
                "delta_aicc": np.nan if fault(fit) else fit.aicc - least_aicc,
                "weight": weights.get(fit, 0.0),
                "converged": fit.converged,
                "boundary": layout.name_slots(fit.boundary & fit.converged),
                "redundant": layout.name_slots(fit.redundant & fit.converged),
                "fault": fault(fit),
                "qaicc": fit.qaicc if scored else np.nan,
                "delta_qaicc": np.nan if fault(fit) else fit.qaicc - fits[0].qaicc,
            }
        )
    return pd.DataFrame(rows)


def _prepare(histories: Histories, patterns: Patterns, model: Model) -> Likelihood:
    if uses_groups(model) and not histories.groups:
        raise InputError(
            f"{histories.source} has no groups, which {model} needs. Add a column named pack or "
            "group, or name another with --column group=NAME."
        )
    likelihood = Likelihood(model, patterns)
    if len(likelihood.free) > _MAX_PARAMETERS:
        raise InputError(
            f"{histories.source}: {model} has {len(likelihood.free)} parameters, past the limit of "
            f"{_MAX_PARAMETERS}. Pool groups or occasions, or fit a simpler model."
        )
    impossible = likelihood.chances(np.full((len(likelihood.free), 1), 0.5))[:, 0] == 0
    if impossible.any():
        row = int(impossible[patterns.of_row].argmax())
        raise row_error(
            histories,
            row,
            f"history {spell(histories.events[row])} is impossible with the values fixed in "
            f"{model}. Free a parameter, or correct the history.",
        )
    return likelihood


def _check_enough_data(histories: Histories, patterns: Patterns) -> None:
    start = f"{histories.source}: too little data to fit"
    if patterns.occasions - len(patterns.not_searched) < 2:
        raise InputError(f"{start}: there is one occasion. Give at least three.")
    if (patterns.first == patterns.last).all():
        raise InputError(
            f"{start}: no animal was seen on two occasions, so detection cannot be estimated. "
            "Add occasions or samples."
        )
    if not patterns.classed.any():
        raise InputError(f"{start}: no animal is classed. Code parentals 1 and hybrids 2.")


def _check_best(histories: Histories, fits: Sequence[Fit]) -> None:
    best = fits[0]
    model, layout = best.likelihood.model, best.likelihood.layout
    start = f"{histories.source}: too little data to fit {model}"
    if not best.converged:
        raise InputError(
            f"{histories.source}: {model} did not converge, so there is no result. "
            "Fit a simpler model, or try more --starts."
        )
    if np.isinf(best.aicc):
        raise InputError(
            f"{start}: {histories.detections} detections for {best.parameters} parameters. "
            "Add data, or fit a simpler model."
        )
    if not best.redundant.any():
        return
    names = ", ".join(layout.name_slots(best.redundant))
    detection = layout.slots["detection"]
    hopeless = best.redundant[detection][best.likelihood.used[detection]].all()
    if hopeless:
        raise InputError(
            f"{start}: the data cannot tell apart {names}. It takes at least three occasions, with "
            "recaptures spread over them. Add data, or fix a parameter, as in --survival 1."
        )
    notice(
        f"{model} has redundant parameters: the data cannot tell apart {names}. "
        "They, and the figures that rest on them, are left empty."
    )
