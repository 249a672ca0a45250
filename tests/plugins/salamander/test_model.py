"""Whole runs: invariants, the runner's promises, and steps of a user's own."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import wolfabm
from wolfabm.plugins.salamander import SalamanderStep

DROUGHT = '''
from wolfabm import Field
from wolfabm.plugins.salamander import SalamanderStep


class Drought(SalamanderStep):
    """Larvae die."""

    default_after = "larvae"
    census_columns = {"heaviest": "Greatest log mass"}
    loss: float = Field(1.0, ge=0, le=1)

    def step(self, pop, rng):
        pop.clutch_survival *= 1 - self.loss

    def census(self, pop):
        return {"heaviest": pop.log_mass.max()}
'''


class Audit(SalamanderStep):
    default_after = "aging"

    def step(self, pop, rng):
        columns = (pop.is_female, pop.age, pop.log_mass, pop.his, pop.is_mature, pop.at_pond)
        assert {len(column) for column in columns} == {len(pop)}
        assert ((pop.age >= 1) & (pop.age <= 16) & np.isfinite(pop.log_mass)).all()
        assert ((pop.his >= 0) & (pop.his <= 1)).all()
        assert pop.is_mature[pop.at_pond].all()
        assert ((pop.clutch_survival >= 0) & (pop.clutch_survival <= 1)).all()
        assert pop.is_metamorph.sum() <= pop.pond.max_class_size
        if pop.pond.density:
            assert (~pop.is_metamorph).sum() <= pop.pond.max_class_size
            assert pop.scale == 1


@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(max_examples=20)
@given(
    st.fixed_dictionaries(
        {
            "pond.hydroperiod": st.floats(70, 130) | st.sampled_from([1, 366]),
            "pond.density": st.booleans(),
            "pond.weather": st.booleans(),
            "pond.max_class_size": st.integers(1, 2000),
            "start.adults": st.integers(0, 500),
            "start.metamorphs": st.integers(0, 500),
            "start.hybrid_share": st.floats(0, 1),
            "removal.screened": st.integers(0, 50),
            "seed": st.integers(0, 1000),
        }
    )
)
def test_invariants(scenario, values):
    path = scenario("[audit]", years=20, replicates=1)
    yearly = wolfabm.run(path, settings=values, plugins=[Audit]).yearly
    assert (yearly["salamanders"] == yearly["adults"] + yearly["metamorphs"]).all()
    assert (yearly["adult_his"].isna() == (yearly["adults"] == 0)).all()
    too_few = (yearly["adults"] < 3) & (yearly["year"] > 0)
    assert (yearly["extinct"] == too_few.cummax()).all()


def test_thinning_leaves_growth_unbiased(scenario):
    text = (
        'posterior.draw = "mean"\npond.density = false\ngrid."pond.max_class_size" = [2000, 100000]'
    )
    runs = wolfabm.run(scenario(text, years=12, replicates=10)).table("runs")
    thinned, whole = runs.groupby("variant", sort=False)["lambda"].mean()
    assert whole > 1.25
    assert thinned == approx(whole, abs=0.01)


def test_endless_growth_is_stopped_with_advice(refused, scenario):
    path = scenario("[pond]\ndensity = false\nmax_class_size = 1000\nhydroperiod = 120", 2000, 1)
    assert "Run fewer years" in refused("run", path, "--jobs", 1)


def test_runs_sum_up_their_years(scenario):
    results = wolfabm.run(scenario(years=12, replicates=1))
    yearly, run = results.yearly.set_index("year"), results.table("runs").iloc[0]
    logs = np.log(yearly.loc[3:12, "salamanders"])
    assert np.log(run["lambda"]) == approx(
        np.cov(logs, logs.index)[0, 1] / np.var(range(10), ddof=1)
    )
    assert run["stable_adults"] == yearly.loc[9:12, "adults"].median()
    assert run["adult_his"] == yearly.loc[12, "adult_his"]


def test_removal_follows_its_schedule_and_at_zero_changes_nothing(scenario):
    path = scenario("pond.weather = true", years=8)
    plain = wolfabm.run(path).yearly
    idle = wolfabm.run(path, settings={"removal.screened": 0}).yearly
    pd.testing.assert_frame_equal(idle.drop(columns="removed"), plain)
    managed = wolfabm.run(path, settings={"removal.to_year": 3}).yearly
    assert set(managed.loc[managed["removed"] > 0, "year"]) == {1, 2, 3}


def test_workers_get_tables_and_plugins_and_give_the_same_results(scenario, posterior, tmp_path):
    (tmp_path / "drought.py").write_text(DROUGHT)
    posterior({}, {"eggs_a": 500})
    path = scenario('posterior.file = "posterior.csv"\ndrought.from_year = 4', replicates=3)
    here = wolfabm.run(path, plugins=[tmp_path / "drought.py"]).yearly
    there = wolfabm.run(
        path, plugins=[tmp_path / "drought.py"], jobs=2, out=tmp_path / "out", report=False
    )
    pd.testing.assert_frame_equal(there.yearly, here, check_dtype=False)
    assert ((here["metamorphs"] == 0) == (here["year"] >= 4)).all()
    assert here["heaviest"].between(3, 6).all()


def test_a_step_can_be_swapped(scenario):
    class Immortal(SalamanderStep):
        def step(self, pop, rng):
            pass

    path = scenario('without = ["mating"]\nsurvival.use = "immortal"')
    assert set(wolfabm.run(path, plugins=[Immortal]).yearly["salamanders"]) == {2000}


def test_a_misspelt_column_fails_with_the_steps_name(scenario):
    class Fatten(SalamanderStep):
        def step(self, pop, rng):
            pop.mass = pop.log_mass + 1

    with pytest.raises(wolfabm.StepError, match=r"'fatten' failed in year 1.*'mass'"):
        wolfabm.run(scenario('fatten.after = "growth"'), plugins=[Fatten])
