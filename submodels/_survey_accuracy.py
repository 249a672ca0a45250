"""Scores the estimates of simulated surveys against the truth, for the report."""

from collections.abc import Iterator
from functools import partial
from textwrap import fill
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wolfabm import Analysis, Chart, Results

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# For each target: the column of its truth, and the column of each estimator.
_TARGETS = {
    "prevalence": ("true_prevalence", {"model": "prevalence", "naive": "naive"}),
    "population_prevalence": ("population_prevalence", {"model": "prevalence", "naive": "naive"}),
    "abundance": ("true_abundance", {"model": "abundance", "naive": "seen"}),
}
_TITLES = {
    "prevalence": "Prevalence",
    "population_prevalence": "Prevalence, whole population",
    "abundance": "Abundance",
}
_LEVEL = 0.95
_MOST_VARIANTS_DRAWN = 30
_METHOD = (
    "Each replicate's capture histories were analysed as field data would be. The model-based "
    "estimate allows for wolves that were missed or not classed. The naive prevalence is the share "
    "of hybrids among the classed wolves seen, and the naive abundance is the number seen.",
    "The truth is that of the wolves within the survey's reach on each occasion. Bias is the mean "
    "of estimate minus truth, and coverage the share of 95% intervals that hold the truth. Both "
    "leave out surveys whose fit failed, and occasions that have no estimate or no wolves.",
)


def analyse_accuracy(results: Results) -> list[Analysis]:
    fits = results.table("survey_fits")
    fits = fits[fits["status"] != "not fitted"]
    if fits.empty:
        return []
    estimates = results.table("survey_estimates").groupby("variant", sort=False)
    table = pd.DataFrame(
        {"variant": variant, **score, **_count_fits(own)}
        for variant, own in fits.groupby("variant", sort=False)
        for score in _scores(estimates.get_group(variant))
    )
    return [
        Analysis(
            "survey_accuracy",
            "Survey estimates against the truth",
            paragraphs=[*_failures(fits, table), *_METHOD],
            table=table,
            charts=list(_charts(table)),
            shown=_for_reading(table),
        )
    ]


def _scores(estimates: pd.DataFrame) -> Iterator[dict[str, Any]]:
    reaches_everyone = estimates["true_prevalence"].equals(estimates["population_prevalence"])
    for target, (truth, estimators) in _TARGETS.items():
        if not (target == "population_prevalence" and reaches_everyone):
            for estimator, column in estimators.items():
                yield {"target": target, "estimator": estimator, **_score(estimates, truth, column)}


def _score(estimates: pd.DataFrame, truth_column: str, column: str) -> dict[str, Any]:
    # To compare like with like, a naive figure counts only where the model gave one too.
    model_column = "abundance" if truth_column == "true_abundance" else "prevalence"
    rows = estimates.dropna(subset=["true_prevalence", model_column, column])
    truth = rows[truth_column].astype(float)
    error = rows[column].astype(float) - truth
    limits = rows.reindex(columns=[f"{column}_lower", f"{column}_upper"]).astype(float).dropna()
    lower, upper = (limits[name] for name in limits)
    # Occasions of one survey are not independent, so the survey is the unit of the standard error.
    by_survey = (error - error.mean()).groupby(rows["replicate"]).sum()
    return {
        "truth": truth.mean(),
        "bias": error.mean(),
        "bias_se": by_survey.sem() * len(by_survey) / max(len(rows), 1),
        "rmse": np.sqrt((error**2).mean()),
        "coverage": truth[limits.index].between(lower, upper).mean(),
        "width": (upper - lower).mean(),
        "occasions": len(rows),
        "occasions_left_out": len(estimates) - len(rows),
    }


def _count_fits(fits: pd.DataFrame) -> dict[str, Any]:
    return {
        "surveys": len(fits),
        "failed_fits": int((fits["status"] == "failed").sum()),
        "failed_refits": int(fits["failed_refits"].dropna().sum()),
        "transience_found": (fits["transience_p"].dropna() < 1 - _LEVEL).mean(),
    }


