"""A seed's results, for every shipped scenario. `make baseline` renews them.

New columns and scenarios are welcome. Renew a stored value only where it was wrong, in a commit
that says why.
"""

import json
import sys
import warnings
from pathlib import Path

import pytest

import wolfabm
from wolfabm._scenario.layers import shipped_scenarios

BASELINE = Path(__file__).with_name("baseline")
REPLICATES = 2


def digest(scenario):
    """A number for each variant and census column, which moves if any value does."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", wolfabm.Notice)
        results = wolfabm.run(scenario, replicates=REPLICATES)
    variant, values = results.yearly.variant, results.yearly.iloc[:, 3:].astype(float)
    # Unequal weights notice values that swap places; the -1 notices one that goes missing.
    weights = 1 + results.yearly.year + results.yearly.replicate / REPLICATES
    sums = values.fillna(-1).mul(weights, axis=0).groupby(variant, sort=False).sum()
    return {name: [float(f"{value:.12g}") for value in sums[name]] for name in sums}


@pytest.mark.parametrize("scenario", list(shipped_scenarios()))
def test_a_seed_gives_the_stored_results(scenario):
    stored = json.loads((BASELINE / f"{scenario}.json").read_text(encoding="utf-8"))
    found = digest(scenario)
    changed = [
        column
        for column, sums in stored.items()
        # Variants may be added after the stored ones.
        if found.get(column, [])[: len(sums)] != pytest.approx(sums, rel=1e-9, abs=1e-9)
    ]
    assert changed == []


if __name__ == "__main__":
    BASELINE.mkdir(exist_ok=True)
    for name in sys.argv[1:] or shipped_scenarios():
        lines = [f"{json.dumps(column)}: {sums}" for column, sums in digest(name).items()]
        text = "{\n" + ",\n".join(lines) + "\n}\n"
        (BASELINE / f"{name}.json").write_text(text, encoding="utf-8")
