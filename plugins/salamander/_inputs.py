"""Gives a run its coefficients and its rain, from the user's tables or the shipped figures."""

from types import SimpleNamespace

import numpy as np

from ._readers import COEFFICIENTS, read_posterior, read_rainfall
from ._summary import CREDIT, draw_normal, shipped
from ._tables import Pond, Posterior


def row_number(posterior: Posterior, replicate: int) -> int | None:
    """The row of the user's table that a replicate uses, from 1, if it uses one."""
    if posterior.file is None or posterior.draw == "mean":
        return None
    if posterior.draw == "each":
        return replicate % len(read_posterior(posterior.file)) + 1
    return posterior.draw


def choose_coefficients(
    posterior: Posterior, replicate: int, rng: np.random.Generator
) -> SimpleNamespace:
    if posterior.file is not None:
        rows, number = read_posterior(posterior.file), row_number(posterior, replicate)
        values = rows.mean(axis=0) if number is None else rows[number - 1]
    elif posterior.draw == "mean":
        values = shipped()["posterior"]["mean"]
    else:
        values = draw_normal("posterior", 1, rng)[0]
    return SimpleNamespace(**dict(zip(COEFFICIENTS, map(float, values), strict=True)))


def draw_rain(pond: Pond, years: int, rng: np.random.Generator) -> np.ndarray:
    """A row a year: December–January and October–June rain."""
    if pond.rainfall is not None:
        record = read_rainfall(pond.rainfall)
        return record[rng.integers(len(record), size=years)]
    rain = np.maximum(draw_normal("root_of_rainfall", years, rng), 0) ** 2
    rain[:, 0] = rain.min(axis=1)  # The long season includes the short one.
    return rain


def summary_warning(*, has_posterior: bool, needs_rainfall: bool) -> str | None:
    """What to tell the user of a run that falls back on the shipped figures."""
    lacking = {}
    if not has_posterior:
        lacking["posterior"] = "posterior.file"
    if needs_rainfall:
        lacking["rainfall"] = "pond.rainfall"
    if not lacking:
        return None
    return (
        f"This run is a demonstration, not a reproduction: it uses summary figures of the "
        f"{' and '.join(lacking)} of {CREDIT}. To use whole tables, set "
        f"{' and '.join(lacking.values())}."
    )
