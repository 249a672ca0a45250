"""Lines up managed runs with their inputs, and with the unmanaged runs they are compared with."""

from typing import Any

import numpy as np
import pandas as pd

from wolfabm import Results

_POND = {"hydroperiod": "pond.hydroperiod", "hybrid_share": "start.hybrid_share"}
_NO_INPUTS = ("replicates", "seed", "posterior.draw")


def removal_steps(results: Results, label: str) -> list[str]:
    """The step named removal, whatever its rule, and any copies of the shipped one."""
    values = results.parameters(label)
    steps = results.life_cycle(label)
    return [step for step in steps if step == "removal" or f"{step}.detection_limit" in values]


def pond_codes(results: Results, runs: pd.DataFrame) -> np.ndarray:
    """A number for each run, shared by those that differ in nothing but removal."""
    settings = {label: _all_but_removal(results, label) for label in results.variants}
    keys = [runs["variant"].map(settings), *(runs[name] for name in _POND)]
    return runs.groupby(keys).ngroup().to_numpy()


def inputs_of(results: Results, runs: pd.DataFrame) -> pd.DataFrame:
    """Every numeric parameter of each run, whether drawn or fixed, under its dotted key."""
    variants = {label: _parameters(results, label) for label in runs["variant"].unique()}
    fixed = {
        label: {key: value for key, value in values.items() if type(value) in (int, float)}
        for label, values in variants.items()
    }
    inputs = (
        pd.DataFrame(list(fixed.values()), list(fixed)).loc[runs["variant"]].set_axis(runs.index)
    )
    if any(isinstance(value, dict) for values in variants.values() for value in values.values()):
        index = ["variant", "replicate"]
        drawn = runs[index].join(results.table("draws").set_index(index), on=index)
        inputs = drawn.select_dtypes("number").combine_first(inputs)
    return inputs.drop(columns=["replicate", *_NO_INPUTS], errors="ignore").astype(float)


def _parameters(results: Results, label: str) -> dict[str, Any]:
    values = results.parameters(label)
    endless = {f"{step}.to_year": values["years"] for step in removal_steps(results, label)}
    return endless | values


def _all_but_removal(results: Results, label: str) -> str:
    steps = removal_steps(results, label)
    ignored = (*_POND.values(), "replicates", "seed")
    values = sorted(
        (key, repr(value))
        for key, value in results.parameters(label).items()
        if key not in ignored and key.partition(".")[0] not in steps
    )
    return repr((values, [step for step in results.life_cycle(label) if step not in steps]))
