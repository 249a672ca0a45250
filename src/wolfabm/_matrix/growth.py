"""What a projection matrix says of growth: λ, stable stages, sensitivity and elasticity."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from .census import FIRST_BELOW
from .equations import Equations, share
from .projection import project

if TYPE_CHECKING:
    from .._run.results.results import Results
#: The step of the forward differences. Where two groups share λ it has no derivative, so the
#: usual formula from eigenvectors fails.
STEP = 1e-4
#: Stands for the whole matrix among the groups. No species can have a name with a space.
WHOLE = "all groups"


class VariantEquations(NamedTuple):
    """A variant's equations for one run, and their counts in year 0 and the last year."""

    label: str
    equations: Equations
    counts: dict[int, np.ndarray]


def variants_of(results: "Results", kind: type[Equations]) -> list[VariantEquations]:
    found = []
    for label in results.variants:
        values = results.parameters(label)
        equations = kind({key: np.array([v], float) for key, v in _numbers(results, label)})
        counts = project(equations, values["years"])
        found.append(
            VariantEquations(label, equations, {y: counts[y] for y in (0, values["years"])})
        )
    return found


def _numbers(results: "Results", label: str) -> Iterator[tuple[str, Any]]:
    """A parameter that was drawn for each replicate stands at the median of its draws."""
    for key, value in results.parameters(label).items():
        if isinstance(value, dict):
            draws = results.table("draws")
            yield key, draws.loc[draws["variant"] == label, key].median()
        elif isinstance(value, int | float):
            yield key, value


def growth_rate(matrices: np.ndarray) -> np.ndarray:
    return np.abs(np.linalg.eigvals(matrices)).max(axis=-1)


def stable_shares(matrix: np.ndarray) -> np.ndarray:
    """The share of each stage in the long run; NaN if nobody is left by then."""
    values, vectors = np.linalg.eig(matrix)
    leading = values.real.argmax()
    vector = np.abs(vectors[:, leading]) * (values.real[leading] > 0)
    return share(vector, vector.sum(), of_nobody=np.nan)


def _growth_by_group(equations: Equations, males: np.ndarray) -> dict[str, np.ndarray]:
    # Genes flow one way, so the matrix is block triangular and has its blocks' eigenvalues.
    # Taken block by block they stay accurate when two groups tie.
    matrix = equations.matrix(males)
    blocks = {group: equations.block(group) for group in equations.groups}
    found = {group: growth_rate(matrix[:, block, block]) for group, block in blocks.items()}
    return {WHOLE: np.max(list(found.values()), axis=0), **found}


def growth_rates(variants: list[VariantEquations]) -> pd.DataFrame:
    rows = [
        (label, year, group, growth[0])
        for label, equations, counts in variants
        for year, males in counts.items()
        for group, growth in _growth_by_group(equations, males).items()
    ]
    return pd.DataFrame(rows, columns=["variant", "year", "group", "lambda"])


def stable_stages(variants: list[VariantEquations]) -> pd.DataFrame:
    rows = []
    for label, equations, counts in variants:
        matrix = equations.matrix(counts[0])[0]
        for group in equations.groups:
            block = equations.block(group)
            shares = zip(equations.stages, stable_shares(matrix[block, block]), strict=True)
            rows += [(label, group, stage, part) for stage, part in shares]
    return pd.DataFrame(rows, columns=["variant", "group", "stage", "share"])


def elasticities(variants: list[VariantEquations]) -> pd.DataFrame:
    rows = []
    for label, equations, counts in variants:
        keys = equations.vital_rates()
        # Run 0 has the rates as they are, and each further run has one of them raised.
        raised = {key: np.repeat(value, len(keys) + 1) for key, value in equations.rates.items()}
        for run, key in enumerate(keys, 1):
            raised[key][run] += STEP
        males = np.repeat(counts[0], len(keys) + 1, axis=0)
        growth = _growth_by_group(type(equations)(raised), males)[WHOLE]
        values = np.array([equations.rates[key][0] for key in keys])
        slopes = np.round((growth[1:] - growth[0]) / STEP, 10)  # Clears rounding noise from zeros.
        relative = share(slopes * values, growth[0], of_nobody=np.nan)
        rows += [(label, *row) for row in zip(keys, values, slopes, relative, strict=True)]
    columns = ["variant", "parameter", "value", "sensitivity", "elasticity"]
    return pd.DataFrame(rows, columns=columns)


def projection_matrices(variants: list[VariantEquations]) -> pd.DataFrame:
    """Each variant's matrix of year 0: a row for each target state, a column for each source."""
    parts = []
    for label, equations, counts in variants:
        names = [f"{group}_{stage}" for group, stage in equations.states]
        matrix = pd.DataFrame(equations.matrix(counts[0])[0], columns=names)
        parts.append(pd.DataFrame({"variant": label, "to": names}).join(matrix))
    return pd.concat(parts, ignore_index=True)


def quasi_extinction(results: "Results") -> pd.DataFrame:
    years = results.table(FIRST_BELOW).astype({"year": float})
    found = years.groupby(["variant", "group"], sort=False)["year"].agg(
        runs="size", share_below="count", mean_year="mean", mean_year_se="sem"
    )
    found["share_below"] /= found["runs"]
    return found.reset_index()
