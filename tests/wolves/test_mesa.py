import copy
import gc
import warnings
import weakref

import mesa
import numpy as np
import pytest

import wolfabm
from wolfabm import WolfModel


def test_the_model_is_the_first_replicate_of_its_seed():
    model = WolfModel("alps", rng=7)
    model.run_model()
    yearly = wolfabm.run("alps", seed=7, replicates=2).yearly
    assert [row["wolves"] for row in model.history] == list(yearly.query("replicate == 0").wolves)
    assert model.steps == model.year == 25


def test_agent_sets_follow_the_population():
    model = WolfModel("alps", rng=1)
    agents = model.agents
    for _ in range(3):
        model.step()
        assert list(agents) == model.population.wolves
    assert all(isinstance(wolf, mesa.Agent) for wolf in agents)
    assert [wolf.unique_id for wolf in agents] == sorted(
        wolf for wolf in model.registry.pedigree if model.population.find(wolf)
    )
    assert model.agent_types == [wolfabm.Wolf]
    assert len(model.agents_by_type[wolfabm.Wolf]) == model.history[-1]["wolves"]
    assert len(agents.select(lambda wolf: wolf.pack is None)) == model.history[-1]["dispersers"]


def test_removing_an_agent_kills_the_wolf():
    model = WolfModel("alps", rng=1)
    agents = model.agents
    agents.select(lambda wolf: wolf.is_breeder).do("remove")
    assert len(agents) == model.population.size == 23
    model.remove_all_agents()
    assert (model.population.size, model.population.packs) == (0, [])


def test_the_data_collector_holds_the_census_from_year_zero():
    model = WolfModel("alps", rng=1)
    model.step()
    collector = model.datacollector
    model.step()
    wolves = list(collector.get_model_vars_dataframe()["wolves"])
    assert wolves == [row["wolves"] for row in model.history]


def test_a_collector_of_ones_own_sees_every_wolf():
    model = WolfModel("alps", rng=1)
    collector = mesa.DataCollector(agent_reporters={"age": "age"})
    model.step()
    collector.collect(model)
    assert list(collector.get_agent_vars_dataframe()["age"]) == [
        w.age for w in model.population.wolves
    ]


def test_batch_run():
    parameters = {"config": "alps", "replicate": [0, 1]}
    rows = mesa.batch_run(
        WolfModel, parameters, max_steps=4, data_collection_period=1, display_progress=False
    )
    assert {(row["replicate"], row["wolves"]) for row in rows if row["Step"] == 0} == {
        (0, 43),
        (1, 43),
    }
    assert all(row["wolves"] > 43 for row in rows if row["Step"] == 4)


def test_seeds_as_mesa_and_solara_pass_them():
    assert WolfModel(rng="5").setup.settings.seed == 5
    seeds = {WolfModel(rng=np.random.default_rng(n)).setup.settings.seed for n in (1, 1, 2)}
    assert len(seeds) == 2


def test_advancing_step_by_step_gives_the_same_years():
    whole, stepwise = WolfModel(rng=2), WolfModel(rng=2)
    whole.step()
    names = []
    for _ in whole.life_cycle:
        names.append(stepwise.next_step)
        stepwise.advance()
    assert names == list(whole.life_cycle)
    assert (stepwise.history, stepwise.steps) == (whole.history, 1)


def test_a_copy_lives_on_as_the_original_does():
    model = WolfModel(rng=2, settings={"years": 8})
    model.step()
    twin = copy.deepcopy(model)
    model.run_model()
    twin.run_model()
    assert twin.history == model.history


def test_a_finished_model_is_not_kept_alive():
    model = WolfModel(rng=1)
    model.step()
    assert len(model.agents) > 0
    watcher = weakref.ref(model)
    del model
    gc.collect()
    assert watcher() is None


def test_a_scenario_of_another_model_is_refused():
    with pytest.raises(wolfabm.InputError, match="matrix model"):
        WolfModel("dolphins")


def batch(parameters, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        rows = mesa.batch_run(WolfModel, parameters, display_progress=False, **options)
    return rows, [str(each.message) for each in caught if each.category is wolfabm.Notice]


def test_batch_run_warns_of_twins_and_names_the_remedy():
    rows, notices = batch({"config": "alps"}, iterations=3)
    assert len({row["wolves"] for row in rows}) == 1
    assert notices and all('"replicate": range(3)' in text for text in notices)
    rows, notices = batch({"config": "alps", "replicate": range(3)})
    assert len({row["wolves"] for row in rows}) == 3 and notices == []


def test_batch_run_with_seeds_among_the_parameters_warns_exactly_if_they_are_lost():
    rows, notices = batch({"rng": [1, 2], "settings": [{"years": 3}]})
    assert (rows[0]["births"] == rows[1]["births"]) == bool(notices)


@pytest.mark.parametrize("years", [0, 3])
@pytest.mark.parametrize("period", [-1, 1])
def test_batch_run_ends_with_the_last_year(years, period):
    model = WolfModel(settings={"years": years})
    model.run_model()
    rows, _ = batch({"settings": [{"years": years}]}, data_collection_period=period)
    expected = [(year, row["wolves"]) for year, row in enumerate(model.history)]
    assert [(row["Step"], row["wolves"]) for row in rows] == expected[min(period, 0) :]


def test_two_models_built_on_purpose_are_twins_without_a_word():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert WolfModel("alps").history == WolfModel("alps").history
