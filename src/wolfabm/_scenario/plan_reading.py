"""Merges and checks the layers of [aims], [costs] and [search]."""

import math
from collections.abc import Callable, Mapping
from itertools import permutations
from pathlib import Path
from typing import Any

from .._core.building import as_text, build
from .._core.outputs import Column
from .._core.setup import Setup
from .._core.step import column_names
from .._errors import suggest
from .._io.source import InputFile
from .draft import Draft
from .layers import Layer, leaves
from .plan import PLAN_TABLES, Aim, Costs, Plan, is_share, split_key
from .search_reading import read_search

_COST = "cost"
_AIM_EXAMPLE = 'Write [aims.NAME], then column = "COLUMN", at_least = 60 and chance = 0.9.'


def read_plans(
    drafts: Mapping[str, Draft],
    setups: Mapping[str, Setup],
    flags: Layer,
    read_file: Callable[[Path], InputFile],
) -> dict[str, Plan]:
    """A plan for each set-up. Prices may name what only another variant has."""
    if not any(draft.plan_layers for draft in drafts.values()):
        return {label: Plan() for label in setups}
    columns = {name: c for setup in setups.values() for name, c in setup.columns().items()}
    steps = list(dict.fromkeys(name for draft in drafts.values() for name in draft.order.names()))
    left_out = [draft for label, draft in drafts.items() if label not in setups]
    elsewhere = [c for d in left_out for s in d.order.names() for c in _own_columns(d, s)]
    plans = {}
    for label, setup in setups.items():
        draft = drafts[label]
        layers = {
            table: [layer for name, layer in draft.plan_layers if name == table]
            for table in PLAN_TABLES
        }
        searched = [name for layer in layers["search"] for name in _searched_tables(layer)]
        to_come = _searched_columns(draft, searched)
        any_step = [*steps, *searched, *draft.order.positions]
        costs = _costs(layers["costs"], [*columns, *elsewhere, *to_come], any_step)
        if costs and _COST in (*columns, *elsewhere, *to_come):
            raise layers["costs"][-1].error(
                ("costs",),
                f"[costs] adds the column '{_COST}' to yearly.csv, but a step or the model has a "
                "census column of that name. Rename that column.",
            )
        plan = Plan(costs=costs, cost_column=_COST if costs else None)
        known = columns | plan.columns()
        search = read_search(layers["search"], draft, flags, read_file)
        aims = _aims(layers["aims"], to_come | known, setup)
        found = {"aims": aims, "search": search, "priced_steps": _priced_steps(draft, costs)}
        plans[label] = plan.model_copy(update=found)
    if priced := next((plan.costs for plan in plans.values() if plan.costs), None):
        # A variant with no prices of its own costs nothing.
        free = {"costs": Costs(currency=priced.currency), "cost_column": _COST}
        plans = {k: p if p.costs else p.model_copy(update=free) for k, p in plans.items()}
    return plans


def _priced_steps(draft: Draft, costs: Costs | None) -> list[str]:
    return [
        name
        for name in draft.order.names()
        if costs and (name in costs.fixed or costs.prices.keys() & _own_columns(draft, name))
    ]


def _own_columns(draft: Draft, step: str) -> list[str]:
    return list(column_names(draft.step_class(step), step).values())


def _searched_tables(layer: Layer) -> list[str]:
    table = layer.values["search"]
    keys = [".".join(key) for key, _ in leaves(table)] if isinstance(table, Mapping) else []
    return [split_key(key)[1] for key in keys]


def _searched_columns(draft: Draft, tables: list[str]) -> dict[str, Column]:
    """Those of the steps that the search will add."""
    added = [name for name in tables if name not in draft.order.names() and draft.has_step(name)]
    return {column: Column(column) for name in added for column in _own_columns(draft, name)}


