"""The analyses, on runs whose answers are planted by a step."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import wolfabm
from wolfabm.plugins.salamander import SalamanderStep
from wolfabm.plugins.salamander._analyses.errors import with_errors
from wolfabm.plugins.salamander.model import Salamanders

STILL = "life_cycle = []\nstart.metamorphs = 0\nstart.adults = 10\n"


class Multiply(SalamanderStep):
    """λ is the hydroperiod over 100."""

    def step(self, pop, rng):
        pop.scale *= pop.pond.hydroperiod / 100


class Dilute(SalamanderStep):
    """Changes the hybrid index by 10 × (weak − 4 × strong) per cent, or kills all."""

    strong: float = 0
    weak: float = 0
    deadly: int = 0

    def step(self, pop, rng):
        pop.his *= 1 + 0.1 * (self.weak - 4 * self.strong)
        pop.kill(np.full(len(pop), bool(self.deadly)))


def analyses(path, **options):
    results = wolfabm.run(path, plugins=[Multiply, Dilute], **options)
    return {found.name: found for found in Salamanders().analyse(results)}, results


def test_growth_is_pooled_over_the_grid_but_not_over_variants(scenario):
    text = """
        life_cycle = ["multiply"]
        pond.density = false
        variants.small.start.adults = 2000
        variants.large.start.adults = 4000
        grid."pond.hydroperiod" = [80, 120]
        grid."start.hybrid_share" = [0, 1]
    """
    table = analyses(scenario(text))[0]["growth"].table.set_index("group")
    assert table["pooled_over"].value_counts().to_dict() == {
        **{"none": 8, "hybrid_share": 4, "hydroperiod": 4, "both": 2}
    }
    columns = ["runs", "median", "declining"]
    assert table.loc["small / pond.hydroperiod=80", columns].tolist() == approx([4, 0.8, 1], 1e-3)
    assert table.loc["large / pond.hydroperiod=120", columns].tolist() == approx([4, 1.2, 0], 1e-3)
    assert table.loc["large", columns].tolist() == approx([8, 1, 0.5], 1e-3)


def test_each_variant_gets_the_analysis_that_fits_it(scenario):
    text = """
        variants.free.pond.density = false
        variants.crowded = {}
        variants.doomed = { pond.weather = true, pond.extinct_below = 11 }
    """
    found, _ = analyses(scenario(STILL + text))
    assert found["growth"].table["group"].tolist() == ["free"]
    assert found["capacity"].table[["group", "median"]].to_numpy().tolist() == [["crowded", 10]]
    assert found["viability"].table[["group", "extinct"]].to_numpy().tolist() == [["doomed", 1]]


def test_a_run_too_short_for_lambda_says_so(scenario):
    found, _ = analyses(scenario("pond.density = false", years=3))
    assert found["growth"].paragraphs == ["λ needs a run of 4 years or more."]


MANAGED = """
    life_cycle = ["removal"]
    start = { metamorphs = 0, adults = 10, hybrid_his = 0.75 }
    variants.unmanaged.without = ["removal"]
    variants.managed = {}
    grid."start.hybrid_share" = [0.2, 1]
    [removal]
    use = "dilute"
"""


def test_removal_recovers_planted_effects_and_leaves_out_extinct_runs(scenario):
    drawn = """
        strong = { distribution = "uniform", min = 0, max = 1 }
        weak = { distribution = "uniform", min = 0, max = 1 }
        deadly = { distribution = "choice", values = [0, 0, 0, 1] }
    """
    found, results = analyses(scenario(MANAGED + drawn, years=1, replicates=30))
    draws = results.table("draws")
    living = draws[draws["removal.deadly"] == 0]
    change = 10 * (living["removal.weak"] - 4 * living["removal.strong"])
    overall = found["removal"].table.iloc[0]
    assert overall[["runs", "compared"]].tolist() == [60, len(living)]
    assert overall[["change", "lowered", "extinct"]].tolist() == approx(
        [change.mean(), (change < 0).mean(), 1 - len(living) / 60]
    )
    ranking = found["removal-ranking"].table
    assert ranking["input"].tolist() == ["removal.strong", "removal.weak", "start.hybrid_share"]
    assert (ranking["slope"] / ranking["input_sd"]).tolist() == approx([-40, 10, 0], abs=1e-9)


def test_inputs_that_vary_together_are_not_ranked(scenario):
    both = "[variants.more.removal]\nstrong = 1\nweak = 1"
    found, _ = analyses(scenario(MANAGED + both, years=1))
    assert found["removal-ranking"].table is None
    assert "cannot be told apart" in found["removal-ranking"].paragraphs[0]


@pytest.mark.parametrize(
    "other", ["", 'variants.a = {}\nvariants.b = { without = ["removal"], pond.volume = 9 }']
)
def test_removal_needs_unmanaged_runs_of_the_same_pond(scenario, other):
    found, _ = analyses(scenario(f"removal.screened = 5\n{other}"))
    assert 'without = ["removal"]' in found["removal"].paragraphs[0]


def test_errors_treat_the_variants_of_a_replicate_as_one_sample():
    values = np.random.default_rng(1).normal(size=100)
    five_variants = np.tile(values, 5)
    replicates = pd.Series(np.tile(range(100), 5))
    _, error = with_errors(lambda rows: five_variants[rows].mean(), replicates)
    assert error == approx(values.std() / 10, rel=0.2)


def test_the_report_draws_every_chart(cli, scenario, tmp_path):
    text = """
        removal.threshold = { distribution = "uniform", min = 0.1, max = 0.9 }
        variants.unmanaged.without = ["removal"]
        variants.managed = {}
        grid."pond.hydroperiod" = [90, 110]
    """
    done = cli("run", scenario(text, replicates=4), "--out", "out", "--jobs", 1)
    assert done.returncode == 0, done.stderr
    report = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    for caption in ("Slopes, with two", "The effect in each managed", "by hydroperiod: managed"):
        assert caption in report
    assert len(pd.read_csv(tmp_path / "out" / "removal-ranking.csv")) == 2


def test_a_removal_that_kills_the_pond_is_named_before_any_success(scenario):
    text = """
        start.hybrid_share = 0.5
        variants.none = {}
        variants.mild.removal = { use = "dilute", after = "multiply", strong = 1 }
        variants.deadly.removal = { use = "dilute", after = "multiply", strong = 2, deadly = 1 }
    """
    start = STILL.replace("life_cycle = []", 'life_cycle = ["multiply"]\npond.hydroperiod = 100')
    first, second = analyses(scenario(start + text))[0]["removal"].findings
    assert "collapses more often with removal than without: deadly (100% of runs" in first
    assert "of surviving runs (2 of 4 can be compared)" in second
