"""The yearly columns of a matrix model, and when each group falls below its threshold."""

import numpy as np

from .._core.outputs import Column
from .._core.parameters import Field
from .._core.wording import capital
from .equations import ADMIXED, Equations, share

TOTAL = "animals"
#: The table with the year in which each group of each replicate first fell below the threshold.
FIRST_BELOW = "first_below"


def by_stage_field() -> bool:
    return Field(True, description="Whether yearly.csv has a column for every stage of every group")


def columns(equations: Equations, by_stage: bool) -> dict[str, Column]:
    mature = equations.mature_name.replace("_", " ")
    when = "in a year with" if equations.can_recover else "from the first year with"
    found = {
        "prevalence": Column(
            "Prevalence of hybrids",
            "The admixed share of all animals",
            "Hybridisation",
            better="lower",
            is_share=True,
            noun="the share of hybrids",
        ),
        TOTAL: Column("All animals", "Both sexes, all groups and stages", "Population"),
    }
    for group in equations.groups:
        label = label_of(group)
        found[group] = Column(label, "Both sexes, all stages", "Population")
        found[f"{group}_{equations.mature_name}"] = Column(
            f"{label}, {mature}",
            f"Female {' and '.join(equations.mature_stages)}",
            mature.capitalize(),
        )
        found[f"{group}_extinct"] = Column(
            f"{label}, quasi-extinct",
            f"1 {when} fewer {mature} than census.extinct_below",
            "Extinction risk",
            "risk",
        )
        for stage in equations.stages if by_stage else ():
            found[f"{group}_{stage}"] = Column(f"{label}, {stage}", "Both sexes", "Stages", "none")
    return found


def take_census(
    equations: Equations, females: np.ndarray, males: np.ndarray, by_stage: bool
) -> dict[str, np.ndarray]:
    """Each column as years × runs, from counts as years × runs × states."""
    animals = females + males
    found = {TOTAL: animals.sum(axis=-1)}
    for group in equations.groups:
        mature = sum(females[..., equations.index[group, s]] for s in equations.mature_stages)
        below = mature < equations.rates["census.extinct_below"]
        found[group] = animals[..., equations.block(group)].sum(axis=-1)
        found[f"{group}_{equations.mature_name}"] = mature
        found[f"{group}_extinct"] = (
            below if equations.can_recover else np.logical_or.accumulate(below)
        ).astype(int)
        for stage in equations.stages if by_stage else ():
            found[f"{group}_{stage}"] = animals[..., equations.index[group, stage]]
    found["prevalence"] = share(found[ADMIXED], found[TOTAL], of_nobody=np.nan)
    return found


def first_years_below(equations: Equations, census: dict[str, np.ndarray]) -> np.ndarray:
    """Runs × groups; NaN for a group that never falls below the threshold."""
    below = np.stack([census[f"{group}_extinct"] for group in equations.groups], axis=-1)
    return np.where(below.any(axis=0), below.argmax(axis=0), np.nan)


def label_of(name: str) -> str:
    return capital(name.replace("_", " "))
