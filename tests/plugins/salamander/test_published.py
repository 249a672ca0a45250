"""The shipped scenarios against Cooper et al., on subsamples.

Figures agree within four standard errors of the subsample. docs/salamander.md has larger runs.
"""

import pandas as pd
import pytest

import wolfabm

SHARES = '{ distribution = "choice", values = [0, 0.25, 0.5, 0.75, 1] }'
# Without density, thinning earlier saves time and does not bias λ.
THINNED = {"pond.max_class_size": 5000}


@pytest.fixture
def run(tmp_path, field_data):
    """Runs a shipped scenario on the field data, on a smaller grid."""

    def subsample(name, replicates, days=None, shares=None, **settings):
        grid = f'[grid]\n"pond.hydroperiod" = {days}\n"start.hybrid_share" = {shares}'
        path = tmp_path / "subsample.toml"
        path.write_text(f'extends = "salamander-{name}"\n{grid if days else ""}')
        return wolfabm.run(path, replicates=replicates, settings=field_data | settings)

    return subsample


def errors_from(row, name, published):
    return abs(row[name] - published) / row[f"{name}_se"]


def test_growth(run):
    # A share drawn for each run, rather than all five, covers more posterior draws in the time.
    table = run("growth", 50, [80, 90, 100, 110, 120], f"[{SHARES}]", **THINNED).table("growth")
    by_days = table.set_index("hydroperiod")
    assert errors_from(by_days.loc[80], "declining", 0.778) < 4
    assert errors_from(by_days.loc[90], "declining", 0.181) < 4
    # The paper has 1.31; its equations give about 1.28.
    assert errors_from(table.iloc[-1], "median", 1.28) < 4


def test_natives_grow_more_slowly_than_published(run):
    natives = run("growth", 100, [120], [0], **THINNED).table("growth").iloc[0]
    assert errors_from(natives, "median", 1.37) < 4
    assert errors_from(natives, "median", 1.49) > 4


def test_capacity_matches_the_authors_output(run, shared):
    results = run("capacity", 10, [90, 100, 110], [0.25, 0.5, 0.75], **{"start.hybrid_his": 0.75})
    reference = pd.read_csv(shared / "reference" / "salamander-capacity.csv")
    both = reference.merge(results.table("runs")).query("adults_median_years_75_100 > 0")
    assert len(both) == (reference["adults_median_years_75_100"] > 0).sum()
    assert (both["stable_adults"] / both["adults_median_years_75_100"]).median() == pytest.approx(
        1, abs=0.05
    )
    assert (both["adult_his"] / both["adult_his_year_100"]).median() == pytest.approx(1, abs=0.05)


def test_viability(run):
    table = run("viability", 60, [80, 90, 110], f"[{SHARES}]").table("viability")
    for days, published in {80: 0.70, 90: 0.36, 110: 0.06}.items():
        binomial_error = (published * (1 - published) / 60) ** 0.5
        ours = table.set_index("hydroperiod").loc[days, "extinct"]
        assert ours == pytest.approx(published, abs=4 * binomial_error)


def test_removal(run):
    results = run("removal", 80)
    assert errors_from(results.table("removal").iloc[0], "lowered", 0.899) < 4
    ranking = results.table("removal-ranking").set_index("input")
    assert len(ranking) == 7
    # So few runs show the paper's two leading inputs, but not the order of the rest.
    for name, published in {"start.hybrid_share": 12.7, "removal.threshold": 11.5}.items():
        assert errors_from(ranking.loc[name], "slope", published) < 4
        assert errors_from(ranking.loc[name], "slope", 0) > 2
