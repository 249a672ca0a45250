"""The Apennine scenarios against the authors' R program."""

import numpy as np
import pandas as pd
import pytest

import wolfabm

CASES = {
    "apennines": {},
    "apennines+culling": {"culling.max_ancestry": 0.75, "culling.fraction": 0.2},
}


@pytest.mark.parametrize("case", CASES)
def test_every_reference_row_is_within_four_combined_standard_errors(case, shared):
    reference = pd.read_csv(shared / "reference" / "wolf-model.csv")
    reference = reference.replace({"metric": {"packs": "territories"}})
    assert {name for name in reference["case"] if name.startswith("apennines")} == set(CASES)
    theirs = reference[reference["case"] == case].set_index(["year", "metric"])
    summary = wolfabm.run("apennines", replicates=80, settings=CASES[case]).summary
    ours = summary.set_index(["year", "metric"]).loc[theirs.index]

    errors = np.hypot(ours["se"], theirs["sd"] / np.sqrt(theirs["n"]))
    distance = (ours["mean"] - theirs["mean"]) / errors
    assert (distance.abs() < 4).all(), distance.round(1).to_string()
