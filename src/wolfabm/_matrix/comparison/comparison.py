"""Fits the matrix to one part of a run, and projects it over another."""

from dataclasses import dataclass
from os import PathLike
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from ..._core.whole_numbers import taking_whole_floats
from ..._errors import InputError, notice
from ..._run.results.loading import load_run
from ..._run.results.results import Results
from ..._run.study import Study, StudyOptions
from ..._scenario.scenario import reference_variant
from . import rates
from .findings import findings
from .report import comparison_report
from .transitions import STAGES, Transitions, read_ledger

PAGE = "comparison.html"
#: By default the fit ends before this share of the territories is taken.
_ROOMY_BELOW = 0.75


@dataclass(frozen=True, repr=False)
class MatrixComparison:
    """What `compare` returns. The three tables are those that `out` stores.

    Attributes:
        name: The run's name.
        variant: The label of the variant that was compared.
        rates: A row for each stage and rate: as fitted, and as it was in the held-out later years.
        matrix: A row for each target stage: a column for each source stage, and the immigrants.
        trajectories: A row for each held-out year and stage: the simulation beside the projection.
        growth_rate: The matrix's λ, immigration aside.
        findings: The results in sentences.
    """

    name: str
    variant: str
    rates: pd.DataFrame
    matrix: pd.DataFrame
    trajectories: pd.DataFrame
    growth_rate: float
    findings: list[str]

    def __repr__(self) -> str:
        return "\n".join([f"<MatrixComparison of {self.name}, {self.variant}>", *self.findings])


class _Split(NamedTuple):
    fitted: slice
    tested: slice
    fit_years: int
    #: The census that the projection starts from.
    start: int


@taking_whole_floats
def compare(
    results: Results | str | PathLike[str],
    *,
    variant: str | None = None,
    hold_out: Literal["replicates", "years"] | None = None,
    fit_years: int | None = None,
    out: str | PathLike[str] | None = None,
    overwrite: bool = False,
) -> MatrixComparison:
    """Estimates vital rates from a run's event log, and projects their matrix beside the run.

    Args:
        results: A run of the wolf model that saved its events, or its folder.
        variant: The variant to compare; by default the run's reference.
        hold_out: Test on the second half of the "replicates" (the default, given two or more),
            or on the later "years".
        fit_years: How many years the rates come from. By default those before three quarters of
            the territories are taken, and at most half of the run.
        out: A folder for the tables and the page. Without it nothing is written.
        overwrite: Replaces an earlier comparison there.

    Returns:
        The rates, the matrix, both trajectories and the findings.
    """
    results = load_run(results)
    if (model := results.record.model) != "wolf":
        raise InputError(
            f"{results.folder or results.name} is a run of the {model} model, "
            "which has no event log. Name a run of the wolf model."
        )
    label = results.reference if variant is None else reference_variant(variant, results.variants)
    ledger = read_ledger(results, label)
    occupied = ledger.packs / _territories(results, label)
    split = _split(occupied, hold_out, fit_years)

    fitted = ledger.moves[split.fitted, 1 : split.fit_years + 1].sum(axis=1)
    later = ledger.moves[split.tested, split.fit_years + 1 :].sum(axis=(0, 1))
    matrix = rates.projection_matrix(fitted.sum(axis=0))
    inflow = rates.arrivals(fitted).mean(axis=0) / split.fit_years
    _note_unseen_stages(fitted, later)

    rate_table = _rate_table(fitted, later)
    trajectories = _trajectories(ledger, occupied, split, matrix, inflow)
    growth = float(rates.matrix_growth(fitted.sum(axis=0)))
    growth_se = float(rates.standard_error(rates.matrix_growth, fitted))
    comparison = MatrixComparison(
        results.name,
        label,
        rate_table,
        pd.DataFrame(
            {"to": STAGES, **dict(zip(STAGES, matrix.T, strict=True)), "immigrants": inflow}
        ),
        trajectories,
        growth,
        [_design(split, len(occupied)), *findings(growth, growth_se, rate_table, trajectories)],
    )
    if out is not None:
        study_options = StudyOptions(out=out, overwrite=overwrite)
        with Study(
            "matrix_comparison", results.name, study_options, page=PAGE, shares_folder=True
        ) as study:
            report = comparison_report(comparison, split.fit_years)
            study.finish(report, {"trajectories": trajectories}, findings=comparison.findings)
    return comparison


