"""Puts the user's prices on a census."""

from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd

from .._core.setup import Setup
from .._errors import StepError
from .._scenario.plan import Costs, Plan


def apply_plan(plan: Plan, setup: Setup, yearly: pd.DataFrame, tables: Collection[str]) -> None:
    """Adds the column of costs, and keeps the name of the table of aims free."""
    if (plan.aims or plan.costs) and "aims" in tables:
        raise StepError("A step wrote a table called 'aims', which is taken. Rename it.")
    if plan.costs is not None and plan.cost_column is not None:
        yearly[plan.cost_column] = yearly_costs(yearly, setup, plan.costs)


def yearly_costs(yearly: pd.DataFrame, setup: Setup, costs: Costs) -> np.ndarray:
    """Each row's cost, discounted to year 0. Year 0 is the start, and costs nothing."""
    years = yearly["year"].to_numpy()
    spent = np.zeros(len(yearly))
    for column, price in costs.prices.items():
        if column in yearly:
            spent += price * np.nan_to_num(yearly[column].to_numpy(float))
    fixed = {name: price for name, price in costs.fixed.items() if name in setup.steps}
    drawn, regions = setup, setup.model.regions(setup)
    for row, census in enumerate(yearly.to_dict("records") if fixed else ()):
        if (year := census["year"]) == 0:
            drawn = setup.for_replicate(census["replicate"])
            continue
        then = drawn.in_year(year)
        places = [then.in_region(region) for region in regions] or [then]
        for name, price in fixed.items():
            if any(_acts(place, name, year, census) for place in places):
                spent[row] += price
    return np.where(years > 0, spent * (1 + costs.discount) ** -years.astype(float), 0)


def _acts(setup: Setup, name: str, year: int, census: Any) -> bool:
    step = setup.steps[name]
    acts_in = getattr(type(step), "acts_in", None)
    return step.is_due(year) and (acts_in is None or bool(acts_in(step, setup, year, census)))
