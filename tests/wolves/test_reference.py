"""The model against the authors' own program."""

import math

import pandas as pd
import pytest

import wolfabm

CASES = {"alps": "M0", "alps-M1": "M1", "alps-M5": "M5", "alps-M7": "M7"}


@pytest.mark.parametrize("case", CASES)
def test_every_alpine_row_lies_within_four_standard_errors(shared, case):
    reference = pd.read_csv(shared / "reference" / "wolf-model.csv")
    reference = reference.replace({"metric": {"packs": "territories"}})
    assert set(reference.case[reference.case.str.startswith("alps")]) == set(CASES)
    summary = wolfabm.run("alps-variants", variants=[CASES[case]]).summary
    ours = summary.set_index(["year", "metric"])
    misses = []
    for row in reference[reference.case == case].itertuples():
        found = ours.loc[row.year, row.metric]
        error = math.hypot(found["se"], row.sd / math.sqrt(row.n))
        if not abs(found["mean"] - row.mean) <= 4 * error:
            misses.append((row.year, row.metric, row.mean, found["mean"], error))
    assert misses == []
