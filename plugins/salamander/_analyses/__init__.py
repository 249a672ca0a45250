"""The report's sections, all computed from the table with a row a run."""

import pandas as pd

from wolfabm import Analysis, Results

from .._inputs import summary_warning
from .._tables import FITTED_DAYS
from .demography import analyse_demography
from .removal import analyse_removal


def analyse(results: Results) -> list[Analysis]:
    # A column with no value at all comes back untyped.
    runs = results.table("runs").astype({"draw": float})
    return [
        _inputs(results, runs),
        *analyse_removal(results, runs),
        *analyse_demography(results, runs),
    ]


def _inputs(results: Results, runs: pd.DataFrame) -> Analysis:
    variants = [results.parameters(label) for label in results.variants]
    cautions = []
    if warning := summary_warning(
        has_posterior=all("posterior.file" in values for values in variants),
        needs_rainfall=any(v["pond.weather"] and "pond.rainfall" not in v for v in variants),
    ):
        cautions.append(warning)
    if outside := int((~runs["hydroperiod"].between(*FITTED_DAYS)).sum()):
        cautions.append(
            f"In {outside:,} of {len(runs):,} runs the hydroperiod is outside the {FITTED_DAYS[0]} "
            f"to {FITTED_DAYS[1]} days that the fits cover, so they are extrapolated."
        )
    sources = dict.fromkeys(map(_source, variants))
    paragraphs = [f"The coefficients of the vital rates are {'; or '.join(sources)}."]
    if rows := runs["draw"].nunique():
        paragraphs.append(f"Posterior rows used: {rows:,}. runs.csv gives the row of each run.")
    return Analysis("inputs-used", "What the runs rest on", paragraphs, findings=cautions)


def _source(values: dict[str, object]) -> str:
    file, draw = values.get("posterior.file"), values["posterior.draw"]
    if draw == "mean":
        return f"the means of {file or 'the posterior, from the summary figures'}"
    if file is None:
        return "drawn for each replicate from a normal distribution with the posterior's covariance"
    return f"{'one row for each replicate' if draw == 'each' else 'a chosen row'} of {file}"
