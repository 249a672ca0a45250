"""Sentences that must not reassure."""

import pandas as pd

import wolfabm
from wolfabm._matrix.comparison.findings import _agreement
from wolfabm._matrix.wolf_dog import WolfDogMatrix


def test_trajectories_that_part_and_cross_again_did_not_agree_in_between():
    totals = pd.DataFrame(
        {"matrix": [10, 21, 60, 40], "simulation": [10, 20, 30, 40], "lower": 0, "occupied": 0.5}
    )
    text = _agreement(totals)
    assert "Up to year 1 it is at most 5%" in text
    assert "are at times more than 10% apart" in text
    assert "replicates with no wolf left" in text


def test_a_variant_that_loses_a_group_is_named_beside_a_safe_reference():
    results = wolfabm.run("wolf-dog-matrix")
    safe = results.table("quasi_extinction").query("group == 'wolves' and share_below == 0")
    results.reference = safe["variant"].iloc[0]
    reference, other, *_ = WolfDogMatrix().analyse(results)[0].findings
    assert "wolves" not in reference
    assert other.startswith("In “null_model") and "wolves, first in year" in other