def _aims(layers: list[Layer], columns: Mapping[str, Column], setup: Setup) -> dict[str, Aim]:
    written: dict[str, dict[str, Any]] = {}
    places: dict[str, Layer] = {}
    for layer in layers:
        if not isinstance(layer.values["aims"], Mapping):
            raise layer.error(("aims",), f"aims must be tables. {_AIM_EXAMPLE}")
        for name, table in layer.values["aims"].items():
            if table is False:
                written.pop(name, None)
                continue
            if not isinstance(table, Mapping) or not name.strip() or not name.isprintable():
                raise layer.error(("aims", name), f"aims.{name} is not an aim. {_AIM_EXAMPLE}")
            old = written.get(name, {})
            if table.get("column", old.get("column")) != old.get("column"):
                old = {key: value for key, value in old.items() if not key.startswith("at_")}
            written[name], places[name] = old | dict(table), layer
    aims = {}
    for name, table in written.items():
        layer = places[name]
        values: dict[tuple[str, ...], Any] = {(key,): value for key, value in table.items()}
        aim = aims[name] = build(Aim, f"aims.{name}", values, layer.locator("aims", name))
        if problem := _misfit(aim, columns, setup):
            raise layer.error(("aims", name), f"aims.{name}: {problem}")
    for (one, floor), (other, ceiling) in permutations(aims.items(), 2):
        if _contradict(floor, ceiling):
            raise places[other].error(
                ("aims", other),
                f"the aims '{one}' and '{other}' contradict each other: {floor.measure} cannot be "
                f"at least {floor.at_least:g} and at most {ceiling.at_most:g}. Change one.",
            )
    return aims


def _misfit(aim: Aim, columns: Mapping[str, Column], setup: Setup) -> str:
    if aim.column not in columns:
        if aim.column == _COST:
            return "there is no column 'cost' without prices. Give them in a table [costs]."
        return f"there is no census column '{aim.column}'. {suggest(aim.column, columns)}"
    if aim.region is not None:
        regions = setup.model.regions(setup)
        if aim.region not in regions:
            return f"there is no region '{aim.region}'. {suggest(aim.region, regions)}"
        if aim.column not in setup.columns():
            return f"'{aim.column}' is not counted by region."
    limit = max(each for each in (aim.at_least, aim.at_most) if each is not None)
    if is_share(aim.column, columns) and limit > 1 and not aim.total:
        return f"{aim.column} lies between 0 and 1. For {limit:g}%, write {limit / 100:g}."
    if columns[aim.column].style == "risk" and 0 < limit < 1 and aim.at_most is not None:
        return (
            f"{aim.column} is 0 or 1 in each replicate. For a risk of at most {limit:g}, write "
            f"at_most = 0 and chance = {1 - limit:g}."
        )
    if (aim.every_year or aim.total) and not setup.settings.years:
        return "it is about the years from 1, but the run has none."
    return ""


def _contradict(floor: Aim, ceiling: Aim) -> bool:
    """Two outcomes that exclude each other can still each have a chance of a half."""
    if floor.at_least is None or ceiling.at_most is None or floor.at_least <= ceiling.at_most:
        return False
    is_same = (floor.measure, floor.total) == (ceiling.measure, ceiling.total)
    return is_same and floor.chance + ceiling.chance > 1


def _costs(layers: list[Layer], columns: list[str], steps: list[str]) -> Costs | None:
    values: dict[tuple[str, ...], Any] = {}
    for layer in layers:
        if not isinstance(layer.values["costs"], Mapping):
            raise layer.error(("costs",), "costs must be a table, written as [costs].")
        for name, value in layer.values["costs"].items():
            if name in ("currency", "discount"):
                build(Costs, "costs", {(name,): value}, layer.locator("costs"))
                values[name,] = value
            elif name == "fixed" and isinstance(value, Mapping):
                for step, price in value.items():
                    key = ("costs", name, step)
                    values["fixed", step] = _price(layer, key, price, steps, "step of this run")
            elif name == "fixed":
                raise layer.error(
                    ("costs", name), "a fixed cost belongs to a step, as in fixed.STEP = 20000."
                )
            else:
                known = [*columns, "currency", "discount", "fixed"]
                values["prices", name] = _price(
                    layer, ("costs", name), value, known, "census column"
                )
    has_prices = any(len(key) == 2 for key in values)
    return build(Costs, "costs", values) if has_prices else None


def _price(layer: Layer, key: tuple[str, ...], price: Any, known: list[str], noun: str) -> float:
    dotted = ".".join(key)
    if key[-1] not in known:
        hint = suggest(key[-1], dict.fromkeys(known))
        raise layer.error(key, f"{dotted}: '{key[-1]}' is no {noun}. {hint}")
    if type(price) not in (int, float) or not 0 <= price < math.inf or price > 1e18:
        raise layer.error(key, f"{dotted} is {as_text(price)}, but must be a number of 0 or more.")
    return float(price)