def _territories(results: Results, label: str) -> np.ndarray:
    key = "habitat.max_packs"
    if not isinstance(value := results.parameters(label)[key], dict):
        return np.array(value)
    draws = results.table("draws")
    return draws.loc[draws["variant"] == label, [key]].to_numpy()


def _split(occupied: np.ndarray, hold_out: str | None, fit_years: int | None) -> _Split:
    replicates, years = occupied.shape[0], occupied.shape[1] - 1
    hold_out = hold_out or ("replicates" if replicates > 1 else "years")
    if hold_out not in ("replicates", "years"):
        raise InputError(f"--hold-out is '{hold_out}'. Choose replicates or years.")
    by_replicate = hold_out == "replicates"
    if by_replicate and replicates < 2:
        raise InputError(
            "The run has one replicate, so none can be held out. Pass --hold-out years."
        )
    most = years if by_replicate else years - 1
    if most < 1:
        raise InputError(f"The run ends in year {years}, too soon to fit and test. Run more years.")
    half = (replicates + 1) // 2
    fitted, tested = (slice(half), slice(half, None)) if by_replicate else (slice(None),) * 2
    if fit_years is None:
        is_roomy = np.logical_and.accumulate(occupied[fitted, 1:].mean(axis=0) < _ROOMY_BELOW)
        fit_years = max(1, min(int(is_roomy.sum()) or years, years // 2))
    if isinstance(fit_years, bool) or fit_years not in range(1, most + 1):
        raise InputError(
            f"--fit-years is {fit_years}, but must be a whole number from 1 to {most}, as the run "
            f"ends in year {years}{'' if by_replicate else ' and a year must be left to test on'}."
        )
    return _Split(fitted, tested, int(fit_years), 0 if by_replicate else int(fit_years))


def _design(split: _Split, replicates: int) -> str:
    def span(noun: str, numbers: range) -> str:
        first, last = numbers[0], numbers[-1]
        return f"{noun} {first}" if first == last else f"{noun}s {first} to {last}"

    fitted, tested = (span("replicate", range(replicates)[part]) for part in split[:2])
    target = "their later years" if split.start else tested
    return (
        f"The rates come from {span('year', range(1, split.fit_years + 1))} of {fitted}. "
        f"The matrix is projected over {target}, from the census of year {split.start}."
    )


def _note_unseen_stages(fitted: np.ndarray, later: np.ndarray) -> None:
    for position, stage in enumerate(STAGES):
        if later[position].any() and not fitted[:, position].any():
            notice(
                f"No {stage} could be followed in the fitted years, so the matrix loses them all. "
                "Raise --fit-years, or run more replicates."
            )


def _rate_table(fitted: np.ndarray, later: np.ndarray) -> pd.DataFrame:
    def estimates(moves: np.ndarray) -> np.ndarray:
        return np.stack([rate for rate, _ in rates.vital_rates(moves).values()], axis=-1)

    pooled = rates.vital_rates(fitted.sum(axis=0))
    return pd.DataFrame(list(pooled), columns=["stage", "rate"]).assign(
        estimate=estimates(fitted.sum(axis=0)),
        se=rates.standard_error(estimates, fitted),
        wolf_years=[int(at_risk) for _, at_risk in pooled.values()],
        later=estimates(later),
    )


def _trajectories(
    ledger: Transitions, occupied: np.ndarray, split: _Split, matrix: np.ndarray, inflow: np.ndarray
) -> pd.DataFrame:
    def with_total(counts: np.ndarray) -> np.ndarray:
        return np.concatenate([counts.sum(axis=-1, keepdims=True), counts], axis=-1)

    counts = ledger.counts[split.tested, split.start :]
    years = np.arange(split.start, occupied.shape[1])
    projected = rates.project(matrix, inflow, counts[:, 0].mean(axis=0), len(years) - 1)
    simulated = with_total(counts)
    lower, upper = np.quantile(simulated, [0.025, 0.975], axis=0)
    names = ("all", *STAGES)
    return pd.DataFrame(
        {
            "year": years.repeat(len(names)),
            "stage": names * len(years),
            "matrix": with_total(projected).ravel(),
            "simulation": simulated.mean(axis=0).ravel(),
            "lower": lower.ravel(),
            "upper": upper.ravel(),
            "occupied": occupied[split.tested, split.start :].mean(axis=0).repeat(len(names)),
        }
    )
