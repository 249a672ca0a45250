"""The figures that stand in for the field tables, and how they were derived.

python -m wolfabm.plugins.salamander._summary POSTERIOR RAINFALL > summary.json
"""

import json
import sys
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from wolfabm import InputFile

from ._readers import COEFFICIENTS, SEASONS, read_posterior, read_rainfall

CREDIT = "Cooper et al. and Messerman et al. 2023 (GitHub, rdcooper408/CTS_HYDP_IPM)"


def derive(posterior: InputFile, rainfall: InputFile) -> dict[str, Any]:
    return {
        "derived_from": CREDIT,
        "posterior": _moments(COEFFICIENTS, read_posterior(posterior)),
        # Rain is skewed, but its square root is close to normal.
        "root_of_rainfall": _moments(SEASONS, np.sqrt(read_rainfall(rainfall))),
    }


@cache
def shipped() -> dict[str, Any]:
    return json.loads(files(__package__).joinpath("summary.json").read_text(encoding="utf-8"))


def draw_normal(part: str, count: int, rng: np.random.Generator) -> np.ndarray:
    """Rows from the multivariate normal distribution of one part of the shipped figures."""
    moments = shipped()[part]
    # Unlike the default method, Cholesky's gives the same draws with every linear algebra library.
    return rng.multivariate_normal(moments["mean"], moments["covariance"], count, method="cholesky")


def _moments(names: Sequence[str], rows: np.ndarray) -> dict[str, Any]:
    rounded = np.vectorize(lambda value: float(f"{value:.9g}"))
    return {
        "rows": len(rows),
        "names": list(names),
        "mean": rounded(rows.mean(axis=0)).tolist(),
        "covariance": rounded(np.cov(rows, rowvar=False)).tolist(),
    }


if __name__ == "__main__":
    print(json.dumps(derive(*map(InputFile.read, sys.argv[1:]))))