def _failures(fits: pd.DataFrame, table: pd.DataFrame) -> Iterator[str]:
    thin = table["variant"][table["occasions_left_out"] > table["occasions"] / 4].unique()
    if len(thin):
        yield (
            f"Take care: in {', '.join(thin[:10])}{', ...' * (len(thin) > 10)} more than a fifth "
            "of the occasions have no estimate or no wolves. The figures describe only the rest, "
            "and probably flatter the survey."
        )
    reasons = fits["failure"].dropna()
    if reasons.empty:
        yield f"Every survey could be fitted ({len(fits):,} in all)."
    else:
        yield (
            f"{len(reasons):,} of {len(fits):,} surveys could not be fitted; survey_fits.csv says "
            f"why. The commonest reason: {reasons.mode()[0]}"
        )
    if refits := table.drop_duplicates("variant")["failed_refits"].sum():
        yield (
            f"{refits:,} of {fits['resamples'].sum():,.0f} bootstrap refits failed, and are left "
            "out of the intervals."
        )


def _for_reading(table: pd.DataFrame) -> pd.DataFrame:
    """A row for each variant and target, with the two estimators side by side."""
    rows = []
    for (variant, target), pair in table.groupby(["variant", "target"], sort=False):
        model, naive = pair.itertuples()
        everything = model.occasions + model.occasions_left_out
        digits = 1 if target == "abundance" else 3
        rows.append(
            {
                "Variant": variant,
                "Target": _TITLES[target],
                "Truth": _text(model.truth, f".{digits}f"),
                "Model bias ± SE": _bias_text(model, digits),
                "Model coverage": _text(model.coverage, ".0%"),
                "Naive bias ± SE": _bias_text(naive, digits),
                "Naive coverage": _text(naive.coverage, ".0%"),
                "Occasions scored": f"{model.occasions:,} of {everything:,}",
                "Failed fits": f"{model.failed_fits} of {model.surveys}",
            }
        )
    return pd.DataFrame(rows)


def _bias_text(score: Any, digits: int) -> str:
    parts = _text(score.bias, f"+z.{digits}f"), _text(score.bias_se, f".{digits}f")
    return " ± ".join(filter(None, parts))


def _text(value: float, form: str) -> str:
    return "" if np.isnan(value) else format(value, form)


def _charts(table: pd.DataFrame) -> Iterator[Chart]:
    variants = list(table["variant"].unique())
    drawn = variants[:_MOST_VARIANTS_DRAWN]
    note = f" The first {len(drawn)} variants are drawn." if drawn != variants else ""
    for target, title in _TITLES.items():
        scores = table[(table["target"] == target) & table["variant"].isin(drawn)]
        if scores["bias"].notna().any():
            yield Chart(
                f"{title}: bias with two standard errors, and coverage. Dashed lines mark no "
                f"bias and 95% coverage.{note}",
                partial(_draw, scores, title),
                height=1.5 + 0.35 * scores["variant"].nunique(),
            )


def _draw(scores: pd.DataFrame, title: str, figure: "Figure") -> None:
    bias, coverage = figure.subplots(1, 2, sharey=True)
    for estimator, label, marker, shift in (
        ("model", "Model-based", "o", -0.13),
        ("naive", "Naive", "s", 0.13),
    ):
        own = scores[scores["estimator"] == estimator]
        rows = np.arange(len(own)) + shift
        bias.errorbar(own["bias"], rows, xerr=2 * own["bias_se"].fillna(0), fmt=marker, label=label)
        coverage.plot(own["coverage"], rows, marker, clip_on=False)
    names = scores["variant"].unique()
    bias.set_yticks(range(len(names)), [fill(name, 40) for name in names])
    bias.set(ylim=(len(names) - 0.5, -0.5), title=f"Bias in {title.lower()}")
    coverage.set(xlim=(0, 1), title="Coverage of 95% intervals")
    for axes, ideal in ((bias, 0), (coverage, _LEVEL)):
        axes.axvline(ideal, color="#555555", linestyle="--", linewidth=1)
    figure.legend(loc="outside lower center", ncols=2)
